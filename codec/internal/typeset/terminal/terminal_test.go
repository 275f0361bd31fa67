package terminal

import (
	"slices"
	"strings"
	"testing"
)

func printed(text string, n int) (lines []string) {
	for _, line := range Last(text, n) {
		lines = append(lines, line.String())
	}
	return lines
}

func TestControlsHaveTheirEffect(t *testing.T) {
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
		"\ufeffKo\u0308ln\a":                         "Köln",
		"a\u2003\t5\u202f€":                          "a       5\u00a0€",
		"語\tb":                                       "語      b",
		"a\x1b[3Cb\x1b[Cc":                           "a   b c",
		"N\bNA\bA _\bf_\bi x\b_":                     "NA fi x",
		"\b\ba\b\b\bb":                               "b",
		"abc\b\b\bxy":                                "xyc",
		"ab\b \b":                                    "a",
		"a語\b語本\b\b本__\b\b日":                         "a語本日",
		"q\u0308\bq\u0308":                           "q\u0308",
		"👍🏽":                                         "👍",
	} {
		if got := printed(line, 1); !slices.Equal(got, []string{want}) {
			t.Errorf("%q prints %q, want %q", line, got, want)
		}
	}
}

func TestLastLines(t *testing.T) {
	for text, want := range map[string][]string{
		"":                         nil,
		"\n":                       nil,
		"a":                        {"a"},
		"a\n\n \n\t\n\n\u00a0\n\n": {"a"},
		"a\n\x1b[0m":               {"a"},
		"a\n\x1b[7m ":              {"a", " "},
		"\na":                      {"", "a"},
		"a\rb\rc\r":                {"a", "b", "c"},
		"a\u2028b\fc":              {"a", "b", "c"},
		"a\n\rb":                   {"a", "b"},
		"a\nb\nc\nd\ne":            {"c", "d", "e"},
	} {
		if got := printed(text, 3); !slices.Equal(got, want) {
			t.Errorf("Last(%q, 3) = %q, want %q", text, got, want)
		}
	}
}

func TestColumns(t *testing.T) {
	for text, want := range map[string]int{
		"aé─": 3, "語Ａｱ": 5, "😀": 2, "☀": 1, "☀\ufe0f": 2, "🇩🇪🇫🇷": 4, "👨\u200d👩\u200d👧": 2, "q\u0323\u0301": 1, "a\u00adb\u200b": 2,
		"\u1112\u119e\u11ab": 2, "a" + strings.Repeat("\t", 500) + "b": mostColumns + 1,
	} {
		if got := Last(text, 1)[0].Columns(); got != want {
			t.Errorf("%.20q takes %d columns, want %d", text, got, want)
		}
	}
}

func TestTail(t *testing.T) {
	for text, want := range map[string]string{"abcde": "abcde", "abcdef": "def", "abcdefgh": "defgh", "a語語語": "語語"} {
		if got := Last(text, 1)[0].Tail(3).String(); got != want {
			t.Errorf("the tail of %q is %q, want %q", text, got, want)
		}
	}
}

func TestPens(t *testing.T) {
	red, some := Colour{0xe5, 0, 0, true}, Colour{1, 2, 3, true}
	for codes, want := range map[string]Pen{
		"1;31":            {Letters: red},
		"41;7":            {Ground: red, Reverse: true},
		"94;100":          {Letters: Colour{0, 0, 0xff, true}, Ground: Colour{0x7f, 0x7f, 0x7f, true}},
		"38;5;208":        {Letters: Colour{255, 135, 0, true}},
		"48;5;255;31":     {Letters: red, Ground: Colour{238, 238, 238, true}},
		"38;2;1;2;3;41":   {Letters: some, Ground: red},
		"38:2::1:2:3;4:3": {Letters: some},
		"48:2:1:2:3":      {Ground: some},
		"58;5;31":         {},
		"31;41;7;39;27":   {Ground: red},
		"31;41;49":        {Letters: red},
		"31;41;":          {},
		"38;2;31":         {},
		">4;31":           {},
		"31m\x1bc\x1b[1":  {},
	} {
		// The line that sets the pen has scrolled away.
		if got := Last("\x1b["+codes+"m\n\na", 1)[0][0].Pen; got != want {
			t.Errorf("%q gives %v, want %v", codes, got, want)
		}
	}
}

func TestIsLaidOut(t *testing.T) {
	for text, want := range map[string]bool{
		"one line   with\tgaps":                 false,
		"two plain\nlines":                      false,
		"  both are\n  indented":                false,
		"It rains.  Take\nthe yellow umbrella.": false,
		"Tue Dec  1 09:57\nGood morning":        false,
		"── Title ──":                           false,
		"a\tb\nc\td":                            true,
		"Köln  21\nParis 19":                    true,
		"語語  9\nabcd 10":                        true,
		"func f() {\n  return\n}":               true,
		".\n├── a\n└── b":                       true,
		".\n|-- a\n`-- b":                       true,
		"▁▂ ▃":                                  true,
	} {
		if got := IsLaidOut(Last(text, 9)); got != want {
			t.Errorf("%q: got %v, want %v", text, got, want)
		}
	}
}

func TestClosedUp(t *testing.T) {
	got := ClosedUp(Last("       total    free\n語       12G      3G\nSwap      0B", 9))
	if want := Last("     total free\n語     12G   3G\nSwap    0B", 9); !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestCodesArePrintedAlike(t *testing.T) {
	plain := []string{
		"             ",
		"  █▀▀▀▀▀█ ▄  ",
		"  █ ███ █ ▀  ",
		"  █ ▀▀▀ █ █  ",
		"  ▀▀▀▀▀▀▀ ▀  ",
		"             ",
	}
	text := strings.Join(plain, "\n")
	negative := strings.NewReplacer(" ", "█", "█", " ", "▀", "▄", "▄", "▀").Replace(text)
	const dark, light = "\x1b[40m  ", "\x1b[47m  "
	var spaces string
	for _, line := range plain {
		spaces += strings.NewReplacer(" ", light, "▄", light, "█", dark, "▀", dark).Replace(line) + "\x1b[0m\n"
		spaces += strings.NewReplacer(" ", light, "▀", light, "█", dark, "▄", dark).Replace(line) + "\x1b[0m\n"
	}
	for name, code := range map[string]string{
		"for a light terminal": text,
		"for a dark one":       negative,
		"with no margin":       " ▄▄▄▄▄ █▀\n █   █ █▄\n █▄▄▄█ █ \n▄▄▄▄▄▄▄█▄",
		"in colours":           "\x1b[40;37;1m" + negative + "\x1b[0m",
		"in reverse video":     "\x1b[7m" + negative + "\x1b[0m",
		"in spaces":            spaces,
		"in no-break spaces":   strings.ReplaceAll(text, " ", "\u00a0"),
	} {
		var got []string
		for _, line := range WithPlainCodes(Last("Scan\n"+code, 99))[1:] {
			if len(line) > 0 {
				got = append(got, line.String())
			}
		}
		if !slices.Equal(got, plain) {
			t.Errorf("%s: got\n%s", name, strings.Join(got, "\n"))
		}
	}
	other := Last(strings.Replace(negative, "   ", " █ ", 1), 99)
	if got := WithPlainCodes(other); !slices.EqualFunc(got, other, slices.Equal) {
		t.Errorf("a picture that is no code became %v", got)
	}
}
