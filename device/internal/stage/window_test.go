package stage

import (
	"bytes"
	"errors"
	"image"
	"image/png"
	"runtime"
	"strings"
	"testing"

	"epdfs/codec/fault"
	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/codec/lettering"
)

func TestCommasSeparateLengths(t *testing.T) {
	for text, want := range map[string]string{
		"1,2,30,40": "1 2 30 40", "1, 2, 30, 40": "1 2 30 40", "1 , 2 , 30 , 40": "1 2 30 40", "1,2 30,40": "1 2 30 40",
		"50%,0,50%,25%": "50% 0 50% 25%", "0,0,33.3%,9px": "0 0 33.3% 9", "0 0 33,3% 9": "0 0 33.3% 9", "0, 0, 33,3%, 9": "0 0 33.3% 9",
		"0 0 33,3%": "", "1,2,3": "", "1,2,3,4,5": "", "1,,3,4": "",
	} {
		if area, err := ParseArea(text); (err != nil) != (want == "") || err == nil && area.String() != want {
			t.Errorf("%q gives %v, %v; want %q", text, area, err, want)
		}
	}
}

// redDot is a picture of that size, clear but for its second pixel.
func redDot(t *testing.T, width, height int) []byte {
	picture := image.NewNRGBA(image.Rect(0, 0, width, height))
	picture.Set(1, 0, inks.Red.Nominal())
	var file bytes.Buffer
	must(t, png.Encode(&file, picture))
	return file.Bytes()
}

func TestWhatLiesBeneathShowsThroughATransparentWindow(t *testing.T) {
	s, l := New(glass, frames.Rotate90), frames.Layout{Fit: frames.FitCenter}
	beneath, top := window(t, s, "0 0 5 1", inks.Yellow), window(t, s, "0 0 5 1", inks.Black)
	must(t, top.Picture(redDot(t, 3, 1), l))
	shows(t, s, frames.Rotate90, "..r")
	l.Transparent = true
	must(t, top.Picture(redDot(t, 3, 1), l))
	shows(t, s, frames.Rotate90, "yyryy")
	must(t, beneath.Fill(inks.Black, frames.Layout{}))
	shows(t, s, frames.Rotate90, "bbrbb")
	s.Turn(frames.Rotate180)
	shows(t, s, frames.Rotate180, "bbrbb")
	must(t, top.Erase(l))
	shows(t, s, frames.Rotate180, "bbbbb")
}

func TestTheMemoryOfWindowsIsLimited(t *testing.T) {
	s := New(glass, frames.Rotate0)
	large, next := window(t, s, "0 0 1 1", inks.Black), window(t, s, "1 0 3 1", inks.Yellow)
	large.content.source.pictureSize = maxWindowBytes - 1
	if err := next.Picture(redDot(t, 3, 1), frames.Layout{}); !errors.Is(err, fault.NoSpace) || !strings.Contains(err.Error(), "32 MiB") {
		t.Errorf("a picture over the limit gives %v", err)
	}
	shows(t, s, frames.Rotate0, "byyy")
	must(t, s.Background().Picture(redDot(t, 6, 10), frames.Layout{}))
	must(t, large.Erase(frames.Layout{}))
	must(t, next.Picture(redDot(t, 3, 1), frames.Layout{}))
	shows(t, s, frames.Rotate0, "..r")
}

func TestAWindowLetsGoOfItsFrameWhenHidden(t *testing.T) {
	s := New(glass, frames.Rotate0)
	w := window(t, s, "0 0 3 1", inks.White)
	must(t, w.Picture(redDot(t, 3, 1), frames.Layout{}))
	shows(t, s, frames.Rotate0, ".r")
	cover := window(t, s, "0 0 4 1", inks.Black)
	shows(t, s, frames.Rotate0, "bbbb")
	if runtime.GC(); w.content.source.drawn.Value() != nil {
		t.Error("it is still held at a byte a pixel")
	}
	cover.Remove()
	shows(t, s, frames.Rotate0, ".r")
}

// Work that grows with the text, be it copying or drawing, shows as memory allocated.
func TestALineCostsTheSameHoweverLongTheText(t *testing.T) {
	const line, lines = "a line of a log that has no end\n", 6000
	y := New(glass, frames.Rotate0).Background()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	for range lines {
		must(t, y.Append("", line, frames.Layout{}))
	}
	runtime.ReadMemStats(&after)
	if each := (after.TotalAlloc - before.TotalAlloc) / lines; each > 4096 {
		t.Errorf("a line takes %d bytes", each)
	}
	if got := y.content.Text(); got != strings.Repeat(line, lettering.MaxText/len(line)) || y.log.text.Len() > 2*lettering.MaxText {
		t.Errorf("it shows %d bytes, and keeps %d", len(got), y.log.text.Len())
	}
	if must(t, y.Erase(frames.Layout{})); y.log.text.Cap() > 0 {
		t.Error("it keeps the text that it no longer shows")
	}
}
