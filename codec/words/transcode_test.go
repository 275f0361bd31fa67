package words

import (
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

// transcodeInPieces writes size bytes at a time, and peeks at the rest in between.
func transcodeInPieces(input string, size int) string {
	var t Transcoder
	var out strings.Builder
	for piece := range slices.Chunk([]byte(input), size) {
		out.WriteString(t.Write(piece))
		t.Rest()
	}
	return out.String() + t.Rest()
}

var transcodings = []struct{ name, input, want string }{
	{"nothing", "", ""},
	{"one letter", "a", "a"},
	{"UTF-8", "ö €😀\ufffd\r\n", "ö €😀\ufffd\r\n"},
	{"UTF-8 with a mark", "\xef\xbb\xbfa\ufeff", "a\ufeff"},
	{"Windows-1252", "\xb0C K\xf6ln \x80 \x93caf\xe9", "°C Köln € “café"},
	{"a mixture", "ö\xf6ö", "ööö"},
	{"half a mark", "\xffa", "ÿa"},
	{"UTF-16LE", "\xff\xfe\xac\x20\x3d\xd8\x00\xde\n\x00", "€😀\n"},
	{"UTF-16BE", "\xfe\xff\x20\xac\xd8\x3d\xde\x00\x00\n", "€😀\n"},
	{"UTF-16LE unmarked", "K\x00\xf6\x00\xac\x20", "Kö€"},
	{"UTF-16BE unmarked", "\x00\xdc\x00b\x20\xac", "Üb€"},
	{"one unit of UTF-16", "5\x00", "5"},
	{"a mark alone", "\xff\xfe", ""},
	{"a lone surrogate", "\xff\xfe\x3d\xd8a\x00", "\ufffda"},
	{"UTF-16 cut short", "\xff\xfea\x00b", "a\ufffd"},
	{"a stray NUL", "a\x00b", "a\x00b"},
	{"a stray NUL and more", "a\x00bc", "a\x00bc"},
	{"padding for a VT100", "\x1b[H\x1b[2J\x00\x00\x00a\x1b[m\x0f\x00\x1bM\x00", "\x1b[H\x1b[2Ja\x1b[m\x0f\x1bM"},
	{"a NUL that is no padding", "\x1b[Ha\x00\x1b[1\x00", "\x1b[Ha\x00\x1b[1\x00"},
	{"zeros", "\x00\x00\x00\x00", "\x00\x00\x00\x00"},
}

func TestTranscoder(t *testing.T) {
	for _, c := range transcodings {
		for size := 1; size <= len(c.input)+1; size++ {
			if got := transcodeInPieces(c.input, size); got != c.want {
				t.Errorf("%s, %d bytes a write: got %q, want %q", c.name, size, got, c.want)
			}
		}
	}
}

func TestTranscoderHoldsBackOnlyASplitCharacter(t *testing.T) {
	var transcoder Transcoder
	for _, step := range []struct{ write, want, rest string }{
		{"5", "5", ""},
		{" \xe2\x82", " ", "â‚"},
		{"\xac\r", "€\r", ""},
	} {
		if got, rest := transcoder.Write([]byte(step.write)), transcoder.Rest(); got != step.want || rest != step.rest {
			t.Errorf("Write(%q) = %q with the rest %q, want %q and %q", step.write, got, rest, step.want, step.rest)
		}
	}
}

func FuzzTranscoder(f *testing.F) {
	for _, c := range transcodings {
		f.Add(c.input, uint8(0))
	}
	f.Fuzz(func(t *testing.T, input string, size uint8) {
		whole := transcodeInPieces(input, len(input)+1)
		if !utf8.ValidString(whole) {
			t.Errorf("%q is not UTF-8", whole)
		}
		if pieces := transcodeInPieces(input, int(size)+1); pieces != whole {
			t.Errorf("in pieces %q, whole %q", pieces, whole)
		}
		if utf8.ValidString(input) && !strings.Contains(input, "\x00") && whole != strings.TrimPrefix(input, byteOrderMark) {
			t.Errorf("UTF-8 became %q", whole)
		}
	})
}
