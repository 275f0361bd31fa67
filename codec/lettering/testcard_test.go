package lettering

import (
	"bytes"
	"image"
	"testing"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
)

func TestCardShowsEdgesCornerAndInks(t *testing.T) {
	for _, g := range []frames.Geometry{{Width: 122, Height: 250, Palette: inks.BlackWhite}, {Width: 122, Height: 250, Palette: inks.BlackWhiteRed}, {Width: 200, Height: 200, Palette: inks.BlackWhiteRed}, {Width: 400, Height: 300, Palette: inks.BlackWhite}} {
		for r := frames.Rotate0; r <= frames.Rotate270; r += frames.Rotate90 {
			canvas := frames.Unpack(TestCard(g, frames.Layout{Rotate: r}, "2in13"), r)
			isBlack := func(x, y int) bool { return inks.Ink(canvas.ColorIndexAt(x, y)) == inks.Black }
			size := canvas.Rect.Size()
			for i := range canvas.Pix {
				if p := image.Pt(i%size.X, i/size.X); !p.In(canvas.Rect.Inset(1)) && !isBlack(p.X, p.Y) {
					t.Fatalf("%v turned %d: the frame has a gap at %v", g, r, p)
				}
			}
			corners := [4]bool{isBlack(5, 5), isBlack(size.X-6, 5), isBlack(5, size.Y-6), isBlack(size.X-6, size.Y-6)}
			if corners != [4]bool{true} {
				t.Errorf("%v turned %d: black corners are %v, want only the top left", g, r, corners)
			}
			for _, ink := range g.Palette.Inks() {
				if n := bytes.Count(canvas.Pix, []byte{byte(ink)}); n < len(canvas.Pix)/40 {
					t.Errorf("%v turned %d: only %d pixels of %s", g, r, n, ink)
				}
			}
		}
	}
}

func TestCardNamesEveryInk(t *testing.T) {
	six := inks.Of(inks.Red, inks.Yellow, inks.Blue, inks.Green)
	for _, p := range []inks.Palette{inks.Of(inks.Yellow), inks.Of(inks.Red, inks.Yellow), six, six | inks.Of(inks.Orange), inks.Greys(4).Palette(), inks.Greys(16).Palette()} {
		for _, size := range []image.Point{{80, 128}, {128, 80}, {250, 122}, {400, 300}} {
			card := TestCard(frames.Geometry{Width: size.X, Height: size.Y, Palette: p}, frames.Layout{Greys: p.Greys()}, "1in02")
			canvas := frames.Unpack(card, frames.Rotate0)
			if got := inksIn(card); got != p {
				t.Errorf("%v: the card has %v, want %v", size, got, p)
			}
			for _, ink := range p.Inks()[2:] {
				swatch := boundsOf(canvas, func(i inks.Ink) bool { return i == ink })
				name := boundsOf(canvas.SubImage(swatch).(*image.Paletted), func(i inks.Ink) bool { return i != ink })
				if name.Dy() < 5 || name.Min.X == swatch.Min.X || name.Max.X == swatch.Max.X {
					t.Errorf("%v, %v: the name of %v is in %v, and its swatch in %v", size, p, ink, name, swatch)
				}
			}
		}
	}
}

func TestCardDependsOnModelAndRotationAlone(t *testing.T) {
	plain := TestCard(textGlass, frames.Layout{}, "2in13")
	if TestCard(textGlass, frames.Layout{Mirror: true, Invert: true, Font: 40, Align: frames.AlignRight}, "2in13").Differences(plain) != 0 {
		t.Error("settings other than rotate change the card")
	}
	if TestCard(textGlass, frames.Layout{}, "2in13_v4").Differences(plain) == 0 {
		t.Error("the card does not show the model")
	}
}
