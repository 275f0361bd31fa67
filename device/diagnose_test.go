package device

import (
	"fmt"
	"image"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"epdfs/device/internal/sim"
)

// diagnosis checks a simulated panel that has a fault, and returns which checks passed and all that was said.
func diagnosis(t *testing.T, text string, injected sim.Fault, glass image.Point) (passed []bool, said string) {
	synctest.Test(t, func(t *testing.T) {
		spec, err := ParseSpec(text, false)
		if err != nil {
			t.Fatal(err)
		}
		attached := spec
		attached.model = new(*spec.model)
		attached.model.Glass.Width, attached.model.Glass.Height = glass.X, glass.Y
		simulator, err := newSimulator(attached)
		if err != nil {
			t.Fatal(err)
		}
		far := simulator.panel
		far.SetFault(injected, true)
		c := spec.newController(far, func(time.Duration) time.Duration { return 3 * time.Second })
		spec.checkController(c, func(check string, err error) bool {
			passed, said = append(passed, err == nil), said+fmt.Sprintln(check, err)
			return true
		})
		if err := c.Close(); err != nil {
			t.Error(err)
		}
		if trace := string(far.Trace()); strings.Contains(trace, "# refresh") || strings.Contains(trace, "# complaint") {
			t.Errorf("%s with %s:\n%s", text, injected, trace)
		}
	})
	return passed, said
}

type finding struct {
	fault sim.Fault
	want  []bool
	says  string
}

func (f finding) isMadeOf(t *testing.T, text string, glass image.Point) {
	t.Helper()
	if passed, said := diagnosis(t, text, f.fault, glass); !slices.Equal(passed, f.want) || !strings.Contains(said, f.says) {
		t.Errorf("%s with %s:\n%swant %v and %q", text, f.fault, said, f.want, f.says)
	}
}

const harmless = sim.Broken

func TestDoctorProvesThatTheControllerHearsSPI(t *testing.T) {
	glass := image.Pt(8, 8)
	for _, name := range kindsOfPanel {
		for _, f := range []finding{
			{harmless, []bool{true, true}, "hears SPI"},
			{sim.LateBusy, []bool{true, true}, "hears SPI"},
			{sim.RestLow, []bool{true, true}, "hears SPI"},
			{sim.NoSPI, []bool{true, false}, "C demos"},
			{sim.NoBusy, []bool{false}, "busy=none"},
			{sim.Unplugged, []bool{false}, "cable"},
		} {
			f.isMadeOf(t, name, glass)
		}
		finding{sim.NoBusy, []bool{true}, "only a refresh can show"}.isMadeOf(t, name+",busy=none", glass)
	}
}

func TestDoctorTellsHowFarAnIT8951Answers(t *testing.T) {
	for _, f := range []finding{
		{harmless, []bool{true, true, true}, "800x600 pixels, firmware simulated"},
		{sim.SlowBoot, []bool{true, true, true}, "800x600"},
		{sim.NoMISO, []bool{true, false}, "MISO stayed low"},
		{sim.NoSPI, []bool{true, false}, "C demos"},
		{sim.Unplugged, []bool{false}, "no IT8951 board"},
		{sim.Stuck, []bool{false}, "holds its HRDY"},
	} {
		f.isMadeOf(t, "it8951_6in0", image.Pt(800, 600))
	}
	finding{harmless, []bool{true, true, false}, "804x600"}.isMadeOf(t, "it8951_6in0", image.Pt(804, 600))
}
