package raster

import (
	"math"

	"epdfs/codec/frames"
	"epdfs/codec/internal/icc"
)

// A Correction changes the colours of a view. It is applied after scaling,
// where there are fewest pixels, in the order of its fields. The zero value changes nothing.
type Correction struct {
	Profile    *icc.Profile
	Saturation frames.Adjustment // scales each colour's distance from the grey of its luma
	Brightness frames.Adjustment // scales each sample's distance from black
	Contrast   frames.Adjustment // scales its distance from mid-grey
}

// IsCorrected reports whether the colours of a view may differ from the file's.
func (p Picture) IsCorrected() bool { return p.Correction != Correction{} }

// Uncorrected returns the picture in the file's own colours.
func (p Picture) Uncorrected() Picture {
	p.Correction = Correction{}
	return p
}

// apply corrects planes of one length.
func (c Correction) apply(r, g, b []uint8) {
	if c.Profile != nil {
		c.Profile.Convert(r, g, b)
	}
	if c.Saturation != 0 {
		saturate(r, g, b, c.Saturation.Factor())
	}
	if c.Brightness != 0 || c.Contrast != 0 {
		curve := c.toneCurve()
		curve.apply(r)
		curve.apply(g)
		curve.apply(b)
	}
}

func saturate(r, g, b []uint8, factor float64) {
	const fraction = 8 // bits
	gain := int32(math.Round(factor * (1 << fraction)))
	g, b = g[:len(r)], b[:len(r)]
	for i := range r {
		grey := int32(lumaOf(r[i], g[i], b[i]))
		base := grey<<fraction - grey*gain + 1<<(fraction-1)
		r[i], g[i], b[i] = clamp((base+int32(r[i])*gain)>>fraction), clamp((base+int32(g[i])*gain)>>fraction), clamp((base+int32(b[i])*gain)>>fraction)
	}
}

func (c Correction) toneCurve() *Curve {
	const middle = 127.5
	var curve Curve
	for tone := range curve {
		brightened := min(float64(tone)*c.Brightness.Factor(), 0xff)
		curve[tone] = clamp(int32(math.Round(middle + (brightened-middle)*c.Contrast.Factor())))
	}
	return &curve
}

// ofGreys is what the correction does to the luma of each grey.
func (c Correction) ofGreys() *Curve {
	r, g, b := NewCurve(), NewCurve(), NewCurve()
	c.apply(r[:], g[:], b[:])
	for tone := range r {
		r[tone] = lumaOf(r[tone], g[tone], b[tone])
	}
	return r
}

func clamp(sample int32) uint8 { return uint8(min(max(sample, 0), 0xff)) }
