package device

import (
	"errors"
	"os"
	"strings"
	"testing"
	"time"

	"epdfs/codec/fault"
	"epdfs/codec/inks"
	"epdfs/device/internal/it8951/itsim"
	"epdfs/device/internal/sim"
	"epdfs/panels"
)

// kindsOfPanel has a model of each driver and family, and of each way to power up and down.
var kindsOfPanel = strings.Fields("2in9 2in13_v4 7in5_v2 2in9d 7in3e 4in2g 5in65f 1in54b 3in52 13in3e 13in3k gdey037t03 gdey0266t90")

// eachKind runs a test on them. The fixture fails it if
// the simulator complains, as it does of a command or a reset during a refresh.
func eachKind(t *testing.T, keys string, test func(f *fixture)) {
	for _, name := range kindsOfPanel {
		withRigging(t, name+keys, rigging{rows: 8}, test)
	}
}

// inEachMode stages a change for each of the model's modes, starting and ending with the full one.
func (f *fixture) inEachMode(refresh func(panels.Mode)) {
	for _, mode := range append(f.model.Modes(), panels.Partial, panels.Full) {
		if !f.model.Has(mode) {
			continue
		}
		if mode == panels.Grey {
			f.must(f.Set("greys", "4"))
			f.must(f.Clear(inks.Grey(5)))
		} else {
			f.must(f.Clear(inks.White))
			f.nudge()
		}
		refresh(mode)
	}
}

// livesThroughAll gives every command that uses the wires, and expects each refresh to drive the glass once.
func (f *fixture) livesThroughAll() {
	f.t.Helper()
	ctx := f.t.Context()
	showsOnce := func(mode panels.Mode) {
		before := f.far.Report().Refreshes
		f.must(f.Refresh(ctx, mode))
		f.glassIs(f.Staged().Frame())
		f.refreshesAre(before + 1)
		f.statusIs("dirty", "no")
	}
	for _, between := range []func(){func() {}, func() { pass(4 * time.Second) }} {
		f.inEachMode(func(mode panels.Mode) { showsOnce(mode); between() })
	}
	for _, command := range []func() error{
		func() error { return f.Sleep(ctx) }, func() error { return f.Wake(ctx) }, func() error { return f.Reset(ctx) },
		func() error { return f.Clean(ctx) }, func() error { return f.Park(ctx) },
	} {
		f.must(command())
		f.nudge()
		showsOnce(Auto)
	}
	if pass(4 * time.Second); f.far.Report().AnalogOn || f.status("state") == "failed" {
		f.t.Errorf("the state is %s, with %+v", f.status("state"), f.far.Report())
	}
}

func TestALateBusyCostsNoPicture(t *testing.T) {
	eachKind(t, "", func(f *fixture) {
		f.far.SetFault(sim.LateBusy, true)
		f.livesThroughAll()
		f.statusIs("warning", "")
	})
}

func TestABusyThatStaysAfterThePowerDownCostsNoPicture(t *testing.T) {
	eachKind(t, "", func(f *fixture) {
		f.far.SetFault(sim.RestLow, true)
		f.livesThroughAll()
	})
}

func TestAnOddPowerDownIsAWarningUntilTheNextGoodOne(t *testing.T) {
	withRigging(t, "7in3e", rigging{rows: 8}, func(f *fixture) {
		f.far.SetFault(sim.RestLow, true)
		f.shows(Auto, panels.Full)
		f.statusIs("warning", "BUSY (GPIO24) stayed low after the power-down, so the controller was reset")
		f.far.SetFault(sim.RestLow, false)
		f.shows(panels.Full, panels.Full)
		f.statusIs("warning", "")
	})
}

func TestWithoutBusyAllGoesByTheClock(t *testing.T) {
	eachKind(t, ",busy=none", func(f *fixture) {
		f.far.SetFault(sim.NoBusy, true)
		f.livesThroughAll()
		f.statusIs("warning", "")
	})
}

func TestTheClockHasRoomForTheCold(t *testing.T) {
	for degrees, c := range map[string]struct{ least, most float64 }{"default": {2, 3.5}, "10": {2, 3.5}, "5": {4, 5.5}} {
		withPanel(t, "2in13_v4,busy=none,timeout=1s", func(f *fixture) {
			f.must(f.SetTemperature(degrees))
			began := time.Now()
			f.shows(Auto, panels.Full)
			if times := float64(time.Since(began)) / float64(f.model.Programs[panels.Full].Takes); times < c.least || times > c.most {
				f.t.Errorf("at a temperature of %s the refresh got %.1f times its usual time", degrees, times)
			}
		})
	}
}

func TestATimeoutCutsNoRefreshShortOfItsUsualTime(t *testing.T) {
	eachKind(t, ",timeout=200ms", func(f *fixture) {
		f.shows(Auto, panels.Full)
		f.refreshesAre(1)
	})
}

func TestABusyThatAnswersCostsNoWaiting(t *testing.T) {
	// The pauses of power, reset and software reset, and those of the file.
	for name, pauses := range map[string]time.Duration{"2in13_v4": 52, "7in5_v2": 42, "7in3e": 72, "gdey0266t90": 58} {
		withRigging(t, name, rigging{rows: 8}, func(f *fixture) {
			began := time.Now()
			f.shows(Auto, panels.Full)
			if waited := time.Since(began) - f.far.Report().BusyTime; waited > pauses*time.Millisecond {
				f.t.Errorf("%v passed with BUSY at rest; want at most %d ms", waited, pauses)
			}
		})
	}
}

func TestTheIT8951NeedsItsHRDY(t *testing.T) {
	if _, err := ParseSpec("it8951_6in0,busy=none", false); !errors.Is(err, fault.Unsupported) || !strings.Contains(err.Error(), "HRDY") {
		t.Errorf("got %v", err)
	}
}

func TestTheDocsNameEveryFault(t *testing.T) {
	page, err := os.ReadFile("../docs/troubleshooting.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range append(new(sim.Panel).Injectable(), new(itsim.Board).Injectable()...) {
		if !strings.Contains(string(page), "`"+string(f)+"`") {
			t.Errorf("docs/troubleshooting.md lacks %s", f)
		}
	}
}
