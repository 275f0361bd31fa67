package pictures

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"testing"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/codec/internal/hues"
	"epdfs/codec/internal/raster"
)

var (
	fourInks  = inks.Of(inks.Red, inks.Yellow)
	sixInks   = fourInks | inks.Of(inks.Blue, inks.Green)
	sevenInks = sixInks | inks.Of(inks.Orange)
	fourGreys = inks.Greys(4).Palette()
	allGreys  = inks.Greys(16).Palette()

	everyPalette = []inks.Palette{
		inks.BlackWhite, inks.BlackWhiteRed, inks.Of(inks.Yellow), fourInks, sixInks, sevenInks, fourGreys, allGreys,
		inks.Of(inks.Blue), fourInks | fourGreys, // only a user's panel file has such sets
	}

	// dullLooks are like those that a user might measure.
	dullLooks = inks.Looks{}.With(inks.Black, color.RGBA{40, 40, 44, 255}).With(inks.White, color.RGBA{200, 204, 200, 255}).
			With(inks.Red, color.RGBA{140, 40, 36, 255})
)

// shown returns a file on glass of a size, with all the glass's inks in use.
func shown(t *testing.T, file []byte, size image.Point, p inks.Palette, d frames.Dither, looks inks.Looks) *image.Paletted {
	t.Helper()
	return stagedCanvas(t, file, frames.Geometry{Width: size.X, Height: size.Y, Palette: p},
		frames.Layout{Fit: frames.FitContain, Dither: d, Greys: p.Greys(), Looks: looks})
}

func TestNominalColoursOfEveryPaletteArrive(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, p := range everyPalette {
		for _, size := range []image.Point{{1, 1}, {37, 21}} {
			want, list := frames.NewCanvas(frames.Geometry{Width: size.X, Height: size.Y, Palette: p}, frames.Rotate0), p.Inks()
			for i := range want.Pix {
				want.Pix[i] = uint8(list[random.IntN(len(list))])
			}
			file := asPNG(t, want)
			for _, d := range everyDither {
				for _, looks := range []inks.Looks{{}, dullLooks} {
					if got := shown(t, file, size, p, d, looks); !bytes.Equal(got.Pix, want.Pix) {
						t.Errorf("%v, dither %s: a picture of %v has changed", p, d, size)
					}
				}
			}
		}
	}
}

// light is the mean linear red, green and blue of an area, in the colours that inks have.
func light(m *image.Paletted, area image.Rectangle, p inks.Palette, looks inks.Looks) (sum [3]float64) {
	for _, ink := range p.Inks() {
		c, share := looks.Of(ink, p), inkShare(m, area, ink)
		for i, sample := range [...]uint8{c.R, c.G, c.B} {
			sum[i] += share * hues.Linear(sample)
		}
	}
	return sum
}

var patch = image.Pt(48, 48)

func shownPatch(t *testing.T, c color.Color, p inks.Palette, d frames.Dither, looks inks.Looks) *image.Paletted {
	t.Helper()
	return shown(t, asPNG(t, plainPicture(patch.X, patch.Y, c)), patch, p, d, looks)
}

func TestInksMixAsLightDoes(t *testing.T) {
	skin, slate, olive, pink := color.RGBA{224, 172, 140, 255}, color.RGBA{110, 120, 150, 255}, color.RGBA{110, 120, 70, 255}, color.RGBA{200, 150, 150, 255}
	grey := color.RGBA{120, 120, 120, 255}
	for _, c := range []struct {
		palette inks.Palette
		looks   inks.Looks
		colours []color.RGBA
	}{
		{sixInks, inks.Looks{}, []color.RGBA{skin, slate, olive, grey}},
		{sixInks, dullLooks, []color.RGBA{slate, olive, pink}},
		{sevenInks, inks.Looks{}, []color.RGBA{{170, 145, 130, 255}, grey}},
		{fourInks, inks.Looks{}, []color.RGBA{skin, pink}},
		{fourInks | fourGreys, inks.Looks{}, []color.RGBA{pink, grey}},
		{inks.BlackWhiteRed, dullLooks, []color.RGBA{pink, grey}},
		{inks.BlackWhite, dullLooks, []color.RGBA{grey}},
		{fourGreys, inks.Looks{}, []color.RGBA{grey, {40, 40, 40, 255}}},
		{allGreys, inks.Looks{}, []color.RGBA{{230, 230, 230, 255}}},
	} {
		black, white := c.looks.Of(inks.Black, c.palette), c.looks.Of(inks.White, c.palette)
		for _, colour := range c.colours {
			for _, d := range []frames.Dither{frames.DitherAuto, frames.DitherFloyd, frames.DitherBayer} {
				m := shownPatch(t, colour, c.palette, d, c.looks)
				got := light(m, m.Rect, c.palette, c.looks)
				for i, s := range [...][3]uint8{{colour.R, black.R, white.R}, {colour.G, black.G, white.G}, {colour.B, black.B, white.B}} {
					want := hues.Linear(s[1]) + hues.Linear(s[0])*(hues.Linear(s[2])-hues.Linear(s[1]))
					if math.Abs(got[i]-want) > 0.025 {
						t.Errorf("%v, dither %s: %v gives light %.3f in primary %d, want %.3f", c.palette, d, colour, got[i], i, want)
					}
				}
			}
		}
	}
}

