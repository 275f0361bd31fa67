package glyph

import (
	"image"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/unicode/runenames"
)

// rows draws the part of a mask within bounds, with # for ink.
func rows(m Mask, bounds image.Rectangle) []string {
	pixels := []byte(strings.Repeat(".", bounds.Dx()*bounds.Dy()))
	for _, r := range m {
		for x := r.Left; x < r.Right; x++ {
			if p := image.Pt(int(x), int(r.Y)); p.In(bounds) {
				pixels[(p.Y-bounds.Min.Y)*bounds.Dx()+p.X-bounds.Min.X] = '#'
			}
		}
	}
	var lines []string
	for line := range slices.Chunk(pixels, bounds.Dx()) {
		lines = append(lines, string(line))
	}
	return lines
}

var cells = []image.Rectangle{image.Rect(0, 0, 4, 6), image.Rect(0, 0, 7, 13), image.Rect(0, 0, 12, 24), image.Rect(0, 0, 21, 41)}

// armsByName reads a box character's arms from its name in Unicode.
func armsByName(r rune) (weights [4]weight) {
	named := map[string]weight{"LIGHT": light, "SINGLE": light, "HEAVY": heavy, "DOUBLE": double}
	sides := map[string][]side{"LEFT": {left}, "RIGHT": {right}, "UP": {up}, "DOWN": {down}, "HORIZONTAL": {left, right}, "VERTICAL": {up, down}}
	var w weight
	for part := range strings.SplitSeq(runenames.Name(r), " AND ") {
		for word := range strings.FieldsSeq(part) {
			if named[word] != none {
				w = named[word]
			}
		}
		for word := range strings.FieldsSeq(part) {
			for _, s := range sides[word] {
				weights[s] = w
			}
		}
	}
	return weights
}

func TestBoxCharactersMeet(t *testing.T) {
	straight := [...][]rune{left: []rune(" ─━═"), right: []rune(" ─━═"), up: []rune(" │┃║"), down: []rune(" │┃║")}
	for _, cell := range cells[1:] {
		w, h := cell.Dx(), cell.Dy()
		edges := [...]image.Rectangle{image.Rect(0, 0, 1, h), image.Rect(w-1, 0, w, h), image.Rect(0, 0, w, 1), image.Rect(0, h-1, w, h)}
		for r := '─'; r <= '╿'; r++ {
			if name := runenames.Name(r); strings.Contains(name, "DASH") || strings.Contains(name, "DIAGONAL") {
				continue
			}
			for s, weight := range armsByName(r) {
				got, want := rows(Graphic(r, cell), edges[s]), rows(Graphic(straight[s][weight], cell), edges[side(s).opposite()])
				if !slices.Equal(got, want) {
					t.Errorf("%c in %v: side %d is %q, but its neighbour's is %q", r, cell.Size(), s, got, want)
				}
			}
		}
	}
}

func TestGraphicsAreInkedAndDistinct(t *testing.T) {
	for _, cell := range cells {
		seen := map[string]rune{}
		for _, span := range [][2]rune{{'─', '▟'}, {'⠁', '⣿'}} {
			for r := span[0]; r <= span[1]; r++ {
				picture := strings.Join(rows(Graphic(r, cell), cell), "\n")
				if other, same := seen[picture]; same && cell.Dx() > 8 || !strings.Contains(picture, "#") {
					t.Errorf("%c in %v is blank, or like %q", r, cell.Size(), other)
				}
				seen[picture] = r
			}
		}
	}
}

func TestPictures(t *testing.T) {
	cell := image.Rect(0, 0, 5, 6)
	for r, want := range map[rune]string{
		'╔': "..... .#### .#... .#.## .#.#. .#.#.",
		'╤': "..... ##### ..... ##### ..#.. ..#..",
		'▀': "##### ##### ##### ..... ..... .....",
		'▄': "..... ..... ..... ##### ##### #####",
		'▞': "..### ..### ..### ##... ##... ##...",
		'▁': "..... ..... ..... ..... ..... #####",
	} {
		if got := strings.Join(rows(Graphic(r, cell), cell), " "); got != want {
			t.Errorf("%c is %s, want %s", r, got, want)
		}
	}
	if got := rows(Graphic('▒', cell), cell)[0] + rows(Graphic('▒', cell.Add(image.Pt(5, 0))), cell)[0]; got != "#.#.#.#.#." {
		t.Errorf("two shades side by side are %s", got)
	}
}

func TestBitmapsTellLettersApart(t *testing.T) {
	for i, b := range Bitmaps {
		letters := []rune("éèäÖñ")
		if i < 2 {
			letters = append(letters, []rune("ăảạơớếềểệẤ")...)
		}
		for r := '!'; r <= '~'; r++ {
			letters = append(letters, r)
		}
		seen := map[string]rune{}
		for _, r := range letters {
			picture := strings.Join(rows(b.Draw(r), image.Rect(0, -16, b.Cell.X, 4)), "")
			if other, same := seen[picture]; same || !b.Has(r) || !strings.Contains(picture, "#") {
				t.Errorf("%v: %c is lacking, or like %q", b.Cell, r, other)
			}
			seen[picture] = r
		}
	}
}

// bar is an upright stroke of ten pixels at a scale of 0.01, drawn in either direction.
func bar(left, right fixed.Int26_6) (segments sfnt.Segments) {
	for i, p := range []fixed.Point26_6{{X: left}, {X: left, Y: -1000}, {X: right, Y: -1000}, {X: right}, {X: left}} {
		segments = append(segments, sfnt.Segment{Op: sfnt.SegmentOp(min(i, 1)), Args: [3]fixed.Point26_6{p}})
	}
	return segments
}

func TestStrokes(t *testing.T) {
	for name, c := range map[string]struct {
		outline  sfnt.Segments
		unhinted bool
		edges    Edges
		want     string
	}{
		"TrueType's is fitted":       {bar(140, 260), false, Sharp, ".#.."},
		"PostScript's is too":        {bar(260, 140), false, Sharp, ".#.."},
		"a picture's is not":         {bar(140, 260), true, Sharp, ".##."},
		"a hairline is lost":         {bar(180, 215), true, Sharp, "...."},
		"unless it must be unbroken": {bar(180, 215), true, Unbroken, ".#.."},
	} {
		m := Fitting{Across: 0.01, Down: 0.01, Weight: 0.01, Unhinted: c.unhinted, Edges: c.edges}.Fill(c.outline)
		if got := rows(m, image.Rect(0, -5, 4, -4))[0]; got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}
