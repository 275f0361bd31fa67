package hardware

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"sync"

	"periph.io/x/conn/v3/gpio"

	"epdfs/device/internal/bus"
)

// busLocks has a lock for each SPI bus. A chip that stays selected outside a
// transfer of its own would take another panel's picture for commands.
var busLocks [math.MaxUint8 + 1]sync.RWMutex

// usualSelects are the lines of a Pi's ports that an overlay can take from the kernel.
var usualSelects = map[Port]Pin{{0, 0}: HeaderPin(8), {0, 1}: HeaderPin(7)}

// kernelSelect matches the names under which the kernel holds a chip select: one from the device
// tree, as on Raspberry Pi OS, and one that the mainline driver finds for itself, now and formerly.
var kernelSelect = regexp.MustCompile(`^(spi\d+ CS\d+|cs|spi-bcm2835)$`)

// selectPins settles which select lines epdfs drives. None leaves it to the kernel.
func (b *board) selectPins(w Wiring) []Pin {
	if w.Select.Kernel || w.Select.Pins[0].wired {
		return slices.DeleteFunc(w.Select.Pins[:], func(p Pin) bool { return !p.wired })
	}
	pin, known := usualSelects[w.Port]
	// An overlay may have moved the kernel's select to any line.
	if !known || !b.isPi() || b.hasHolder(holder(fmt.Sprintf("spi%d CS%d", w.Port.Bus, w.Port.ChipSelect))) {
		return nil
	}
	usual, err := b.find(pin)
	if err != nil || hasAnotherJob(usual) {
		return nil
	}
	// In use under no name, it is the SPI controller's own pin.
	if by, used := usual.heldBy(); used && (by == "" || kernelSelect.MatchString(string(by))) {
		return nil
	}
	return []Pin{pin}
}

func hasAnotherJob(usual gpioLine) bool {
	claims.Lock()
	defer claims.Unlock()
	l := claimedLines[usual]
	return l != nil && l.role != roleSelect
}

// selects are the chip select lines that epdfs drives itself, if any.
type selects struct {
	busLock *sync.RWMutex
	lines   []*line
	held    bus.Chips // while any is, so is busLock
}

func (s *selects) claim(b *board, panel string, pins []Pin) error {
	s.busLock.Lock() // periph starts every output low
	defer s.busLock.Unlock()
	for _, pin := range pins {
		l, err := b.claim(panel, roleSelect, pin, func(l gpioLine) error { return l.Out(gpio.High) })
		if err != nil {
			return err
		}
		s.lines = append(s.lines, l)
	}
	return nil
}

// Select implements bus.Selector. After a failure no chip is held.
func (s *selects) Select(chips bus.Chips) error {
	if len(s.lines) == 0 || chips == s.held {
		return nil
	}
	if s.held == 0 {
		s.busLock.Lock()
	}
	err := s.drive(chips)
	if err != nil {
		chips = 0
		_ = s.drive(chips) // the first failure says it all
	}
	if s.held = chips; chips == 0 {
		s.busLock.Unlock()
	}
	return err
}

// Selects implements bus.Selector.
func (s *selects) Selects() bus.Chips { return 1<<len(s.lines) - 1 }

func (s *selects) drive(chips bus.Chips) (err error) {
	for i, l := range s.lines {
		err = errors.Join(err, l.Out(chips&(bus.ChipA<<i) == 0))
	}
	return err
}

// during runs transfers with the held chips selected, or else the first.
// kernelLock is the lock that they need if the select is the kernel's.
func (s *selects) during(kernelLock sync.Locker, transfers func() error) error {
	switch {
	case len(s.lines) == 0:
		kernelLock.Lock()
		defer kernelLock.Unlock()
	case s.held == 0:
		if err := s.Select(bus.ChipA); err != nil {
			return err
		}
		return errors.Join(transfers(), s.Select(0))
	}
	return transfers()
}
