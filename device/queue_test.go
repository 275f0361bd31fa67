package device

import (
	"errors"
	"fmt"
	"io"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"epdfs/codec/fault"
	"epdfs/device/internal/sim"
	"epdfs/panels"
)

func TestQueuedRefreshesMergeAndShowTheirSnapshot(t *testing.T) {
	withPanel(t, "2in13_v4", func(f *fixture) {
		f.must(f.Queue(Auto))
		f.statusIs("state", "refreshing")
		pass(time.Second)
		for _, mode := range []panels.Mode{Auto, panels.Fast, panels.Partial} {
			f.nudge()
			f.must(f.Queue(mode))
		}
		asked := f.Staged().Frame()
		f.scribble()
		f.must(f.Wait(f.t.Context()))
		f.refreshesAre(2)
		f.glassIs(asked)
		f.statusIs("last", "fast")
		f.statusIs("dirty", "yes")
	})
}

func TestEarlyRefreshesWaitForTheInterval(t *testing.T) {
	withPanel(t, "1in54_v2,interval=3m", func(f *fixture) {
		f.shows(Auto, panels.Full)
		for range 17 {
			f.nudge()
			f.must(f.Queue(Auto))
			pass(10 * time.Second)
		}
		f.must(f.Wake(f.t.Context())) // other work does not wait behind it
		f.must(f.Sleep(f.t.Context()))
		f.refreshesAre(1)
		f.statusIs("state", "asleep")
		f.statusIs("queued", "yes")
		pass(11 * time.Second)
		f.refreshesAre(2)
		f.glassIs(f.Staged().Frame())
	})
}

func TestWaitCarriesTheErrorOnce(t *testing.T) {
	withPanel(t, "2in9", func(f *fixture) {
		f.far.SetFault(sim.Stuck, true)
		f.must(f.Queue(Auto))
		pass(time.Hour)
		if err := f.Wait(f.t.Context()); !errors.Is(err, fault.TimedOut) {
			f.t.Errorf("got %v", err)
		}
		f.must(f.Wait(f.t.Context()))
	})
}

func TestCloseFinishesWhatWasAskedFor(t *testing.T) {
	withPanel(t, "2in13b_v4", func(f *fixture) {
		f.must(f.Queue(Auto))
		pass(time.Second)
		f.scribble()
		f.must(f.Queue(Auto))
		f.must(f.Close())
		f.glassIs(f.Staged().Frame())
		if err := f.Queue(Auto); !errors.Is(err, fault.Gone) {
			f.t.Errorf("after Close: %v", err)
		}
	})
}

func TestEveryFollowerGetsEveryChange(t *testing.T) {
	withPanel(t, "2in9", func(f *fixture) {
		followers := []*Follower{f.Follow(), f.Follow()}
		f.shows(Auto, panels.Full)
		f.shows(Auto, panels.Full) // nothing to do, and nothing to tell
		f.far.SetFault(sim.BusError, true)
		_ = f.Refresh(f.t.Context(), panels.Full)
		f.far.SetFault(sim.BusError, false)
		f.shows(Auto, panels.Full)
		f.must(f.Close())
		for _, follower := range followers {
			got, _ := follower.Next(f.t.Context())
			if want := "[refreshing idle refreshing failed refreshing idle asleep]"; fmt.Sprintf("%v", got) != want {
				f.t.Errorf("got %v; want %s", got, want)
			}
			if _, err := follower.Next(f.t.Context()); !errors.Is(err, io.EOF) {
				f.t.Errorf("at the end: %v", err)
			}
		}
	})
}

func TestAQueuedFullRefreshStaysFull(t *testing.T) {
	withRigging(t, "2in13_v4", rigging{rows: 64}, func(f *fixture) {
		for _, modes := range [][]panels.Mode{{panels.Full, panels.Fast}, {panels.Fast, panels.Full}} {
			f.must(f.Queue(panels.Full))
			pass(time.Millisecond) // so that it has begun, and the others wait
			f.must(errors.Join(f.Queue(modes[0]), f.Queue(modes[1]), f.Wait(f.t.Context())))
			f.statusIs("last", "full")
		}
		f.refreshesAre(4)
	})
}

func TestCallersWaitForAWindowsTextSideBySide(t *testing.T) {
	withRigging(t, "2in13_v4", rigging{rows: 64}, func(f *fixture) {
		w := f.window("log", "0 0 40 40", "")
		defer w.Hold()()
		var writer, callers sync.WaitGroup
		writer.Go(func() {
			for range 20 {
				_ = w.AppendText("", "x") // the window stays open
				time.Sleep(50 * time.Millisecond)
			}
		})
		synctest.Wait()
		began := time.Now()
		for range 4 {
			callers.Go(func() { _ = f.Queue(Auto) }) // Wait has the errors
		}
		if callers.Wait(); time.Since(began).Round(100*time.Millisecond) != 500*time.Millisecond {
			f.t.Errorf("four callers wait %v", time.Since(began))
		}
		writer.Wait()
		f.must(f.Wait(f.t.Context()))
	})
}

func TestACallerThatIsOvertakenDoesNotBringBackItsPicture(t *testing.T) {
	withRigging(t, "2in13_v4", rigging{rows: 64}, func(f *fixture) {
		slow := f.stage.View()
		f.scribble()
		f.shows(Auto, panels.Full)
		await, err := f.enqueue(slow, Auto, false)
		f.must(err)
		f.must(await(f.t.Context()))
		f.glassIs(f.Staged().Frame())
	})
}
