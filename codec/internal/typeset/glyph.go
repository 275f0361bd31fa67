package typeset

import "image"

// A glyph is the ink of one character, measured from the top left of its cell.
type glyph []run

// A run is the pixels of row y from left up to, but not including, right.
type run struct{ y, left, right int16 }

// trace collects the pixels within bounds that are inked.
func trace(bounds image.Rectangle, inked func(x, y int) bool) glyph {
	var g glyph
	for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
		for x := bounds.Min.X; x < bounds.Max.X; x++ {
			left := x
			for x < bounds.Max.X && inked(x, y) {
				x++
			}
			if x > left {
				g = append(g, run{int16(y), int16(left), int16(x)})
			}
		}
	}
	return g
}

// lowered moves g down, in place.
func (g glyph) lowered(rows int) glyph {
	for i := range g {
		g[i].y += int16(rows)
	}
	return g
}

func (g glyph) draw(dst *image.Paletted, cell image.Point, ink uint8) {
	for _, r := range g {
		y := cell.Y + int(r.y)
		if y < dst.Rect.Min.Y || y >= dst.Rect.Max.Y {
			continue
		}
		left, right := max(cell.X+int(r.left), dst.Rect.Min.X), min(cell.X+int(r.right), dst.Rect.Max.X)
		for i, end := dst.PixOffset(left, y), dst.PixOffset(right, y); i < end; i++ {
			dst.Pix[i] = ink
		}
	}
}

// renderBox draws the sign for a character that no font has.
func renderBox(cell image.Point) glyph {
	gap := max(1, cell.X/8)
	outer := image.Rect(gap, cell.Y/5, cell.X-gap, cell.Y*5/6)
	inner := outer.Inset(max(1, cell.Y/18))
	return trace(outer, func(x, y int) bool { return !image.Pt(x, y).In(inner) })
}
