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

func (f footprints) weightsOf(i int) []uint32 { return f.weights[i*f.length:][:f.length] }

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
	columns := make([]uint32, right)
	for y := top; y < bottom; y++ {
		clear(columns[left:])
		for i, weight := range s.down.weightsOf(y) {
			if weight > 0 {
				addRow(columns[left:], read(s.down.firsts[y] + i)[left:right], weight)
			}
		}
		for i, plane := range planes {
			s.across.gather(plane.Pix[y*width:][:width], columns[i:], pixelSize, s.down.total)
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
	for x := 0; x < len(r) && len(row) >= colourSize; x, row = x+1, row[colourSize:] {
		r[x], g[x], b[x] = row[red], row[green], row[blue]
	}
}

// addRow is the one loop that sees every pixel of a large picture.
func addRow(columns []uint32, row []uint8, weight uint32) {
	columns = columns[:len(row)]
	for len(row) >= 4 && len(columns) >= 4 {
		columns[0] += uint32(row[0]) * weight
		columns[1] += uint32(row[1]) * weight
		columns[2] += uint32(row[2]) * weight
		columns[3] += uint32(row[3]) * weight
		columns, row = columns[4:], row[4:]
	}
	for x, v := range row {
		columns[x] += uint32(v) * weight
	}
}

// gather scales a row of column sums, which lie pitch apart and whose weights
// add up to height. It divides exactly, but by multiplying: ARMv6 has no division.
func (f footprints) gather(row []uint8, columns []uint32, pitch int, height uint64) {
	const inverseBits = 55 // and a byte for the quotient
	weights, area := f.weights, f.total*height
	inverse := 1 << inverseBits / area
	for x, first := range f.firsts[:len(row)] {
		sum, at := area/2, first*pitch
		for _, weight := range weights[:f.length] {
			sum += uint64(columns[at]) * uint64(weight)
			at += pitch
		}
		mean := sum * inverse >> inverseBits
		mean += (area - 1 - (sum - mean*area)) >> 63 // it may be one short
		row[x], weights = uint8(mean), weights[f.length:]
	}
}
