package device

import (
	"errors"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"epdfs/codec/fault"
	"epdfs/device/internal/bus"
	"epdfs/device/internal/sim"
	"epdfs/panels"
)

// traced returns the lines of the simulator's trace that match a pattern.
func (f *fixture) traced(pattern string) []string {
	return regexp.MustCompile("(?m)^(?:"+pattern+").*").FindAllString(string(f.far.Trace()), -1)
}

func TestThePowerDownIsAProvenOne(t *testing.T) {
	for name, want := range map[string]string{"2in13": "c3", "2in9": "c3", "2in13_v2": "c3", "2in13_v4": "83", "1in54_v2": "83", "4in2_v2": "83", "4in26": "83"} {
		withPanel(t, name, func(f *fixture) {
			f.shows(Auto, panels.Full)
			f.nudge()
			f.shows(Auto, panels.Partial)
			pass(3 * time.Second)
			if steps := f.traced("22 "); !strings.HasSuffix(steps[len(steps)-1], want) || f.far.Report().AnalogOn {
				f.t.Errorf("got %q; want %s at the end", steps, want)
			}
		})
	}
}

func TestTheStrongBoosterComesAfterThePowerUp(t *testing.T) {
	const powerUp, usual, strong = "04 power on", "06 booster soft start: 17 17 28 17", "06 booster soft start: 27 27 18 17"
	for _, name := range []string{"7in5_v2", "7in5b_v2"} {
		withPanel(t, name, func(f *fixture) {
			for _, mode := range []panels.Mode{panels.Full, panels.Fast, panels.Fast} {
				f.shows(mode, mode)
			}
			if got, want := f.traced("04 |06 "), []string{usual, powerUp, powerUp, strong, usual, powerUp, strong}; !slices.Equal(got, want) {
				f.t.Errorf("got %q; want %q", got, want)
			}
		})
	}
}

// A stopwatch measures from the last transfer to each fall of PWR.
type stopwatch struct {
	bus.Bus
	wired bool
	last  time.Time
	rests []time.Duration
}

func (s *stopwatch) HasPower() bool { return s.wired }

func (s *stopwatch) Write(dc bus.Level, data []byte) error {
	s.last = time.Now()
	return s.Bus.Write(dc, data)
}

func (s *stopwatch) SetPower(level bus.Level) error {
	if level == bus.Low {
		s.rests = append(s.rests, time.Since(s.last))
	}
	return s.Bus.SetPower(level)
}

func TestPWRFallsOnlyAfterARest(t *testing.T) {
	for _, c := range []struct {
		wired              bool
		asleep, rest, wait time.Duration
	}{
		{true, 0, 2 * time.Second, 2 * time.Second},
		{true, 1500 * time.Millisecond, 2 * time.Second, 500 * time.Millisecond},
		{true, time.Minute, time.Minute, 0},
		{false, 0, 0, 0},
	} {
		synctest.Test(t, func(t *testing.T) {
			wires := &stopwatch{wired: c.wired}
			f := newFixture(t, "2in13_v4", rigging{wrap: func(b bus.Bus) bus.Bus { wires.Bus = b; return wires }})
			f.shows(Auto, panels.Full)
			f.must(f.Sleep(t.Context()))
			time.Sleep(c.asleep)
			began := time.Now()
			f.must(f.Close())
			if !slices.Equal(wires.rests, []time.Duration{c.rest}) || time.Since(began) != c.wait {
				t.Errorf("%+v: rests of %v, and a wait of %v", c, wires.rests, time.Since(began))
			}
		})
	}
}

func TestAFailureKeepsTheRestAndDelaysNobody(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		wires := &stopwatch{wired: true}
		f := newFixture(t, "2in13_v4", rigging{wrap: func(b bus.Bus) bus.Bus { wires.Bus = b; return wires }})
		f.far.SetFault(sim.Unplugged, true)
		began := time.Now()
		if err := f.Refresh(t.Context(), Auto); !errors.Is(err, fault.Hardware) || time.Since(began) > 2*f.model.Programs[panels.Full].Takes+2500*time.Millisecond {
			t.Errorf("got %v after %v", err, time.Since(began))
		}
		f.statusIs("state", "failed")
		pass(3 * time.Second)
		if !slices.Equal(wires.rests, []time.Duration{2 * time.Second}) {
			t.Errorf("rests of %v", wires.rests)
		}
		f.statusIs("state", "failed")
	})
}

// Where PWR is not wired, it would otherwise stay awake for good.
func TestACloseLetsAFailedControllerSleepOnceTheFaultHasGone(t *testing.T) {
	withRigging(t, "2in13_v4", rigging{rows: 8}, func(f *fixture) {
		f.far.SetFault(sim.BusError, true)
		if err := f.Refresh(f.t.Context(), Auto); !errors.Is(err, fault.Hardware) || f.traced("# deep sleep") != nil {
			f.t.Fatalf("got %v after\n%s", err, f.far.Trace())
		}
		f.far.SetFault(sim.BusError, false)
		if f.must(f.Close()); f.traced("# deep sleep") == nil {
			f.t.Errorf("it never slept:\n%s", f.far.Trace())
		}
	})
}
