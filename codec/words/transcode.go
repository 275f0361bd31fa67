package words

import (
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

const byteOrderMark = "\ufeff"

// A Transcoder turns bytes as people save them into UTF-8, across writes of any
// size. It drops a byte-order mark, reads UTF-16 of both orders, and takes
// bytes that are not UTF-8 as Windows-1252. It also drops the NULs with which
// programs give a VT100 time after a control sequence. Line ends and everything
// else are left alone. The zero value is ready.
type Transcoder struct {
	decode  charDecoder // nil until the first bytes have told the encoding
	held    string      // input that has not been decoded for good
	ahead   int         // how much output was returned while decode was nil
	pastBOM bool        // whether the place of a byte-order mark has passed
	control controlState
}

// A controlState is a place in a terminal's control sequence.
type controlState uint8

const (
	outsideControl controlState = iota
	afterEscape
	insideControl
	afterControl
)

// shiftIn ends a VT100's sequences for attributes.
const escape, shiftIn = 0x1b, 0x0f

func (s controlState) next(r rune) controlState {
	switch {
	case r == escape:
		return afterEscape
	case s == afterEscape && r == '[', s == insideControl && ' ' <= r && r <= '?':
		return insideControl
	case (s == afterEscape || s == insideControl) && '0' <= r && r <= '~':
		return afterControl
	case s == afterControl && (r == 0 || r == shiftIn):
		return afterControl
	}
	return outsideControl
}

// A charDecoder reads the first character of s. It returns size 0 if that is
// cut short, unless the input is at its end.
type charDecoder func(s string, atEnd bool) (r rune, size int)

// Write returns the text that p completes, and holds back a split character.
func (t *Transcoder) Write(p []byte) string {
	t.held += string(p)
	return t.decodeHeld(false)
}

// Rest returns what is held back, read as if the input ended here. It changes
// nothing, since more may come.
func (t *Transcoder) Rest() string {
	ended := *t
	return ended.decodeHeld(true)
}

func (t *Transcoder) decodeHeld(atEnd bool) string {
	if t.decode == nil {
		t.decode = sniffEncoding(t.held, atEnd)
	}
	if t.decode == nil {
		return t.preview()
	}
	var out strings.Builder
	out.Grow(len(t.held))
	for t.held != "" {
		r, size := t.decode(t.held, atEnd)
		if size == 0 {
			break
		}
		if t.control = t.control.next(r); r != 0 || t.control != afterControl {
			out.WriteRune(r)
		}
		t.held = t.held[size:]
	}
	text := out.String()[t.ahead:]
	if !t.pastBOM && out.Len() > 0 {
		text = strings.TrimPrefix(out.String(), byteOrderMark)[t.ahead:]
		t.pastBOM = true
	}
	t.held, t.ahead = strings.Clone(t.held), 0
	return text
}

// preview returns an ASCII first byte without waiting to know the encoding, as
// it means the same in all that remain possible.
func (t *Transcoder) preview() string {
	if t.ahead > 0 || t.held == "" || !isTextByte(t.held[0]) || t.held[0] >= utf8.RuneSelf {
		return ""
	}
	t.ahead = 1
	return t.held[:1]
}

// utf16Openings are the ways UTF-16 begins: with a mark, or with two Latin-1
// characters. A question mark stands for any byte of text.
var utf16Openings = []struct {
	pattern string
	decode  charDecoder
}{
	{"\xff\xfe", utf16Decoder(1, 0)},
	{"\xfe\xff", utf16Decoder(0, 1)},
	{"?\x00?\x00", utf16Decoder(1, 0)},
	{"\x00?\x00?", utf16Decoder(0, 1)},
}

// sniffEncoding tells the encoding from the first bytes, or returns nil if it
// needs more of them.
func sniffEncoding(head string, atEnd bool) charDecoder {
	for _, opening := range utf16Openings {
		switch {
		case !startsLike(head, opening.pattern):
		case len(head) >= len(opening.pattern), atEnd && len(head) == 2:
			return opening.decode
		case !atEnd:
			return nil
		}
	}
	return decodeUTF8
}

// startsLike reports whether head and pattern match as far as both go.
func startsLike(head, pattern string) bool {
	for i := range min(len(head), len(pattern)) {
		if head[i] != pattern[i] && (pattern[i] != '?' || !isTextByte(head[i])) {
			return false
		}
	}
	return true
}

func isTextByte(b byte) bool {
	return b >= ' ' || b == escape || '\t' <= b && b <= '\r'
}

func decodeUTF8(s string, atEnd bool) (rune, int) {
	r, size := utf8.DecodeRuneInString(s)
	switch {
	case r != utf8.RuneError || size > 1:
		return r, size
	case !atEnd && !utf8.FullRuneInString(s):
		return 0, 0
	}
	return charmap.Windows1252.DecodeByte(s[0]), 1
}

// utf16Decoder takes the positions of the high and the low byte in a code unit.
func utf16Decoder(high, low int) charDecoder {
	unit := func(s string) rune { return rune(s[high])<<8 | rune(s[low]) }
	return func(s string, atEnd bool) (rune, int) {
		switch {
		case len(s) >= 2 && !utf16.IsSurrogate(unit(s)):
			return unit(s), 2
		case len(s) >= 4:
			if r := utf16.DecodeRune(unit(s), unit(s[2:])); r != utf8.RuneError {
				return r, 4
			}
		case !atEnd:
			return 0, 0
		}
		return utf8.RuneError, min(len(s), 2)
	}
}

// Transcode is a Transcoder's work on a whole input.
func Transcode(input []byte) string {
	var t Transcoder
	return t.Write(input) + t.Rest()
}
