package controller

import (
	"epdfs/codec/frames"
	"epdfs/codec/registers"
	"epdfs/device/internal/bus"
	"epdfs/device/internal/it8951"
	"epdfs/device/internal/protocol"
	"epdfs/device/internal/sequence"
	"epdfs/device/internal/solomon"
	"epdfs/device/internal/ultrachip"
	"epdfs/panels"
)

// commands are what every driver has. Failures are left in the link.
type commands interface {
	Reset()
	// Abort stops the controller after a failure, and leaves it ready for Sleep if it can.
	Abort()
	// Probe fails unless the controller, just reset, hears a command. It leaves the glass alone.
	Probe()
	Refresh(setup protocol.Setup, shown, next *frames.Frame)
	SyncBanks()
	Discharge()
	Sleep()
	KnowsOldFrame(protocol.Setup) bool
	Reserves(registers.Opcode) bool
}

// A driver speaks one family's commands.
type driver interface {
	commands
	// Initialise resets the controller, tells it what holds in every mode, and fails unless it answers.
	Initialise(protocol.Setup)
	// Wake does the same, but only as much of it as the controller needs.
	Wake(protocol.Setup)
}

// byRegisters is a driver whose initialisation is a list of registers.
type byRegisters struct {
	commands
	link *protocol.Link
	held *protocol.Shadow
}

func (d byRegisters) Initialise(setup protocol.Setup) {
	before := d.link.Edges()
	start := func() {
		d.Reset()
		d.held.Write(d.link, setup.Registers()...)
	}
	if start(); d.link.Edges() == before && !d.link.NoBusy { // not every chip is busy after a reset
		d.Probe()
	}
	// For some, the power-down that ends Probe is their sleep. An odd one calls for a reset too.
	if (!d.held.Awake || d.link.NeedsReset()) && !d.link.Failed() {
		start()
	}
}

func (d byRegisters) Wake(setup protocol.Setup) {
	if !d.held.Awake {
		d.Initialise(setup)
	}
}

// newDriver chooses a model's driver. The inspector is nil where there are no reads.
func newDriver(l *protocol.Link, m *panels.Model, h *protocol.Shadow) (driver, Inspector) {
	switch family := m.Controller.Family; {
	case family == panels.IT8951:
		return it8951.New(l, m, h), nil
	case family == panels.Solomon && m.Sequenced():
		return byRegisters{sequence.New(l, m, h, solomon.Dialect{Model: m}), l, h}, nil
	case m.Sequenced():
		return byRegisters{sequence.New(l, m, h, ultrachip.Dialect{Model: m}), l, h}, nil
	case family == panels.Solomon:
		d := solomon.New(l, m, h)
		return byRegisters{d, l, h}, d
	}
	return byRegisters{ultrachip.New(l, m, h), l, h}, nil
}

// BusyWhen is the level of BUSY while a model's controller works.
func BusyWhen(m *panels.Model) bus.Level {
	if m.Controller.Family == panels.IT8951 {
		return it8951.BusyWhen
	}
	return bus.Level(!m.Controller.IdleHigh)
}

// BusyPull is the level that the host gives BUSY while nothing drives it. A missing
// panel should look silent and not stuck, but an IT8951 that is still booting must not look ready.
func BusyPull(m *panels.Model) bus.Level {
	if m.Controller.Family == panels.IT8951 {
		return it8951.BusyWhen
	}
	return !BusyWhen(m)
}

// heldSelected returns the chips that the link must select itself: two of them, or one without D/C.
func heldSelected(m *panels.Model) bus.Chips {
	if m.Sequenced() && (m.Controller.FirstByte || len(m.Board.Selects) > 1) {
		return bus.Chips(protocol.AllChips(m))
	}
	return 0
}
