package device

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"testing"
	"testing/synctest"
	"time"

	"epdfs/device/internal/bus"
	"epdfs/device/internal/sim"
	"epdfs/panels"
)

func TestEveryModeOfEveryModel(t *testing.T) {
	for _, model := range panels.All() {
		if model.Sequenced() || model.Controller.Family == panels.IT8951 { // their drivers try each
			continue
		}
		for wiring, rows := range map[string]int{"": 0, ",wire=3": 48, ",read=on": 48} {
			withRigging(t, model.Name+wiring, rigging{rows: rows}, func(f *fixture) {
				f.scribble()
				f.shows(panels.Partial, panels.Full)
				for _, mode := range append(model.Modes(), panels.Full) {
					if mode == panels.Grey { // the picture chooses it
						continue
					}
					f.scribble()
					f.shows(mode, mode)
					f.holdsTheRegistersOf(mode)
				}
			})
		}
	}
}

func (f *fixture) holdsTheRegistersOf(mode panels.Mode) {
	f.t.Helper()
	for _, r := range f.model.Registers(mode) {
		if got := f.far.Report().Last.Registers[byte(r.Op)]; !bytes.Equal(got, r.Data) {
			f.t.Errorf("%s: register %v is %x; want %x", mode, r.Op, got, r.Data)
		}
	}
}

func TestOnlyChangedWindowsAreSent(t *testing.T) {
	for _, name := range []string{"2in13", "2in9", "1in54_v2", "4in26", "7in5_v2", "2in13b_v4", "7in5b_v2"} {
		withPanel(t, name, func(f *fixture) {
			var before int
			for range 3 {
				synctest.Wait()
				before = f.far.Report().RAMBytes
				f.scribbleAt(0, 2)
				f.scribbleAt(f.model.Glass.PlaneSize()-2, 2)
				f.must(f.Refresh(f.t.Context(), Auto))
			}
			synctest.Wait()
			f.glassIs(f.Staged().Frame())
			if sent := f.far.Report().RAMBytes - before; sent > 12 {
				f.t.Errorf("%d bytes for two corners", sent)
			}
			f.must(f.Refresh(f.t.Context(), Auto))
			f.refreshesAre(3)
		})
	}
}

func TestFirstRefreshAfterSleep(t *testing.T) {
	for name, want := range map[string]panels.Mode{"2in13": panels.Full, "2in9": panels.Full, "1in54_v2": panels.Partial, "7in5_v2": panels.Partial} {
		withPanel(t, name, func(f *fixture) {
			f.shows(Auto, panels.Full)
			time.Sleep(time.Minute)
			f.statusIs("state", "asleep")
			f.nudge()
			f.shows(Auto, want)
		})
	}
}

func TestTheGlassAlwaysEqualsTheFrame(t *testing.T) {
	for _, name := range []string{"2in13", "2in9,wire=3", "1in54_v2", "2in13_v2,read=on", "2in13_v4,read=on", "2in66", "2in9b_v4", "7in5_v2"} {
		for _, banks := range []sim.Banks{sim.Swap, sim.Copy, sim.Keep} {
			for _, keepRAM := range []bool{false, true} {
				t.Run(fmt.Sprint(name, banks, keepRAM), func(t *testing.T) {
					synctest.Test(t, func(t *testing.T) {
						f := newFixture(t, name, rigging{sim: sim.Options{Banks: banks, KeepRAM: keepRAM}, rows: 12})
						f.random = rand.New(rand.NewPCG(uint64(banks), uint64(len(t.Name()))))
						randomWalk(f, 30)
					})
				})
			}
		}
	}
}

func randomWalk(f *fixture, refreshes int) {
	ctx := f.t.Context()
	pick := func(words ...string) string { return words[f.random.IntN(len(words))] }
	steps := []func(){
		f.nudge, f.nudge, f.nudge, f.nudge, f.nudge, f.nudge, f.scribble,
		func() { f.must(f.Sleep(ctx)) },
		func() { f.must(f.Wake(ctx)) },
		func() { f.must(f.Reset(ctx)) },
		func() { f.must(f.Queue(Auto)) },
		func() { f.must(f.SetVCOM(pick("-1.5", "default"))) },
		func() { f.must(f.SetTemperature(pick("15", "-5", "auto", "auto"))) },
		func() { f.must(f.Set("border", pick("black", "default", "default"))) },
		func() { f.SampleTemperature(ctx) },
		func() { time.Sleep(time.Duration(f.random.IntN(7)) * time.Second) },
	}
	for range refreshes {
		for range f.random.IntN(4) {
			steps[f.random.IntN(len(steps))]()
		}
		f.must(f.Refresh(ctx, panels.Mode(pick("", "", "", "", "partial", "fast", "full"))))
		f.glassIs(f.Staged().Frame())
	}
}

func TestTheSecondTryOfAFastRefreshIsFull(t *testing.T) {
	wires := &failingBus{}
	withRigging(t, "2in13_v4", rigging{rows: 64, wrap: func(b bus.Bus) bus.Bus { wires.Panel = b.(*sim.Panel); return wires }}, func(f *fixture) {
		f.shows(Auto, panels.Full)
		pass(time.Second)
		f.nudge()
		wires.spare, wires.fail = 0, 1
		f.shows(panels.Fast, panels.Full)
	})
}
