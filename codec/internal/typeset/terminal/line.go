// Package terminal reads text as a terminal would show it: characters in
// columns, each with its colours, after all that moves the cursor and erases.
package terminal

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// A Char is a character that is left when the controls have had their effect.
type Char struct {
	Rune    rune
	Pen     Pen
	Columns uint8 // 0 for a mark or a joiner, which belongs to the character before it
}

// NoBreakSpace stands for every space that must not end a line.
const NoBreakSpace = '\u00a0'

// Blank reports whether the character is a space that leaves the paper bare.
func (c Char) Blank() bool { return c.Rune == ' ' && !c.Pen.Paints() }

// A Line has no tabs, and no blanks at its end.
type Line []Char

func (c Char) shows() bool { return c.Columns > 0 && (!unicode.IsSpace(c.Rune) || c.Pen.Paints()) }

// Columns is the width of the line.
func (l Line) Columns() (n int) {
	for _, c := range l {
		n += int(c.Columns)
	}
	return n
}

func (l Line) String() string {
	var s strings.Builder
	for _, c := range l {
		s.WriteRune(c.Rune)
	}
	return s.String()
}

// Squeezed leaves one space between words and none before them, in place.
func (l Line) Squeezed() Line {
	l = slices.CompactFunc(l, func(a, b Char) bool { return a.Rune == ' ' && a == b })
	if len(l) > 0 && l[0].Blank() {
		return l[1:]
	}
	return l
}

// Head keeps what fits in the first n columns.
func (l Line) Head(n int) Line {
	for i, c := range l {
		if n -= int(c.Columns); n < 0 {
			return l[:i]
		}
	}
	return l
}

// Tail keeps at least the last n columns. It cuts in steps of n, so that a line
// that grows seldom wraps anew.
func (l Line) Tail(n int) Line {
	for spare := (l.Columns()/n - 1) * n; spare > 0; l = l[1:] {
		spare -= int(l[0].Columns)
	}
	return l
}

// columnsOf says how much room a terminal gives to r.
func columnsOf(r rune) uint8 {
	const firstMark = '\u0300'
	switch {
	case r == SoftHyphen:
		return 0
	case r < firstMark:
		return 1
	case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf), '\u1160' <= r && r <= '\u11ff': // the rest of a Korean syllable
		return 0
	}
	if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
		return 2
	}
	return 1
}
