package typeset

import (
	"image"
	"sync"
)

// Below this height outlines are ragged, so the bitmap font stands in and only
// the spacing of its lines varies.
const minOutlineHeight = 16

// A face is a family at one line height.
type face struct {
	family *family
	height int
}

func (f face) isBitmap() bool { return f.height < minOutlineHeight }

// advance is how far r moves the pen.
func (f face) advance(r rune) int {
	if f.isBitmap() {
		return bitmapWidth
	}
	return f.family.outlines().advance(r, f.height)
}

// render makes a box of a character that the font lacks.
func (f face) render(r rune) glyph {
	draw := renderSmall
	if !f.isBitmap() {
		draw = f.family.outlines().render
	}
	if g, ok := draw(r, f.height); ok {
		return g
	}
	return renderBox(image.Pt(f.advance(r), f.height))
}

// glyphCacheRuns bounds the cache to about 200 KiB.
const glyphCacheRuns = 32 << 10

type glyphKey struct {
	face face
	r    rune
}

var glyphCache struct {
	sync.Mutex
	glyphs map[glyphKey]glyph
	runs   int
}

// glyph is render with a memory. The cache starts afresh when it is full, which
// costs one screenful of rendering.
func (f face) glyph(r rune) glyph {
	const runsPerEntry = 16 // what the map itself takes
	c := &glyphCache
	c.Lock()
	defer c.Unlock()
	g, ok := c.glyphs[glyphKey{f, r}]
	if !ok {
		g = f.render(r)
		cost := cap(g) + runsPerEntry
		if c.glyphs == nil || c.runs+cost > glyphCacheRuns {
			c.glyphs, c.runs = map[glyphKey]glyph{}, 0
		}
		c.glyphs[glyphKey{f, r}] = g
		c.runs += cost
	}
	return g
}
