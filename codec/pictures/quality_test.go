package pictures

import (
	"bytes"
	"image"
	"image/color"
	"math"
	"testing"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
)

// tile is small, to keep tests that try many tones quick.
var tile = frames.Geometry{Width: 64, Height: 48, Palette: inks.BlackWhiteRed}

func dithered(t *testing.T, m image.Image, g frames.Geometry, d frames.Dither) *image.Paletted {
	t.Helper()
	return stagedCanvas(t, asPNG(t, m), g, frames.Layout{Fit: frames.FitContain, Dither: d})
}

func TestGreysKeepTheirTone(t *testing.T) {
	ramp := painted(512, 96, func(x, _ int) color.Color { return color.Gray{uint8(x / 2)} })
	for _, d := range []frames.Dither{frames.DitherAuto, frames.DitherFloyd, frames.DitherBayer} {
		for _, grey := range []uint8{32, 64, 128, 192, 224} {
			canvas := dithered(t, plainPicture(64, 48, color.Gray{grey}), tile, d)
			if got := inkShare(canvas, canvas.Rect, inks.White); math.Abs(got-float64(grey)/255) > 0.02 {
				t.Errorf("%s: grey %d is %.2f white", d, grey, got)
			}
		}
		canvas := dithered(t, ramp, frames.Geometry{Width: 256, Height: 48, Palette: inks.BlackWhite}, d)
		for x := 0; x < 256; x += 32 {
			if got := inkShare(canvas, image.Rect(x, 0, x+32, 48), inks.White); math.Abs(got-float64(x+16)/256) > 0.03 {
				t.Errorf("%s: the ramp at %d is %.2f white", d, x, got)
			}
		}
	}
}

func TestAnEvenToneHasNoSeams(t *testing.T) {
	size := image.Pt(200, 300)
	for _, p := range []inks.Palette{inks.BlackWhite, sixInks} {
		for _, grey := range []uint8{190, 191, 192} {
			m := shown(t, asPNG(t, plainPicture(size.X, size.Y, color.Gray{grey})), size, p, frames.DitherAuto, inks.Looks{})
			for y := 16; y+4 <= size.Y; y++ {
				if miss := inkShare(m, image.Rect(0, y, size.X, y+4), inks.White) - inkShare(m, m.Rect, inks.White); math.Abs(miss) > 0.06 {
					t.Errorf("%v: grey %d is off by %.2f at row %d", p, grey, miss, y)
				}
			}
		}
	}
}

func TestOnlyItsOwnColoursGetTheThirdInk(t *testing.T) {
	for _, c := range []struct {
		ink         inks.Ink
		colour      color.RGBA
		least, most float64
	}{
		{inks.Red, color.RGBA{200, 30, 30, 255}, 1, 1},
		{inks.Red, color.RGBA{214, 39, 40, 255}, 1, 1},
		{inks.Red, color.RGBA{255, 180, 180, 255}, 0.25, 0.35},
		{inks.Red, color.RGBA{140, 128, 120, 255}, 0, 0},
		{inks.Red, color.RGBA{255, 220, 0, 255}, 0, 0},
		{inks.Red, color.RGBA{0, 160, 0, 255}, 0, 0},
		{inks.Red, color.RGBA{120, 0, 255, 255}, 0, 0},
		{inks.Yellow, color.RGBA{253, 216, 53, 255}, 0.9, 1},
		{inks.Yellow, color.RGBA{255, 255, 180, 255}, 0.25, 0.35},
		{inks.Yellow, color.RGBA{140, 128, 120, 255}, 0, 0},
		{inks.Yellow, color.RGBA{220, 30, 30, 255}, 0, 0},
		{inks.Yellow, color.RGBA{60, 170, 60, 255}, 0, 0},
	} {
		canvas := shownPatch(t, c.colour, inks.Of(c.ink), frames.DitherAuto, inks.Looks{})
		if got := inkShare(canvas, canvas.Rect, c.ink); got < c.least || got > c.most {
			t.Errorf("%v is %.2f %v", c.colour, got, c.ink)
		}
	}
}

