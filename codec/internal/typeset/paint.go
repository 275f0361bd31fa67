package typeset

import (
	"image"
	"unicode"

	"epdfs/codec/inks"
	"epdfs/codec/internal/typeset/fonts"
	"epdfs/codec/internal/typeset/glyph"
	"epdfs/codec/internal/typeset/terminal"
)

// ideographStroke is the usual width of one, which is less than that of a Latin stem.
const ideographStroke = fonts.Em / 14

// A painter draws rows of one size.
type painter struct {
	size
	colours
	dst         *image.Paletted
	transparent bool
	missing     []rune
}

// row draws the ground first, since a letter may lean into its neighbour's cell.
func (p *painter) row(r row, corner image.Point) {
	x := corner.X
	for i := range r.clusters {
		c := &r.clusters[i]
		width := p.advance(c)
		if _, ground := p.inksOf(c.Char); ground != p.paper || p.transparent && c.Pen.Paints() {
			for y := range p.cell.Y {
				p.span(x, x+width, corner.Y+y, ground, glyph.Solid)
			}
		}
		if x += width; c.missing != 0 {
			p.missing = append(p.missing, c.missing)
		}
	}
	for rest := r.clusters; len(rest) > 0; {
		n, width := 1, p.advance(&rest[0])
		for ; n < len(rest) && rest[0].joins && rest[n].joins; n++ {
			width += p.advance(&rest[n])
		}
		p.word(rest[:n], image.Rectangle{corner, corner.Add(image.Pt(width, p.cell.Y))})
		rest, corner.X = rest[n:], corner.X+width
	}
}

// word draws one cluster, or several that join, in the room that they were given.
func (p *painter) word(clusters []cluster, room image.Rectangle) {
	c := &clusters[0]
	ink, _ := p.inksOf(c.Char)
	origin := image.Pt(room.Min.X, room.Min.Y+p.baseline)
	switch {
	case c.font == nil && c.missing != 0:
		p.stamp(masks.get(box(room.Size())), room.Min, ink)
	case c.onKey:
		p.key(*c, room, ink)
	case terminal.IsGraphic(c.Rune):
		p.stamp(masks.get(graphic{c.Rune, room.Sub(image.Pt(room.Min.X&^1, room.Min.Y&^1))}), room.Min, ink)
	case c.font == nil, unicode.IsSpace(c.Rune) && !c.shaped:
	case p.bitmap != nil && !c.shaped && p.bitmap.Has(c.Rune):
		p.stamp(masks.get(bitmapLetter{p.bitmap, c.Rune}), origin, ink)
	case p.bitmap != nil && !c.shaped && isGoFont(c.font):
		// Go Mono is of the bitmap's pitch and weight.
		mono := fonts.GoMono()
		g, _ := mono.Glyph(c.Rune)
		p.glyph(c, mono, g, float64(p.bitmap.Cell.Y)/float64(mono.Line), origin, room.Dx())
	default:
		p.outlines(clusters, origin, room.Dx())
	}
}

// key draws a keycap emoji, which no font with outlines has whole.
func (p *painter) key(c cluster, room image.Rectangle, ink inks.Ink) {
	const lowestRim = 9 // a lower one would touch what is on the key
	side := min(room.Dx(), room.Dy())
	size := image.Pt(room.Dx(), min(side+side/8, room.Dy()))
	if p.bitmap != nil {
		size.Y = room.Dy()
	}
	corner := room.Min.Add(room.Size().Sub(size).Div(2))
	if size.Y >= lowestRim {
		p.stamp(masks.get(keycap(size)), corner, ink)
	}

	legend := *p
	legend.size = p.legendSize(size.Y)
	c.onKey, c.Columns = false, 1
	cell := image.Pt(legend.advance(&c), legend.cell.Y)
	corner = corner.Add(size.Sub(cell).Div(2))
	legend.word([]cluster{c}, image.Rectangle{corner, corner.Add(cell)})
}

// outlines narrows glyphs that are too wide for their room. One that is
// narrower goes in the middle, and a word at the start.
func (p *painter) outlines(clusters []cluster, origin image.Point, room int) {
	natural := 0
	for i := range clusters {
		natural += p.naturalWidth(&clusters[i])
	}
	width := min(natural, room)
	if len(clusters) == 1 {
		origin.X += (room - width) / 2
	}
	natural = max(natural, 1)
	x := 0
	for i := range clusters {
		c := &clusters[i]
		scale := p.scaleOf(c.font)
		for _, g := range c.glyphs {
			left := x * width / natural
			x += round(float64(g.Advance) * scale)
			offset := image.Pt(left+round(float64(g.X)*scale*float64(width)/float64(natural)), round(float64(g.Y)*scale))
			p.glyph(c, c.font, g, scale, origin.Add(offset), x*width/natural-left)
		}
	}
}

// glyph stretches an outline a little, to fill its whole pixels of advance and
// to give small letters a whole number of rows, sooner one more than one fewer.
func (p *painter) glyph(c *cluster, font *fonts.Font, g fonts.Glyph, scale float64, origin image.Point, advance int) {
	f := glyph.Fitting{Across: scale, Down: scale, Weight: scale, Stem: font.Stem, Edges: glyph.Unbroken}
	if g.Advance > 0 && advance > 0 {
		f.Across = min(float64(advance)/float64(g.Advance), 2*scale)
	}
	if xHeight := float64(font.XHeight); xHeight > 0 && c.Columns < 2 {
		f.Down = float64(round(xHeight*scale+0.2)) / xHeight
	}
	if c.Columns == 2 {
		f.Stem = ideographStroke
	}
	if isGoFont(font) {
		f.Edges = glyph.Sharp
	} else {
		f.Unhinted = unicode.Is(unicode.So, c.Rune)
	}
	if p.greys > 2 && (!p.transparent || c.Pen.Paints()) && (p.bitmap == nil || !isGoFont(font)) {
		f.Edges = glyph.Smooth
	}
	key := outline{serial: font.Serial, id: g.ID, fitting: f}
	if 'Ạ' <= c.Rune && c.Rune <= 'ỹ' { // the capitals with two accents are taller than a line
		key.ceiling = p.baseline
	}
	ink, _ := p.inksOf(c.Char)
	p.stamp(masks.getOutline(key, font), origin, ink)
}
