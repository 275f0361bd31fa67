package device

import (
	"cmp"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/synctest"

	"epdfs/codec/frames"
	"epdfs/device/internal/bus"
	"epdfs/device/internal/sim"
	"epdfs/panels"
)

// A fixture is a panel with the simulator on its wires. Tests run it on the
// fake clock of synctest, so refreshes take their true time and cost none.
type fixture struct {
	*Panel
	t      testing.TB
	far    *sim.Panel
	random *rand.Rand
}

type rigging struct {
	sim     sim.Options
	options Options
	wrap    func(bus.Bus) bus.Bus
	rows    int // if set, the glass is cut to so many, for a test that refreshes often
}

func newFixture(t testing.TB, text string, r rigging) *fixture {
	t.Helper()
	spec, err := ParseSpec(text, false)
	if err != nil {
		t.Fatal(err)
	}
	if r.rows != 0 {
		spec.model = new(*spec.model)
		spec.model.Glass.Height = r.rows
	}
	r.sim.NineBit, spec.speed = spec.nineBit, cmp.Or(r.sim.Speed, spec.speed)
	far, err := simulate(spec.model, r.sim)
	if err != nil {
		t.Fatal(err)
	}
	var wires bus.Bus = far
	if r.wrap != nil {
		wires = r.wrap(far)
	}
	f := &fixture{start(spec, r.options, wires), t, far, newRandom(text)}
	t.Cleanup(func() {
		f.must(f.Close())
		if report := far.Report(); report.Complaints != nil || report.Powered || report.AnalogOn {
			t.Errorf("at the end: %+v", report)
		}
	})
	return f
}

func newRandom(seed string) *rand.Rand { return rand.New(rand.NewPCG(7, uint64(len(seed)))) }

// withPanel runs a test on the fake clock.
func withPanel(t *testing.T, spec string, test func(f *fixture)) {
	withRigging(t, spec, rigging{}, test)
}

func withRigging(t *testing.T, spec string, r rigging, test func(f *fixture)) {
	t.Run(spec, func(t *testing.T) {
		synctest.Test(t, func(t *testing.T) { test(newFixture(t, spec, r)) })
	})
}

func (f *fixture) must(err error) {
	f.t.Helper()
	if err != nil {
		f.t.Fatal(err)
	}
}

func (f *fixture) scribbleAt(offset, length int) {
	for _, plane := range f.model.Glass.Palette.Planes() {
		noise := make([]byte, length)
		for i := range noise {
			noise[i] = byte(f.random.Uint32())
		}
		noise[0] = ^f.Staged().Frame().Plane(plane)[offset] // so that something changes
		f.must(f.Patch(plane, int64(offset), noise))
	}
}

// scribble stages a whole new picture, and nudge a small change.
func (f *fixture) scribble() { f.scribbleAt(0, f.model.Glass.PlaneSize()) }
func (f *fixture) nudge()    { f.scribbleAt(f.random.IntN(f.model.Glass.PlaneSize()-3), 3) }

func (f *fixture) glassIs(want *frames.Frame) {
	f.t.Helper()
	if n := frames.Pack(f.far.Glass(), f.model.Frames(), frames.Layout{}).Differences(want); n != 0 {
		f.t.Fatalf("%d pixels of the glass are wrong:\n%s", n, f.far.Trace())
	}
}

// shows refreshes, and checks the glass and the mode that ran.
func (f *fixture) shows(asked, want panels.Mode) {
	f.t.Helper()
	f.must(f.Refresh(f.t.Context(), asked))
	f.glassIs(f.Staged().Frame())
	f.statusIs("last", string(want))
	// From the wire alone, a host's fast waveform is just a short full one.
	if last := f.far.Report().Last; string(last.Kind) != string(want) && (last.OTP || want != panels.Fast) {
		f.t.Fatalf("the controller ran a %s refresh; want %s", last.Kind, want)
	}
}

func (f *fixture) status(key string) string {
	for line := range strings.Lines(f.Status()) {
		if value, found := strings.CutPrefix(line, key+" "); found {
			return strings.TrimSpace(value)
		}
	}
	return ""
}

func (f *fixture) statusIs(key, want string) {
	f.t.Helper()
	if got := f.status(key); got != want {
		f.t.Fatalf("%s is %q; want %q", key, got, want)
	}
}

func (f *fixture) refreshesAre(want int) {
	f.t.Helper()
	if got := f.far.Report().Refreshes; got != want {
		f.t.Fatalf("%d refreshes; want %d", got, want)
	}
}
