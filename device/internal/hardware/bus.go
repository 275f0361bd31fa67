// Package hardware is the bus on a real board: spidev and the GPIO character
// device, through periph.
//
// Only periph's gpioioctl and sysfs drivers are imported. Its Broadcom driver
// writes the GPIO registers directly, which bypasses the kernel's claims on
// lines and misses them altogether on a Raspberry Pi 5.
package hardware

import (
	"errors"
	"fmt"
	"time"

	"golang.org/x/sys/unix"
	"periph.io/x/conn/v3/gpio"

	"epdfs/device/internal/bus"
)

// A Bus is the wires to one real panel.
type Bus struct {
	port           *port
	dc, rst, power *line // dc and power are nil if they are not wired
	selects
	busyLine
	dcLevel     bus.Level
	powered     bool
	powerNotice string

	note         refreshNote
	showsRefresh bool // on BUSY
	idle         bus.Level
}

var (
	_ bus.Selector      = (*Bus)(nil)
	_ bus.Duplex        = (*Bus)(nil)
	_ bus.CrashGuard    = (*Bus)(nil)
	_ bus.FloatDetector = (*Bus)(nil)
)

// Open claims the port and the pins for the named panel, without disturbing it.
// It waits up to patience for the port to appear, as it may be late at boot, and
// for another epdfs to let go, as one does for a moment after its unmount.
func Open(panel string, w Wiring, patience time.Duration) (wires *Bus, err error) {
	retry(patience, func() (again bool) {
		if err = CheckPort(w.Port); err != nil {
			return true
		}
		wires, err = openHere(panel, w)
		return isHeldByEpdfs(err)
	})
	return wires, err
}

// retry calls try until it is content, or patience has run out.
func retry(patience time.Duration, try func() (again bool)) {
	for deadline := time.Now().Add(patience); try() && time.Now().Before(deadline); {
		time.Sleep(100 * time.Millisecond)
	}
}

func openHere(panel string, w Wiring) (*Bus, error) {
	on, err := thisBoard()
	if err != nil {
		return nil, err
	}
	return on.open(panel, w)
}

func (b *board) open(panel string, w Wiring) (*Bus, error) {
	if !b.isPi() {
		if err := w.dropDefaults(); err != nil {
			return nil, err
		}
	}
	wires := &Bus{selects: selects{busLock: &busLocks[w.Port.Bus]}, showsRefresh: w.Busy.Wired() && !w.BusyHidesRefresh, idle: w.BusyIdle}
	if err := wires.claimAll(b, panel, w); err != nil {
		return nil, errors.Join(err, wires.Close())
	}
	return wires, nil
}

func (b *Bus) claimAll(on *board, panel string, w Wiring) (err error) {
	// periph starts every output low, so RST is an input until it is needed.
	asInput := func(l gpioLine) error { return l.In(gpio.PullNoChange, gpio.NoEdge) }
	asOutput := func(l gpioLine) error { return l.Out(gpio.Low) }
	setUpReset, setUpPower := asInput, asOutput
	if b.note = on.openNote(w); b.note.pending() {
		setUpReset, setUpPower = checkFree, checkFree // they are still as the refresh needs them
	}
	if b.rst, err = on.claim(panel, roleReset, w.RST, setUpReset); err != nil {
		return err
	}
	if b.dc, err = on.claim(panel, roleDC, w.DC, asOutput); err != nil {
		return err
	}
	if err := b.claimPower(on, panel, w.Power, setUpPower); err != nil {
		return err
	}
	if b.busyLine, err = on.claimBusy(panel, w.Busy, w.BusyPull); err != nil {
		return err
	}
	pins := on.selectPins(w)
	if b.port, err = on.openPort(panel, w, len(pins) > 0); err != nil {
		return err
	}
	return b.claim(on, panel, pins)
}

// claimPower leaves a pin that is only assumed to whoever has it: older HATs have no PWR.
func (b *Bus) claimPower(on *board, panel string, pin Pin, setUp func(gpioLine) error) (err error) {
	b.power, err = on.claim(panel, rolePower, pin, setUp)
	switch by, held := errors.AsType[holder](err); {
	case pin.assumed && held && !by.isEpdfs():
		b.powerNotice = fmt.Sprintf("%v is held by %v, so epdfs goes without PWR: if the HAT has that pin, free it", pin, by)
		return nil
	case pin.assumed && err == nil:
		b.powerNotice = fmt.Sprintf("%v is taken for PWR: say pwr=%d if the HAT has that pin, or pwr=none to leave it to a sound card or a fan", pin, pin.number)
	}
	if power := b.power; power != nil && b.note.pending() { // nobody else will turn that refresh's high voltage off
		time.AfterFunc(time.Until(b.note.inheritedEnd), power.lowerIfUnused)
	}
	return err
}

// PowerNotice says what became of a PWR pin that nobody has named, or is empty.
func (b *Bus) PowerNotice() string { return b.powerNotice }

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
	return b.during(b.busLock.RLocker(), func() error { return b.port.write(data) })
}

// Exchange implements bus.Duplex.
func (b *Bus) Exchange(out, in []byte) error {
	return b.during(b.busLock.RLocker(), func() error { return b.port.exchange(out, in) })
}

// Query implements bus.Bus.
func (b *Bus) Query(command byte, reply []byte) error {
	if err := b.setDC(bus.Low); err != nil {
		return err
	}
	return b.during(b.busLock, func() error {
		return b.port.query(command, func() error { return b.setDC(bus.High) }, reply)
	})
}

// MaxTransfer implements bus.Bus.
func (b *Bus) MaxTransfer() int { return b.port.limit }

// SetReset implements bus.Bus.
func (b *Bus) SetReset(level bus.Level) error {
	b.awaitInheritedRefresh()
	return b.rst.Out(gpio.Level(level))
}

// HasPower reports whether PWR is wired.
func (b *Bus) HasPower() bool { return b.power != nil }

// SetPower implements bus.Bus. A shared PWR stays high while any panel needs it.
func (b *Bus) SetPower(level bus.Level) error {
	if b.power == nil || bool(level) == b.powered {
		return nil
	}
	b.awaitInheritedRefresh()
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
	err := errors.Join(b.Select(0), b.SetPower(bus.Low))
	if b.port != nil { // or else the note may be another process's
		b.note.remove()
	}
	b.note.close()
	if b.busyLine != nil {
		b.releaseBusy()
	}
	for _, l := range append(b.lines, b.dc, b.rst, b.power) {
		if l != nil {
			l.release()
		}
	}
	if b.port != nil {
		err = errors.Join(err, b.port.close())
	}
	return err
}
