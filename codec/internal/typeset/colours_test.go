package typeset

import (
	"testing"

	"epdfs/codec/inks"
	"epdfs/codec/internal/typeset/terminal"
)

func TestInksOfPens(t *testing.T) {
	const k, w = inks.Black, inks.White
	red, yellow, six := inks.BlackWhiteRed, inks.Of(inks.Yellow), inks.Of(inks.Red, inks.Yellow, inks.Blue, inks.Green)
	seven := six | inks.Of(inks.Orange)
	for _, c := range []struct {
		text            string
		style           Style
		letters, ground inks.Ink
	}{
		{"31ma", Style{}, k, w},
		{"97ma", Style{}, k, w},
		{"7ma", Style{}, w, k},
		{"42ma", Style{}, w, k},
		{"31ma", Style{Palette: red}, inks.Red, w},
		{"38;5;208ma", Style{Palette: red}, inks.Red, w},
		{"32ma", Style{Palette: red}, k, w},
		{"33ma", Style{Palette: red}, k, w},
		{"31;41ma", Style{Palette: red}, k, inks.Red},
		{"41ma", Style{Palette: red}, w, inks.Red},
		{"7;31ma", Style{Palette: red}, w, inks.Red},
		{"33ma", Style{Palette: yellow}, k, w},
		{"33m█", Style{Palette: yellow}, inks.Yellow, w},
		{"33ma", Style{Palette: yellow, Paper: k}, inks.Yellow, k},
		{"33ma", Style{Palette: yellow, Looks: inks.Looks{}.With(inks.Yellow, inks.Orange.Nominal())}, inks.Yellow, w},
		{"37;43ma", Style{Palette: yellow}, k, inks.Yellow},
		{"38;2;255;160;0ma", Style{Palette: six}, inks.Red, w},
		{"32ma", Style{Palette: six}, inks.Green, w},
		{"36ma", Style{Palette: six}, inks.Blue, w},
		{"35ma", Style{Palette: six}, inks.Red, w},
		{"93ma", Style{Palette: seven}, inks.Orange, w},
		{"33;44ma", Style{Palette: seven}, inks.Yellow, inks.Blue},
		{"34ma", Style{Palette: seven, Paper: k}, w, k},
		{"30ma", Style{Palette: seven, Paper: k}, w, k},
		{"48;2;160;160;160ma", Style{Palette: inks.Greys(4).Palette()}, k, inks.Grey(10)},
		{"37m█", Style{}, k, w},
		{"37;47m▀", Style{}, w, w},
	} {
		colours := newColours(c.style)
		if letters, ground := colours.inksOf(terminal.Last("\x1b["+c.text, 1)[0][0]); letters != c.letters || ground != c.ground {
			t.Errorf("%s in %v on %v: %v on %v, want %v on %v", c.text, c.style.Palette, c.style.Paper, letters, ground, c.letters, c.ground)
		}
	}
}
