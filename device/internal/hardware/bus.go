// Package hardware is the bus on a real board: spidev and the GPIO character
// device, through periph.
//
// Only periph's gpioioctl and sysfs drivers are imported. Its Broadcom driver
// writes the GPIO registers directly, which bypasses the kernel's claims on
// lines and misses them altogether on a Raspberry Pi 5.
package hardware

import (
	"errors"
	"time"

	"golang.org/x/sys/unix"
	"periph.io/x/conn/v3/gpio"

	"epdfs/device/internal/bus"
)

// A Bus is the wires to one real panel.
type Bus struct {
	port           *port
	dc, rst, power *line // dc and power are nil if they are not wired
	*busyLine
	dcLevel bus.Level
	powered bool
}

var _ bus.Bus = (*Bus)(nil)

// Open claims the port and the pins for the named panel, without disturbing it.
// It waits up to patience for the port to appear, as it may be late at boot.
func Open(panel string, w Wiring, patience time.Duration) (*Bus, error) {
	if err := awaitPort(w.Port, patience); err != nil {
		return nil, err
	}
	b := &Bus{}
	err := b.claimPins(panel, w)
	if err == nil {
		b.port, err = openPort(panel, w.Port, w.Clock)
	}
	if err != nil {
		return nil, errors.Join(err, b.Close())
	}
	return b, nil
}

func (b *Bus) claimPins(panel string, w Wiring) (err error) {
	// periph starts every output low, so RST is an input until it is needed.
	asInput := func(l *line) error { return l.In(gpio.PullNoChange, gpio.NoEdge) }
	asOutput := func(l *line) error { return l.Out(gpio.Low) }
	if b.rst, err = claimLine(panel, "rst", w.RST, asInput); err != nil {
		return err
	}
	if b.dc, err = claimLine(panel, "dc", w.DC, asOutput); err != nil {
		return err
	}
	if b.power, err = claimLine(panel, rolePower, w.Power, asOutput); err != nil {
		return err
	}
	b.busyLine, err = claimBusy(panel, w.Busy, w.BusyIdle)
	return err
}

func (b *Bus) setDC(level bus.Level) error {
	if b.dc == nil || level == b.dcLevel {
		return nil
	}
	err := b.dc.Out(gpio.Level(level))
	if err == nil {
		b.dcLevel = level
	}
	return err
}

// Write implements bus.Bus.
func (b *Bus) Write(dc bus.Level, data []byte) error {
	if err := b.setDC(dc); err != nil {
		return err
	}
	return b.port.write(data)
}

// Query implements bus.Bus.
func (b *Bus) Query(command byte, reply []byte) error {
	if err := b.setDC(bus.Low); err != nil {
		return err
	}
	return b.port.query(command, func() error { return b.setDC(bus.High) }, reply)
}

// MaxTransfer implements bus.Bus.
func (b *Bus) MaxTransfer() int { return b.port.limit }

// SetReset implements bus.Bus.
func (b *Bus) SetReset(level bus.Level) error { return b.rst.Out(gpio.Level(level)) }

// SetPower implements bus.Bus. A shared PWR stays high while any panel needs it.
func (b *Bus) SetPower(level bus.Level) error {
	if b.power == nil || bool(level) == b.powered {
		return nil
	}
	b.powered = bool(level)
	isOn, err := b.power.demand(b.powered)
	if err != nil || isOn {
		b.powered = b.powered && err == nil
		return err
	}
	// Pins left high would feed the unpowered chip through its inputs.
	return errors.Join(b.SetReset(bus.Low), b.setDC(bus.Low))
}

// Pause implements bus.Bus. Go's timers can add a millisecond, which is half a reset pulse.
func (b *Bus) Pause(d time.Duration) {
	left := unix.NsecToTimespec(int64(d))
	for unix.Nanosleep(&left, &left) == unix.EINTR {
		continue
	}
}

// Close gives back the port and the pins.
func (b *Bus) Close() error {
	err := b.SetPower(bus.Low)
	if b.busyLine != nil {
		b.releaseBusy()
	}
	for _, l := range []*line{b.dc, b.rst, b.power} {
		if l != nil {
			l.release()
		}
	}
	if b.port != nil {
		err = errors.Join(err, b.port.close())
	}
	return err
}
