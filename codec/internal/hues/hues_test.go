package hues

import (
	"image/color"
	"math"
	"testing"

	"epdfs/codec/inks"
)

func TestColoursGoByTheNameOfAnInk(t *testing.T) {
	six := inks.Of(inks.Red, inks.Yellow, inks.Blue, inks.Green)
	for name, c := range map[string]struct {
		colour  color.RGBA
		palette inks.Palette
		want    inks.Ink
	}{
		"cyan":               {color.RGBA{0, 255, 255, 255}, six, inks.Blue},
		"magenta":            {color.RGBA{255, 0, 255, 255}, six, inks.Red},
		"purple":             {color.RGBA{142, 36, 170, 255}, six, inks.Blue},
		"amber":              {color.RGBA{255, 193, 7, 255}, six, inks.Yellow},
		"orange":             {color.RGBA{251, 140, 0, 255}, six | inks.Of(inks.Orange), inks.Orange},
		"olive":              {color.RGBA{128, 128, 0, 255}, inks.Of(inks.Yellow), inks.Black},
		"green on red glass": {color.RGBA{0, 160, 0, 255}, inks.BlackWhiteRed, inks.Black},
		"a tint":             {color.RGBA{179, 229, 252, 255}, six, inks.White},
		"a grey":             {color.RGBA{160, 160, 170, 255}, six | inks.Greys(4).Palette(), inks.Grey(10)},
	} {
		if got := Nearest(c.colour, c.palette); got != c.want {
			t.Errorf("%s is %v, want %v", name, got, c.want)
		}
	}
}

func TestYellowCannotBeReadOnWhite(t *testing.T) {
	palette := inks.Of(inks.Red, inks.Yellow)
	if got := StandingOut(inks.White, Legible, palette, inks.Looks{}); got != inks.BlackWhiteRed {
		t.Errorf("%v stand out", got)
	}
}

func TestLinearIsTheCurveOfSRGB(t *testing.T) {
	for sample := 11; sample <= 0xff; sample++ {
		if got, want := Linear(uint8(sample)), math.Pow((float64(sample)/0xff+0.055)/1.055, 2.4); math.Abs(got-want) > 1e-12 {
			t.Fatalf("%d gives %v, want %v", sample, got, want)
		}
	}
}
