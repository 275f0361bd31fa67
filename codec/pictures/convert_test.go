package pictures

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"testing"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
)

func TestADrawingIsRenderedAtTheSizeShown(t *testing.T) {
	g := frames.Geometry{Width: 80, Height: 48, Palette: inks.BlackWhite}
	for _, c := range []struct {
		fit    frames.Fit
		within image.Point // what the drawing comes to in the canvas
		want   string
	}{
		{frames.FitContain, image.Pt(48, 48), "(80,48) false;"},
		{frames.FitContain, image.Pt(80, 80), "(80,48) false;(48,48) true;"}, // from a converter that bounds only the longer side
		{frames.FitCover, image.Pt(48, 48), "(80,48) false;(80,80) true;"},
		{frames.FitCover, image.Pt(1, 48), "(80,48) false;"},
		{frames.FitStretch, image.Pt(48, 48), "(80,48) false;(80,48) true;"},
		{frames.FitContain, image.Pt(29, 48), "(80,48) false;(0,0) false;"}, // it might be of 48x80
		{frames.FitContain, image.Pt(48, 80), "(80,48) false;(0,0) false;"},
		{frames.FitCenter, image.Pt(48, 48), "(0,0) false;"},
	} {
		var asked string
		_, err := Convert([]byte("<svg/>"), g, frames.Layout{Fit: c.fit}, func(k Conversion) ([]byte, error) {
			asked += fmt.Sprintf("%v %v;", k.Size, k.Stretch)
			var file bytes.Buffer
			err := png.Encode(&file, image.NewGray(image.Rectangle{Max: c.within}))
			return file.Bytes(), err
		})
		if asked != c.want || err != nil {
			t.Errorf("fit %s of %v asks for %s (%v); want %s", c.fit, c.within, asked, err, c.want)
		}
	}
}
