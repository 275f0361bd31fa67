package pictures

import (
	"bytes"
	"image"
	"image/color"
	"math/rand/v2"
	"testing"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
)

func shades(hexes ...uint32) (p color.Palette) {
	for _, hex := range hexes {
		p = append(p, color.RGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 0xff})
	}
	return p
}

// dotted scatters some shades, in squares of a side.
func dotted(palette color.Palette, side int) *image.Paletted {
	m, random := image.NewPaletted(image.Rectangle{Max: patch}, palette), rand.New(rand.NewPCG(5, 6))
	for i := range m.Pix {
		if x, y := i%patch.X, i/patch.X; x%side == 0 && y%side == 0 {
			m.Pix[i] = uint8(random.IntN(len(palette)))
		} else {
			m.Pix[i] = m.ColorIndexAt(x-x%side, y-y%side)
		}
	}
	return m
}

func TestPicturesDitheredElsewhereArriveInkForInk(t *testing.T) {
	six := []inks.Ink{inks.Black, inks.White, inks.Red, inks.Yellow, inks.Blue, inks.Green}
	for name, c := range map[string]struct {
		palette inks.Palette
		shades  color.Palette
		want    []inks.Ink
	}{
		"six, measured":  {sixInks, shades(0x1f2226, 0xb9c7c9, 0x62201e, 0xc1bb1e, 0x233f8e, 0x35563a), six},
		"six, published": {sixInks, shades(0x191e21, 0xe8e8e8, 0xb21318, 0xefde44, 0x2157ba, 0x125f20), six},
		"six, Inky's":    {sixInks, shades(0x000000, 0xa1a4a5, 0x9c484b, 0xd0be47, 0x3d3b5e, 0x3a5b46), six},
		"seven":          {sevenInks, shades(0x393039, 0xffffff, 0x9c484b, 0xd0be47, 0x3d3b5e, 0x3a5b46, 0xb16a49), append(six[:6:6], inks.Orange)},
		"three":          {inks.BlackWhiteRed, shades(0x202020, 0xd8d8d0, 0xa02020), six[:3]},
		"two":            {inks.BlackWhite, shades(0x303030, 0xc8c8c0), six[:2]},
		"vendor's greys": {fourGreys, shades(0, 0x808080, 0xc0c0c0, 0xffffff), []inks.Ink{inks.Black, inks.Grey(5), inks.Grey(10), inks.White}},
	} {
		source := dotted(c.shades, 1)
		for _, d := range []frames.Dither{frames.DitherAuto, frames.DitherFloyd} {
			for i, got := range shown(t, asPNG(t, source), patch, c.palette, d, inks.Looks{}).Pix {
				if shade := source.Pix[i]; inks.Ink(got) != c.want[shade] {
					t.Errorf("%s, dither %s: %v became %v", name, d, c.shades[shade], inks.Ink(got))
					break
				}
			}
		}
	}
}

func TestAPictureDitheredElsewhereIsNotAdjusted(t *testing.T) {
	file, g := asPNG(t, dotted(shades(0x303030, 0xc8c8c0), 1)), frames.Geometry{Width: patch.X, Height: patch.Y}
	if !bytes.Equal(stagedCanvas(t, file, g, frames.Layout{Brightness: frames.Percent(50)}).Pix, stagedCanvas(t, file, g, frames.Layout{}).Pix) {
		t.Error("brightness has changed it")
	}
}

func TestOtherPicturesOfFewColoursAreDiffused(t *testing.T) {
	for name, c := range map[string]struct {
		source *image.Paletted
		size   image.Point
	}{
		"flat art":          {dotted(shades(0xffffff, 0xe0907c), 24), patch},
		"two reds":          {dotted(shades(0xc07060, 0xe0907c), 1), patch},
		"a middle grey":     {dotted(shades(0xffffff, 0x707070), 1), patch},
		"not at its size":   {dotted(shades(0xffffff, 0xe0907c), 1), patch.Add(image.Pt(1, 1))},
		"a hue without ink": {dotted(shades(0, 0x40c040), 1), patch},
	} {
		layout := frames.Layout{Fit: frames.FitContain, Dither: frames.DitherFloyd}
		g := frames.Geometry{Width: c.size.X, Height: c.size.Y, Palette: fourInks}
		got := stagedCanvas(t, asPNG(t, c.source), g, layout)
		layout.Dither = frames.DitherBayer
		if bytes.Equal(got.Pix, stagedCanvas(t, asPNG(t, c.source), g, layout).Pix) {
			t.Errorf("%s was taken ink for ink", name)
		}
	}
}
