package raster

import "image"

// A footprint is the run of source pixels, along one axis, under a scaled pixel.
type footprint struct {
	first   int
	weights []uint32
}

// An axis is one side of a picture, as it is scaled.
type axis struct {
	from, to int64 // its lengths
	smooth   bool
}

// footprints maps the scaled pixels lo to hi. The weights of each add up to total.
func (a axis) footprints(lo, hi int) (prints []footprint, total uint64) {
	under, total := a.nearest, uint64(1)
	switch {
	case a.to < a.from:
		under, total = a.covered, uint64(a.from)
	case a.smooth:
		under, total = a.between, betweenSteps
	}
	prints = make([]footprint, hi-lo)
	for i := range prints {
		prints[i] = under(int64(lo + i))
	}
	return prints, total
}

// covered weighs by area, so that no line falls between samples. On a ruler of
// from*to units, a source pixel is to units long and a scaled one from.
func (a axis) covered(i int64) footprint {
	start, end := i*a.from, (i+1)*a.from
	f := footprint{int(start / a.to), make([]uint32, 0, a.from/a.to+2)}
	for at := start / a.to * a.to; at < end; at += a.to {
		f.weights = append(f.weights, uint32(min(at+a.to, end)-max(at, start)))
	}
	return f
}

// nearest repeats pixels, and so makes no tone that the picture lacks.
func (a axis) nearest(i int64) footprint {
	return footprint{int((2*i + 1) * a.from / (2 * a.to)), []uint32{1}}
}

const betweenSteps = 256

// between interpolates the two nearest pixels.
func (a axis) between(i int64) footprint {
	at := max((2*i+1)*a.from*betweenSteps/(2*a.to)-betweenSteps/2, 0)
	first, past := at/betweenSteps, uint32(at%betweenSteps)
	if first == a.from-1 {
		return footprint{int(first), []uint32{betweenSteps}}
	}
	return footprint{int(first), []uint32{betweenSteps - past, past}}
}

// scale returns the window of a picture of the given size, scaled.
func scale(source rows, size image.Point, v View, smooth bool) *image.Gray {
	plane := image.NewGray(image.Rectangle{Max: v.Window.Size()})
	if v.Scaled == size {
		for y := range plane.Rect.Dy() {
			copy(plane.Pix[y*plane.Stride:], source(v.Window.Min.Y + y)[v.Window.Min.X:v.Window.Max.X])
		}
		return plane
	}
	across, width := axis{int64(size.X), int64(v.Scaled.X), smooth}.footprints(v.Window.Min.X, v.Window.Max.X)
	down, height := axis{int64(size.Y), int64(v.Scaled.Y), smooth}.footprints(v.Window.Min.Y, v.Window.Max.Y)
	area, columns := width*height, make([]uint32, size.X)
	for y, band := range down {
		clear(columns)
		for i, weight := range band.weights {
			addRow(columns, source(band.first+i), weight)
		}
		for x, f := range across {
			sum := area / 2
			for i, weight := range f.weights {
				sum += uint64(columns[f.first+i]) * uint64(weight)
			}
			plane.Pix[y*plane.Stride+x] = uint8(sum / area)
		}
	}
	return plane
}

// addRow is the one loop that sees every pixel of a large picture.
func addRow(columns []uint32, row []uint8, weight uint32) {
	columns = columns[:len(row)]
	for x, v := range row {
		columns[x] += uint32(v) * weight
	}
}
