package frames

import (
	"bytes"
	"image"
	"image/png"
	"testing"

	"epdfs/codec/inks"
)

func TestClearPixelsShowWhatLiesBeneath(t *testing.T) {
	g := Geometry{Width: 5, Height: 3, Palette: inks.BlackWhiteRed}
	for r := Rotate0; r <= Rotate270; r += Rotate90 {
		canvas := NewClearCanvas(g, r)
		canvas.SetColorIndex(1, 0, uint8(inks.Black))
		inset := Pack(canvas, g, Layout{Rotate: r, Invert: true, Transparent: true})

		want := Unpack(Solid(g, inks.Red), r)
		want.SetColorIndex(1, 0, uint8(inks.White))
		whole := Overlaid(Solid(g, inks.Red), []Inset{{inset, image.Point{}}})
		if whole.Transparent() || !bytes.Equal(Unpack(whole, r).Pix, want.Pix) {
			t.Errorf("rotate %d: got %v", r, Unpack(whole, r).Pix)
		}

		file := inset.PNG(r)
		picture, err := png.Decode(bytes.NewReader(file))
		if err != nil || len(file) != inset.PNGSize(r) {
			t.Fatalf("rotate %d: %d bytes, of %d promised: %v", r, len(file), inset.PNGSize(r), err)
		}
		_, _, _, inked := picture.At(1, 0).RGBA()
		if _, _, _, blank := picture.At(0, 0).RGBA(); blank != 0 || inked != 0xffff {
			t.Errorf("rotate %d: the PNG's alphas are %#x and %#x", r, blank, inked)
		}
	}
}
