// Package hues says which single ink stands for a colour, and whether one ink
// can be read on another. Pictures and text both go by it.
package hues

import (
	"image/color"

	"epdfs/codec/inks"
)

// table gives each coloured ink its place on the colour wheel, and the arc that
// it may stand for, in degrees. Green has no ink on red glass, and is better black than red.
var table = []struct {
	ink          inks.Ink
	at, from, to int
	darkest      uint8 // of the strongest primary: olive is no yellow
}{
	{inks.Red, 0, -65, 45, 0},
	{inks.Orange, 30, 10, 70, 0x90},
	{inks.Yellow, 60, 30, 75, 0x90},
	{inks.Green, 120, 70, 170, 0},
	{inks.Blue, 240, 170, 295, 0},
}

// Chroma is 0 for a grey, and 255 for the most vivid colours.
func Chroma(c color.RGBA) int { return int(max(c.R, c.G, c.B) - min(c.R, c.G, c.B)) }

// IsColoured is false for a colour that passes for a grey.
func IsColoured(c color.RGBA) bool { return Chroma(c) >= 0x40 }

// Angle returns the hue in degrees, from -65 to 295. A grey's is 0.
func Angle(c color.RGBA) int {
	r, g, b, chroma := int(c.R), int(c.G), int(c.B), max(Chroma(c), 1)
	switch {
	case r >= g && r >= b:
		return 60 * (g - b) / chroma
	case g >= b:
		return 120 + 60*(b-r)/chroma
	}
	angle := 240 + 60*(r-g)/chroma
	if angle > 295 {
		angle -= 360
	}
	return angle
}

// Ink returns the coloured ink of a palette that is nearest in hue to c, however
// dull c is, among those that may stand for it.
func Ink(c color.RGBA, palette inks.Palette) (best inks.Ink, found bool) {
	angle, least := Angle(c), 360
	for _, h := range table {
		fits := h.from <= angle && angle <= h.to && max(c.R, c.G, c.B) >= h.darkest
		if distance := max(angle-h.at, h.at-angle); fits && distance < least && palette.Has(h.ink) {
			best, found, least = h.ink, true, distance
		}
	}
	return best, found
}

// Grey returns the nearest to a luma of so many greys.
func Grey(luma uint8, greys inks.Greys) inks.Ink {
	steps := int(greys) - 1
	return inks.Grey(inks.Level((int(luma)*steps + 0x7f) / 0xff * int(inks.White.Level()) / steps))
}

// Luma is a colour's brightness, as JPEG reckons it.
func Luma(c color.RGBA) uint8 {
	return uint8((77*uint32(c.R) + 150*uint32(c.G) + 29*uint32(c.B) + 128) >> 8)
}

// Nearest returns the ink by whose name a colour would go. A tint counts as a grey.
func Nearest(c color.RGBA, palette inks.Palette) inks.Ink {
	if isVivid(c) {
		if ink, ok := Ink(c, palette); ok {
			return ink
		}
	}
	return Grey(Luma(c), palette.Greys())
}

func isVivid(c color.RGBA) bool {
	return IsColoured(c) && (min(c.R, c.G, c.B) < 0x80 || Chroma(c) >= 0x70)
}
