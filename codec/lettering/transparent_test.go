package lettering

import (
	"image"
	"slices"
	"testing"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
)

var colourGlass = frames.Geometry{Width: 100, Height: 40, Palette: inks.Greys(4).Palette() | inks.Of(inks.Red, inks.Green)}

// over returns the pixels of a text on one ink.
func over(ground inks.Ink, text string, l frames.Layout) []uint8 {
	l.Transparent = true
	inset := frames.Inset{Frame: rendered(text, colourGlass, l), Corner: image.Point{}}
	return frames.Unpack(frames.Overlaid(frames.Solid(colourGlass, ground), []frames.Inset{inset}), frames.Rotate0).Pix
}

func TestTransparentTextCoversOnlyWhatItMust(t *testing.T) {
	for _, c := range []struct {
		text   string
		l      frames.Layout
		ground inks.Ink
		want   inks.Palette
	}{
		{"", frames.Layout{}, inks.Green, inks.Of(inks.Green)},
		{"21", frames.Layout{}, inks.Green, inks.Of(inks.Green, inks.Black)},
		{"21", frames.Layout{Greys: 4}, inks.Green, inks.Of(inks.Green, inks.Black)},
		{"21", frames.Layout{Invert: true}, inks.Green, inks.Of(inks.Green, inks.White)},
		{"\x1b[30;107m21", frames.Layout{}, inks.Green, inks.Of(inks.Green, inks.Black, inks.White)},
		{"\x1b[31m21", frames.Layout{}, inks.Red, inks.Of(inks.Red, inks.White)},
	} {
		var got inks.Palette
		for _, ink := range over(c.ground, c.text, c.l) {
			got |= inks.Of(inks.Ink(ink))
		}
		if got != c.want {
			t.Errorf("%q on %v, with %+v, is in %v; want %v", c.text, c.ground, c.l, got, c.want)
		}
	}
}

func TestLettersStandOutFromTheirOwnInk(t *testing.T) {
	for _, letters := range []inks.Ink{inks.Black, inks.White} {
		l := frames.Layout{Invert: letters == inks.White, Font: 30}
		plain, got := frames.Unpack(rendered("21", colourGlass, l), frames.Rotate0).Pix, over(letters, "21", l)
		for i, pixel := range plain {
			touchesLetter := slices.ContainsFunc([]int{i - 1, i, i + 1, i - colourGlass.Width, i + colourGlass.Width}, func(at int) bool {
				return 0 <= at && at < len(plain) && plain[at] == uint8(letters)
			})
			if touchesLetter && got[i] != pixel {
				t.Fatalf("%v letters: pixel %d is %v", letters, i, inks.Ink(got[i]))
			}
		}
		if !slices.Contains(plain, uint8(letters)) || got[0] != uint8(letters) {
			t.Errorf("%v letters are missing, or their ground is covered", letters)
		}
	}
}
