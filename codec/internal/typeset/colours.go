package typeset

import (
	"image/color"

	"epdfs/codec/inks"
	"epdfs/codec/internal/hues"
	"epdfs/codec/internal/typeset/glyph"
	"epdfs/codec/internal/typeset/terminal"
)

// colours chooses inks for the colours that a terminal would show.
type colours struct {
	paper   inks.Ink
	palette inks.Palette
	greys   inks.Greys
	looks   inks.Looks

	latest struct { // neighbours mostly have one pen
		pen             terminal.Pen
		block, known    bool
		letters, ground inks.Ink
	}
}

func newColours(s Style) colours {
	return colours{paper: s.Paper, palette: s.Palette, greys: s.Palette.Greys(), looks: s.Looks}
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
		colour := rgba(pen.Letters)
		if ink, ok := hues.Ink(colour, hues.StandingOut(ground, hues.Legible, c.palette, c.looks)); ok && hues.IsColoured(colour) {
			return ink, ground
		}
		ink := hues.Grey(pen.Letters.Luma(), 2)
		if ground.Coloured() && hues.Contrast(c.looks.Of(ink, c.palette), c.looks.Of(ground, c.palette)) >= hues.Legible {
			return ink, ground
		}
	}
	return hues.Opposite(ground), ground
}

func (c *colours) nearest(colour terminal.Colour) inks.Ink {
	luma := int(colour.Luma())
	if hues.IsColoured(rgba(colour)) {
		if ink, ok := hues.Ink(rgba(colour), c.palette); ok {
			return ink
		}
		luma = luma * 3 / 4 // a green bar must not vanish into white
	}
	return hues.Grey(uint8(luma), c.greys)
}

func rgba(c terminal.Colour) color.RGBA { return color.RGBA{c.R, c.G, c.B, 0xff} }

// blend is the ink of a pixel that a letter covers in part.
func (c *colours) blend(ink, under inks.Ink, cover uint8) inks.Ink {
	switch {
	case !ink.Coloured() && !under.Coloured():
		light := int(ink.Level())*int(cover) + int(under.Level())*int(glyph.Solid-cover)
		white, steps := int(inks.White.Level())*glyph.Solid, int(c.greys)-1
		return inks.Grey(inks.Level((light*steps + white/2) / white * int(inks.White.Level()) / steps))
	case cover >= glyph.InkThreshold:
		return ink
	}
	return under
}
