package device

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"periph.io/x/conn/v3/physic"

	"epdfs/codec/fault"
	"epdfs/codec/words"
	"epdfs/device/internal/hardware"
	"epdfs/device/internal/overrides"
	"epdfs/device/internal/settings"
	"epdfs/panels"
)

// A Spec says which panel is attached, and how: MODEL[,key=value...].
type Spec struct {
	model    *panels.Model
	detected bool // the model was given as auto
	name     string
	wiring   hardware.Wiring
	nineBit  bool
	read     bool
	sim      bool
	speed    float64
	raw      bool
	resume   bool
	settings settings.Values
	given    map[string]string
}

const (
	slowestClock     = 10 * physic.KiloHertz
	longestName      = 48
	slowest, fastest = 0.01, 1e6
)

// fixedKeys are the keys that are not settings of ctl.
var fixedKeys = map[string]func(s *Spec, value string) error{
	"name":     (*Spec).setName,
	"hz":       (*Spec).setClock,
	"cs":       (*Spec).setSelect,
	"spi":      func(s *Spec, v string) (err error) { s.wiring.Port, err = hardware.ParsePort(v); return err },
	"dc":       func(s *Spec, v string) (err error) { s.wiring.DC, err = hardware.ParsePin(v); return err },
	"rst":      func(s *Spec, v string) (err error) { s.wiring.RST, err = hardware.ParsePin(v); return err },
	"busy":     func(s *Spec, v string) (err error) { s.wiring.Busy, err = hardware.ParsePin(v); return err },
	"pwr":      func(s *Spec, v string) (err error) { s.wiring.Power, err = hardware.ParsePin(v); return err },
	"read":     func(s *Spec, v string) (err error) { s.read, err = settings.ParseSwitch(v); return err },
	"sim":      func(s *Spec, v string) (err error) { s.sim, err = settings.ParseSwitch(v); return err },
	"raw":      func(s *Spec, v string) (err error) { s.raw, err = settings.ParseSwitch(v); return err },
	"resume":   func(s *Spec, v string) (err error) { s.resume, err = settings.ParseSwitch(v); return err },
	paletteKey: (*Spec).setPalette,
	"vcom":     func(s *Spec, v string) error { return overrides.For(s.model).SetVCOM(v) },
	"wire": func(s *Spec, v string) error {
		wires, err := words.Choose("number of wires", v, "4", "3")
		s.nineBit = wires == "3"
		return err
	},
	"speed": func(s *Spec, v string) error {
		var ok bool
		if s.speed, ok = words.Number(v, words.Units{"": 1, "x": 1}); !ok || s.speed < slowest || s.speed > fastest {
			return fault.Invalid.Errorf("%q is not a speed: give a factor from %v to %.0f", v, slowest, fastest)
		}
		return nil
	},
}

func keyNames() []string { return append(slices.Sorted(maps.Keys(fixedKeys)), SettingNames()...) }

var validName = regexp.MustCompile(`^[\pL\pN][\pL\pN_.-]*$`)

// ParseSpec reads a model and its keys, separated by commas or spaces. The model
// may be the path of a panel file, which is read, or AutoModel, for which the
// board is asked. With simulate, the panel is simulated unless it says sim=off.
func ParseSpec(text string, simulate bool) (Spec, error) {
	return parseSpec(text, simulate, hardware.ReadEEPROM)
}

func parseSpec(text string, simulate bool, ask func() (hardware.EEPROM, error)) (Spec, error) {
	name, fields := splitSpec(text)
	s := Spec{detected: strings.EqualFold(name, AutoModel), sim: simulate, speed: 1, given: map[string]string{}}
	var err error
	switch {
	case name == "":
		err = fault.Incomplete.Errorf("the model is missing: \"epdfs panels\" lists them")
	case s.detected:
		s.model, err = detect(fields, simulate, ask)
	default:
		s.model, err = panels.Find(name)
	}
	if err != nil {
		return Spec{}, err
	}
	s.settings, s.wiring = settings.Defaults(s.model), hatWiring(s.model)
	for _, field := range fields {
		if err := s.set(field); err != nil {
			return Spec{}, err
		}
	}
	return s, s.complete()
}

func (s *Spec) set(field string) error {
	key, value, found := strings.Cut(field, "=")
	if !found || value == "" {
		return fault.Invalid.Errorf("%.64q needs the form key=value, as in rotate=270 or sim=on", field)
	}
	key, err := words.Choose("key", strings.ToLower(key), keyNames()...)
	if err != nil {
		return err
	}
	switch key {
	case "name", paletteKey:
	case faceKey:
		value = strings.Trim(value, `"' `)
	default:
		value = strings.ToLower(value)
	}
	s.given[key] = value
	if setFixed := fixedKeys[key]; setFixed != nil {
		return about(key, setFixed(s, value))
	}
	return s.settings.Set(s.model, key, value)
}

// complete settles what depends on more than one key.
func (s *Spec) complete() error {
	if s.given["read"] == "" {
		s.read = s.sim
	}
	if s.given["speed"] != "" && !s.sim {
		return fault.Invalid.Errorf("speed is for simulated panels: add sim=on, or use hz for the SPI clock")
	}
	if s.name == "" {
		if err := s.setName(s.model.KnownAs()); err != nil { // a panel file may be called anything
			return fmt.Errorf("%w; give one with name=", err)
		}
	}
	return s.completeWiring()
}

func (s *Spec) setName(name string) error {
	if !validName.MatchString(name) || utf8.RuneCountInString(name) > longestName || name == "ctl" {
		return fault.Invalid.Errorf("%.64q cannot name a panel: use up to %d letters, digits, _ . and -, starting with a letter or digit, and not ctl",
			name, longestName)
	}
	s.name = name
	return nil
}

func (s *Spec) setClock(text string) error {
	hertz, ok := words.Number(text, words.Units{"": 1, "hz": 1, "k": 1e3, "khz": 1e3, "m": 1e6, "mhz": 1e6})
	limit := s.model.Controller.MaxClock
	clock := hertz * float64(physic.Hertz)
	switch {
	case !ok:
		return fault.Invalid.Errorf("%q is not a frequency: write 4000000 or 4MHz", text)
	case clock < float64(slowestClock) || clock > float64(limit):
		return fault.OutOfRange.Errorf("%q is outside the %s's limits, %v to %v", text, s.model.Controller.Name, slowestClock, limit)
	}
	s.wiring.Clock = physic.Frequency(clock)
	return nil
}

// overrides returns the register values that the keys give.
func (s Spec) overrides() *overrides.Set {
	set := overrides.For(s.model)
	if volts := s.given["vcom"]; volts != "" {
		_ = set.SetVCOM(volts) // ParseSpec has tried it
	}
	return set
}

// Name is the name of the panel's directory.
func (s Spec) Name() string { return s.name }

// String returns text that ParseSpec reads as the same panel.
func (s Spec) String() string {
	fields := []string{s.model.KnownAs()}
	if s.model.Path != "" {
		fields[0] = spellPath(s.model.Path)
	}
	for _, key := range slices.Sorted(maps.Keys(s.given)) {
		fields = append(fields, key+"="+s.given[key])
	}
	return strings.Join(fields, " ")
}
