package it8951

import (
	"fmt"
	"image"
	"slices"
	"testing"
	"time"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/device/internal/it8951/itsim"
	"epdfs/panels"
)

func square(x, y, side int) image.Rectangle { return image.Rect(x, y, x+side, y+side) }

func TestPicturesArriveWithAnyBufsiz(t *testing.T) {
	for i, bufsiz := range []int{6, 7, 33, 128, 4095, 4096, 65536, 1 << 20} {
		t.Run(fmt.Sprint(bufsiz), func(t *testing.T) {
			onBoard(t, rigging{mirrored: i%2 == 1, options: itsim.Options{MaxTransfer: bufsiz}}, func(f *fixture) {
				f.showsWith(f.setup(panels.Full), f.noise(), itsim.INIT, itsim.GC16)
				f.showsWith(f.setup(panels.Partial), f.painted(sixteen, square(5, 7, 13)), itsim.GL16)
				if id, _ := f.Identity(); id.String() != "200x51 pixels, firmware simulated, waveforms SIM16" {
					f.Errorf("the controller is %v", id)
				}
			})
		})
	}
}

func TestINITRunsOnlyWhereTheGlassIsUnknownOrFlushed(t *testing.T) {
	onBoard(t, rigging{}, func(f *fixture) {
		full, flush := f.setup(panels.Full), f.setup(panels.Full)
		flush.FlushFirst = true
		f.showsWith(f.setup(panels.Partial), f.noise(), itsim.INIT, itsim.GC16)
		f.showsWith(full, f.noise(), itsim.GC16)
		f.Sleep()
		f.showsWith(full, f.noise(), itsim.GC16)
		f.showsWith(flush, f.shown, itsim.INIT, itsim.GC16)
		f.shown = nil
		f.showsWith(full, f.noise(), itsim.INIT, itsim.GC16)
		if resets := f.board.Report().Resets; resets != 1 {
			f.Errorf("%d resets; want the first alone", resets)
		}
		f.Initialise(full)
		if f.KnowsOldFrame(full) {
			f.Error("the controller is taken to know the glass after a reset")
		}
		f.showsWith(full, f.noise(), itsim.INIT, itsim.GC16)
	})
}

func TestEachWindowGetsTheWaveformThatItsPixelsNeed(t *testing.T) {
	onBoard(t, rigging{size: image.Pt(400, 60)}, func(f *fixture) {
		f.show(f.setup(panels.Full), f.painted(onlyGrey, square(0, 0, 40)))
		shown := f.shown
		f.shown = f.painted(onlyBlack, square(9, 3, 2)) // among greys that stay
		next := f.painted(onlyGrey, square(399, 59, 1))
		f.shown = shown
		ran, loaded := f.show(f.setup(panels.Partial), next)
		want := []itsim.Refresh{
			{Mode: itsim.DU, Area: image.Rect(8, 3, 12, 5), VCOM: 1480}, {Mode: itsim.GL16, Area: image.Rect(396, 59, 400, 60), VCOM: 1480},
		}
		if !slices.Equal(ran, want) || loaded != 6 {
			f.Errorf("ran %v after %d bytes; want %v after 6", ran, loaded, want)
		}
		f.showsWith(f.setup(panels.Partial), f.shown)
	})
}

func TestNeighboursAreLoadedApartAndDrivenTogether(t *testing.T) {
	onBoard(t, rigging{}, func(f *fixture) {
		f.show(f.setup(panels.Full), f.painted(nil))
		digits := []image.Rectangle{square(0, 0, 8), square(100, 0, 8)}
		if ran, loaded := f.show(f.setup(panels.Partial), f.painted(onlyBlack, digits...)); len(ran) != 1 || loaded != 2*8*8/2 {
			f.Errorf("awake, ran %v after %d bytes", ran, loaded)
		}
		f.Sleep()
		if ran, loaded := f.show(f.setup(panels.Partial), f.painted(onlyGrey, digits...)); len(ran) != 1 || loaded != 108*8/2 {
			f.Errorf("after a sleep, ran %v after %d bytes", ran, loaded)
		}
	})
}

