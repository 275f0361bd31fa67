package controller

import (
	"math/rand/v2"
	"regexp"
	"testing"
	"testing/synctest"
	"time"

	"epdfs/codec/frames"
	"epdfs/device/internal/bus"
	"epdfs/device/internal/protocol"
	"epdfs/device/internal/sim"
	"epdfs/panels"
)

// A fixture is a controller that follows a panel file, with the simulator on its wires.
type fixture struct {
	*Controller
	*testing.T
	far    *sim.Panel
	wires  *narrowBus
	shown  *frames.Frame
	random *rand.Rand
	// departs says that the host is to stray from the file, so that complaints are due.
	departs bool
}

// A narrowBus has a limit on its transfers, and may fail one of them.
type narrowBus struct {
	*sim.Panel
	limit       int
	failIn      int // transfers; 0 is never
	held        bus.Chips
	unwired     bus.Chips
	polled      bool // edges go unseen
	latePowerUp bool // BUSY is late for that command alone
	heldIdle    bool // a select was held during a wait
}

func (b *narrowBus) MaxTransfer() int   { return b.limit }
func (b *narrowBus) Selects() bus.Chips { return b.Panel.Selects() &^ b.unwired }

func (b *narrowBus) Select(chips bus.Chips) error {
	b.held = chips
	return b.Panel.Select(chips)
}

func (b *narrowBus) AwaitEdge(seen bus.Edges, timeout time.Duration) bus.Edges {
	b.heldIdle = b.heldIdle || b.held != 0
	edges := b.Panel.AwaitEdge(seen, timeout)
	if b.polled {
		time.Sleep(timeout)
		return 0
	}
	return edges
}

func (b *narrowBus) Write(dc bus.Level, data []byte) error {
	if b.latePowerUp && dc == bus.Low {
		b.SetFault(sim.LateBusy, data[0] == 0x04)
	}
	if b.failIn--; b.failIn == 0 {
		b.SetFault(sim.BusError, true)
		defer b.SetFault(sim.BusError, false)
	}
	return b.Panel.Write(dc, data[:min(len(data), b.limit)])
}

func deadline(usual time.Duration) time.Duration { return 4*usual + 3*time.Second }

func sequenced() (names []string) {
	for _, m := range panels.All() {
		if m.Sequenced() {
			names = append(names, m.Name)
		}
	}
	return names
}

// withPanel runs a test on the fake clock. The glass keeps its width, on which
// the layout of planes depends, but only a few rows.
func withPanel(t *testing.T, name string, nineBit bool, test func(f *fixture)) {
	t.Run(name, func(t *testing.T) {
		whole, err := panels.Find(name)
		if err != nil {
			t.Fatal(err)
		}
		model := *whole
		model.Glass.Height = 5
		synctest.Test(t, func(t *testing.T) {
			far, err := sim.NewScripted(&model, sim.Options{NineBit: nineBit})
			if err != nil {
				t.Fatal(err)
			}
			f := &fixture{T: t, far: far, wires: &narrowBus{Panel: far, limit: 1024}, random: rand.New(rand.NewPCG(1, 2))}
			f.Controller = New(&model, Wires{Bus: f.wires, NineBit: nineBit, BusyPin: "GPIO24", Deadline: deadline})
			test(f)
			f.must(f.Close())
			r := far.Report()
			if r.Powered || r.AnalogOn || r.Complaints != nil && !f.departs || f.wires.heldIdle {
				t.Errorf("at the end: %+v; a select held in a wait: %v", r, f.wires.heldIdle)
			}
		})
	})
}

func (f *fixture) must(err error) {
	f.Helper()
	if err != nil {
		f.Fatalf("%v\n%s", err, f.far.Trace())
	}
}

func (f *fixture) setup(mode panels.Mode) protocol.Setup {
	return protocol.Setup{Mode: mode, Takes: f.model.Programs[mode].Takes, Stock: f.model.Registers(mode)}
}

// refresh sends random inks, which are greys too in that mode.
func (f *fixture) refresh(setup protocol.Setup) error {
	g, list := f.model.Frames(), f.model.Glass.Palette.Inks()
	if setup.Mode == panels.Grey {
		list = g.Palette.Inks()
	}
	canvas := frames.NewCanvas(g, frames.Rotate0)
	for i := range canvas.Pix {
		canvas.Pix[i] = uint8(list[f.random.IntN(len(list))])
	}
	shown := f.shown
	f.shown = frames.Pack(canvas, g, frames.Layout{})
	f.must(f.ResetIfDisturbed())
	return f.Refresh(setup, shown, f.shown, setup.Mode == panels.Full)
}

func (f *fixture) isShown() bool {
	return frames.Pack(f.far.Glass(), f.model.Frames(), frames.Layout{}).Differences(f.shown) == 0
}

func (f *fixture) shows(setup protocol.Setup) {
	f.Helper()
	f.must(f.refresh(setup))
	r := f.far.Report()
	if !f.isShown() || string(r.Last.Kind) != string(setup.Mode) {
		f.Fatalf("a %s refresh ran for a %s one, and left the right picture: %v\n%s", r.Last.Kind, setup.Mode, f.isShown(), f.far.Trace())
	}
	if charged := f.Condition().Charged; r.AnalogOn != charged || charged && setup.Mode != panels.Partial {
		f.Fatalf("after a %s refresh the high voltage is on: %v, and is taken to be: %v", setup.Mode, r.AnalogOn, charged)
	}
}

// wantTrace looks for a pattern in which ; stands for the end of a line.
func (f *fixture) wantTrace(pattern string) {
	f.Helper()
	trace := regexp.MustCompile(`(?m) (command|refresh|plane):?`).ReplaceAll(f.far.Trace(), nil)
	if !regexp.MustCompile(pattern).Match(regexp.MustCompile(`\n`).ReplaceAll(trace, []byte(";"))) {
		f.Errorf("no %q in:\n%s", pattern, trace)
	}
}
