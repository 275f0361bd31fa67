package terminal

import (
	"fmt"
	"strings"
)

// A Colour is one that an escape sequence names. The zero value is the terminal's own.
type Colour struct {
	R, G, B uint8
	Set     bool
}

// Luma says how light the colour is, from 0 to 255.
func (c Colour) Luma() uint8 { return uint8((299*int(c.R) + 587*int(c.G) + 114*int(c.B)) / 1000) }

// A Pen is the colours of a character.
type Pen struct {
	Letters, Ground Colour
	Reverse         bool
}

// Paints reports whether the pen colours what lies behind its letters.
func (p Pen) Paints() bool { return p.Ground.Set || p.Reverse }

// penAfter returns the pen that text leaves. It reads back only as far as the last plain reset.
func penAfter(text string) (p Pen) {
	for s := range sequences(text[max(0, strings.LastIndex(text, "\x1b[0m")):]) {
		if s.name == setGraphics {
			p = p.with(s.parameters)
		}
	}
	return p
}

// sequence returns the one that sets the pen.
func (p Pen) sequence() string {
	codes := []byte("0")
	if p.Reverse {
		codes = append(codes, ";7"...)
	}
	for i, c := range []Colour{p.Letters, p.Ground} {
		if c.Set {
			codes = fmt.Appendf(codes, ";%d8;2;%d;%d;%d", 3+i, c.R, c.G, c.B)
		}
	}
	return "\x1b[" + string(codes) + "m"
}

// with returns the pen that the parameters of an SGR sequence make of this one.
func (p Pen) with(parameters string) Pen {
	var room [12]string // for most sequences, on the stack
	codes := room[:0]
	for code := range strings.SplitSeq(parameters, ";") {
		codes = append(codes, code)
	}
	for len(codes) > 0 {
		first, details, joined := strings.Cut(codes[0], ":")
		code := number(first)
		codes = codes[1:]
		var named Colour
		switch {
		case joined:
			named, _ = cutColour(withoutColourSpace(strings.Split(details, ":")))
		case code == 38, code == 48, code == 58: // the last colours underlines
			named, codes = cutColour(codes)
		}
		p = p.withCode(code, named)
	}
	return p
}

func (p Pen) withCode(code int, named Colour) Pen {
	const bright = 8
	target := &p.Letters
	if tens := code / 10; tens == 4 || tens == 10 {
		target, code = &p.Ground, code-10
	}
	switch {
	case code == 0:
		return Pen{}
	case code == 7, code == 27:
		p.Reverse = code == 7
	case 30 <= code && code <= 37:
		*target = indexed(uint8(code - 30))
	case 90 <= code && code <= 97:
		*target = indexed(uint8(code - 90 + bright))
	case code == 38, code == 39:
		*target = named
	}
	return p
}

func withoutColourSpace(details []string) []string {
	if len(details) > 4 {
		return append(details[:1], details[2:]...)
	}
	return details
}

// cutColour reads "5 INDEX" or "2 R G B".
func cutColour(codes []string) (_ Colour, rest []string) {
	at := func(i int) uint8 { return uint8(min(number(codes[i]), 0xff)) }
	switch {
	case len(codes) >= 2 && at(0) == 5:
		return indexed(at(1)), codes[2:]
	case len(codes) >= 4 && at(0) == 2:
		return Colour{at(1), at(2), at(3), true}, codes[4:]
	}
	return Colour{}, nil
}

// indexed returns one of the 256 colours: 8 plain, 8 bright, a cube and greys.
func indexed(i uint8) Colour {
	const bright, cube, greys = 8, 16, 232
	grey := func(level uint8) Colour { return Colour{level, level, level, true} }
	switch {
	case i >= greys:
		return grey(8 + 10*(i-greys))
	case i >= cube:
		steps := [6]uint8{0, 95, 135, 175, 215, 255}
		i -= cube
		return Colour{steps[i/36], steps[i/6%6], steps[i%6], true}
	case i == bright:
		return grey(0x7f)
	}
	level := uint8(0xe5)
	if i > bright {
		level = 0xff
	}
	return Colour{i & 1 * level, i >> 1 & 1 * level, i >> 2 & 1 * level, true}
}
