package stage

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/png"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"epdfs/codec/fault"
	"epdfs/codec/frames"
	"epdfs/codec/inks"
)

func TestAppendingKeepsTheLastWholeLines(t *testing.T) {
	for text, want := range map[string]string{"a\nb\n": "a\nb\n", "ab\ncd\nef\n": "cd\nef\n", "a\nbcde\nf\n": "f\n", "aäöüß\n": "üß\n"} {
		if got := lastLines(text, 6); got != want {
			t.Errorf("%q keeps %q; want %q", text, got, want)
		}
	}
}

var glass = frames.Geometry{Width: 6, Height: 10, Palette: inks.Of(inks.Red, inks.Yellow) | inks.Greys(4).Palette()}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func placeAt(w *Layer, text string) error {
	area, err := ParseArea(text)
	if err == nil {
		_, err = w.Place(area)
	}
	return err
}

func window(t *testing.T, s *Stage, area string, ink inks.Ink) *Layer {
	t.Helper()
	w, err := s.OpenWindow()
	must(t, err)
	must(t, placeAt(w, area))
	must(t, w.Fill(ink, frames.Layout{}))
	return w
}

// sketch has the first letter of each pixel's ink, and a dot for white.
func sketch(s *Stage, r frames.Rotation) string {
	canvas := frames.Unpack(s.View().Frame(), r)
	var rows []string
	for row := range slices.Chunk(canvas.Pix, canvas.Stride) {
		var letters []byte
		for _, ink := range row {
			letters = append(letters, inks.Ink(ink).String()[0])
		}
		rows = append(rows, strings.ReplaceAll(string(letters), "w", "."))
	}
	return strings.Join(rows, " ")
}

func shows(t *testing.T, s *Stage, r frames.Rotation, want string) {
	t.Helper()
	if got := sketch(s, r); !strings.HasPrefix(got, want) || strings.Trim(got[len(want):], ". ") != "" {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestWindowsLieNewestOnTop(t *testing.T) {
	s := New(glass, frames.Rotate90)
	red, yellow := window(t, s, "0 0 3 2", inks.Red), window(t, s, "2 1 3 1", inks.Yellow)
	_, err := s.OpenWindow() // shows nothing yet
	must(t, err)
	shows(t, s, frames.Rotate90, "rrr....... rryyy")
	must(t, red.Raise())
	shows(t, s, frames.Rotate90, "rrr....... rrryy")
	must(t, s.Patch(inks.PlaneBW, 9, []byte{0x1f})) // the canvas's first column, beneath
	shows(t, s, frames.Rotate90, "rrr....... rrryy..... b")
	if !red.Remove() || red.Remove() || !errors.Is(red.Fill(inks.Black, frames.Layout{}), fault.Gone) {
		t.Error("it was not removed once and for all")
	}
	shows(t, s, frames.Rotate90, "b......... b.yyy..... b")
	must(t, placeAt(yellow, "20% 1 30% 1")) // the same pixels
	shows(t, s, frames.Rotate90, "b......... b.yyy..... b")
	must(t, placeAt(yellow, "3 1 3 1"))
	shows(t, s, frames.Rotate90, "b......... b......... b")
}

func TestAWindowIsNotMarkedByThoseOverIt(t *testing.T) {
	s := New(glass, frames.Rotate0)
	window(t, s, "0 0 100% 1", inks.Red)
	top := window(t, s, "1 0 2 1", inks.Yellow)
	shows(t, s, frames.Rotate0, "ryyrrr")
	top.Remove()
	shows(t, s, frames.Rotate0, "rrrrrr")
}

func TestAWindowIsPartOfTheCanvasHoweverThatIsTurned(t *testing.T) {
	for _, r := range []frames.Rotation{frames.Rotate0, frames.Rotate90, frames.Rotate180, frames.Rotate270} {
		for _, flipped := range []bool{false, true} {
			l := frames.Layout{Rotate: r, Mirror: flipped, Invert: flipped}
			whole := frames.NewCanvas(glass, r)
			part := image.Rect(1, 2, 5, 5)
			for i := range part.Dx() * part.Dy() {
				whole.SetColorIndex(part.Min.X+i%part.Dx(), part.Min.Y+i/part.Dx(), uint8(i*i%7%2))
			}
			var file bytes.Buffer
			must(t, png.Encode(&file, whole.SubImage(part)))

			s := New(glass, r)
			must(t, s.Background().Fill(map[bool]inks.Ink{true: inks.Black}[flipped], l))
			must(t, window(t, s, "1 2 4 3", inks.Red).Picture(file.Bytes(), l))
			if s.View().Frame().Differences(frames.Pack(whole, glass, l)) != 0 {
				t.Errorf("rotate %d, mirrored and inverted %v: %s", r, flipped, sketch(s, r))
			}
		}
	}
}

func TestTurningKeepsWhatStillFits(t *testing.T) {
	s := New(glass, frames.Rotate90)
	windows := map[*Layer]string{
		window(t, s, "1 0 2 1", inks.Red):         "1 0 2 1",
		window(t, s, "50% 50% 50% 50%", inks.Red): "50% 50% 50% 50%",
		window(t, s, "4 1 5 50%", inks.Yellow):    "4 1 2 50%",
		window(t, s, "8 0 2 2", inks.Yellow):      "5 0 1 2",
	}
	before := sketch(s, frames.Rotate90)
	s.Turn(frames.Rotate270)
	shows(t, s, frames.Rotate270, before)
	s.Turn(frames.Rotate0)
	shows(t, s, frames.Rotate0, ".rr")
	for w, want := range windows {
		if got := w.Area().String(); got != want || placeAt(w, got) != nil {
			t.Errorf("the area is %s; want %s", got, want)
		}
	}
}

func TestAreasThatAreRefusedChangeNothing(t *testing.T) {
	s := New(glass, frames.Rotate90)
	w := window(t, s, "0 0 2 1", inks.Red)
	for text, want := range map[string]error{
		"0 0 0 0": fault.OutOfRange, "0 0 1% 50%": fault.OutOfRange, "9 0 2 1": fault.OutOfRange, "-1 0 2 1": fault.OutOfRange,
		"5 5 -2 -2": fault.OutOfRange, "0 0 110% 1": fault.OutOfRange, "0 0 99999999999999999999 1": fault.OutOfRange,
		"left": fault.Invalid, "0 0 1.5 1": fault.Invalid, "0 0 1 1 1": fault.Invalid, "0 0 1": fault.Incomplete,
	} {
		if err := placeAt(w, text); !errors.Is(err, want) {
			t.Errorf("%s gives %v; want %v", text, err, want)
		}
	}
	shows(t, s, frames.Rotate90, "rr")
}

func TestPercentagesTile(t *testing.T) {
	s := New(glass, frames.Rotate90)
	for start, ink := range map[string]inks.Ink{"0": inks.Red, "33.3%": inks.Yellow, "66,6%": inks.Black} {
		window(t, s, start+" 0 33.3% 1", ink)
	}
	shows(t, s, frames.Rotate90, "rrryyyybbb")
}

func TestTheNumberOfWindowsIsLimited(t *testing.T) {
	s := New(glass, frames.Rotate0)
	var last *Layer
	for range maxWindows {
		last = window(t, s, "0 0 1 1", inks.Red)
	}
	if _, err := s.OpenWindow(); !errors.Is(err, fault.NoSpace) {
		t.Errorf("one more gives %v", err)
	}
	last.Remove()
	window(t, s, "0 0 1 1", inks.Red)
}

func TestWritersThatRaceLoseNothing(t *testing.T) {
	s := New(frames.Geometry{Width: 64, Height: 40}, frames.Rotate0)
	w := window(t, s, "0 0 9 9", inks.White)
	var group sync.WaitGroup
	for i := range 8 {
		group.Go(func() { _ = s.Background().Append("", "x", frames.Layout{}) })
		group.Go(func() { _ = placeAt(w, fmt.Sprint("0 0 9 ", 10+i)) })
		group.Go(func() { _, _ = w.Text("y", frames.Layout{}) })
	}
	group.Wait()
	content, _ := w.Content()
	if got := s.View().Background.Text(); got != "xxxxxxxx" || content.Frame().Geometry().Bounds() != content.place.area {
		t.Errorf("the text is %q, and the window at %v holds %v", got, content.place.area, content.Frame().Geometry())
	}
}

func TestARefreshWaitsForTheRestOfAWindowsText(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := New(glass, frames.Rotate0)
		w := window(t, s, "0 0 6 6", inks.White)
		write := func(text string) { _, _ = w.Text(text, frames.Layout{}) }
		done := w.Hold()
		write("one")
		time.AfterFunc(linePause/2, func() { write("one two"); done() })
		if s.FinishedView() != s.View() || w.content.Text() != "one two" {
			t.Errorf("it shows %q, or less", w.content.Text())
		}
		w.Hold() // by a program that keeps the file open
		write("three")
		if began := time.Now(); s.FinishedView() != s.View() || time.Since(began) != linePause {
			t.Errorf("it waits %v", time.Since(began))
		}
	})
}

