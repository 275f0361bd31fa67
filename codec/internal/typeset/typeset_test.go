package typeset

import (
	"image"
	"slices"
	"strings"
	"testing"

	"epdfs/codec/inks"
)

// small is the room on a 2in13.
var small = image.Pt(246, 118)

// picture draws text and returns its rows, with # for black.
func picture(text string, size image.Point, style Style) []string {
	dst := image.NewPaletted(image.Rectangle{Max: size}, nil)
	Draw(dst, dst.Rect, text, style)
	var rows []string
	for row := range slices.Chunk(dst.Pix, dst.Stride) {
		rows = append(rows, strings.NewReplacer("\x00", ".", "\x01", "#").Replace(string(row)))
	}
	return rows
}

func pageOf(text string, align Align) *page {
	return newPage(read(text, small, align), small, Style{Align: align}, library.Session())
}

// rowsOf returns the first character of each cluster, from the left.
func rowsOf(text string, align Align, columns, lines int) (rows []string) {
	p := pageOf(text, align)
	s := p.sizeAt(13)
	s.fixedPitch = true
	for _, r := range p.lastRows(s, image.Pt(columns*s.cell.X, lines*s.cell.Y), insideWord) {
		var runes []rune
		for _, c := range r.clusters {
			runes = append(runes, c.Rune)
		}
		rows = append(rows, string(runes))
	}
	return rows
}

