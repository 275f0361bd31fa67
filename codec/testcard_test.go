package codec

import (
	"bytes"
	"image"
	"testing"
)

func TestCardShowsEdgesCornerAndInks(t *testing.T) {
	for _, g := range []Geometry{{122, 250, BlackWhite}, {122, 250, BlackWhiteRed}, {200, 200, BlackWhiteRed}, {800, 480, BlackWhite}} {
		for r := Rotate0; r <= Rotate270; r += Rotate90 {
			canvas := TestCard(g, Layout{Rotate: r}, "2in13").unpack(r)
			isBlack := func(x, y int) bool { return Ink(canvas.ColorIndexAt(x, y)) == Black }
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

func TestCardDependsOnModelAndRotationAlone(t *testing.T) {
	plain := TestCard(textGlass, Layout{}, "2in13")
	if TestCard(textGlass, Layout{Mirror: true, Invert: true, Font: 40, Align: AlignRight}, "2in13").Differences(plain) != 0 {
		t.Error("settings other than rotate change the card")
	}
	if TestCard(textGlass, Layout{}, "2in13_v4").Differences(plain) == 0 {
		t.Error("the card does not show the model")
	}
}
