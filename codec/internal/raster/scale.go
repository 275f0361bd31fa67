package raster

import (
	"image"
	"math"
)

// An axis is one side of a picture, as it is scaled.
type axis struct {
	from, to int64 // its lengths
	smooth   bool
}

// under returns the source pixels that the scaled pixels lo to hi cover.
func (a axis) under(lo, hi int) (start, end int) {
	return int(int64(lo) * a.from / a.to), int((int64(hi)*a.from + a.to - 1) / a.to)
}

// footprints are the runs of source pixels under each scaled pixel of an axis.
// All have one length, which the processor soon learns to predict.
type footprints struct {
	firsts  []int
	weights []uint32
	length  int
	total   uint64 // of each one's weights
}

func (f *footprints) weightsOf(i int) []uint32 { return f.weights[i*f.length : (i+1)*f.length] }

// footprints maps the scaled pixels lo to hi.
func (a axis) footprints(lo, hi int) footprints {
	weigh, length, total := a.nearest, 1, int64(1)
	switch {
	case a.to < a.from:
		weigh, total = a.covered, a.from
		for i := lo; i < hi; i++ {
			start, end := a.under(i, i+1)
			length = max(length, end-start)
		}
	case a.smooth && a.to > a.from && a.from > 1:
		weigh, length, total = a.between, 2, betweenSteps
	}
	f := footprints{make([]int, hi-lo), make([]uint32, (hi-lo)*length), length, uint64(total)}
	for i := range f.firsts {
		f.firsts[i] = int(weigh(int64(lo+i), f.weightsOf(i)))
	}
	return f
}

// covered weighs by area, so that no line falls between samples. On a ruler of
// from*to units, a source pixel is to units long and a scaled one from.
func (a axis) covered(i int64, weights []uint32) (first int64) {
	start := i * a.from
	first = min(start/a.to, a.from-int64(len(weights)))
	var before uint32
	for n := range weights {
		upTo := uint32(min(max((first+int64(n)+1)*a.to-start, 0), a.from))
		weights[n], before = upTo-before, upTo
	}
	return first
}

// nearest repeats pixels, and so makes no tone that the picture lacks.
func (a axis) nearest(i int64, weights []uint32) (first int64) {
	weights[0] = 1
	return (2*i + 1) * a.from / (2 * a.to)
}

const betweenSteps = 256

// between interpolates the two nearest pixels.
func (a axis) between(i int64, weights []uint32) (first int64) {
	at := max((2*i+1)*a.from*betweenSteps/(2*a.to)-betweenSteps/2, 0)
	first = min(at/betweenSteps, a.from-2)
	past := uint32(min(at-first*betweenSteps, betweenSteps))
	weights[0], weights[1] = betweenSteps-past, past
	return first
}

// A scaler makes planes of a view from the rows of a stored picture.
type scaler struct {
	across, down footprints
	orientation  Orientation
	unscaled     bool
}

func newScaler(size image.Point, o Orientation, v View, smooth bool) scaler {
	v = o.stored(v)
	across := axis{int64(size.X), int64(v.Scaled.X), smooth}.footprints(v.Window.Min.X, v.Window.Max.X)
	down := axis{int64(size.Y), int64(v.Scaled.Y), smooth}.footprints(v.Window.Min.Y, v.Window.Max.Y)
	return scaler{across, down, o, v.Scaled == size}
}

func (s scaler) plane(from source) *image.Gray {
	var planes [1]*image.Gray
	s.scale(planes[:], from)
	return planes[0]
}

// scale makes a plane of each byte of the source's pixels, which have one or three.
func (s scaler) scale(planes []*image.Gray, from source) {
	width, height := len(s.across.firsts), len(s.down.firsts)
	for i := range planes {
		planes[i] = image.NewGray(image.Rect(0, 0, width, height))
	}
	pixels := min(int64(width*s.across.length)*int64(height*s.down.length), math.MaxInt32)
	inBands(height, int(pixels), func(top, bottom int) { s.scaleBand(planes, from(), top, bottom) })
	for i, plane := range planes {
		planes[i] = s.orientation.upright(plane)
	}
}

