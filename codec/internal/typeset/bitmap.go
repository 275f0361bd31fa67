package typeset

import (
	"image"
	"slices"
	"unicode"

	"golang.org/x/image/font/basicfont"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/unicode/norm"
)

// The cell of the bitmap font, and the rows at which its letters begin.
const (
	bitmapWidth  = 7
	bitmapHeight = 13
	bitmapAscent = 11

	capitalTop, smallLetterTop = 2, 5
)

// accents are two rows of pixels each. At this size they are clearer than an outline's.
var accents = map[rune][2]string{
	'\u0300': {"..#...", "...#.."}, // grave
	'\u0301': {"...#..", "..#..."}, // acute
	'\u0302': {"..##..", ".#..#."}, // circumflex
	'\u0303': {".##..#", "#..##."}, // tilde
	'\u0308': {".#..#.", "......"}, // diaeresis
	'\u030c': {".#..#.", "..##.."}, // caron
}

// renderSmall draws r in the middle of a line of some height. The bitmap font
// has only ASCII, so the console's outlines stand in for the rest.
func renderSmall(r rune, height int) (glyph, bool) {
	g, ok := renderASCII(r)
	if !ok {
		g, ok = renderAccented(r)
	}
	if !ok {
		g, ok = console.outlines().render(r, bitmapHeight)
	}
	return g.lowered((height - bitmapHeight) / 2), ok
}

func renderASCII(r rune) (glyph, bool) {
	if r > unicode.MaxASCII {
		return nil, false
	}
	bounds, mask, origin, _, ok := basicfont.Face7x13.Glyph(fixed.P(0, bitmapAscent), r)
	return trace(bounds, func(x, y int) bool {
		return mask.(*image.Alpha).AlphaAt(origin.X+x-bounds.Min.X, origin.Y+y-bounds.Min.Y).A != 0
	}), ok
}

func renderAccented(r rune) (glyph, bool) {
	parts := []rune(norm.NFD.String(string(r)))
	accent, known := accents[parts[len(parts)-1]]
	letter, ok := renderASCII(parts[0])
	if len(parts) != 2 || !known || !ok {
		return nil, false
	}
	top := smallLetterTop
	if letter[0].y <= capitalTop && parts[0] != 'i' {
		top = capitalTop
	}
	letter = slices.DeleteFunc(letter, func(r run) bool { return int(r.y) < top }) // the dot of the i
	mark := trace(image.Rect(0, 0, len(accent[0]), len(accent)), func(x, y int) bool { return accent[y][x] == '#' })
	return append(mark.lowered(max(0, top-len(accent)-1)), letter...), true
}

// must is for reading the fonts that are compiled in, which cannot fail.
func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}
