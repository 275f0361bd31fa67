package device

import (
	"errors"
	"fmt"
	"image"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"epdfs/codec/fault"
	"epdfs/codec/frames"
	"epdfs/device/internal/it8951/itsim"
	"epdfs/device/internal/sim"
	"epdfs/panels"
)

// withIT8951 runs a test of a panel whose board has glass of a size, on the fake clock.
func withIT8951(t *testing.T, text string, size image.Point, test func(f *fixture, board *itsim.Board)) {
	synctest.Test(t, func(t *testing.T) {
		spec, err := ParseSpec(text, false)
		if err != nil {
			t.Fatal(err)
		}
		board := itsim.New(itsim.Module{Size: size, Full: time.Second, Partial: time.Second / 4}, itsim.Options{Pull: spec.wiring.BusyPull})
		f := &fixture{Panel: start(spec, Options{}, board), t: t}
		defer func() {
			f.must(f.Close())
			if r := board.Report(); r.Complaints != nil || r.State != itsim.Asleep {
				t.Errorf("at the end: %+v", r)
			}
		}()
		test(f, board)
	})
}

func TestIT8951IsCaredFor(t *testing.T) {
	withIT8951(t, "it8951_6in0,vcom=-1.48,fullevery=2", image.Pt(800, 600), func(f *fixture, board *itsim.Board) {
		ctx, changes := f.t.Context(), 0
		change := func() error {
			changes++
			f.must(f.Patch(0, int64(changes), []byte{0x0f}))
			return f.Refresh(ctx, Auto)
		}
		after := func(first func()) func() error { return func() error { first(); return change() } }
		for _, step := range []struct {
			name string
			do   func() error
			want string
		}{
			{"the first refresh", change, "INIT GC16"},
			{"after autosleep", after(func() { time.Sleep(time.Minute); f.statusIs("state", "asleep") }), "DU"},
			{"after wake", after(func() { f.must(f.Sleep(ctx)); f.must(f.Wake(ctx)) }), "DU"},
			{"fullevery", change, "GC16"},
			{"after a reset", after(func() { f.must(f.Reset(ctx)) }), "INIT GC16"},
			{"after a dip in the supply", after(func() { board.SetFault(sim.Unplugged, true); board.SetFault(sim.Unplugged, false) }), "INIT GC16"},
			{"clean", func() error { return f.Clean(ctx) }, "INIT GC16 GC16 GC16"},
		} {
			before := len(board.Report().Latest)
			f.must(step.do())
			var ran []string
			for _, r := range board.Report().Latest[before:] {
				ran = append(ran, string(r.Mode))
			}
			wrong := frames.Pack(board.Glass(), f.model.Frames(), frames.Layout{}).Differences(f.Staged().Frame())
			if strings.Join(ran, " ") != step.want || wrong != 0 {
				f.t.Errorf("%s: ran %v, and %d pixels are wrong; want %s", step.name, ran, wrong, step.want)
			}
		}
		time.Sleep(3 * time.Second)
		if state := board.Report().State; state != itsim.Standby {
			f.t.Errorf("3 s after a refresh the state is %s", state)
		}
	})
}

func TestIT8951OfAnotherSizeNamesItsModels(t *testing.T) {
	withIT8951(t, "it8951_6in0,vcom=-1.48", image.Pt(1872, 1404), func(f *fixture, board *itsim.Board) {
		err := f.Refresh(f.t.Context(), panels.Full)
		named := func(model string) bool { return strings.Contains(fmt.Sprint(err), model) }
		if r := board.Report(); !errors.Is(err, fault.Unsupported) || !named("it8951_7in8") || !named("it8951_10in3") || r.Refreshes > 0 || r.State != itsim.Asleep {
			f.t.Errorf("got %v, and %+v", err, r)
		}
	})
}
