// Package overrides keeps the register values that a user has given and that the
// controller has reported, and gathers what it is told for each refresh.
package overrides

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"epdfs/codec/fault"
	"epdfs/codec/registers"
	"epdfs/codec/words"
	"epdfs/device/internal/protocol"
	"epdfs/panels"
)

// A Set is one panel's overrides. They are part of every setup, and so outlive
// sleep and reset. It is safe for use by many goroutines.
type Set struct {
	model *panels.Model

	mu          sync.Mutex // guards the rest
	vcom        *byte
	volts       registers.Millivolts // in place of vcom, where the controller has a span
	ribbon      registers.Millivolts // the first of those, which is the glass's own
	temperature *registers.Celsius
	waveforms   map[panels.Mode]registers.Registers
	raw         registers.Registers

	factoryVCOM *byte
	sensor      *registers.Celsius
	selfTest    []string
}

// For returns a set that overrides nothing.
func For(model *panels.Model) *Set {
	return &Set{model: model, waveforms: map[panels.Mode]registers.Registers{}}
}

func (s *Set) locked(f func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	f()
}

// usualFrame is the length of a waveform's frame at the usual 50 Hz.
const usualFrame = 20 * time.Millisecond

// slowBelow is where a refresh is expected to take twice as long, since cold ink moves slowly.
const slowBelow registers.Celsius = 10

// Setup gathers all that the controller is told for a refresh in a mode.
func (s *Set) Setup(mode panels.Mode, border panels.Border) protocol.Setup {
	s.mu.Lock()
	defer s.mu.Unlock()
	c := s.model.Controller
	setup := protocol.Setup{Mode: mode, Stock: s.model.Registers(mode), Overrides: s.waveforms[mode], VCOM: s.volts}
	if s.vcom != nil {
		setup.Overrides = setup.Overrides.With(registers.Register{Op: c.VCOM.Op, Data: []byte{*s.vcom}})
	}
	if s.temperature != nil {
		setup.Temperature = c.Temperature.Encode(*s.temperature)
	}
	if border != "" {
		setup.Overrides = setup.Overrides.With(c.Borders[s.model.Glass.Palette][border])
	}
	setup.Overrides = setup.Overrides.With(s.raw...)
	setup.Takes = max(s.model.Programs[mode].Takes, time.Duration(c.LUT.Frames(c.LUT.Table(setup.Overrides)))*usualFrame)
	if known := cmp.Or(s.temperature, s.sensor); known != nil && *known < slowBelow {
		setup.Takes *= 2
	}
	return setup
}

// Initialisation is what the controller is told on waking, before any mode is known.
func (s *Set) Initialisation() protocol.Setup {
	s.mu.Lock()
	defer s.mu.Unlock()
	return protocol.Setup{Stock: s.model.Init, Overrides: s.raw, VCOM: s.volts}
}

// endsOverride reports whether text is "default", or a word that means it in one file.
func endsOverride(text string, synonyms ...string) bool {
	word := strings.Join(words.Of(text), " ")
	return word == "default" || slices.Contains(synonyms, word)
}

func (s *Set) errUnknown(what string) error {
	return fault.Unsupported.Errorf("epdfs does not know for sure how the %s's controller takes %s, and will not guess", s.model.Name, what)
}

// Temperature returns the override or else the latest reading, or nil.
func (s *Set) Temperature() (degrees *registers.Celsius) {
	s.locked(func() { degrees = cmp.Or(s.temperature, s.sensor) })
	return degrees
}

// SetTemperature overrides the sensor, until "default" or "auto".
func (s *Set) SetTemperature(text string) error {
	var override *registers.Celsius
	if !endsOverride(text, "auto") {
		if s.model.Controller.Temperature == 0 {
			return s.errUnknown("a temperature")
		}
		degrees, err := registers.ParseCelsius(text)
		if err != nil {
			return err
		}
		override = &degrees
	}
	s.locked(func() { s.temperature = override })
	return nil
}

// UsesSensor reports whether the temperature is left to the sensor.
func (s *Set) UsesSensor() (uses bool) {
	s.locked(func() { uses = s.temperature == nil })
	return uses
}

// NoteSensor keeps a reading; nil is one that failed.
func (s *Set) NoteSensor(degrees *registers.Celsius) { s.locked(func() { s.sensor = degrees }) }

// NoteSelfTest keeps the "key value" lines of a self-test.
func (s *Set) NoteSelfTest(lines []string) { s.locked(func() { s.selfTest = lines }) }

// SelfTest returns the lines of the latest self-test.
func (s *Set) SelfTest() (lines []string) {
	s.locked(func() { lines = s.selfTest })
	return lines
}

// AddRaw keeps a register write, to be repeated.
func (s *Set) AddRaw(r registers.Register) { s.locked(func() { s.raw = s.raw.With(r) }) }

// ClearRaw forgets all that AddRaw has kept.
func (s *Set) ClearRaw() { s.locked(func() { s.raw = nil }) }

// RawLines returns what AddRaw has kept, as lines for ctl.
func (s *Set) RawLines() string {
	var text strings.Builder
	for _, r := range s.Initialisation().Overrides {
		fmt.Fprintln(&text, strings.TrimSpace(fmt.Sprintf("reg %v % x", r.Op, r.Data)))
	}
	return text.String()
}
