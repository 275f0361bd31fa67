package device

import (
	"errors"
	"testing"
	"testing/synctest"
	"time"

	"epdfs/codec/fault"
	"epdfs/device/internal/sim"
	"epdfs/panels"
)

// pass lets time go by, and the worker finish what fell due.
func pass(d time.Duration) {
	time.Sleep(d)
	synctest.Wait()
}

func TestAnUnusedPanelIsNeverTouched(t *testing.T) {
	withPanel(t, "2in13_v4,read=on", func(f *fixture) {
		f.scribble()
		f.statusIs("state", "asleep")
		pass(100 * time.Hour)
		if report := f.far.Report(); report.Powered || report.Transfers > 0 {
			f.t.Errorf("%+v", report)
		}
	})
}

func TestHighVoltageGoesOffWhateverAutosleepSays(t *testing.T) {
	for _, name := range []string{"2in9", "1in54_v2", "7in5_v2"} {
		withPanel(t, name+",autosleep=off", func(f *fixture) {
			f.shows(Auto, panels.Full)
			f.nudge()
			f.shows(Auto, panels.Partial)
			for range 4 { // nor does other work put it off
				pass(time.Second)
				f.must(f.Wake(f.t.Context()))
			}
			if report := f.far.Report(); report.AnalogOn || report.Asleep {
				f.t.Errorf("%+v", report)
			}
			f.nudge()
			f.shows(Auto, panels.Partial)
		})
	}
}

func TestAutosleep(t *testing.T) {
	withPanel(t, "1in54_v2", func(f *fixture) {
		f.shows(Auto, panels.Full)
		pass(4999 * time.Millisecond)
		f.statusIs("state", "idle")
		pass(time.Millisecond)
		if f.statusIs("state", "asleep"); !f.far.Report().Asleep {
			f.t.Error("the controller is awake")
		}
	})
}

func TestMaintenanceShowsTheShownFrameUntilParked(t *testing.T) {
	withPanel(t, "1in54_v2", func(f *fixture) {
		f.scribble()
		f.shows(Auto, panels.Full)
		pass(23 * time.Hour)
		f.nudge()
		f.shows(Auto, panels.Partial) // which does not put it off
		shown := f.Shown()
		f.scribble()
		pass(time.Hour + time.Minute)
		f.refreshesAre(3)
		f.glassIs(shown)
		f.statusIs("last", "full")

		f.must(f.Park(f.t.Context()))
		pass(100 * time.Hour)
		f.refreshesAre(4)
		f.glassIs(f.blank)
		f.statusIs("state", "asleep")
		f.statusIs("dirty", "yes")
	})
}

func TestMaintenanceBacksOffAndComesBack(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		failures := make(chan error, 100)
		f := newFixture(t, "2in9", rigging{options: Options{Failed: func(err error) { failures <- err }}})
		f.shows(Auto, panels.Full)
		f.far.SetFault(sim.Unplugged, true)
		if pass(24*time.Hour + 75*time.Minute); len(failures) != 4 {
			t.Errorf("%d attempts in 75 minutes; want 4, after 0, 10, 20 and 40", len(failures))
		}
		f.far.SetFault(sim.Unplugged, false)
		pass(10 * time.Minute)
		f.statusIs("refreshes", "2")
	})
}

func TestCleanEndsWithTheShownFrame(t *testing.T) {
	for name, want := range map[string]int{"2in9": 4, "2in13b_v4": 5} {
		withPanel(t, name, func(f *fixture) {
			f.scribble()
			f.shows(Auto, panels.Full)
			shown := f.Shown()
			f.scribble()
			f.must(f.Clean(f.t.Context()))
			f.refreshesAre(want)
			f.glassIs(shown)
		})
	}
}

func TestOutOfRange(t *testing.T) {
	withPanel(t, "1in54_v2,read=on", func(f *fixture) {
		f.shows(Auto, panels.Full)
		f.far.SetAmbient(-5)
		f.nudge()
		f.shows(Auto, panels.Full)
		f.statusIs("warning", "-5.0 °C is outside the 1in54_v2's range, 0.0 to 50.0 °C")

		f.must(f.Set("outofrange", "refuse"))
		f.nudge()
		if err := f.Refresh(f.t.Context(), Auto); !errors.Is(err, fault.OutOfRange) {
			f.t.Errorf("got %v", err)
		}
		f.refreshesAre(2)
		f.far.SetAmbient(20)
		f.shows(Auto, panels.Partial)
		f.statusIs("warning", "")
	})
}