func TestGreysGetNoColourAndSkinNoGreen(t *testing.T) {
	// Cyan is far out of range, and must not spill on its neighbours.
	file := asPNG(t, painted(96, 32, func(x, y int) color.Color {
		return [...]color.Color{color.RGBA{0, 255, 255, 255}, color.Gray{uint8(8 * y)}, color.RGBA{uint8(130 + 4*y), uint8(90 + 4*y), uint8(60 + 4*y), 255}}[x/32]
	}))
	for _, p := range []inks.Palette{fourInks, sixInks, sevenInks} {
		for _, d := range everyDither {
			m, greys, skin := shown(t, file, image.Pt(96, 32), p, d, inks.Looks{}), image.Rect(32, 0, 64, 32), image.Rect(64, 0, 96, 32)
			if plain := inkShare(m, greys, inks.Black) + inkShare(m, greys, inks.White); plain != 1 {
				t.Errorf("%v, dither %s: %.3f of the greys is coloured", p, d, 1-plain)
			}
			if cold := inkShare(m, skin, inks.Green) + inkShare(m, skin, inks.Blue); cold > 0.01 {
				t.Errorf("%v, dither %s: %.3f of the skin is green or blue", p, d, cold)
			}
		}
	}
}

func TestAColourThatTheGlassLacksKeepsItsLightness(t *testing.T) {
	blue := color.RGBA{41, 182, 246, 255}
	m := shownPatch(t, blue, fourInks, frames.DitherAuto, inks.Looks{})
	if white := inkShare(m, m.Rect, inks.White); math.Abs(white-hues.Luminance(blue)) > 0.08 {
		t.Errorf("%v is %.2f white", blue, white)
	}
}

func TestCyanIsBlue(t *testing.T) {
	for _, cyan := range []color.RGBA{{0, 255, 255, 255}, {0, 188, 212, 255}, {128, 222, 234, 255}} {
		m := shownPatch(t, cyan, sixInks, frames.DitherAuto, inks.Looks{})
		if blue, green := inkShare(m, m.Rect, inks.Blue), inkShare(m, m.Rect, inks.Green); blue < 0.3 || blue < 1.5*green {
			t.Errorf("%v is %.2f blue and %.2f green", cyan, blue, green)
		}
	}
}

func TestShadowsHaveNoBarePatches(t *testing.T) {
	for _, p := range []inks.Palette{inks.BlackWhite, sixInks} {
		m := shownPatch(t, color.Gray{48}, p, frames.DitherAuto, dullLooks) // 3% of white
		for i := range 16 {
			if area := image.Rect(0, 0, 12, 12).Add(image.Pt(i%4, i/4).Mul(12)); inkShare(m, area, inks.White) < 0.01 {
				t.Errorf("%v: %v is bare", p, area)
			}
		}
	}
}

func TestSixteenGreysMixOnlyNeighbours(t *testing.T) {
	file := asPNG(t, painted(256, 8, func(x, _ int) color.Color { return color.Gray{uint8(x)} }))
	for _, d := range everyDither {
		for i, ink := range shown(t, file, image.Pt(256, 8), allGreys, d, inks.Looks{}).Pix {
			if miss := int(inks.Ink(ink).Nominal().G) - i%256; miss <= -17 || miss >= 17 {
				t.Fatalf("dither %s: tone %d got %v", d, i%256, inks.Ink(ink))
			}
		}
	}
}

func TestAnyLooksAndSizesGiveOnlyTheGlassesInks(t *testing.T) {
	var alike, reversed inks.Looks
	for ink := range inks.Ink(inks.Count) {
		alike, reversed = alike.With(ink, color.RGBA{}), reversed.With(ink, ink.Inverse().Nominal())
	}
	file := asPNG(t, label(color.Gray{60}, color.RGBA{200, 220, 250, 255}, 14, 1))
	for _, p := range everyPalette {
		for i, size := range []image.Point{{1, 1}, {40, 1}, {2, 30}, {60, 24}} {
			for _, looks := range []inks.Looks{{}, alike, reversed} {
				l := frames.Layout{Fit: frames.FitStretch, Dither: everyDither[(3-i)*2%5], Greys: p.Greys(), Looks: looks}
				for _, ink := range stagedCanvas(t, file, frames.Geometry{Width: size.X, Height: size.Y, Palette: p}, l).Pix {
					if int(ink) >= inks.Count || !p.Has(inks.Ink(ink)) {
						t.Fatalf("%v at %v has ink %d", p, size, ink)
					}
				}
			}
		}
	}
}

func BenchmarkRender(b *testing.B) {
	for name, m := range map[string]*image.RGBA{"photograph": photograph(800, 480), "drawing": label(color.White, web["blue"], 24, 5)} {
		picture := raster.Picture{Pixels: m, Size: m.Rect.Size()}
		for _, p := range []inks.Palette{inks.BlackWhite, sixInks, allGreys} {
			b.Run(fmt.Sprintf("%s/%d-inks", name, len(p.Inks())), func(b *testing.B) {
				canvas := frames.NewCanvas(frames.Geometry{Width: picture.Size.X, Height: picture.Size.Y, Palette: p}, frames.Rotate0)
				for b.Loop() {
					render(canvas, image.Point{}, picture, raster.View{Scaled: picture.Size, Window: m.Rect}, p, frames.Layout{Dither: frames.DitherAuto})
				}
			})
		}
	}
}
