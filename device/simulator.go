package device

import (
	"cmp"
	"fmt"
	"image"
	"strings"

	"epdfs/codec/fault"
	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/codec/registers"
	"epdfs/codec/words"
	"epdfs/device/internal/bus"
	"epdfs/device/internal/it8951/itsim"
	"epdfs/device/internal/settings"
	"epdfs/device/internal/sim"
	"epdfs/panels"
)

// A Simulator is the far side of a simulated panel's wires.
type Simulator struct {
	panel simulated
	glass frames.Geometry
	owner *Panel // knows the picture from before a restart; nil for doctor's
}

// simulated is what each kind of simulator offers.
type simulated interface {
	bus.Bus
	Glass() *image.Paletted // whose pixels are inks
	Trace() []byte
	SetFault(f sim.Fault, on bool)
	HasFault(sim.Fault) bool
	Injectable() []sim.Fault
	SetAmbient(celsius float64)
	Ambient() float64
}

// moduleOf passes on the physical facts of a model, and none of the driver's choices.
func moduleOf(m *panels.Model) sim.Module {
	grey := m.Programs[panels.Grey]
	return sim.Module{
		Controller: m.Controller.Name, Width: m.Glass.Width, Height: m.Glass.Height, Inks: m.Frames().Palette,
		FirstSource: m.FirstSource, BottomUp: m.BottomUp,
		Full: m.Programs[panels.Full].Takes, Fast: m.Programs[panels.Fast].Takes, Partial: m.Programs[panels.Partial].Takes, Grey: grey.Takes,
		GreyLUT: grey.Registers.Get(registers.OpLUT), GreyInverted: grey.Banks != nil && grey.Banks[0].Codes[inks.Black] == 1,
	}
}

// simulate models the controller where it can, and goes by the panel's file where it cannot.
func simulate(m *panels.Model, o sim.Options) (*sim.Panel, error) {
	if m.Sequenced() {
		return sim.NewScripted(m, o)
	}
	return sim.New(moduleOf(m), o)
}

func newSimulator(spec Spec) (*Simulator, error) {
	m := spec.model
	if m.Controller.Family == panels.IT8951 {
		module := itsim.Module{Size: m.Glass.Bounds().Size(), Mirrored: m.Mirrored, Full: m.Programs[panels.Full].Takes, Partial: m.Programs[panels.Partial].Takes}
		return &Simulator{panel: itsim.New(module, itsim.Options{Speed: spec.speed, Pull: spec.wiring.BusyPull}), glass: m.Frames()}, nil
	}
	panel, err := simulate(m, sim.Options{NineBit: spec.nineBit, Speed: spec.speed})
	return &Simulator{panel: panel, glass: m.Frames()}, err
}

// Simulator returns nil for a real panel.
func (p *Panel) Simulator() *Simulator { return p.simulator }

// Glass returns the picture that the bytes on the wire have made, or until the
// first refresh the one that was certainly on the glass before a restart.
func (s *Simulator) Glass() *frames.Frame {
	if s.owner != nil {
		if frame := s.owner.restoredFrame(); frame != nil {
			return frame
		}
	}
	return frames.Pack(s.panel.Glass(), s.glass, frames.Layout{})
}

// Trace returns the latest commands and what came of them, as lines of text.
func (s *Simulator) Trace() []byte { return s.panel.Trace() }

// Set injects a fault ("stuck on"), ends it ("stuck off"), ends all ("ok"), or
// sets the temperature at the sensor ("ambient 5").
func (s *Simulator) Set(name, value string) error {
	const ambient, ok sim.Fault = "ambient", "ok"
	chosen, err := words.Choose("command", name, append(s.panel.Injectable(), ambient, ok)...)
	switch {
	case err != nil:
		return err
	case chosen == ambient:
		degrees, err := registers.ParseCelsius(value)
		if err == nil {
			s.panel.SetAmbient(float64(degrees))
		}
		return err
	case chosen == ok && value != "":
		return fault.Invalid.Errorf("ok takes nothing after it, but got %.64q", value)
	case chosen == ok:
		for _, f := range s.panel.Injectable() {
			s.panel.SetFault(f, false)
		}
		return nil
	}
	on, err := settings.ParseSwitch(cmp.Or(value, "on"))
	if err == nil {
		s.panel.SetFault(chosen, on)
	}
	return about(name, err)
}

// Settings returns the faults and the temperature as lines that Set takes.
func (s *Simulator) Settings() string {
	var text strings.Builder
	for _, f := range s.panel.Injectable() {
		fmt.Fprintln(&text, f, settings.FormatSwitch(s.panel.HasFault(f)))
	}
	fmt.Fprintln(&text, "ambient", registers.Celsius(s.panel.Ambient()))
	return text.String()
}
