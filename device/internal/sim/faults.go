package sim

// A Fault is a failure of the hardware that can be injected.
type Fault string

// The faults.
const (
	// Stuck holds BUSY from the next operation until a reset after the fault is cleared.
	Stuck Fault = "stuck"
	// BusError fails every transfer.
	BusError Fault = "eio"
	// Unplugged leaves BUSY idle and reads all ones. The panel comes back as from power-on.
	Unplugged Fault = "unplugged"
	// Broken fails the panel-break test, on controllers that have one.
	Broken Fault = "broken"
)

// SetFault injects a fault or clears it.
func (p *Panel) SetFault(f Fault, on bool) {
	p.lock()
	defer p.unlock()
	if p.faults[f] == on {
		return
	}
	p.faults[f] = on
	if on {
		p.note("fault %s injected", f)
	} else {
		p.note("fault %s cleared", f)
	}
	p.disturbed = p.disturbed || p.obstructed()
	if f == Unplugged {
		p.loseState()
	}
}

// Faults returns the faults in force.
func (p *Panel) Faults() []Fault {
	p.lock()
	defer p.unlock()
	var faults []Fault
	for _, f := range []Fault{Stuck, BusError, Unplugged, Broken} {
		if p.faults[f] {
			faults = append(faults, f)
		}
	}
	return faults
}

// obstructed reports whether a fault keeps the host from following the protocol.
func (p *Panel) obstructed() bool {
	return p.faults[Stuck] || p.faults[BusError] || p.faults[Unplugged]
}
