package typeset

import (
	"image"
	"image/color"
	"slices"
	"strings"
	"testing"
)

// picture draws text and returns its rows, with # for ink.
func picture(text string, size image.Point, style Style) []string {
	dst := image.NewPaletted(image.Rectangle{Max: size}, color.Palette{color.White, color.Black})
	style.Ink = 1
	Draw(dst, dst.Rect, text, style)
	var rows []string
	for row := range slices.Chunk(dst.Pix, dst.Stride) {
		rows = append(rows, strings.NewReplacer("\x00", ".", "\x01", "#").Replace(string(row)))
	}
	return rows
}

func TestSmallTextIsTheBitmapFont(t *testing.T) {
	got := strings.Join(picture("Hö漢", image.Pt(21, 13), Style{Height: 13}), "\n")
	want := strings.Join([]string{
		".....................",
		".....................",
		"#....#..#..#...#####.",
		"#....#.........#...#.",
		"#....#.........#...#.",
		"#....#..####...#...#.",
		"######.#....#..#...#.",
		"#....#.#....#..#...#.",
		"#....#.#....#..#...#.",
		"#....#.#....#..#####.",
		"#....#..####.........",
		".....................",
		".....................",
	}, "\n")
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestClean(t *testing.T) {
	for line, want := range map[string]string{
		"\x1b[1;31mred\x1b[0m":                       "red",
		"\x1b[?25la\x1b[2 qb":                        "ab",
		"\x1b]0;title\aa":                            "a",
		"\x1b]8;;http://x\x1b\\link\x1b]8;;\x1b\\ b": "link b",
		"\x1b(Ba\x1b7b":                              "ab",
		"a\x1b[38;5":                                 "a",
		"a\x1b]0;tit":                                "a",
		"a\x1b":                                      "a",
		"\x1bö":                                      "ö",
		"\ufeffKo\u0308ln\u200b\a":                   "Köln",
		"☀\ufe0f\u2003\t5\u202f€":                    "☀ \t5\u00a0€",
	} {
		if got := clean(line); got != want {
			t.Errorf("clean(%q) = %q, want %q", line, got, want)
		}
	}
}

func TestLastLines(t *testing.T) {
	for text, want := range map[string][]string{
		"":              nil,
		"\n":            {""},
		"a":             {"a"},
		"a\n":           {"a"},
		"a\n\n":         {"a", ""},
		"a\n\x1b[0m":    {"a"},
		"\na":           {"", "a"},
		"a\r\nb\rc\r\n": {"a", "b", "c"},
		"a\n\rb":        {"a", "", "b"},
		"a\nb\nc\nd\ne": {"c", "d", "e"},
	} {
		if got := lastLines(text, 3); !slices.Equal(got, want) {
			t.Errorf("lastLines(%q, 3) = %q, want %q", text, got, want)
		}
	}
}

func TestWrapping(t *testing.T) {
	const columns, lines = 8, 3
	for text, want := range map[string][]string{
		"one two three":          {"one two", "three"},
		"eight ch more":          {"eight ch", "more"},
		"ab       cd":            {"ab", "cd"},
		"  ab  cd":               {"  ab  cd"},
		"a unbreakable":          {"a", "unbreaka", "ble"},
		"at 21.5\u00a0°C":        {"at", "21.5\u00a0°C"},
		"a\n\nb":                 {"a", "", "b"},
		"first second third\nab": {"second", "third", "ab"},
	} {
		var got []string
		for _, row := range lastRows(face{console, bitmapHeight}, strings.Split(text, "\n"), columns*bitmapWidth, lines) {
			got = append(got, row.text)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q wraps as %q, want %q", text, got, want)
		}
	}
}

func TestLargestFace(t *testing.T) {
	size := image.Pt(246, 118)
	for _, c := range []struct {
		name, text string
		family     *family
		height     int
	}{
		{"one letter is as high as the box", "A", prose, 118},
		{"three short lines share it", "a\nb\nc", prose, 39},
		{"a word is kept whole, 12 pixels a letter", strings.Repeat("x", 20), console, 24},
		{"in the bitmap font if need be", strings.Repeat("x", 35), console, 13},
		{"but is broken sooner than made illegible", strings.Repeat("x", 36), console, 39},
		{"sentences wrap", "aaaaaaaaa bbbbbbbbbb\nc", console, 39},
		{"columns do not", "aaaaaaaaa  bbbbbbbbb\nc", console, 24},
		{"too much scrolls at a legible size", strings.Repeat("a\n", 12), prose, 13},
	} {
		if got := largestFace(c.family, strings.Split(c.text, "\n"), size).height; got != c.height {
			t.Errorf("%s: height %d, want %d", c.name, got, c.height)
		}
	}
}

func TestStemsAreEvenAtEverySize(t *testing.T) {
	for height := minOutlineHeight; height <= 64; height++ {
		var widths []int16
		for _, r := range "nhui" {
			for _, run := range (face{prose, height}).render(r) {
				if int(run.y) == height*3/5 {
					widths = append(widths, run.right-run.left)
				}
			}
		}
		if len(widths) != 7 || slices.Min(widths) != slices.Max(widths) {
			t.Errorf("height %d: the stems of n, h, u and i are %v wide", height, widths)
		}
	}
}

func TestCommonCharactersHaveGlyphs(t *testing.T) {
	for _, family := range []*family{prose, console} {
		for _, height := range []int{MinHeight, bitmapHeight, minOutlineHeight, 40, MaxHeight} {
			f := face{family, height}
			for _, r := range "!.~°öÉßłș€£µΩж–…“→─█▄♥" {
				if g := f.glyph(r); len(g) == 0 || slices.Equal(g, renderBox(image.Pt(f.advance(r), height))) {
					t.Errorf("height %d: no glyph for %c", height, r)
				}
			}
		}
	}
}

func TestGlyphCacheStaysSmall(t *testing.T) {
	for height := 100; height < 130; height++ {
		for r := 'A'; r <= 'Z'; r++ {
			face{prose, height}.glyph(r)
		}
	}
	runs := 0
	for _, g := range glyphCache.glyphs {
		runs += cap(g)
	}
	if runs == 0 || runs > glyphCacheRuns {
		t.Errorf("the cache holds %d runs, want 1 to %d", runs, glyphCacheRuns)
	}
}
