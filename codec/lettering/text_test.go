package lettering

import (
	"fmt"
	"image"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/go-fonts/dejavu/dejavumathtexgyre"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
)

var textGlass = frames.Geometry{Width: 122, Height: 250}

func rendered(text string, g frames.Geometry, l frames.Layout) *frames.Frame {
	frame, _ := Render(text, g, l)
	return frame
}

func renderUpright(text string, font frames.FontHeight, align frames.Align) *frames.Frame {
	return rendered(text, textGlass, frames.Layout{Rotate: frames.Rotate90, Font: font, Align: align})
}

// inkBounds is the smallest rectangle around everything that is not white.
func inkBounds(canvas *image.Paletted) image.Rectangle {
	return boundsOf(canvas, func(ink inks.Ink) bool { return ink != inks.White })
}

func boundsOf(canvas *image.Paletted, counts func(inks.Ink) bool) (bounds image.Rectangle) {
	for y := canvas.Rect.Min.Y; y < canvas.Rect.Max.Y; y++ {
		for x := canvas.Rect.Min.X; x < canvas.Rect.Max.X; x++ {
			if counts(inks.Ink(canvas.ColorIndexAt(x, y))) {
				bounds = bounds.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return bounds
}

func logLines(from, to int) string {
	var log strings.Builder
	for n := from; n <= to; n++ {
		fmt.Fprintf(&log, "12:00:00 unit %d started\n", n)
	}
	return log.String()
}

func TestTextsThatLookAlike(t *testing.T) {
	const plain = "Köln    21.5 °C\nBonn    19 °C"
	for name, text := range map[string]string{
		"a final newline":      plain + "\n",
		"blank lines after it": plain + "\n \n\n\t\n",
		"overstriking":         strings.ReplaceAll(plain, "B", "B\bB\b_"),
		"CRLF":                 strings.ReplaceAll(plain+"\n", "\n", "\r\n"),
		"CR":                   strings.ReplaceAll(plain, "\n", "\r"),
		"tabs":                 strings.ReplaceAll(plain, "    ", "\t"),
		"trailing blanks":      plain + " \t",
		"a byte-order mark":    "\ufeff" + plain,
		"decomposed accents":   strings.ReplaceAll(plain, "ö", "o\u0308"),
		"colours":              "\x1b[1;32m" + plain + "\n\x1b[0m",
		"a redrawn screen":     "old\n\x1b[H\x1b[2J" + strings.ReplaceAll(plain, "19", "20") + "\x1b[2;9H19",
		"half an escape":       plain + "\x1b[3",
	} {
		for align := range alignments {
			if n := renderUpright(text, frames.FontAuto, align).Differences(renderUpright(plain, frames.FontAuto, align)); n != 0 {
				t.Errorf("%s, aligned %s: %d pixels differ", name, align, n)
			}
		}
	}
}

func TestTextAlignment(t *testing.T) {
	for align, want := range map[frames.Align]image.Rectangle{
		frames.AlignLeft:   image.Rect(2, 4, 15, 13),
		frames.AlignCenter: image.Rect(118, 56, 131, 65),
		frames.AlignAuto:   image.Rect(118, 56, 131, 65),
		frames.AlignRight:  image.Rect(234, 56, 247, 65),
	} {
		if got := inkBounds(frames.Unpack(renderUpright("HH", 13, align), frames.Rotate90)); got != want {
			t.Errorf("%s: ink in %v, want %v", align, got, want)
		}
	}
}

func TestTextFillsTheCanvas(t *testing.T) {
	if got := inkBounds(frames.Unpack(renderUpright("12:34", frames.FontAuto, frames.AlignCenter), frames.Rotate90)); got.Dx() < 225 || got.Dx() > 246 {
		t.Errorf("ink in %v, want nearly the width of 250", got)
	}
}

func TestTextScrolls(t *testing.T) {
	for font, rows := range map[frames.FontHeight]int{frames.FontAuto: 9, MinFont: 11, 16: 7} {
		long := renderUpright(logLines(1, 500), font, frames.AlignLeft)
		if long.Differences(renderUpright(logLines(501-rows, 500), font, frames.AlignLeft)) != 0 {
			t.Errorf("font %d: does not show the last %d lines", font, rows)
		}
	}
}

func TestTextIsInverted(t *testing.T) {
	if rendered(" \n", textGlass, frames.Layout{Invert: true}).Differences(frames.Solid(textGlass, inks.Black)) != 0 {
		t.Error("blank text, inverted, is not black")
	}
}

func TestGreysSmoothLettersAlone(t *testing.T) {
	g := frames.Geometry{Width: 250, Height: 122, Palette: inks.Greys(16).Palette()}
	for _, greys := range []inks.Greys{2, 4, 16} {
		l := frames.Layout{Greys: greys}
		if got := inksIn(rendered("Smooth 42", g, l)); got != greys.Palette() {
			t.Errorf("greys %d: letters are in %v", greys, got)
		}
		if got := inksIn(rendered("╭─╳▀▄\n╰▒█▞⣿", g, l)); got != inks.BlackWhite {
			t.Errorf("greys %d: boxes and blocks are in %v", greys, got)
		}
	}
}

func inksIn(f *frames.Frame) (p inks.Palette) {
	for _, ink := range frames.Unpack(f, frames.Rotate0).Pix {
		p |= inks.Of(inks.Ink(ink))
	}
	return p
}

func TestCodeIsBlackOnWhiteWhenInverted(t *testing.T) {
	const corner = "█▀▀▀▀▀█\n█ ███ █\n█ ▀▀▀ █\n▀▀▀▀▀▀▀"
	g := frames.Geometry{Width: 33, Height: 36} // 3 pixels a module, with the quiet zone
	plain, inverted := rendered(corner, g, frames.Layout{}), rendered(corner, g, frames.Layout{Invert: true})
	if got := inkBounds(frames.Unpack(plain, frames.Rotate0)); got != image.Rect(6, 6, 27, 27) || plain.Differences(inverted) != 0 {
		t.Errorf("the code is in %v, and %d pixels differ when inverted", got, plain.Differences(inverted))
	}
}

func TestTextFromSeveralGoroutines(t *testing.T) {
	onlyFont(t, dejavumathtexgyre.TTF)
	const text = "race بب 𝔄 語"
	var writers sync.WaitGroup
	for font := frames.FontHeight(30); font < 34; font++ {
		writers.Go(func() {
			if renderUpright(text, font, frames.AlignCenter).Differences(renderUpright(text, font, frames.AlignCenter)) != 0 {
				t.Errorf("font %d: two renderings differ", font)
			}
		})
	}
	writers.Wait()
}

func FuzzRenderText(f *testing.F) {
	f.Add("21.5 °C, Köln\n", uint8(250), uint8(122), uint16(0), uint8(0))
	f.Add("a\tb\r\n\x1b[1m☀漢\xff", uint8(3), uint8(9), uint16(MaxFont), uint8(1))
	f.Add("א(1) بِب\u200d  x\n╭▀\x1b[7;33m a\u00ad\b👨\u200d👩", uint8(60), uint8(40), uint16(0), uint8(3))
	f.Add("a", uint8(0), uint8(0), uint16(0), uint8(3))
	f.Fuzz(func(t *testing.T, text string, width, height uint8, font uint16, align uint8) {
		g := frames.Geometry{Width: int(width) + 1, Height: int(height) + 1}
		aligns := []frames.Align{frames.AlignLeft, frames.AlignCenter, frames.AlignRight, frames.AlignAuto}
		l := frames.Layout{Font: frames.FontHeight(font), Align: aligns[align%4], Face: []string{"", "DejaVu Serif"}[align/4%2]}
		frame := rendered(text, g, l)
		setsRegion := regexp.MustCompile(`\x1b\[[0-9:;]*r`).MatchString(text) // in which a bare line feed may keep its column
		if !setsRegion && frame.Differences(rendered(strings.ReplaceAll(text, "\n", "\r\n"), g, l)) != 0 {
			t.Error("CRLF gives another picture")
		}
	})
}
