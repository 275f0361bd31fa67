package codec

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"math/rand/v2"
	"strings"
	"testing"

	"epdfs/codec/fault"
)

var everyFit = []Fit{FitContain, FitCover, FitStretch, FitCenter, FitExact}

func TestPureInksArrivePixelForPixel(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 200 {
		g := Geometry{1 + random.IntN(40), 1 + random.IntN(40), Palette(random.IntN(2))}
		l := Layout{Rotate: Rotate90 * Rotation(random.IntN(4)), Fit: everyFit[random.IntN(5)], Dither: everyDither[random.IntN(5)]}
		want := inkBlocks(random, g.Canvas(l.Rotate), g.Palette)
		if got := stagedCanvas(t, asPNG(t, want), g, l); !bytes.Equal(got.Pix, want.Pix) {
			t.Fatalf("%+v with %+v changes the picture", g, l)
		}
	}
}

func TestSwappedSidesAreTurned(t *testing.T) {
	g := Geometry{12, 25, BlackWhiteRed}
	for set, used := range map[Rotation]Rotation{Rotate90: Rotate0, Rotate0: Rotate90, Rotate270: Rotate180, Rotate180: Rotate270} {
		for _, fit := range everyFit {
			want := inkBlocks(rand.New(rand.NewPCG(7, 8)), g.Canvas(used), g.Palette)
			frame, err := DecodePicture(asPNG(t, want), g, Layout{Rotate: set, Fit: fit, Dither: DitherAuto})
			if err != nil || !bytes.Equal(frame.unpack(used).Pix, want.Pix) {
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
		layout Layout
		want   string
	}{
		{square, Layout{Fit: FitContain}, "..##.... ..##.... ..####.. ..####.."},
		{square, Layout{Fit: FitCover}, "####.... ####.... ######## ########"},
		{square, Layout{Fit: FitStretch}, "####.... ####.... ######## ########"},
		{square, Layout{Fit: FitCenter}, "........ ...#.... ...##... ........"},
		{square, Layout{Fit: FitCenter, Mirror: true, Invert: true}, "######## ####.### ###..### ########"},
		{tall, Layout{Fit: FitCover}, "........ ........ ........ ........"},
		{tall, Layout{Fit: FitStretch}, "######## ........ ........ ########"},
		{"P1 10 1 1100000001", Layout{Fit: FitCenter}, "........ #....... ........ ........"},
	} {
		c.layout.Dither = DitherAuto
		if got := sketch(stagedCanvas(t, []byte(c.file), Geometry{8, 4, BlackWhite}, c.layout)); got != c.want {
			t.Errorf("%q with %+v:\n got %s\nwant %s", c.file, c.layout, got, c.want)
		}
	}
}

func TestFitExactNamesBothSizes(t *testing.T) {
	_, err := DecodePicture([]byte("P1 2 1 10"), badge, Layout{Fit: FitExact})
	if !errors.Is(err, fault.Invalid) || !strings.Contains(err.Error(), "2x1") || !strings.Contains(err.Error(), "250x122") {
		t.Error(err)
	}
}

func TestExtremeShapesShow(t *testing.T) {
	g := Geometry{40, 24, BlackWhiteRed}
	for _, size := range []image.Point{{1, 1}, {10000, 1}, {1, 10000}} {
		file := asPNG(t, plainPicture(size.X, size.Y, color.Gray{70}))
		for _, fit := range []Fit{FitContain, FitCover, FitStretch, FitCenter} {
			canvas := stagedCanvas(t, file, g, Layout{Fit: fit, Dither: DitherAuto})
			if inkShare(canvas, canvas.Rect, Black) == 0 {
				t.Errorf("%v vanishes with fit %s", size, fit)
			}
		}
	}
}

func TestDamagedPictureIsInvalid(t *testing.T) {
	file := asPNG(t, photograph(40, 40))
	clear(file[100:140])
	if _, err := DecodePicture(file, badge, DefaultLayout(badge)); !errors.Is(err, fault.Invalid) {
		t.Error(err)
	}
}
