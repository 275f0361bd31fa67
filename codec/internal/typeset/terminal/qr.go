package terminal

import (
	"image"
	"slices"
)

// Programs print QR codes for a dark terminal or a light one, in half blocks or
// in coloured spaces. On paper only a dark code on white is sure to scan.

const (
	finderSide = 7 // of the square in a code's corner, in modules
	widestEdge = 16
	quietZone  = 2
)

// WithPlainCodes reprints each QR code among the lines in half blocks, black on white.
func WithPlainCodes(lines []Line) []Line {
	var out []Line
	for len(lines) > 0 {
		n := slices.IndexFunc(lines, func(l Line) bool { return len(l) == 0 || slices.ContainsFunc(l, isNotModule) })
		if n < 0 {
			n = len(lines)
		}
		part := lines[:max(n, 1)]
		lines = lines[len(part):]
		if c, ok := findCode(part); ok {
			part = c.print()
		}
		out = append(out, part...)
	}
	return out
}

var codePen = Pen{Letters: Colour{Set: true}, Ground: Colour{0xff, 0xff, 0xff, true}}

// CutCode parts the lines around the first code that WithPlainCodes has printed.
func CutCode(lines []Line) (before, code, after []Line) {
	inCode := func(l Line) bool { return len(l) > 0 && l[0].Pen == codePen && !slices.ContainsFunc(l, isNotModule) }
	from := slices.IndexFunc(lines, inCode)
	if from < 0 {
		return lines, nil, nil
	}
	to := from
	for to < len(lines) && inCode(lines[to]) {
		to++
	}
	return lines[:from], lines[from:to], lines[to:]
}

// moduleRunes are the characters of a code, indexed by 1 for an inked top and 2 for an inked bottom.
var moduleRunes = []rune{' ', '▀', '▄', '█', NoBreakSpace}

func isNotModule(c Char) bool { return !slices.Contains(moduleRunes, c.Rune) }

// A code is a reading of lines as square modules.
type code struct {
	lines    []Line
	scale    int // the columns of a module, and its half lines
	negative bool
	columns  int // of the longest line; the others have lost their last spaces
}

func findCode(lines []Line) (code, bool) {
	if 2*len(lines) < finderSide {
		return code{}, false
	}
	n := len(slices.MaxFunc(lines, func(a, b Line) int { return len(a) - len(b) }))
	for _, c := range []code{{lines, 1, false, n}, {lines, 1, true, n}, {lines, 2, false, n}, {lines, 2, true, n}} {
		for i := range widestEdge * widestEdge {
			if c.hasFinder(image.Pt(i%widestEdge, i/widestEdge)) {
				return c, true
			}
		}
	}
	return code{}, false
}

func (c code) hasFinder(corner image.Point) bool {
	const centre, lightRing = finderSide / 2, 2
	for i := range finderSide * finderSide {
		x, y := i%finderSide, i/finderSide
		if ring := max(x-centre, centre-x, y-centre, centre-y); c.dark(corner.X+x, corner.Y+y) == (ring == lightRing) {
			return false
		}
	}
	return true
}

func (c code) dark(x, y int) bool {
	x, y = x*c.scale, y*c.scale
	if x < 0 || y < 0 || y/2 >= len(c.lines) || x >= c.columns {
		return false
	}
	if x >= len(c.lines[y/2]) {
		return c.negative
	}
	char := c.lines[y/2][x]
	inked := slices.Index(moduleRunes, char.Rune)>>(y%2)&1 == 1
	isLetter := inked != char.Pen.Reverse
	colour := char.Pen.Ground
	if isLetter {
		colour = char.Pen.Letters
	}
	if colour.Set && char.Pen.Ground.Set {
		return (colour.Luma() < 0x80) != c.negative
	}
	return isLetter != c.negative
}

func (c code) print() []Line {
	var box image.Rectangle
	for y := range 2 * len(c.lines) / c.scale {
		for x := range c.columns / c.scale {
			if c.dark(x, y) {
				box = box.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	box = box.Inset(-quietZone)
	var lines []Line
	for y := box.Min.Y; y < box.Max.Y; y += 2 {
		line := make(Line, box.Dx())
		for i := range line {
			tile := 0
			for half := range 2 {
				if c.dark(box.Min.X+i, y+half) {
					tile |= 1 << half
				}
			}
			line[i] = Char{moduleRunes[tile], codePen, 1}
		}
		lines = append(lines, line)
	}
	return lines
}