func TestSmallTextIsTheBitmapFont(t *testing.T) {
	got := strings.Join(picture("Höế\U0010fffd", image.Pt(28, 13), Style{Height: 13}), "\n")
	want := strings.Join([]string{
		".................#..........",
		"................#...........",
		"#....#..#..#....##....#####.",
		"#....#.........#..#...#...#.",
		"#....#................#...#.",
		"#....#..####...####...#...#.",
		"######.#....#.#....#..#...#.",
		"#....#.#....#.######..#...#.",
		"#....#.#....#.#.......#...#.",
		"#....#.#....#.#....#..#####.",
		"#....#..####...####.........",
		"............................",
		"............................",
	}, "\n")
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestKeycaps(t *testing.T) {
	want := strings.Join([]string{
		".###########..",
		"##.........##.",
		"#...........#.",
		"#.....#.....#.",
		"#....##.....#.",
		"#.....#.....#.",
		"#.....#.....#.",
		"#.....#.....#.",
		"#.....#.....#.",
		"#....###....#.",
		"##.........##.",
		".###########..",
		"..............",
	}, "\n")
	for _, key := range []string{"1\ufe0f\u20e3", "1\u20e3"} {
		if got := strings.Join(picture(key, image.Pt(14, 13), Style{Height: 13}), "\n"); got != want {
			t.Errorf("%+q is\n%s\nwant\n%s", key, got, want)
		}
	}
}

func TestWrapping(t *testing.T) {
	for text, want := range map[string][]string{
		"one two three":          {"one two", "three"},
		"eight ch more":          {"eight ch", "more"},
		"ab       cd":            {"ab", "cd"},
		"  ab  cd":               {"  ab  cd"},
		"a unbreakable":          {"a", "unbreaka", "ble"},
		"at 21.5\u00a0°C":        {"at", "21.5\u00a0°C"},
		"a\n\nb":                 {"a", "", "b"},
		"first second third\nab": {"second", "third", "ab"},
		"a well-known":           {"a well-", "known"},
		"Ah, quoi ?":             {"Ah,", "quoi ?"},
		"in here /usr":           {"in here", "/usr"},
		"Do\u00adnau\u00addampf": {"Donau-", "dampf"},
		"abcde\u200bfghi":        {"abcde", "fghi"},
		"今日は晴れです":                {"今日は晴", "れです"},
		"今日は雨。明日":                {"今日は", "雨。明日"},
	} {
		if got := rowsOf(text, Left, 8, 3); !slices.Equal(got, want) {
			t.Errorf("%q wraps as %q, want %q", text, got, want)
		}
	}
}

func TestOrder(t *testing.T) {
	// Capitals stand for Hebrew letters, and # for an Arabic digit.
	hebrew := strings.NewReplacer("A", "א", "B", "ב", "C", "ג", "D", "ד", "#", "٣")
	for text, want := range map[string]string{
		"AB CD":                      "DC BA",
		"AB xy 12!":                  "!xy 12 BA",
		"AB 1.5 CD":                  "DC 1.5 BA",
		"xy AB 12 z":                 "xy 12 BA z",
		"xy AB 12% z CD":             "xy 12% BA z DC",
		"xy # AB":                    "xy BA #",
		"AAAAAAA BBBBBBBB CD":        "BBBBBBBB AAAAAAA\nDC",
		"AB    12  CD\nxy     3  zz": "BA    12  DC\nxy     3  zz",
		"AB│CD\n──┴──":               "BA│DC\n──┴──",
	} {
		if got := strings.Join(rowsOf(hebrew.Replace(text), Auto, 16, 3), "\n"); got != hebrew.Replace(want) {
			t.Errorf("%q is ordered as %+q, want %q", text, got, want)
		}
	}
}

func TestShaping(t *testing.T) {
	glyphs := func(text string, at int) int { return int(pageOf(text, Center).paragraph(0)[at].glyphs[0].ID) }
	forms := []int{glyphs("ب", 0), glyphs("ببب", 0), glyphs("ببب", 1), glyphs("ببب", 2)}
	if len(slices.Compact(slices.Sorted(slices.Values(forms)))) != 4 || glyphs("ب\u200cب", 0) != forms[0] {
		t.Errorf("an Arabic letter alone, first, between and last has the glyphs %v", forms)
	}
	if glyphs("א(ב", 1) != glyphs("a)", 1) {
		t.Error("a bracket in Hebrew is not mirrored")
	}
	if word := pageOf("Việt", Center).paragraph(0); word[0].font != word[2].font {
		t.Error("a Vietnamese word is in two fonts")
	}
}

func TestArabicLettersTouch(t *testing.T) {
	for _, align := range []Align{Center, Left} {
		for height := MinHeight; height <= 48; height++ {
			rows := picture("بببب", image.Pt(150, 50), Style{Height: height, Align: align})
			shadow := []byte(rows[0])
			for i, pixel := range []byte(strings.Join(rows, "")) {
				shadow[i%len(shadow)] = min(shadow[i%len(shadow)], pixel)
			}
			if word := strings.Trim(string(shadow), "."); word == "" || strings.Contains(word, ".") {
				t.Errorf("align %d, height %d: the word has a gap: %s", align, height, word)
			}
		}
	}
}

func TestSizes(t *testing.T) {
	table := func(columns, lines int) string {
		return strings.Repeat("a   "+strings.Repeat("b", columns-4)+"\n", lines)
	}
	for _, c := range []struct {
		name, text string
		align      Align
		cell       image.Point
	}{
		{"one letter is as high as the box", "A", Auto, image.Pt(57, 118)},
		{"three short lines share it", "a\nb\nc", Auto, image.Pt(19, 39)},
		{"a word is kept whole", strings.Repeat("x", 20), Left, image.Pt(12, 24)},
		{"even at a hyphen", "xxxxxxxxx-xxxxxxxxxx", Left, image.Pt(12, 24)},
		{"in the bitmap font if need be", strings.Repeat("x", 35), Left, image.Pt(7, 13)},
		{"but is broken sooner than made illegible", strings.Repeat("x", 36), Left, image.Pt(20, 39)},
		{"sentences wrap", "aaaaaaaaa bbbbbbbbbb\nc", Left, image.Pt(20, 39)},
		{"columns do not", table(20, 2), Left, image.Pt(12, 24)},
		{"too much scrolls at a legible size", strings.Repeat("a\n", 12), Auto, image.Pt(7, 13)},
		{"which is larger for Arabic", strings.Repeat("ب\n", 12), Auto, image.Pt(8, 16)},
		{"a table closes its lines up", table(30, 10), Auto, image.Pt(7, 11)},
		{"and shrinks for its width", table(49, 3), Auto, image.Pt(5, 9)},
		{"or for its height", table(20, 19), Auto, image.Pt(4, 6)},
		{"but not on a console", table(20, 19), Left, image.Pt(7, 13)},
		{"one that must scroll keeps its columns", table(41, 30), Auto, image.Pt(6, 11)},
		{"though one long line wraps", table(41, 4) + table(70, 1), Auto, image.Pt(6, 11)},
		{"one that is far too wide wraps", table(80, 9), Auto, image.Pt(7, 13)},
		{"unless it is mostly gaps", strings.Repeat("a"+strings.Repeat(" ", 70)+strings.Repeat("b", 45)+"\n", 2), Auto, image.Pt(5, 9)},
		{"or is drawn, and is cut off", strings.Repeat(strings.Repeat("─", 80)+"\n", 17), Auto, image.Pt(4, 6)},
		{"half blocks are square", strings.Repeat("▀▄\n", 25), Auto, image.Pt(2, 4)},
		{"beside letters too", "a\n" + strings.Repeat("▀▄\n", 8), Auto, image.Pt(6, 12)},
	} {
		if got, _ := pageOf(c.text, c.align).chooseSize(small); got.cell != c.cell {
			t.Errorf("%s: a cell is %v, want %v", c.name, got.cell, c.cell)
		}
	}
}

func TestALineInALowWindowShrinksToFit(t *testing.T) {
	room := image.Pt(121, 13)
	page := pageOf("Mon 21 December 2026", Auto)
	if got, allowed := page.chooseSize(room); got.cell.X != 6 || !page.fits(got, room, allowed) {
		t.Errorf("a cell is %v", got.cell)
	}
}

func TestCaptionLeavesACodeWhole(t *testing.T) {
	code := "█▀▀▀▀▀█\n█ ███ █\n█ ▀▀▀ █\n▀▀▀▀▀▀▀\n" + strings.Repeat("▀ ▄\n", 19)
	alone := picture(code, image.Pt(250, 107), Style{})
	if rows := picture("Guest network\n"+code, image.Pt(250, 122), Style{}); !slices.Equal(rows[15:], alone) || !strings.Contains(rows[7], "#") {
		t.Errorf("got\n%s", strings.Join(rows, "\n"))
	}
}

func TestColumnsStayInLine(t *testing.T) {
	const text = "iii  │\n語😀 │\nWWW  │\nאבג  │\nبببب │\n↗₹ế  │"
	for _, height := range []int{0, MinHeight, 13, 19} {
		rows := picture(text, small, Style{Height: height})
		rows = slices.DeleteFunc(rows, func(row string) bool { return !strings.Contains(row, "#") })
		if len(rows) < 6*max(height, MinHeight) || slices.ContainsFunc(rows, func(row string) bool {
			return strings.LastIndex(row, "#") != strings.LastIndex(rows[0], "#")
		}) {
			t.Errorf("height %d: the rule is broken:\n%s", height, strings.Join(rows, "\n"))
		}
	}
}

func TestStemsAreEvenAtEverySize(t *testing.T) {
	for height := minOutlineHeight; height <= 64; height++ {
		var widths []int
		for _, stem := range strings.FieldsFunc(picture("nhui", image.Pt(200, height), Style{Height: height})[height*3/5], func(r rune) bool { return r == '.' }) {
			widths = append(widths, len(stem))
		}
		if len(widths) != 7 || slices.Min(widths) != slices.Max(widths) {
			t.Errorf("height %d: the stems of n, h, u and i are %v wide", height, widths)
		}
	}
}

func TestCacheStaysSmall(t *testing.T) {
	for height := 400; height < 410; height++ {
		picture("MW@&", image.Pt(1500, 1), Style{Height: height, Palette: inks.Greys(16).Palette()})
	}
	runs := 0
	for _, m := range masks.outlines {
		runs += cap(m)
	}
	if runs == 0 || runs > cacheRuns {
		t.Errorf("the cache holds %d runs, want 1 to %d", runs, cacheRuns)
	}
}
