package it8951

import (
	"errors"
	"image"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/codec/registers"
	"epdfs/device/internal/bus"
	"epdfs/device/internal/it8951/itsim"
	"epdfs/device/internal/protocol"
	"epdfs/panels"
)

const fullTakes, partialTakes = 900 * time.Millisecond, 260 * time.Millisecond

// A rigging is what differs from a sound board with small glass.
type rigging struct {
	size, reported image.Point
	mirrored       bool
	options        itsim.Options
}

// A tap is the wires to a board, with a way to meddle.
type tap struct {
	*itsim.Board
	after func(out, in []byte) error // each transfer
	deaf  bool                       // HRDY is held low
	noted time.Duration              // by NoteRefresh
}

func (t *tap) NoteRefresh(atMost time.Duration) { t.noted = atMost }

func (t *tap) LeftCharged() bool { return false }

func (t *tap) Write(_ bus.Level, data []byte) error { return t.Exchange(data, nil) }

func (t *tap) Exchange(out, in []byte) error {
	if err := t.Board.Exchange(out, in); err != nil || t.after == nil {
		return err
	}
	return t.after(out, in)
}

func (t *tap) Busy() bus.Level { return t.Board.Busy() && bus.Level(!t.deaf) }

type fixture struct {
	testing.TB
	*Driver
	board  *tap
	vcom   registers.Millivolts
	shown  *frames.Frame
	random *rand.Rand
}

func newFixture(t testing.TB, r rigging) *fixture {
	if r.size == (image.Point{}) {
		r.size = image.Pt(200, 51)
	}
	if r.reported == (image.Point{}) {
		r.reported = r.size
	}
	model := &panels.Model{
		Name: "mine", Glass: frames.Geometry{Width: r.size.X, Height: r.size.Y}, Greys: 16, Mirrored: r.mirrored,
		Controller: &panels.Controller{Family: panels.IT8951, VCOMSpan: registers.VCOMSpan{Weakest: -200, Strongest: -5000}},
	}
	board := &tap{Board: itsim.New(itsim.Module{Size: r.reported, Mirrored: r.mirrored, Full: fullTakes, Partial: partialTakes}, r.options)}
	link := &protocol.Link{Bus: board, BusyWhen: BusyWhen, BusyPin: "GPIO24", Deadline: func(usual time.Duration) time.Duration { return 2*usual + time.Second }}
	t.Cleanup(func() {
		if complaints := board.Report().Complaints; complaints != nil {
			t.Errorf("the board complains: %q\n%s", complaints, board.Trace())
		}
	})
	return &fixture{TB: t, Driver: New(link, model, &protocol.Shadow{}), board: board, vcom: -1480, random: rand.New(rand.NewPCG(1, 2))}
}

// onBoard runs a test on a fake clock.
func onBoard(t *testing.T, r rigging, test func(*fixture)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) { test(newFixture(t, r)) })
}

func (f *fixture) setup(mode panels.Mode) protocol.Setup {
	return protocol.Setup{Mode: mode, VCOM: f.vcom, Takes: map[panels.Mode]time.Duration{panels.Full: fullTakes, panels.Partial: partialTakes}[mode]}
}

// painted returns the shown frame, or a white one, with areas filled at random from some inks.
func (f *fixture) painted(palette []inks.Ink, areas ...image.Rectangle) *frames.Frame {
	g := f.model.Frames()
	canvas := frames.NewCanvas(g, frames.Rotate0)
	if f.shown != nil {
		canvas = frames.Unpack(f.shown, frames.Rotate0)
	}
	for _, area := range areas {
		for i := range area.Dx() * area.Dy() {
			canvas.SetColorIndex(area.Min.X+i%area.Dx(), area.Min.Y+i/area.Dx(), uint8(palette[f.random.IntN(len(palette))]))
		}
	}
	return frames.Pack(canvas, g, frames.Layout{})
}

var sixteen, onlyBlack, onlyGrey = inks.Greys(16).Palette().Inks(), []inks.Ink{inks.Black}, []inks.Ink{inks.Grey(7)}

func (f *fixture) noise() *frames.Frame { return f.painted(sixteen, f.model.Glass.Bounds()) }

// show refreshes, checks the glass, and returns the refreshes that it took and the bytes of pixels.
func (f *fixture) show(setup protocol.Setup, next *frames.Frame) (ran []itsim.Refresh, loaded int) {
	f.Helper()
	before := f.board.Report()
	f.Refresh(setup, f.shown, next)
	f.succeeded()
	if wrong := frames.Pack(f.board.Glass(), next.Geometry(), frames.Layout{}).Differences(next); wrong != 0 {
		f.Fatalf("%d pixels of the glass are wrong\n%s", wrong, f.board.Trace())
	}
	f.shown = next
	after := f.board.Report()
	return after.Latest[len(after.Latest)-(after.Refreshes-before.Refreshes):], after.PixelBytes - before.PixelBytes
}

// showsWith is show, for a test of which waveforms run, and at what VCOM.
func (f *fixture) showsWith(setup protocol.Setup, next *frames.Frame, want ...itsim.Mode) {
	f.Helper()
	ran, _ := f.show(setup, next)
	if !slices.EqualFunc(ran, want, func(r itsim.Refresh, mode itsim.Mode) bool { return r.Mode == mode && int(r.VCOM) == -int(f.vcom) }) {
		f.Errorf("ran %v; want %v at %v V", ran, want, f.vcom)
	}
}

func (f *fixture) succeeded() {
	f.Helper()
	if err := f.wire.Err(); err != nil {
		f.Fatalf("%v\n%s", err, f.board.Trace())
	}
}

func (f *fixture) failedWith(kind error, phrases ...string) {
	f.Helper()
	err := f.wire.Err()
	if !errors.Is(err, kind) {
		f.Fatalf("got %v; want %q", err, kind)
	}
	for _, phrase := range phrases {
		if !strings.Contains(err.Error(), phrase) {
			f.Errorf("%q does not say %q", err, phrase)
		}
	}
}

// recovers does what follows a failure, and expects the next refresh to start afresh.
func (f *fixture) recovers() {
	f.Helper()
	if f.held.Awake || f.KnowsOldFrame(protocol.Setup{}) {
		f.Error("the driver trusts the controller after a failure")
	}
	f.Abort()
	f.Sleep()
	f.succeeded()
	f.showsWith(f.setup(panels.Full), f.noise(), itsim.INIT, itsim.GC16)
}
