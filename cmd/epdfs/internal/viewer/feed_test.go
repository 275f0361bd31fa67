package viewer

import (
	"cmp"
	"context"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/codec/lettering"
	"epdfs/fs"
)

// A watcher is a client whose connection has no buffer: the feed's write blocks
// until the test takes the event.
type watcher struct {
	*httptest.ResponseRecorder
	events chan string
	gone   <-chan struct{}
	leave  context.CancelFunc
}

func watch(t *testing.T, f *feed) *watcher { return watchAt(t, f, "/events") }

func watchAt(t *testing.T, f *feed, target string) *watcher {
	ctx, leave := context.WithCancel(context.Background())
	w := &watcher{httptest.NewRecorder(), make(chan string), ctx.Done(), leave}
	go f.ServeHTTP(w, httptest.NewRequestWithContext(ctx, http.MethodGet, target, nil))
	t.Cleanup(func() {
		leave()
		settle()
	})
	synctest.Wait()
	return w
}

// settle lets an hour pass on the clock of a synctest bubble.
func settle() { time.Sleep(time.Hour) }

func (w *watcher) SetWriteDeadline(time.Time) error { return nil }

func (w *watcher) Write(p []byte) (int, error) {
	select {
	case w.events <- string(p):
		return len(p), nil
	case <-w.gone:
		return 0, context.Canceled
	}
}

func (w *watcher) next(t *testing.T) (panels []panel) {
	t.Helper()
	check(t, json.Unmarshal([]byte(strings.TrimPrefix(<-w.events, "data: ")), &panels))
	return panels
}

func (u dataURL) decode(t *testing.T) image.Image {
	t.Helper()
	data, err := base64.StdEncoding.DecodeString(strings.TrimPrefix(string(u), "data:image/png;base64,"))
	check(t, err)
	return decodePNG(t, data)
}

// describeUpdate gives the size of a picture, the ink of its first pixel, and its position if it has one.
func describeUpdate(t *testing.T, url dataURL, at *position) string {
	if url == "" {
		return ""
	}
	picture := url.decode(t)
	text := fmt.Sprint(picture.Bounds().Size(), " ", inkOf(picture.At(0, 0)))
	if at != nil {
		text += fmt.Sprint(" at ", *at)
	}
	return text
}

// withPatch returns an upright frame with a black rectangle on it.
func withPatch(f *frames.Frame, r frames.Rotation, patch image.Rectangle) *frames.Frame {
	canvas := frames.Unpack(f, r)
	draw.Draw(canvas, patch, image.Black, image.Point{}, draw.Src)
	return frames.Pack(canvas, f.Geometry(), frames.Layout{Rotate: r})
}

func TestEventsCarryOnlyWhatIsNew(t *testing.T) {
	g := frames.Geometry{Width: 12, Height: 25}
	black, white := frames.Solid(g, inks.Black), frames.Solid(g, inks.White)
	patched, dull := withPatch(white, 90, image.Rect(3, 4, 20, 9)), inks.Looks{}.With(inks.White, color.RGBA{0xc0, 0xc0, 0xc0, 0xff})
	synctest.Test(t, func(t *testing.T) {
		source := newSource()
		f := newFeed(source)
		wholes, parts := watch(t, f), watchAt(t, f, "/events?parts")
		wholes.next(t)
		parts.next(t)
		for _, step := range []struct {
			name        string
			view        fs.View
			whole, part string // the shown picture and the staged one
		}{
			{"attached", fs.View{Name: "a", Shown: white, Staged: black}, "(12,25) white|(12,25) black", ""},
			{"failed", fs.View{Name: "a", Error: "x\n\ny", Shown: white, Staged: black}, "|", ""},
			{"drawn again", fs.View{Name: "a", Status: "s", Shown: white, Staged: frames.Solid(g, inks.Black)}, "|", ""},
			{"turned", fs.View{Name: "a", Shown: white, Staged: white, Rotate: 90}, "(25,12) white|(25,12) white", ""},
			{"staged", fs.View{Name: "a", Shown: white, Staged: patched, Rotate: 90}, "|(25,12) white", "|(17,5) black at [3 4]"},
			{"refreshed", fs.View{Name: "a", Shown: patched, Staged: patched, Rotate: 90}, "(25,12) white|", "(17,5) black at [3 4]|"},
			{"recoloured", fs.View{Name: "a", Shown: patched, Staged: patched, Rotate: 90, Looks: dull}, "(25,12) white|(25,12) white", ""},
			{"replaced", fs.View{Name: "b", Shown: patched, Staged: patched, Rotate: 90, Looks: dull}, "(25,12) white|(25,12) white", ""},
		} {
			source.set(step.view)
			for w, want := range map[*watcher]string{wholes: step.whole, parts: cmp.Or(step.part, step.whole)} {
				p := w.next(t)[0]
				got := describeUpdate(t, p.Shown, p.ShownAt) + "|" + describeUpdate(t, p.Staged, p.StagedAt)
				if got != want || p.Name != step.view.Name || p.Status != step.view.Status || p.Error != step.view.Error {
					t.Errorf("%s: got %q and %v, want %q", step.name, got, p.summary, want)
				}
			}
		}
	})
}

