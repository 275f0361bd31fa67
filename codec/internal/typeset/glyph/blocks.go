package glyph

import "image"

// Graphic draws a box, block or Braille character to fill a cell, from its top
// left. The cell's place matters only by its parity, so that shades tile.
func Graphic(r rune, cell image.Rectangle) Mask {
	size := cell.Size()
	var inked func(x, y int) bool
	switch {
	case r < '▀':
		inked = boxDrawing(r, size)
	case '░' <= r && r <= '▓':
		order := [2][2]rune{{'░', '▓'}, {'▓' + 1, '▒'}} // the first shade that has each pixel
		inked = func(x, y int) bool { return r >= order[(cell.Min.Y+y)&1][(cell.Min.X+x)&1] }
	case r < '▖':
		part := eighths(r)
		part = image.Rectangle{scaled(part.Min, size), scaled(part.Max, size)}
		inked = func(x, y int) bool { return image.Pt(x, y).In(part) }
	case r <= '▟':
		middle := scaled(image.Pt(4, 4), size)
		inked = func(x, y int) bool {
			return quadrants[r-'▖']>>(bitIfAtLeast(x, middle.X)+2*bitIfAtLeast(y, middle.Y))&1 == 1
		}
	default:
		inked = braille(uint8(r), size)
	}
	return trace(image.Rectangle{Max: size}, inked)
}

// eighths is the part of its cell that a block fills.
func eighths(r rune) image.Rectangle {
	switch {
	case '▁' <= r && r <= '█':
		return image.Rect(0, int('█'-r), 8, 8)
	case '▉' <= r && r <= '▏':
		return image.Rect(0, 0, int('▐'-r), 8)
	}
	return map[rune]image.Rectangle{
		'▀': image.Rect(0, 0, 8, 4), '▐': image.Rect(4, 0, 8, 8), '▔': image.Rect(0, 0, 8, 1), '▕': image.Rect(7, 0, 8, 8),
	}[r]
}

// scaled turns eighths into pixels. Nothing but 0 and 8 reaches an edge, so no block is empty.
func scaled(eighths, cell image.Point) image.Point {
	scale := func(n, length int) int { return min(max(n*length/8, min(n, 1)), length-min(8-n, 1)) }
	return image.Pt(scale(eighths.X, cell.X), scale(eighths.Y, cell.Y))
}

// quadrants has a bit for each quarter of ▖ to ▟: the top left is the lowest, then the top right.
var quadrants = [...]uint8{0b0100, 0b1000, 0b0001, 0b1101, 0b1001, 0b0111, 0b1011, 0b0010, 0b0110, 0b1110}

func bitIfAtLeast(at, limit int) int {
	if at >= limit {
		return 1
	}
	return 0
}

func braille(dots uint8, cell image.Point) func(x, y int) bool {
	bits := [4][2]uint8{{0, 3}, {1, 4}, {2, 5}, {6, 7}}
	dot := max(1, (cell.X+1)/3)
	// find returns the one of n parts of a length that a pixel is in, and whether it is in that part's dot.
	find := func(at, n, length int) (int, bool) {
		part := (n*at + n - 1) / length
		return part, at-part*length/n < dot
	}
	return func(x, y int) bool {
		column, across := find(x, 2, cell.X)
		row, down := find(y, 4, cell.Y)
		return across && down && dots>>bits[row][column]&1 == 1
	}
}