func (s scaler) scaleBand(planes []*image.Gray, read rows, top, bottom int) {
	width, pixelSize := len(s.across.firsts), len(planes)
	left, right := s.across.firsts[0]*pixelSize, (s.across.firsts[width-1]+s.across.length)*pixelSize
	if s.unscaled {
		for y := top; y < bottom; y++ {
			split(planes, y, read(s.down.firsts[y])[left:right])
		}
		return
	}
	columns, area := make([]uint32, right), newDivisor(s.across.total*s.down.total)
	for y := top; y < bottom; y++ {
		clear(columns[left:])
		for i, weight := range s.down.weightsOf(y) {
			if weight > 0 {
				addRow(columns[left:], read(s.down.firsts[y] + i)[left:right], weight)
			}
		}
		if start := y * width; pixelSize == 1 {
			s.across.gather(planes[0].Pix[start:][:width], columns, area)
		} else {
			s.across.gatherColours(planes[red].Pix[start:][:width], planes[green].Pix[start:], planes[blue].Pix[start:], columns, area)
		}
	}
}

// split deals the bytes of a row of pixels to row y of one plane or three.
func split(planes []*image.Gray, y int, row []uint8) {
	start := y * planes[0].Stride
	if len(planes) == 1 {
		copy(planes[0].Pix[start:], row)
		return
	}
	r := planes[red].Pix[start:][:planes[red].Stride]
	g, b := planes[green].Pix[start:][:len(r)], planes[blue].Pix[start:][:len(r)]
	for x := range r {
		c := pixel(row, x)
		r[x], g[x], b[x] = c[red], c[green], c[blue]
	}
}

// addRow is the one loop that sees every pixel of a large picture.
func addRow(columns []uint32, row []uint8, weight uint32) {
	x := 0
	for ; x+8 <= len(row); x += 8 {
		c, r := (*[8]uint32)(columns[x:x+8]), (*[8]uint8)(row[x:x+8])
		c[0] += uint32(r[0]) * weight
		c[1] += uint32(r[1]) * weight
		c[2] += uint32(r[2]) * weight
		c[3] += uint32(r[3]) * weight
		c[4] += uint32(r[4]) * weight
		c[5] += uint32(r[5]) * weight
		c[6] += uint32(r[6]) * weight
		c[7] += uint32(r[7]) * weight
	}
	for ; x < len(row); x++ {
		columns[x] += uint32(row[x]) * weight
	}
}

// A divisor divides exactly, but by multiplying: ARMv6 has no division.
type divisor struct{ by, inverse uint64 }

const inverseBits = 55 // and a byte for the quotient

func newDivisor(by uint64) divisor { return divisor{by, 1 << inverseBits / by} }

// mean is the sum's quotient, rounded.
func (d divisor) mean(sum uint64) uint8 {
	sum += d.by / 2
	mean := sum * d.inverse >> inverseBits
	return uint8(mean + (d.by-1-(sum-mean*d.by))>>63) // it may be one short
}

// gather scales a row of column sums.
func (f *footprints) gather(row []uint8, columns []uint32, area divisor) {
	for x, first := range f.firsts[:len(row)] {
		var sum uint64
		weights := f.weightsOf(x)
		for i, column := range columns[first : first+len(weights)] {
			sum += uint64(column) * uint64(weights[i])
		}
		row[x] = area.mean(sum)
	}
}

// gatherColours is gather for columns of red, green and blue.
func (f *footprints) gatherColours(reds, greens, blues []uint8, columns []uint32, area divisor) {
	for x, first := range f.firsts[:len(reds)] {
		var r, g, b uint64
		at := colourSize * first
		for _, weight := range f.weightsOf(x) {
			c, w := (*[colourSize]uint32)(columns[at:at+colourSize]), uint64(weight)
			r, g, b, at = r+uint64(c[red])*w, g+uint64(c[green])*w, b+uint64(c[blue])*w, at+colourSize
		}
		reds[x], greens[x], blues[x] = area.mean(r), area.mean(g), area.mean(b)
	}
}
