package hardware

import (
	"fmt"
	"regexp"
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
	// BusyIdle is the level that BUSY is pulled to, so that a missing panel
	// looks silent and not stuck.
	BusyIdle bus.Level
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
	wired  bool
	chip   string // "" is the board's header
	number uint16
}

// HeaderPin is the pin that a Raspberry Pi calls GPIOn.
func HeaderPin(n uint16) Pin { return Pin{wired: true, number: n} }

var pinSpelling = regexp.MustCompile(`^(?:gpio|(gpiochip\d+):)?(\d+)$`)

// ParsePin reads 25, gpio25, gpiochip1:7 or none.
func ParsePin(text string) (Pin, error) {
	if text == "none" {
		return Pin{}, nil
	}
	if parts := pinSpelling.FindStringSubmatch(text); parts != nil {
		if number, err := strconv.ParseUint(parts[2], 10, 16); err == nil {
			return Pin{true, parts[1], uint16(number)}, nil
		}
	}
	return Pin{}, fault.Invalid.Errorf("%q is not a pin: write 25, GPIO25 or gpiochip1:7", text)
}

// Wired reports whether the pin is connected.
func (p Pin) Wired() bool { return p.wired }

func (p Pin) String() string {
	if p.chip == "" {
		return fmt.Sprintf("GPIO%d", p.number)
	}
	return fmt.Sprintf("%s:%d", p.chip, p.number)
}
