package raster

import "image"

// A channel is one number that is worked out from a colour.
type channel uint8

const (
	red channel = iota
	green
	blue
	luma
)

// fill works out the channel of a row of colours.
func (c channel) fill(row, colours []uint8) []uint8 {
	switch c {
	case luma:
		fillLuma(row, colours)
	default:
		for x := range row {
			row[x] = colours[colourSize*x+int(c)]
		}
	}
	return row
}

func fillLuma(row, colours []uint8) {
	x := 0
	for ; x+4 <= len(row); x += 4 { // four at a time, for one check of the bounds
		to, c := (*[4]uint8)(row[x:x+4]), (*[4 * colourSize]uint8)(colours[colourSize*x:colourSize*(x+4)])
		to[0], to[1] = lumaOf(c[0], c[1], c[2]), lumaOf(c[3], c[4], c[5])
		to[2], to[3] = lumaOf(c[6], c[7], c[8]), lumaOf(c[9], c[10], c[11])
	}
	for ; x < len(row); x++ {
		c := pixel(colours, x)
		row[x] = lumaOf(c[red], c[green], c[blue])
	}
}

// lumaPlane works out the luma of three planes, in place of the first.
func lumaPlane(planes [3]*image.Gray) *image.Gray {
	r, g, b := planes[red].Pix, planes[green].Pix, planes[blue].Pix
	for i := range r {
		r[i] = lumaOf(r[i], g[i], b[i])
	}
	return planes[red]
}

func lumaOf(r, g, b uint8) uint8 {
	return uint8((77*uint32(r) + 150*uint32(g) + 29*uint32(b) + 128) >> 8)
}

// A Curve maps tones to tones.
type Curve [256]uint8

// A Knot is a point on a curve.
type Knot struct{ In, Out int }

// NewCurve joins 0, the knots and 255 with straight lines. The knots ascend.
func NewCurve(knots ...Knot) *Curve {
	var c Curve
	var from Knot
	for _, to := range append(knots, Knot{255, 255}) {
		for in := from.In + 1; in <= to.In; in++ {
			c[in] = uint8(from.Out + (to.Out-from.Out)*(in-from.In)/(to.In-from.In))
		}
		from = to
	}
	return &c
}

func (c *Curve) apply(tones []uint8) {
	for i, tone := range tones {
		tones[i] = c[tone]
	}
}