func TestErrorStaysInItsOwnArea(t *testing.T) {
	stripes := []color.Color{color.RGBA{190, 90, 80, 255}, color.Gray{120}, color.White, color.Gray{150}, color.Black}
	picture := painted(60, 48, func(x, _ int) color.Color { return stripes[x/12] })
	for _, d := range everyDither {
		canvas := dithered(t, picture, frames.Geometry{Width: 60, Height: 48, Palette: inks.BlackWhiteRed}, d)
		red, white, black := inkShare(canvas, image.Rect(12, 0, 60, 48), inks.Red),
			inkShare(canvas, image.Rect(24, 0, 36, 48), inks.White), inkShare(canvas, image.Rect(48, 0, 60, 48), inks.Black)
		if red != 0 || white != 1 || black != 1 {
			t.Errorf("%s: greys are %.3f red, white is %.3f white, black is %.3f black", d, red, white, black)
		}
	}
}

func TestChartLinesSurviveUnbroken(t *testing.T) {
	for name, c := range map[string]struct {
		colour color.Color
		shrink int
		ink    inks.Ink
	}{
		"black":      {color.Black, 12, inks.Black},
		"yellow":     {color.RGBA{255, 220, 0, 255}, 3, inks.Black},
		"light blue": {color.RGBA{140, 220, 255, 255}, 1, inks.Black},
		"red":        {color.RGBA{214, 39, 40, 255}, 5, inks.Red},
	} {
		canvas := dithered(t, lineChart(64*c.shrink, 48*c.shrink, c.colour), tile, frames.DitherAuto)
		for x := range 64 {
			if thickness := 48 * inkShare(canvas, image.Rect(x, 0, x+1, 48), c.ink); thickness == 0 || thickness > 3.5 {
				t.Errorf("the %s line is %.0f thick at %d", name, thickness, x)
			}
		}
	}
}

func TestTintedPaperIsCleared(t *testing.T) {
	for _, c := range []struct {
		paper, stroke color.Gray
		want          inks.Ink
	}{
		{color.Gray{235}, color.Gray{120}, inks.Black},
		{color.Gray{44}, color.Gray{140}, inks.White},
	} {
		canvas := dithered(t, painted(64, 48, func(x, _ int) color.Color {
			if x == 20 {
				return c.stroke
			}
			return c.paper
		}), tile, frames.DitherAuto)
		if inkShare(canvas, image.Rect(20, 0, 21, 48), c.want) != 1 || inkShare(canvas, canvas.Rect, c.want) != 1.0/64 {
			t.Errorf("%v on %v gives %s", c.stroke, c.paper, sketch(canvas))
		}
	}
}

func TestModulesOfACodeStayCrisp(t *testing.T) {
	const side = 4 * (modules + 4)
	code := func(moduleSize int) image.Image {
		m := plainPicture(side/4*moduleSize, side/4*moduleSize, color.White)
		qrCode(m, image.Pt(2, 2).Mul(moduleSize), moduleSize, color.Black)
		return m
	}
	g := frames.Geometry{Width: side, Height: side, Palette: inks.BlackWhiteRed}
	want := dithered(t, code(4), g, frames.DitherNone)
	for name, file := range map[string][]byte{
		"enlarged": asPNG(t, code(1)), "slightly enlarged": asPNG(t, code(3)), "shrunk": asPNG(t, code(7)),
		"JPEG": asJPEG(t, code(4)), "shrunk JPEG": asJPEG(t, code(9)),
	} {
		if got := stagedCanvas(t, file, g, frames.DefaultLayout(g)); !bytes.Equal(got.Pix, want.Pix) {
			t.Errorf("the %s code has changed", name)
		}
	}
}

func TestPhotographIsDiffused(t *testing.T) {
	picture, g := photograph(256, 192), frames.Geometry{Width: 64, Height: 48, Palette: inks.BlackWhite}
	auto, floyd := dithered(t, picture, g, frames.DitherAuto), dithered(t, picture, g, frames.DitherFloyd)
	for i := range 12 {
		area := image.Rect(0, 0, 16, 16).Add(image.Pt(i%4, i/4).Mul(16))
		if got, want := inkShare(auto, area, inks.White), inkShare(floyd, area, inks.White); math.Abs(got-want) > 0.04 {
			t.Errorf("%v is %.2f white, want %.2f", area, got, want)
		}
	}
}