func TestAnyChangesReachTheGlass(t *testing.T) {
	for _, mirrored := range []bool{false, true} {
		onBoard(t, rigging{size: image.Pt(600, 301), mirrored: mirrored}, func(f *fixture) {
			f.show(f.setup(panels.Full), f.noise())
			for round := range 12 {
				areas := make([]image.Rectangle, 1+f.random.IntN(10))
				for i := range areas {
					areas[i] = square(f.random.IntN(610)-10, f.random.IntN(310)-10, 1+f.random.IntN(30))
				}
				[]func(){f.SyncBanks, f.Discharge, f.Sleep}[round/4]()
				f.show(f.setup(panels.Partial), f.painted(sixteen[:2+round%2], areas...))
			}
		})
	}
}

func TestScatteredChangesMakeFewWindowsThatCoverThem(t *testing.T) {
	f := newFixture(t, rigging{size: image.Pt(1000, 700)})
	var dots []image.Rectangle
	for i := range 12 * 9 {
		dots = append(dots, square(i%4*300+i/4%3*50, i/12%3*300+i/36*45, 1))
	}
	all := changes(frames.Solid(f.model.Frames(), inks.White), f.painted(onlyBlack, dots...))
	for _, limit := range []int{mostLoaded, mostDriven} {
		few := all.atMost(limit, loadGap)
		if len(all) <= limit || len(few) > limit {
			t.Errorf("%d windows became %d; want at most %d", len(all), len(few), limit)
		}
		for _, dot := range dots {
			if dot.In(f.model.Glass.Bounds()) && !slices.ContainsFunc(few, func(w window) bool { return dot.In(w.Rectangle) }) {
				t.Errorf("%v is in none of %v", dot, few)
			}
		}
	}
}

func TestRestAndWaking(t *testing.T) {
	onBoard(t, rigging{}, func(f *fixture) {
		refresh := func() { f.show(f.setup(panels.Partial), f.painted(sixteen, square(0, 0, 9))) }
		wake := func() { f.Wake(f.setup(panels.Full)) }
		for i, step := range []struct {
			do      func()
			state   itsim.State
			charged bool
		}{
			{wake, itsim.Running, false}, {refresh, itsim.Running, true}, {f.Discharge, itsim.Standby, false},
			{refresh, itsim.Running, true}, {f.Discharge, itsim.Standby, false}, {f.Sleep, itsim.Asleep, false},
			{wake, itsim.Running, false}, {refresh, itsim.Running, true}, {f.Sleep, itsim.Asleep, false},
		} {
			step.do()
			f.succeeded()
			if r := f.board.Report(); r.State != step.state || r.Resets != 1 || f.held.Awake != (r.State != itsim.Asleep) || f.held.Charged != step.charged {
				f.Errorf("step %d: %s after %d resets, recorded as %+v; want %s", i, r.State, r.Resets, *f.held, step.state)
			}
		}
	})
}

func TestARefreshReturnsSoonAfterTheGlassIsDone(t *testing.T) {
	onBoard(t, rigging{}, func(f *fixture) {
		f.show(f.setup(panels.Full), f.noise())
		began := time.Now()
		f.show(f.setup(panels.Partial), f.noise())
		if late := time.Since(began) - partialTakes; late < 0 || late > 2*pollEvery {
			f.Errorf("it returned %v after", late)
		}
	})
}

// BenchmarkHostTime measures the driver's share of a refresh of the largest
// glass, with that of the simulator, whose delays are too short to count.
func BenchmarkHostTime(b *testing.B) {
	for mode, area := range map[panels.Mode]image.Rectangle{panels.Full: square(0, 0, 1872), panels.Partial: square(900, 700, 100)} {
		b.Run(string(mode), func(b *testing.B) {
			f := newFixture(b, rigging{size: image.Pt(1872, 1404), mirrored: true, options: itsim.Options{Speed: 1e6}})
			pictures := [2]*frames.Frame{f.painted(sixteen, area), f.painted(sixteen, area)}
			f.show(f.setup(panels.Full), pictures[0])
			before := f.board.Report()
			for i := 0; b.Loop(); i++ {
				f.Refresh(f.setup(mode), pictures[i%2], pictures[1-i%2])
			}
			f.succeeded()
			b.ReportMetric(float64(f.board.Report().WireBytes-before.WireBytes)/float64(b.N), "wire-B/op")
		})
	}
}
