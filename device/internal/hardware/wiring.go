package hardware

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"periph.io/x/conn/v3/physic"

	"epdfs/codec/fault"
	"epdfs/device/internal/bus"
)

// Wiring says where a panel is connected.
type Wiring struct {
	Port                 Port
	Clock                physic.Frequency
	DC, RST, Busy, Power Pin
	Select               Select
	// BusyIdle is the level of BUSY at rest, and BusyPull the one that it has while nothing drives it.
	BusyIdle, BusyPull bus.Level
	// BusyHidesRefresh says that BUSY rests during a refresh, as the IT8951's HRDY does.
	BusyHidesRefresh bool
}

// dropDefaults is for a board on which a Pi's pin numbers would drive arbitrary lines.
func (w *Wiring) dropDefaults() error {
	if w.Power.assumed {
		w.Power = Pin{}
	}
	var missing []string
	for r, pins := range map[role][]Pin{roleDC: {w.DC}, roleReset: {w.RST}, roleBusy: {w.Busy}, roleSelect: w.Select.Pins[:]} {
		if slices.ContainsFunc(pins, func(p Pin) bool { return p.assumed }) {
			missing = append(missing, string(r))
		}
	}
	if missing == nil {
		return nil
	}
	slices.Sort(missing)
	return fault.Invalid.Errorf("this board is not a Raspberry Pi, so no pin has a default: name %s (and pwr, if it is wired), as in rst=gpiochip0:17; gpioinfo lists the lines",
		strings.Join(missing, ", "))
}

// Select says what drives chip select. The zero value is auto: on a Pi the
// port's usual line, if the kernel has left it free, and otherwise the kernel.
type Select struct {
	Kernel bool
	Pins   [2]Pin // the second is not wired unless there are two chips
}

// ParseSelect reads auto, kernel, PIN or PIN+PIN.
func ParseSelect(text string) (Select, error) {
	if text == "auto" || text == "kernel" {
		return Select{Kernel: text == "kernel"}, nil
	}
	var s Select
	for i, part := range strings.SplitN(text, "+", len(s.Pins)) {
		pin, _ := ParsePin(part)
		if !pin.wired {
			return Select{}, fault.Invalid.Errorf("%q is not a chip select: write auto, kernel, a pin such as 8, or 8+7 for two chips", text)
		}
		s.Pins[i] = pin
	}
	return s, nil
}

// A Port is a spidev device.
type Port struct{ Bus, ChipSelect uint8 }

// ParsePort reads 0.1, spidev0.1 or /dev/spidev0.1.
func ParsePort(text string) (Port, error) {
	number, chipSelect, _ := strings.Cut(strings.TrimPrefix(strings.TrimPrefix(text, "/dev/"), "spidev"), ".")
	b, errBus := strconv.ParseUint(number, 10, 8)
	c, errSelect := strconv.ParseUint(chipSelect, 10, 8)
	if errBus != nil || errSelect != nil {
		return Port{}, fault.Invalid.Errorf("%q is not an SPI port: write 0.1 for /dev/spidev0.1", text)
	}
	return Port{uint8(b), uint8(c)}, nil
}

// Path is the port's device file.
func (p Port) Path() string { return fmt.Sprintf("/dev/spidev%d.%d", p.Bus, p.ChipSelect) }

// A Pin is a GPIO line. The zero value is a pin that is not wired.
type Pin struct {
	wired   bool
	assumed bool   // a default, which holds only on a Pi
	chip    string // "" is the board's header
	number  uint16
}

// HeaderPin is the pin that a Raspberry Pi calls GPIOn, as a default: other boards do not have it.
func HeaderPin(n uint16) Pin { return Pin{wired: true, assumed: true, number: n} }

var pinSpelling = regexp.MustCompile(`^(?:gpio|(gpiochip\d+):)?(\d+)$`)

// ParsePin reads 25, gpio25, gpiochip1:7 or none.
func ParsePin(text string) (Pin, error) {
	if text == "none" {
		return Pin{}, nil
	}
	if parts := pinSpelling.FindStringSubmatch(text); parts != nil {
		if number, err := strconv.ParseUint(parts[2], 10, 16); err == nil {
			return Pin{wired: true, chip: parts[1], number: uint16(number)}, nil
		}
	}
	return Pin{}, fault.Invalid.Errorf("%q is not a pin: write 25, GPIO25 or gpiochip1:7", text)
}

// Wired reports whether the pin is connected.
func (p Pin) Wired() bool { return p.wired }

func (p Pin) String() string {
	if !p.wired {
		return "none"
	}
	if p.chip == "" {
		return fmt.Sprintf("GPIO%d", p.number)
	}
	return fmt.Sprintf("%s:%d", p.chip, p.number)
}
