package typeset

import (
	"image"
	"sync"

	"golang.org/x/image/font/sfnt"

	"epdfs/codec/internal/typeset/fonts"
	"epdfs/codec/internal/typeset/glyph"
)

// cacheRuns bounds the cache to about 750 KiB.
const cacheRuns = 96 << 10

// A cache keeps the masks that have been drawn. It starts afresh when it is
// full, which costs one screenful of rendering.
type cache struct {
	mu       sync.Mutex // not held while a mask is drawn
	cells    map[cellPicture]glyph.Mask
	outlines map[outline]glyph.Mask
	runs     int
}

// A cellPicture is a character that needs no font file.
type cellPicture interface{ draw() glyph.Mask }

type (
	box     image.Point
	keycap  image.Point
	graphic struct {
		r    rune
		cell image.Rectangle
	}
	bitmapLetter struct {
		font *glyph.Bitmap
		r    rune
	}
)

func (b box) draw() glyph.Mask          { return glyph.Box(image.Point(b)) }
func (k keycap) draw() glyph.Mask       { return glyph.Keycap(image.Point(k)) }
func (g graphic) draw() glyph.Mask      { return glyph.Graphic(g.r, g.cell) }
func (l bitmapLetter) draw() glyph.Mask { return l.font.Draw(l.r) }

// An outline names its font by number, so that the cache keeps no closed one in memory.
type outline struct {
	serial  uint64
	id      sfnt.GlyphIndex
	fitting glyph.Fitting
	ceiling int // if not 0, the most rows that it may have above the baseline
}

func (c *cache) get(key cellPicture) glyph.Mask { return cached(c, &c.cells, key, key.draw) }

func (c *cache) getOutline(key outline, font *fonts.Font) glyph.Mask {
	return cached(c, &c.outlines, key, func() glyph.Mask {
		segments, f := font.Outline(key.id), key.fitting
		if top := -segments.Bounds().Min.Y; key.ceiling > 0 && top > 0 {
			f.Down = min(f.Down, float64(key.ceiling)/float64(top))
		}
		return f.Fill(segments)
	})
}

// cached looks in one of the cache's maps.
func cached[Key comparable](c *cache, known *map[Key]glyph.Mask, key Key, draw func() glyph.Mask) glyph.Mask {
	c.mu.Lock()
	m, ok := (*known)[key]
	c.mu.Unlock()
	if ok {
		return m
	}
	m = draw()

	const runsPerEntry = 16 // what a map itself takes
	cost := cap(m) + runsPerEntry
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.cells == nil || c.runs+cost > cacheRuns {
		c.cells, c.outlines, c.runs = map[cellPicture]glyph.Mask{}, map[outline]glyph.Mask{}, 0
	}
	c.runs += cost
	(*known)[key] = m
	return m
}
