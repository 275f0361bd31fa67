package device

import (
	"errors"
	"fmt"
	"image"
	"strings"

	"epdfs/codec/fault"
	"epdfs/codec/words"
	"epdfs/device/internal/controller"
	"epdfs/device/internal/hardware"
	"epdfs/device/internal/settings"
	"epdfs/panels"
)

// AutoModel stands for the model that an Inky board's EEPROM names.
const AutoModel = "auto"

// ErrUndetected marks the failure of AutoModel, for which the board is to blame and not the text.
var ErrUndetected = errors.New("cannot tell the model")

// detect asks the board, unless the panel is to be simulated.
func detect(fields []string, simulate bool, ask func() (hardware.EEPROM, error)) (*panels.Model, error) {
	for _, field := range fields {
		if value, found := strings.CutPrefix(strings.ToLower(field), "sim="); found {
			simulate, _ = settings.ParseSwitch(value) // the key reports its own mistakes
		}
	}
	if simulate {
		return nil, fault.Invalid.Errorf(`auto asks a real board's EEPROM, and a simulated panel has none: name the model, which "epdfs panels" lists`)
	}
	eeprom, err := ask()
	if err == nil {
		if model, known := panels.Inky(eeprom.Variant); known {
			return model, nil
		}
		err = unknownVariant(eeprom)
	}
	return nil, fmt.Errorf("%w: %w", ErrUndetected, err)
}

func unknownVariant(eeprom hardware.EEPROM) error {
	var sameSize []string
	for _, m := range panels.All() {
		if size := m.Glass.Bounds().Size(); m.Board.Variants != nil && (size == eeprom.Size || image.Pt(size.Y, size.X) == eeprom.Size) {
			sameSize = append(sameSize, m.Name)
		}
	}
	advice := `name the model if "epdfs panels" lists it, or else write a panel file for it`
	if sameSize != nil {
		advice = fmt.Sprintf("if it is the same glass as %s, name that model; otherwise write a panel file for it", words.List(sameSize, "or"))
	}
	return fault.Unsupported.Errorf("the EEPROM reports display variant %d, of %dx%d pixels, which this epdfs does not know: %s",
		eeprom.Variant, eeprom.Size.X, eeprom.Size.Y, advice)
}

// hatWiring is the wiring of a panel that nobody has configured.
func hatWiring(model *panels.Model) hardware.Wiring {
	pin := func(number int) hardware.Pin {
		if number == panels.NoPin {
			return hardware.Pin{}
		}
		return hardware.HeaderPin(uint16(number))
	}
	pins := model.Pins()
	w := hardware.Wiring{
		Clock:    model.Clock(),
		BusyIdle: !controller.BusyWhen(model), BusyPull: controller.BusyPull(model), BusyHidesRefresh: model.Controller.Family == panels.IT8951,
		DC: pin(pins.DC), RST: pin(pins.RST), Busy: pin(pins.Busy), Power: pin(pins.PWR),
	}
	for i, number := range model.Board.Selects {
		w.Select.Pins[i] = pin(number)
	}
	return w
}

func (s *Spec) setSelect(text string) error {
	given, err := hardware.ParseSelect(text)
	if err != nil {
		return err
	}
	twoChips := len(s.model.Board.Selects) == 2
	switch {
	case given == hardware.Select{}:
		given = hatWiring(s.model).Select
	case twoChips && !given.Pins[1].Wired():
		return fault.Unsupported.Errorf("the %s has two chips, each with a select line: give two pins, as in cs=%d+%d",
			s.model.Name, s.model.Board.Selects[0], s.model.Board.Selects[1])
	case !twoChips && given.Pins[1].Wired():
		return fault.Unsupported.Errorf("the %s has one chip: give one pin", s.model.Name)
	case given.Kernel && s.model.Controller.FirstByte:
		return fault.Unsupported.Errorf("the %s needs its select low from a command to the end of the data, which the kernel cannot do: give a pin", s.model.Name)
	}
	s.wiring.Select = given
	return nil
}

// completeWiring settles what depends on more than one key.
func (s *Spec) completeWiring() error {
	c, w := s.model.Controller, &s.wiring
	hasDC := c.HasDC()
	switch {
	case s.nineBit && !hasDC:
		return fault.Unsupported.Errorf("wire=3 stands in for a D/C line, which the %s does not have: leave it out", s.model.Name)
	case s.nineBit:
		w.DC = hardware.Pin{}
	}
	switch {
	case !w.RST.Wired() || !w.DC.Wired() && hasDC && !s.nineBit:
		return fault.Invalid.Errorf("only pwr, busy, and dc with wire=3, may be none: epdfs needs the other pins")
	case !w.Busy.Wired() && c.Family == panels.IT8951:
		return fault.Unsupported.Errorf("busy=none cannot work on the %s: an IT8951 loses whatever is sent while its HRDY pin is low, so wire that pin", s.model.Name)
	}
	return nil
}
