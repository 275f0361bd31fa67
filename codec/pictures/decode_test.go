package pictures

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"math/rand/v2"
	"strings"
	"testing"

	"epdfs/codec/fault"
	"epdfs/codec/frames"
	"epdfs/codec/inks"
)

var everyFit = []frames.Fit{frames.FitContain, frames.FitCover, frames.FitStretch, frames.FitCenter, frames.FitExact}

func TestPureInksArrivePixelForPixel(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 200 {
		g := frames.Geometry{Width: 1 + random.IntN(40), Height: 1 + random.IntN(40), Palette: inks.Palette(random.IntN(2))}
		l := frames.Layout{Rotate: frames.Rotate90 * frames.Rotation(random.IntN(4)), Fit: everyFit[random.IntN(5)], Dither: everyDither[random.IntN(5)]}
		want := inkBlocks(random, g.Canvas(l.Rotate), g.Palette)
		if got := stagedCanvas(t, asPNG(t, want), g, l); !bytes.Equal(got.Pix, want.Pix) {
			t.Fatalf("%+v with %+v changes the picture", g, l)
		}
	}
}

func TestSwappedSidesAreTurned(t *testing.T) {
	g := frames.Geometry{Width: 12, Height: 25, Palette: inks.BlackWhiteRed}
	for set, used := range map[frames.Rotation]frames.Rotation{frames.Rotate90: frames.Rotate0, frames.Rotate0: frames.Rotate90, frames.Rotate270: frames.Rotate180, frames.Rotate180: frames.Rotate270} {
		for _, fit := range everyFit {
			want := inkBlocks(rand.New(rand.NewPCG(7, 8)), g.Canvas(used), g.Palette)
			frame, err := Decode(asPNG(t, want), g, frames.Layout{Rotate: set, Fit: fit, Dither: frames.DitherAuto})
			if err != nil || !bytes.Equal(frames.Unpack(frame, used).Pix, want.Pix) {
				t.Errorf("rotate %d, fit %s: not turned by %d: %v", set, fit, used, err)
			}
		}
	}
}

// sketch spells a canvas, with a space between rows.
func sketch(canvas *image.Paletted) string {
	var rows []string
	for y := range canvas.Rect.Dy() {
		rows = append(rows, strings.Map(func(ink rune) rune { return rune(".#r"[ink]) }, string(canvas.Pix[y*canvas.Stride:][:canvas.Rect.Dx()])))
	}
	return strings.Join(rows, " ")
}

func TestPictureLayouts(t *testing.T) {
	const square, tall = "P1 2 2 10 11", "P1 1 3 1 0 1"
	for _, c := range []struct {
		file   string
		layout frames.Layout
		want   string
	}{
		{square, frames.Layout{Fit: frames.FitContain}, "..##.... ..##.... ..####.. ..####.."},
		{square, frames.Layout{Fit: frames.FitCover}, "####.... ####.... ######## ########"},
		{square, frames.Layout{Fit: frames.FitStretch}, "####.... ####.... ######## ########"},
		{square, frames.Layout{Fit: frames.FitCenter}, "........ ...#.... ...##... ........"},
		{square, frames.Layout{Fit: frames.FitCenter, Mirror: true, Invert: true}, "######## ####.### ###..### ########"},
		{tall, frames.Layout{Fit: frames.FitCover}, "........ ........ ........ ........"},
		{tall, frames.Layout{Fit: frames.FitStretch}, "######## ........ ........ ########"},
		{"P1 10 1 1100000001", frames.Layout{Fit: frames.FitCenter}, "........ #....... ........ ........"},
	} {
		c.layout.Dither = frames.DitherAuto
		if got := sketch(stagedCanvas(t, []byte(c.file), frames.Geometry{Width: 8, Height: 4, Palette: inks.BlackWhite}, c.layout)); got != c.want {
			t.Errorf("%q with %+v:\n got %s\nwant %s", c.file, c.layout, got, c.want)
		}
	}
}

func TestFitExactNamesBothSizes(t *testing.T) {
	_, err := Decode([]byte("P1 2 1 10"), badge, frames.Layout{Fit: frames.FitExact})
	if !errors.Is(err, fault.Invalid) || !strings.Contains(err.Error(), "2x1") || !strings.Contains(err.Error(), "250x122") {
		t.Error(err)
	}
}

func TestExtremeShapesShow(t *testing.T) {
	g := frames.Geometry{Width: 40, Height: 24, Palette: inks.BlackWhiteRed}
	for _, size := range []image.Point{{1, 1}, {10000, 1}, {1, 10000}} {
		file := asPNG(t, plainPicture(size.X, size.Y, color.Gray{70}))
		for _, fit := range []frames.Fit{frames.FitContain, frames.FitCover, frames.FitStretch, frames.FitCenter} {
			canvas := stagedCanvas(t, file, g, frames.Layout{Fit: fit, Dither: frames.DitherAuto})
			if inkShare(canvas, canvas.Rect, inks.Black) == 0 {
				t.Errorf("%v vanishes with fit %s", size, fit)
			}
		}
	}
}

func TestDamagedPictureIsInvalid(t *testing.T) {
	file := asPNG(t, photograph(40, 40))
	clear(file[100:140])
	if _, err := Decode(file, badge, frames.DefaultLayout(badge)); !errors.Is(err, fault.Invalid) {
		t.Error(err)
	}
}

func TestDecodeWithinHeedsWhatIsSpare(t *testing.T) {
	file := append([]byte("P4 4800 4800\n"), make([]byte, 4800*4800/8)...)
	if _, err := DecodeWithin(file, badge, frames.DefaultLayout(badge), func() int64 { return 20 << 20 }); !errors.Is(err, fault.TooLarge) {
		t.Error(err)
	}
}
