package glyph

import (
	_ "embed" // for the sheets
	"image"
	"slices"
	"strings"
	"sync"

	"golang.org/x/image/font/basicfont"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/unicode/norm"
)

// A Bitmap is a font of fixed pitch for sizes at which outlines are ragged.
type Bitmap struct {
	Cell     image.Point
	Ascent   int // the rows above the baseline
	Tightest int // the least height of a line at which it can be read
	Em       int // the size of outlines that match it

	SmallHeight, CapitalHeight int

	letters func() map[rune]Mask
	accents map[rune][]string
}

// Sheets have a line of characters over each row of their pictures.
var (
	//go:embed 6x11.txt
	sheet6x11 string
	//go:embed 5x9.txt
	sheet5x9 string
	//go:embed 4x7.txt
	sheet4x7 string
)

// Bitmaps are in order of falling size. Only tables are shrunk past the first.
var Bitmaps = []*Bitmap{
	{image.Pt(7, 13), 11, 11, 12, 6, 9, sync.OnceValue(basicLetters), accents},
	{image.Pt(6, 11), 9, 9, 10, 5, 7, sheet(sheet6x11, 6, 7), accents},
	{image.Pt(5, 9), 7, 7, 8, 4, 6, sheet(sheet5x9, 5, 6), ticks},
	{image.Pt(4, 7), 6, 6, 7, 4, 5, sheet(sheet4x7, 4, 5), ticks},
}

const (
	dotBelow = '\u0323'
	horn     = '\u031b'
)

var accents = map[rune][]string{
	'\u0300': {"..#...", "...#.."}, // grave
	'\u0301': {"...#..", "..#..."}, // acute
	'\u0302': {"..##..", ".#..#."}, // circumflex
	'\u0303': {".##..#", "#..##."}, // tilde
	'\u0306': {"#....#", ".####."}, // breve
	'\u0308': {".#..#.", "......"}, // diaeresis
	'\u0309': {"..###.", "...#.."}, // hook
	'\u030c': {".#..#.", "..##.."}, // caron
}

// ticks are accents where there is one row for them.
var ticks = map[rune][]string{
	'\u0300': {"#.."}, '\u0301': {"..#"}, '\u0302': {".#."}, '\u0303': {"###"}, '\u0308': {"#.#"}, '\u030a': {".#."}, '\u030c': {".##"},
}

// Has reports whether Draw knows r.
func (b *Bitmap) Has(r rune) bool {
	_, _, ok := b.parts(r)
	return ok
}

func (b *Bitmap) parts(r rune) (base rune, marks []rune, ok bool) {
	const lastLatin = 'ỹ'
	if _, ok = b.letters()[r]; ok || r > lastLatin {
		return r, nil, ok
	}
	parts := []rune(norm.NFD.String(string(r)))
	unknown := func(mark rune) bool { return b.accents[mark] == nil && mark != dotBelow && mark != horn }
	_, ok = b.letters()[parts[0]]
	return parts[0], parts[1:], ok && !slices.ContainsFunc(parts[1:], unknown)
}

// Draw returns a letter with its accents, measured from its origin on the baseline.
func (b *Bitmap) Draw(r rune) Mask {
	base, marks, _ := b.parts(r)
	m := slices.Clone(b.letters()[base])
	top := -b.SmallHeight
	if len(m) > 0 && int(m[0].Y) <= -b.CapitalHeight && base != 'i' {
		top = -b.CapitalHeight
	}
	for _, mark := range marks {
		switch rows := b.accents[mark]; mark {
		case dotBelow:
			m = append(m, picture("##").moved(b.Cell.X/2-1, min(1, b.Cell.Y-b.Ascent-1))...)
		case horn:
			m = append(m, picture(".#", "##").moved(b.Cell.X-2, top-1)...)
		default:
			if base == 'i' {
				m = slices.DeleteFunc(m, func(r Run) bool { return int(r.Y) < top }) // its dot
			}
			// An accent stands off its letter where the line has room for that.
			top = min(top-len(rows), max(-b.Ascent, top-len(rows)-1))
			m = append(m, picture(rows...).moved(0, top)...)
		}
	}
	return m
}

func picture(rows ...string) Mask {
	return trace(image.Rect(0, 0, len(rows[0]), len(rows)), func(x, y int) bool { return rows[y][x] == '#' })
}

func basicLetters() map[rune]Mask {
	letters := map[rune]Mask{}
	for r := ' '; r <= '~'; r++ {
		bounds, mask, origin, _, _ := basicfont.Face7x13.Glyph(fixed.Point26_6{}, r)
		letters[r] = trace(bounds, func(x, y int) bool {
			return mask.(*image.Alpha).AlphaAt(origin.X+x-bounds.Min.X, origin.Y+y-bounds.Min.Y).A != 0
		})
	}
	return letters
}

// sheet reads pictures that are pitch apart, with ascent rows above the baseline.
func sheet(text string, pitch, ascent int) func() map[rune]Mask {
	return sync.OnceValue(func() map[rune]Mask {
		letters := map[rune]Mask{' ': nil}
		for block := range strings.SplitSeq(strings.TrimSpace(text), "\n\n") {
			lines := strings.Split(block, "\n")
			for i, name := range strings.Fields(lines[0]) {
				cell := image.Rect(i*pitch, 1, (i+1)*pitch-1, len(lines))
				m := trace(cell, func(x, y int) bool { return lines[y][x] == '#' })
				letters[[]rune(name)[0]] = m.moved(-cell.Min.X, -cell.Min.Y-ascent)
			}
		}
		return letters
	})
}