func TestOnlyABlankStageHasNoDate(t *testing.T) {
	s := New(glass, frames.Rotate0)
	for _, ink := range []inks.Ink{inks.Grey(5), inks.White} {
		if must(t, s.Background().Fill(ink, frames.Layout{})); s.View().Background.Written.IsZero() != (ink == inks.White) {
			t.Errorf("%v dates from %v", ink, s.View().Background.Written)
		}
	}
	if err := s.Background().Fill(inks.Blue, frames.Layout{}); !errors.Is(err, fault.Unsupported) {
		t.Errorf("blue gives %v", err)
	}
}

func TestAPatchThatIsOvertakenStartsAgain(t *testing.T) {
	s, overtaken := New(glass, frames.Rotate0), false
	must(t, s.Background().draw(frames.Layout{}, true, func(before *Content, _ frames.Layout) (*frames.Frame, error) {
		if !overtaken {
			overtaken = true
			must(t, s.Patch(inks.PlaneBW, 0, []byte{0x7f}))
		}
		return before.Frame().Patched(inks.PlaneBW, 1, []byte{0xbf}), nil
	}))
	shows(t, s, frames.Rotate0, "b..... .b")
}

func TestAWriterTakesBackOnlyItsOwnText(t *testing.T) {
	y := New(glass, frames.Rotate0).Background()
	write := func(text string) *Content { made, _ := y.Text(text, frames.Layout{}); return made }
	first, mine, others := write("first"), write("mine"), write("another's")
	if y.Revert(mine, first); y.content != others {
		t.Errorf("it holds %q", y.content.Text())
	}
	if y.Revert(others, first); y.content != first {
		t.Errorf("it still holds %q", y.content.Text())
	}
}
