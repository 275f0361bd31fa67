package typeset

import (
	"image"
	"math"
	"slices"

	"epdfs/codec/internal/typeset/fonts"
	"epdfs/codec/internal/typeset/glyph"
)

// Below this height outlines are ragged, so a bitmap font stands in and only
// the spacing of its lines varies.
const minOutlineHeight = 16

// A size is the measures of a page's lines, in pixels.
type size struct {
	cell       image.Point // a column of a line
	baseline   int
	scale      float64       // pixels a font unit
	bitmap     *glyph.Bitmap // for the characters that it has; or nil
	fixedPitch bool
}

func (p *page) sizeAt(height int) size {
	if p.face == nil && height < minOutlineHeight {
		return p.bitmapSize(glyph.Bitmaps[0], height)
	}
	font := p.face
	if font == nil {
		font = p.goFont()
	}
	s := size{scale: float64(height) / float64(font.Line), fixedPitch: p.fixedPitch}
	s.cell, s.baseline = image.Pt(max(1, round(float64(font.Column)*s.scale)), height), round(float64(font.Ascent)*s.scale)
	return s
}

func (p *page) bitmapSize(b *glyph.Bitmap, height int) size {
	return size{image.Pt(b.Cell.X, height), b.Ascent + (height-b.Cell.Y)/2, float64(b.Em) / fonts.Em, b, p.fixedPitch}
}

// legendSize is that of the character on a key of some height.
func (s size) legendSize(key int) size {
	const digit = 0.72 * fonts.Em // its height, in most fonts
	if inside := key * 3 / 5; inside > glyph.Bitmaps[0].CapitalHeight {
		return size{cell: image.Pt(s.cell.X, inside), baseline: inside, scale: float64(inside) / digit}
	}
	b := glyph.Bitmaps[len(glyph.Bitmaps)-1]
	if i := slices.IndexFunc(glyph.Bitmaps, func(b *glyph.Bitmap) bool { return b.CapitalHeight+5 <= key }); i >= 0 {
		b = glyph.Bitmaps[i]
	}
	return size{image.Pt(b.Cell.X-1, b.CapitalHeight), b.CapitalHeight, float64(b.Em) / fonts.Em, b, true}
}

// fillsCells reports whether the cluster's width is that of its columns.
func (s size) fillsCells(c *cluster) bool {
	return s.fixedPitch || c.font == nil || c.onKey || s.bitmap != nil && !c.shaped && (isGoFont(c.font) || s.bitmap.Has(c.Rune))
}

func isGoFont(f *fonts.Font) bool { return f == fonts.GoMono() || f == fonts.GoMedium() }

// advance is how far a cluster moves the pen.
func (s size) advance(c *cluster) int {
	if s.fillsCells(c) {
		return int(c.Columns) * s.cell.X
	}
	return s.naturalWidth(c)
}

func (s size) naturalWidth(c *cluster) (width int) {
	scale := s.scaleOf(c.font)
	for _, g := range c.glyphs {
		width += round(float64(g.Advance) * scale)
	}
	return width
}

// scaleOf shrinks a font whose letters are much taller than the line's.
func (s size) scaleOf(f *fonts.Font) float64 {
	const overhang = 1.4
	height := s.cell.Y
	if s.bitmap != nil {
		height = s.bitmap.Cell.Y
	}
	return min(s.scale, overhang*float64(height)/float64(f.Line))
}

func round(x float64) int { return int(math.Round(x)) }
