package hardware

import (
	"sync"

	"golang.org/x/sys/unix"
	"periph.io/x/conn/v3/gpio"

	"epdfs/codec/fault"
)

// A role is the wiring key that names a pin.
type role string

const (
	roleDC     role = "dc"
	roleReset  role = "rst"
	roleBusy   role = "busy"
	roleSelect role = "cs"
	rolePower  role = "pwr" // the one role in which panels may share a line
)

// A line is a GPIO line that this process has claimed.
type line struct {
	gpioLine
	panel          string // the first to claim it
	role           role
	users, demands int
}

// claims guards the two maps and the counts in their values.
var (
	claims       sync.Mutex
	claimedLines = map[gpioLine]*line{}
	claimedPorts = map[Port]*portClaim{}
)

// claim returns nil for a pin that is not wired.
func (b *board) claim(panel string, r role, pin Pin, configure func(gpioLine) error) (*line, error) {
	if !pin.Wired() {
		return nil, nil
	}
	found, err := b.find(pin)
	if err != nil {
		return nil, err
	}
	claims.Lock()
	defer claims.Unlock()
	if l := claimedLines[found]; l != nil {
		if r != rolePower || l.role != rolePower {
			return nil, fault.Taken.Errorf("%s=%v is already the %s pin of panel %q: give each pin one job", r, pin, l.role, l.panel)
		}
		l.users++
		return l, nil
	}
	fillDescriptorZero() // another goroutine may have had it for a while
	if err := configure(found); err != nil {
		found.Close()
		by, _ := found.heldBy()
		return nil, refusal(r, pin, err, by)
	}
	l := &line{gpioLine: found, panel: panel, role: r, users: 1}
	claimedLines[found] = l
	return l, nil
}

// checkFree leaves a line as it is. periph requests it when it is first driven.
func checkFree(l gpioLine) error {
	if _, used := l.heldBy(); used {
		return unix.EBUSY
	}
	return nil
}

// refusal explains a failed claim.
func refusal(r role, pin Pin, err error, by holder) error {
	switch {
	case !isErrno(err, unix.EBUSY):
		return fault.Hardware.Errorf("cannot claim %s=%v: %w", r, pin, err)
	case r == roleSelect && kernelSelect.MatchString(string(by)):
		return fault.Taken.Errorf("%s=%v is held by the kernel as %w: to free it, add dtoverlay=spi0-0cs to /boot/firmware/config.txt and reboot",
			r, pin, by)
	}
	return fault.Taken.Errorf("%s=%v is held by %w: stop that program, remove that overlay from config.txt, or wire another pin", r, pin, by)
}

func (l *line) release() {
	claims.Lock()
	defer claims.Unlock()
	if l.users--; l.users == 0 {
		delete(claimedLines, l.gpioLine)
		l.Close()
	}
}

// demand adds or takes back one panel's need for a high level, and reports the level.
func (l *line) demand(on bool) (bool, error) {
	claims.Lock()
	defer claims.Unlock()
	if !on {
		l.demands--
		return l.demands > 0, l.Out(l.demands > 0)
	}
	err := l.Out(gpio.High)
	if err == nil {
		l.demands++
	}
	return true, err
}

// lowerIfUnused drives a line low, unless a panel needs it high or it has been released.
func (l *line) lowerIfUnused() {
	claims.Lock()
	defer claims.Unlock()
	if l.users > 0 && l.demands == 0 {
		_ = l.Out(gpio.Low) // the next demand reports a line that fails
	}
}
