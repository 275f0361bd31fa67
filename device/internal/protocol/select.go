package protocol

import (
	"epdfs/codec/fault"
	"epdfs/device/internal/bus"
)

// selected holds the link's chips selected during some transfers.
func (l *Link) selected(transfers func()) {
	if l.Chips == 0 {
		transfers()
		return
	}
	wires, can := l.Bus.(bus.Selector)
	if !can || wires.Selects()&l.Chips != l.Chips {
		l.Fail(fault.Unsupported.Errorf("epdfs must drive this panel's chip select lines itself: name them with cs=, and free them with dtoverlay=spi0-0cs"))
		return
	}
	const step = "driving the chip select"
	l.Try(step, func() error { return wires.Select(l.Chips) })
	transfers()
	released := wires.Select(0) // after a failure too, since other panels wait for it
	l.Try(step, func() error { return released })
}
