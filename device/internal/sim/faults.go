package sim

import "epdfs/codec/fault"

// A Fault is a failure of the hardware, or a quirk of some modules, that can be injected.
type Fault string

// The faults of every simulator.
const (
	// Stuck holds BUSY from the next operation until a reset after the fault is cleared.
	Stuck Fault = "stuck"
	// BusError fails every transfer.
	BusError Fault = "eio"
	// Unplugged leaves BUSY to the host's pull, and reads all ones. The panel comes back as from power-on.
	Unplugged Fault = "unplugged"
	// Broken fails the panel-break test, on controllers that have one.
	Broken Fault = "broken"
	// NoSPI loses every transfer without an error. RST and BUSY work.
	NoSPI Fault = "nospi"
)

// Those of a Panel.
const (
	// NoBusy keeps BUSY at rest while the controller works, as a loose wire does.
	NoBusy Fault = "nobusy"
	// LateBusy raises BUSY only a while after a command has set the controller to work.
	LateBusy Fault = "latebusy"
	// RestLow leaves BUSY asserted from a power-down until the next reset.
	RestLow Fault = "restlow"
)

// Those of an IT8951 board.
const (
	// NoMISO holds the MISO line low.
	NoMISO Fault = "nomiso"
	// SlowBoot lets HRDY float for 1.7 s after a reset.
	SlowBoot Fault = "slowboot"
	// WriteOnly makes register 0004 read as zero.
	WriteOnly Fault = "writeonly"
)

// Injectable lists the faults that a Panel knows.
func (*Panel) Injectable() []Fault {
	return []Fault{Stuck, BusError, Unplugged, Broken, NoSPI, NoBusy, LateBusy, RestLow}
}

// SetFault injects a fault or clears it.
func (p *Panel) SetFault(f Fault, on bool) {
	p.lock()
	defer p.unlock()
	p.traceCommand()
	if p.monitor.SetFault(f, on) && f == Unplugged {
		p.loseState()
	}
}

// HasFault reports whether a fault is in force.
func (p *Panel) HasFault(f Fault) bool {
	p.lock()
	defer p.unlock()
	return p.monitor.Has(f)
}

// Transfer says why the host's port refuses n bytes, if it does.
func (m *Monitor) Transfer(n, limit int) error {
	switch {
	case m.Has(BusError):
		return fault.Hardware.Errorf("simulated SPI transfer: input/output error")
	case n > limit:
		return fault.Hardware.Errorf("simulated SPI transfer of %d bytes: the port takes %d", n, limit)
	}
	return nil
}
