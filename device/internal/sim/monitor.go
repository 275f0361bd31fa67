package sim

import (
	"fmt"
	"slices"
)

const (
	maxComplaints   = 32
	roomTemperature = 23
)

// A Monitor is what all simulators share: the injected faults, the trace, and
// the complaints that those faults do not excuse. Its simulator's lock guards it.
type Monitor struct {
	Trace   Trace
	Ambient float64 // °C

	faults     map[Fault]bool
	disturbed  bool // a fault has struck since the last clean start
	complaints []string
}

// NewMonitor returns one without faults, at room temperature.
func NewMonitor() Monitor { return Monitor{Ambient: roomTemperature, faults: map[Fault]bool{}} }

// Has reports whether a fault is in force.
func (m *Monitor) Has(f Fault) bool { return m.faults[f] }

// SetFault injects a fault or clears it, and reports whether that is a change.
func (m *Monitor) SetFault(f Fault, on bool) (changed bool) {
	if m.faults[f] == on {
		return false
	}
	if m.faults[f] = on; on {
		m.Note("fault %s injected", f)
	} else {
		m.Note("fault %s cleared", f)
	}
	m.disturbed = m.disturbed || m.obstructed()
	return true
}

// obstructed reports whether a fault keeps the host from following the protocol. No quirk does.
func (m *Monitor) obstructed() bool {
	return slices.ContainsFunc([]Fault{Stuck, BusError, Unplugged, NoSPI, NoMISO}, m.Has)
}

// Restarted makes the host answerable again, unless a fault is still in the way.
func (m *Monitor) Restarted() { m.disturbed = m.obstructed() }

// Note records an event.
func (m *Monitor) Note(format string, args ...any) {
	m.Trace.Add("# " + fmt.Sprintf(format, args...))
}

// Complain records a breach of the protocol. A fault excuses it until the next
// clean start, since the host cannot know what the controller missed.
func (m *Monitor) Complain(format string, args ...any) {
	if m.disturbed {
		m.Note("excused by a fault: "+format, args...)
	} else {
		m.Harm(format, args...)
	}
}

// Harm records a breach that harms the panel, and that no fault excuses.
func (m *Monitor) Harm(format string, args ...any) {
	m.Note("complaint: "+format, args...)
	if len(m.complaints) < maxComplaints {
		m.complaints = append(m.complaints, fmt.Sprintf(format, args...))
	}
}

// Complaints returns the first few.
func (m *Monitor) Complaints() []string { return slices.Clone(m.complaints) }
