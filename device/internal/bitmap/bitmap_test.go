package bitmap

import (
	"slices"
	"testing"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
)

func TestEveryKindOfPixelIsKept(t *testing.T) {
	for _, palette := range []inks.Palette{inks.BlackWhite, inks.Of(inks.Red, inks.Yellow, inks.Blue), inks.Greys(16).Palette()} {
		for _, transparent := range []bool{false, true} {
			g := frames.Geometry{Width: 11, Height: 5, Palette: palette}
			var pixels []uint8
			for _, ink := range palette.Inks() {
				if pixels = append(pixels, uint8(ink)); transparent {
					pixels = append(pixels, frames.Halo(ink), frames.Clear)
				}
			}
			canvas := frames.NewCanvas(g, frames.Rotate0)
			copy(canvas.Pix, slices.Repeat(pixels, 55))
			want := frames.Pack(canvas, g, frames.Layout{Transparent: transparent})
			if got, err := Of(want).Frame(g); err != nil || got.Differences(want) != 0 || got.Transparent() != transparent {
				t.Errorf("%v, transparent %v: %v", palette, transparent, err)
			}
		}
	}
}

func TestWhatIsNotAFrameOfTheGlassIsRefused(t *testing.T) {
	g := frames.Geometry{Width: 11, Height: 5}
	for name, spoil := range map[string]func(*Bitmap){
		"cut short":      func(b *Bitmap) { b.Pixels = b.Pixels[:len(b.Pixels)-1] },
		"another size":   func(b *Bitmap) { b.Width++ },
		"another ink":    func(b *Bitmap) { b.Inks[1] = "red" },
		"too few pixels": func(b *Bitmap) { b.Inks = []string{"clear", "black", "white"} },
		"too many pixels": func(b *Bitmap) {
			b.Pixels = Of(frames.Solid(frames.Geometry{Width: 99, Height: 99}, inks.Black)).Pixels
		},
		"too many inks": func(b *Bitmap) { b.Inks = append([]string{"clear"}, slices.Repeat(b.Inks, 200)...) },
	} {
		b := Of(frames.Solid(g, inks.Black))
		spoil(&b)
		if _, err := b.Frame(g); err == nil || b.Check(g) == nil {
			t.Errorf("%s is taken", name)
		}
	}
}
