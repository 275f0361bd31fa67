package protocol

import (
	"time"

	"epdfs/device/internal/bus"
)

// RST also switches the supply on some boards, where a longer pulse than this
// has been seen to hang the panel.
const usualPulse = 2 * time.Millisecond

// ResetSettle is the time that a controller gets after power or a reset.
const ResetSettle = 20 * time.Millisecond

// Reset powers the panel if need be and pulses RST, which also cuts the high voltage.
func (l *Link) Reset() { l.Pulse(usualPulse, ResetSettle) }

// Pulse is Reset with RST low for so long, and then high for settle.
func (l *Link) Pulse(low, settle time.Duration) {
	if !l.powered {
		l.Try("raising PWR", func() error { return l.Bus.SetPower(bus.High) })
		l.powered = l.err == nil
		l.holdReset(bus.High, ResetSettle)
	}
	l.holdReset(bus.Low, low)
	l.holdReset(bus.High, settle)
	l.powerDown, l.powerUp.unanswered = asExpected, false
}

func (l *Link) holdReset(level bus.Level, d time.Duration) {
	l.Try("driving RST", func() error { return l.Bus.SetReset(level) })
	l.Pause(d)
}

// Pause lets d pass on the panel's clock.
func (l *Link) Pause(d time.Duration) {
	if l.err == nil {
		l.Bus.Pause(d)
	}
}

// PauseAfterCommand is Pause, counted from the latest command: a wait for BUSY may have used some of it.
func (l *Link) PauseAfterCommand(d time.Duration) {
	if l.err == nil {
		time.Sleep(time.Until(l.sentAt.Add(l.HostTime(d))))
	}
}

// Powered reports whether PWR has been raised.
func (l *Link) Powered() bool { return l.powered }

// PowerOff lowers PWR.
func (l *Link) PowerOff() {
	if l.powered {
		l.powered = false
		l.Try("lowering PWR", func() error { return l.Bus.SetPower(bus.Low) })
	}
}
