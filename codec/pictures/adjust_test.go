package pictures

import (
	"bytes"
	"image"
	"image/color"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
)

var frameGlass = frames.Geometry{Width: 40, Height: 24, Palette: inks.Of(inks.Red, inks.Yellow, inks.Blue, inks.Green)}

// inDisplayP3 gives a JPEG that profile.
func inDisplayP3(t *testing.T, file []byte) []byte {
	t.Helper()
	profile, err := os.ReadFile("../internal/format/testdata/display-p3.icc")
	if err != nil {
		t.Fatal(err)
	}
	body := slices.Concat([]byte("ICC_PROFILE\x00\x01\x01"), profile)
	return slices.Concat(file[:2], []byte{0xff, 0xe2, byte((len(body) + 2) >> 8), byte(len(body) + 2)}, body, file[2:])
}

func TestCorrectionsComeBeforeDithering(t *testing.T) {
	plain := func(r, g, b uint8) image.Image { return plainPicture(80, 48, color.RGBA{r, g, b, 0xff}) }
	brick := asPNG(t, plain(200, 100, 50))
	for name, c := range map[string]struct {
		file   []byte
		layout frames.Layout
		like   image.Image
	}{
		"brightness": {brick, frames.Layout{Brightness: frames.Percent(50)}, plain(100, 50, 25)},
		"contrast":   {brick, frames.Layout{Contrast: frames.Percent(300)}, plain(255, 45, 0)},
		"profile":    {inDisplayP3(t, asJPEG(t, plain(200, 100, 50))), frames.Layout{}, plain(215, 93, 31)},
	} {
		for _, palette := range []inks.Palette{inks.BlackWhite, inks.BlackWhiteRed, frameGlass.Palette} {
			g := frames.Geometry{Width: 40, Height: 24, Palette: palette}
			c.layout.Dither = frames.DitherFloyd
			got, want := stagedCanvas(t, c.file, g, c.layout), stagedCanvas(t, asPNG(t, c.like), g, frames.Layout{Dither: frames.DitherFloyd})
			for _, ink := range palette.Inks() {
				if a, b := inkShare(got, got.Rect, ink), inkShare(want, want.Rect, ink); max(a-b, b-a) > 0.025 {
					t.Errorf("%s in %v gives %.2f of %v, want %.2f", name, palette, a, ink, b)
				}
			}
		}
	}
}

func TestSaturationActsOnlyWhereThereIsColouredInk(t *testing.T) {
	file := asPNG(t, plainPicture(80, 48, color.RGBA{200, 60, 50, 0xff}))
	for _, palette := range []inks.Palette{inks.BlackWhite, inks.BlackWhiteRed, frameGlass.Palette} {
		g := frames.Geometry{Width: 40, Height: 24, Palette: palette}
		vivid := stagedCanvas(t, file, g, frames.Layout{Dither: frames.DitherFloyd, Saturation: frames.Percent(300)})
		usual := stagedCanvas(t, file, g, frames.Layout{Dither: frames.DitherFloyd})
		grey := stagedCanvas(t, file, g, frames.Layout{Dither: frames.DitherFloyd, Saturation: frames.Percent(0)})
		if palette == inks.BlackWhite {
			if !bytes.Equal(vivid.Pix, usual.Pix) {
				t.Error("saturation changes a black-and-white picture")
			}
		} else if a, b := inkShare(grey, grey.Rect, inks.Red), inkShare(usual, usual.Rect, inks.Red); a > b/2 {
			t.Errorf("in %v, %.2f is red without saturation, and %.2f with it", palette, a, b)
		}
	}
}

func TestNominalColoursAreNotAdjusted(t *testing.T) {
	want := inkBlocks(rand.New(rand.NewPCG(1, 2)), image.Pt(40, 24), frameGlass.Palette)
	for _, dither := range everyDither {
		l := frames.Layout{Dither: dither, Brightness: frames.Percent(40), Contrast: frames.Percent(40), Saturation: frames.Percent(0)}
		if got := stagedCanvas(t, asPNG(t, want), frameGlass, l); !bytes.Equal(got.Pix, want.Pix) {
			t.Errorf("dither %s changes the picture", dither)
		}
	}
}

func TestMarginsAndTransparencyAreNotAdjusted(t *testing.T) {
	file, g := asPNG(t, icon(color.Gray{90}, color.Black)), frames.Geometry{Width: 80, Height: 40}
	canvas := stagedCanvas(t, file, g, frames.Layout{Dither: frames.DitherFloyd, Brightness: frames.Percent(0)})
	if inkShare(canvas, image.Rect(0, 0, 28, 40), inks.White) < 1 || inkShare(canvas, image.Rect(28, 8, 52, 32), inks.Black) < 1 {
		t.Error(sketch(canvas))
	}
}
