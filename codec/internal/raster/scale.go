package raster

import "image"

// A footprint is the run of source pixels, along one axis, under a scaled pixel.
type footprint struct {
	first   int
	weights []uint32
}

// footprints maps the pixels lo to hi of a side scaled from one length to
// another. The weights of each add up to total.
//
// Shrinking weighs by area, so that nothing falls between samples. Enlarging
// repeats pixels, so that it makes no tone that the picture lacks.
func footprints(from, to, lo, hi int) (prints []footprint, total uint64) {
	n, m := int64(from), int64(to)
	prints = make([]footprint, 0, hi-lo)
	if m >= n {
		whole := []uint32{1}
		for i := int64(lo); i < int64(hi); i++ {
			prints = append(prints, footprint{int((2*i + 1) * n / (2 * m)), whole})
		}
		return prints, 1
	}
	// On a ruler of n*m units, a source pixel is m long and a scaled one n.
	for i := int64(lo); i < int64(hi); i++ {
		start, end := i*n, (i+1)*n
		f := footprint{int(start / m), make([]uint32, 0, n/m+2)}
		for at := start / m * m; at < end; at += m {
			f.weights = append(f.weights, uint32(min(at+m, end)-max(at, start)))
		}
		prints = append(prints, f)
	}
	return prints, uint64(n)
}

// scale returns the window of a picture of the given size, scaled.
func scale(source rows, size image.Point, v View) *image.Gray {
	plane := image.NewGray(image.Rectangle{Max: v.Window.Size()})
	if v.Scaled == size {
		for y := range plane.Rect.Dy() {
			copy(plane.Pix[y*plane.Stride:], source(v.Window.Min.Y + y)[v.Window.Min.X:v.Window.Max.X])
		}
		return plane
	}
	across, width := footprints(size.X, v.Scaled.X, v.Window.Min.X, v.Window.Max.X)
	down, height := footprints(size.Y, v.Scaled.Y, v.Window.Min.Y, v.Window.Max.Y)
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