func TestIdleFeedDoesNothing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		source := newSource()
		watch(t, newFeed(source)).next(t)
		settle()
		source.mu.Lock()
		defer source.mu.Unlock()
		if source.asked != 1 {
			t.Errorf("the source was asked %d times, want once", source.asked)
		}
	})
}

func TestBurstsMergeAndSlowClientsSkip(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		view := newView("2in13", smallGlass)
		source := newSource(view)
		f := newFeed(source)
		stalled, prompt := watch(t, f), watch(t, f)
		prompt.next(t)
		for n := range 50 {
			view.Error = strconv.Itoa(n)
			source.set(view)
			time.Sleep(time.Millisecond)
		}
		if got := prompt.next(t)[0].Error; got != "49" {
			t.Errorf("after a burst comes state %s, want the last", got)
		}
		stalled.next(t)
		if got := stalled.next(t)[0].Error; got != "49" {
			t.Errorf("after a stall comes state %s, want the last", got)
		}
	})
}

func TestStreamsAreLimited(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		f := newFeed(newSource())
		first := watch(t, f)
		for range maxStreams - 1 {
			watch(t, f)
		}
		if status := watch(t, f).Code; status != http.StatusServiceUnavailable {
			t.Errorf("a stream too many gets %d", status)
		}
		first.leave()
		settle()
		if status := watch(t, f).Code; status != http.StatusOK {
			t.Errorf("after one has left, a stream gets %d", status)
		}
	})
}

func TestOldUpdatesAreForgotten(t *testing.T) {
	f := newFeed(nil)
	for range 3 {
		f.describe([]fs.View{newView("2in13", smallGlass)}, nil, true)
	}
	if len(f.updates.updates) != 2 {
		t.Errorf("%d updates are kept, want 2", len(f.updates.updates))
	}
}

func TestPicturesHaveTheInksRealColours(t *testing.T) {
	three := frames.Geometry{Width: 2, Height: 2, Palette: inks.BlackWhiteRed}
	four := frames.Geometry{Width: 2, Height: 2, Palette: inks.Of(inks.Red, inks.Yellow)}
	for want, c := range map[color.RGBA]struct {
		glass frames.Geometry
		looks inks.Looks
	}{
		{0xff, 0, 0, 0xff}:       {three, inks.Looks{}},
		{0xb2, 0x13, 0x18, 0xff}: {four, inks.Looks{}},
		{0x62, 0, 0, 0xff}:       {three, inks.Looks{}.With(inks.Red, color.RGBA{R: 0x62})},
	} {
		red := frames.Solid(c.glass, inks.Red)
		panels, _ := newFeed(nil).describe([]fs.View{{Shown: red, Staged: red, Looks: c.looks}}, nil, false)
		got := panels[0]
		if look := got.Shown.decode(t).At(0, 0); look != want || got.Lifelike == (want.R == 0xff) {
			t.Errorf("red is %v, and lifelike: %v; want %v", look, got.Lifelike, want)
		}
	}
}

// BenchmarkEvent reports the bytes of a first event and of one in which a clock has changed, on the largest glass.
func BenchmarkEvent(b *testing.B) {
	g := frames.Geometry{Width: 1872, Height: 1404, Palette: inks.Greys(16).Palette()}
	views := func(time string) []fs.View {
		layout := frames.Layout{Greys: 16}
		clock, _ := lettering.Render(time, frames.Geometry{Width: 600, Height: 200, Palette: g.Palette}, layout)
		frame := frames.Overlaid(lettering.TestCard(g, layout, "10in3"), []frames.Inset{{Frame: clock}})
		return []fs.View{{Shown: frame, Staged: frame}}
	}
	now := views("12:35")
	for name, sent := range map[string][]fs.View{"first": nil, "clock": views("12:34")} {
		b.Run(name, func(b *testing.B) {
			var panels []panel
			for b.Loop() {
				panels, _ = newFeed(nil).describe(now, sent, true)
			}
			b.ReportMetric(float64(len(panels[0].Shown)), "B/picture")
		})
	}
}
