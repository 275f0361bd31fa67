package raster

import (
	"image"
	"image/color"
	"testing"

	"epdfs/codec/frames"
)

func TestCorrections(t *testing.T) {
	brick, percent := color.NRGBA{200, 100, 50, 0xff}, frames.Percent
	for name, c := range map[string]struct {
		colour     color.NRGBA
		correction Correction
		want       [3]uint8
	}{
		"darker":            {brick, Correction{Brightness: percent(50)}, [3]uint8{100, 50, 25}},
		"brighter":          {brick, Correction{Brightness: percent(150)}, [3]uint8{255, 150, 75}},
		"no contrast":       {brick, Correction{Contrast: percent(0)}, [3]uint8{128, 128, 128}},
		"more contrast":     {brick, Correction{Contrast: percent(300)}, [3]uint8{255, 45, 0}},
		"no saturation":     {brick, Correction{Saturation: percent(0)}, [3]uint8{124, 124, 124}},
		"more saturation":   {brick, Correction{Saturation: percent(150)}, [3]uint8{238, 88, 13}},
		"in order":          {brick, Correction{Brightness: percent(50), Contrast: percent(150)}, [3]uint8{86, 11, 0}},
		"before the ground": {color.NRGBA{200, 100, 50, 51}, Correction{Brightness: percent(0)}, [3]uint8{204, 204, 204}},
	} {
		m := image.NewNRGBA(image.Rect(0, 0, 1, 1))
		m.SetNRGBA(0, 0, c.colour)
		p, view := Picture{Pixels: m, Size: m.Rect.Max, Correction: c.correction}, wholeView(m.Rect.Max)
		planes := p.RGB(view)
		if got := [3]uint8{planes[red].Pix[0], planes[green].Pix[0], planes[blue].Pix[0]}; got != c.want {
			t.Errorf("%s gives %v, want %v", name, got, c.want)
		}
		if got, want := p.Luma(view).Pix[0], lumaOf(c.want[red], c.want[green], c.want[blue]); got != want {
			t.Errorf("%s gives a luma of %d, want %d", name, got, want)
		}
	}
}

func TestAGreyPictureIsCorrected(t *testing.T) {
	p := greyPicture(1, 200)
	p.Correction.Brightness = frames.Percent(50)
	if got := p.Luma(wholeView(p.Size)).Pix[0]; got != 100 || p.Pixels.(*image.Gray).Pix[0] != 200 {
		t.Errorf("it becomes %d, or the file's pixel is changed", got)
	}
}
