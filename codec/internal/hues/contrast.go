package hues

import (
	"image/color"
	"math"

	"epdfs/codec/inks"
)

// Products are converted to float64 wherever they are added, here and in package
// mixing. Else some processors fuse the two steps, and round to other dots.

// linear is worked out with square roots, as math.Pow differs between processors.
var linear = func() (light [256]float64) {
	for sample := range light {
		v := float64(sample) / 0xff
		if light[sample] = v / 12.92; v < 0.04045 {
			continue
		}
		v = (v + 0.055) / 1.055
		light[sample] = v * v
		for range 13 { // the rest of the power of 2.4 is 0.0110 0110 ... in binary
			half := math.Sqrt(math.Sqrt(v))
			quarter := math.Sqrt(half)
			light[sample], v = light[sample]*half*quarter, math.Sqrt(quarter)
		}
	}
	return light
}()

// Linear returns the light of an sRGB sample, from 0 to 1.
func Linear(sample uint8) float64 { return linear[sample] }

// Luminance returns how much light a colour gives, from 0 to 1.
func Luminance(c color.RGBA) float64 {
	return float64(0.2126*linear[c.R]) + float64(0.7152*linear[c.G]) + float64(0.0722*linear[c.B])
}

// Contrast is the ratio of two colours' lights, as WCAG measures it.
func Contrast(a, b color.RGBA) float64 {
	const glare = 0.05
	x, y := Luminance(a)+glare, Luminance(b)+glare
	return max(x, y) / min(x, y)
}

// Legible is the contrast below which letters cannot be read. Yellow on white is below it on all glass.
const Legible = 2

// StandingOut returns the colours of a palette that have some contrast with an ink, as they look on the glass.
func StandingOut(against inks.Ink, least float64, palette inks.Palette, looks inks.Looks) (colours inks.Palette) {
	for _, h := range table {
		if palette.Has(h.ink) && h.ink != against && Contrast(looks.Of(h.ink, palette), looks.Of(against, palette)) >= least {
			colours |= inks.Of(h.ink)
		}
	}
	return colours
}

// Opposite returns black or white, whichever shows better on an ink.
func Opposite(ink inks.Ink) inks.Ink {
	if ink.Dark() {
		return inks.White
	}
	return inks.Black
}
