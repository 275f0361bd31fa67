package typeset

import (
	"image/color"
	"math"

	"epdfs/codec/inks"
	"epdfs/codec/internal/typeset/glyph"
	"epdfs/codec/internal/typeset/terminal"
)

// leastContrast is the ratio, as WCAG measures it, below which letters cannot
// be read. Yellow on white is below it on all glass.
const leastContrast = 2

// hues gives each ink its place on the colour wheel, and the arc that it may
// stand for, in degrees. Green has no ink on red glass, and is better black than red.
var hues = []struct {
	ink          inks.Ink
	at, from, to int
}{
	{inks.Red, 0, -75, 45},
	{inks.Orange, 30, 10, 70},
	{inks.Yellow, 60, 30, 75},
	{inks.Green, 120, 70, 170},
	{inks.Blue, 240, 170, 285},
}

// colours chooses inks for the colours that a terminal would show.
type colours struct {
	paper   inks.Ink
	palette inks.Palette
	greys   int
	looks   inks.Looks

	latest struct { // neighbours mostly have one pen
		pen             terminal.Pen
		block, known    bool
		letters, ground inks.Ink
	}
}

func newColours(s Style) colours {
	return colours{paper: s.Paper, palette: s.Palette, greys: int(s.Palette.Greys()), looks: s.Looks}
}

func (c *colours) inksOf(char terminal.Char) (letters, ground inks.Ink) {
	l, block := &c.latest, terminal.IsBlock(char.Rune)
	if !l.known || l.pen != char.Pen || l.block != block {
		l.pen, l.block, l.known = char.Pen, block, true
		l.letters, l.ground = c.choose(char.Pen, block)
		if char.Pen.Reverse {
			l.letters, l.ground = l.ground, l.letters
		}
	}
	return l.letters, l.ground
}

func (c *colours) choose(pen terminal.Pen, block bool) (letters, ground inks.Ink) {
	ground = c.paper
	if pen.Ground.Set {
		ground = c.nearest(pen.Ground)
	}
	if pen.Letters.Set {
		// A block is an area, which need only differ from the paper.
		if ink := c.nearest(pen.Letters); block && (ink != ground || pen.Ground.Set) {
			return ink, ground
		}
		readable := func(ink inks.Ink) bool { return c.contrast(ink, ground) >= leastContrast }
		if ink, ok := c.byHue(pen.Letters, readable); ok {
			return ink, ground
		}
		if ink := grey(int(pen.Letters.Luma()), 0xff, 2); ground.Coloured() && readable(ink) {
			return ink, ground
		}
	}
	if ground.Dark() {
		return inks.White, ground
	}
	return inks.Black, ground
}

func (c *colours) nearest(colour terminal.Colour) inks.Ink {
	if ink, ok := c.byHue(colour, func(inks.Ink) bool { return true }); ok {
		return ink
	}
	luma := int(colour.Luma())
	if _, coloured := hueOf(colour); coloured { // a green bar must not vanish into white
		luma = luma * 3 / 4
	}
	return grey(luma, 0xff, c.greys)
}

func (c *colours) byHue(colour terminal.Colour, suits func(inks.Ink) bool) (best inks.Ink, found bool) {
	hue, coloured := hueOf(colour)
	least := math.MaxInt
	for _, h := range hues {
		if distance := max(hue-h.at, h.at-hue); coloured && h.from <= hue && hue <= h.to && distance < least && c.palette.Has(h.ink) && suits(h.ink) {
			best, found, least = h.ink, true, distance
		}
	}
	return best, found
}

// hueOf returns an angle from -75 to 285 degrees, unless the colour is nearly grey.
func hueOf(c terminal.Colour) (hue int, coloured bool) {
	const leastChroma = 0x40
	r, g, b := int(c.R), int(c.G), int(c.B)
	chroma := max(r, g, b) - min(r, g, b)
	switch {
	case chroma < leastChroma:
		return 0, false
	case r >= g && r >= b:
		return 60 * (g - b) / chroma, true
	case g >= b:
		return 120 + 60*(b-r)/chroma, true
	}
	if hue = 240 + 60*(r-g)/chroma; hue > 285 {
		hue -= 360
	}
	return hue, true
}

func (c *colours) contrast(a, b inks.Ink) float64 {
	const glare = 0.05
	x, y := luminance(c.looks.Of(a, c.palette))+glare, luminance(c.looks.Of(b, c.palette))+glare
	return max(x/y, y/x)
}

func luminance(c color.RGBA) float64 {
	linear := func(v uint8) float64 { return math.Pow(float64(v)/0xff, 2.2) }
	return 0.2126*linear(c.R) + 0.7152*linear(c.G) + 0.0722*linear(c.B)
}

// grey returns the one of so many greys that is nearest to light, of which white has white.
func grey(light, white, greys int) inks.Ink {
	steps := greys - 1
	return inks.Grey(inks.Level((light*steps + white/2) / white * int(inks.White.Level()) / steps))
}

// blend is the ink of a pixel that a letter covers in part.
func (c *colours) blend(ink, under inks.Ink, cover uint8) inks.Ink {
	switch {
	case !ink.Coloured() && !under.Coloured():
		light := int(ink.Level())*int(cover) + int(under.Level())*int(glyph.Solid-cover)
		return grey(light, int(inks.White.Level())*glyph.Solid, c.greys)
	case cover >= glyph.InkThreshold:
		return ink
	}
	return under
}
