package typeset

import (
	"image"
	"slices"
	"sort"

	"epdfs/codec/internal/typeset/glyph"
	"epdfs/codec/internal/typeset/terminal"
)

// chooseSize returns the size of the page, and the roughest break that it calls for.
func (p *page) chooseSize(room image.Point) (size, breakKind) {
	if p.style.Height != 0 {
		return p.sizeAt(min(max(p.style.Height, MinHeight), MaxHeight)), insideWord
	}
	if p.laidOut {
		if s, ok := p.sizeOfTable(room); ok {
			return s, insideWord
		}
	}
	return p.sizeOfProse(room)
}

// largest returns the greatest n from least to most that fits, which must hold for all below it.
func largest(least, most int, fits func(n int) bool) (n int, ok bool) {
	fitting := sort.Search(most-least+1, func(i int) bool { return !fits(least + i) })
	return least + fitting - 1, fitting > 0
}

func (p *page) largestOutline(room image.Point, allowed breakKind) (height int, ok bool) {
	return largest(minOutlineHeight, min(room.Y, MaxHeight), func(height int) bool { return p.fits(p.sizeAt(height), room, allowed) })
}

// sizeOfProse is the largest at which the page fits with the gentlest breaks, or
// the smallest legible one if it must scroll.
func (p *page) sizeOfProse(room image.Point) (size, breakKind) {
	legible := glyph.Bitmaps[0].Cell.Y
	if p.denseScript {
		legible = minOutlineHeight
	}
	small := []size{p.sizeAt(min(legible, max(room.Y, MinHeight)))}
	cannotScroll := len(p.lines) == 1 && room.Y < 2*legible // as in a low window
	if p.style.Label || room.Y < MinHeight || cannotScroll {
		for _, b := range p.bitmaps()[1:] {
			small = append(small, p.bitmapSize(b, min(b.Cell.Y, max(room.Y, b.Tightest))))
		}
	}
	for allowed := betweenWords; allowed <= insideWord; allowed++ {
		if height, ok := p.largestOutline(room, allowed); ok {
			// Ideographs break anywhere, but a phrase is better whole than a little larger.
			if whole, ok := p.largestOutline(room, atLineEnd); p.denseScript && ok && 5*whole >= 4*height {
				height = whole
			}
			return p.sizeAt(height), allowed
		}
		if i := slices.IndexFunc(small, func(s size) bool { return p.fits(s, room, allowed) }); i >= 0 {
			return small[i], allowed
		}
	}
	return small[len(small)-1], insideWord
}

// sizeOfTable is the largest at which every line shows and none wraps.
func (p *page) sizeOfTable(room image.Point) (size, bool) {
	widths := make([]int, len(p.lines))
	for i, line := range p.lines {
		widths[i] = max(1, line.Columns())
	}
	slices.Sort(widths)
	most := image.Pt(room.X/widths[len(widths)-1], min(room.Y/len(p.lines), MaxHeight))

	// The halves of a block are square, as in a terminal.
	if side := min(most.X, most.Y/2); p.mosaic && side > 0 || p.blocks && side >= minOutlineHeight/2 {
		s := p.sizeAt(2 * side)
		s.cell.X = side
		return s, true
	}
	if height, ok := largest(minOutlineHeight, most.Y, func(height int) bool { return p.sizeAt(height).cell.X <= most.X }); ok {
		return p.sizeAt(height), true
	}
	if p.style.Align == Left { // a console scrolls, and does not shrink
		s := p.sizeAt(glyph.Bitmaps[0].Cell.Y)
		return s, s.cell.X <= most.X && s.cell.Y <= most.Y
	}
	if s, ok := p.shrunk(room, most.X); ok {
		return s, true
	}
	// One long path need not cost the other lines their columns.
	if s, ok := p.shrunk(room, room.X/widths[(len(widths)*3-1)/4]); ok {
		return s, true
	}
	return p.narrowed(room)
}

// narrowed makes do with a table that is too wide for the smallest letters. A
// drawing, of which nothing can be read once it is wrapped, loses its right
// side. Any other table has its columns moved together, if that is enough.
func (p *page) narrowed(room image.Point) (size, bool) {
	bitmaps := p.bitmaps()
	columns := max(1, room.X/bitmaps[len(bitmaps)-1].Cell.X)
	lines := p.lines
	if !terminal.HasGraphics(lines) {
		lines = terminal.ClosedUp(lines)
		if slices.ContainsFunc(lines, func(l terminal.Line) bool { return l.Columns() > columns }) {
			return size{}, false
		}
	}
	widest := 1
	for i, line := range lines {
		p.lines[i], p.paragraphs[i] = line.Head(columns), nil
		widest = max(widest, p.lines[i].Columns())
	}
	return p.shrunk(room, room.X/widest)
}

// bitmaps are those in which the page can be read.
func (p *page) bitmaps() []*glyph.Bitmap {
	if p.denseScript {
		return glyph.Bitmaps[:2]
	}
	return glyph.Bitmaps
}

// shrunk is the largest bitmap no wider than column in which the page shows
// whole, with its lines closer together if need be; or else in which it scrolls.
func (p *page) shrunk(room image.Point, column int) (size, bool) {
	bitmaps := p.bitmaps()
	first := slices.IndexFunc(bitmaps, func(b *glyph.Bitmap) bool { return b.Cell.X <= column })
	if first < 0 {
		return size{}, false
	}
	for _, b := range bitmaps[first:] {
		heights := []int{b.Cell.Y, b.Cell.Y - 1, b.Tightest}
		if p.blocks {
			heights = []int{2 * b.Cell.X}
		}
		if b == bitmaps[len(bitmaps)-1] {
			heights = append(heights, b.Tightest)
		}
		for _, height := range heights {
			if s := p.bitmapSize(b, height); p.fits(s, room, insideWord) {
				return s, true
			}
		}
	}
	return p.bitmapSize(bitmaps[first], bitmaps[first].Cell.Y), true
}
