// Package controller runs a driver's operations on one panel's wires, and makes
// the panel safe when one fails.
package controller

import (
	"errors"
	"sync/atomic"
	"time"

	"epdfs/codec/fault"
	"epdfs/codec/frames"
	"epdfs/codec/registers"
	"epdfs/device/internal/bus"
	"epdfs/device/internal/protocol"
	"epdfs/panels"
)

// Wires say how a controller is reached.
type Wires struct {
	Bus     bus.Bus
	NineBit bool
	BusyPin string  // for messages
	NoBusy  bool    // BUSY is not wired
	Speed   float64 // of a simulated panel's clock; 0 means 1
	// Deadline gives the longest wait for a step that usually takes so long.
	Deadline func(usual time.Duration) time.Duration
}

// A Controller is for one goroutine, but for Permit and Warning.
type Controller struct {
	model         *panels.Model
	link          protocol.Link
	held          protocol.Shadow
	driver        driver
	inspector     Inspector // nil where the family has no reads
	failed        bool
	lastUsed      time.Time
	powerOffDelay time.Duration
	powerOffAt    time.Time    // when PWR may fall, if the latest operation ended in sleep
	edges         bus.Edges    // of BUSY, that operations account for
	warning       atomic.Value // a string
}

// New touches no wire.
func New(model *panels.Model, w Wires) *Controller {
	c := &Controller{model: model, powerOffDelay: powerOffDelayFor(w), link: protocol.Link{
		Bus: w.Bus, NineBit: w.NineBit, BusyWhen: BusyWhen(model), BusyPin: w.BusyPin, NoBusy: w.NoBusy, Speed: w.Speed, Deadline: w.Deadline,
		Chips: heldSelected(model), FirstByte: model.Controller.FirstByte, Permit: model.Permit,
	}}
	c.driver, c.inspector = newDriver(&c.link, model, &c.held)
	return c
}

// A Condition is what a controller's last operation has left.
type Condition struct {
	Awake    bool
	Charged  bool // the high voltage is on
	Unsynced bool // SyncBanks has work to do
	Failed   bool // it broke down
	LastUsed time.Time
	// PowerOffDue says that a failed controller still has power, and wants PowerOff at PowerOffAt.
	PowerOffDue bool
	PowerOffAt  time.Time
}

// Condition touches no wire.
func (c *Controller) Condition() Condition {
	return Condition{
		Awake: c.held.Awake, Charged: c.held.Charged, Unsynced: len(c.held.Unsynced) > 0, Failed: c.failed, LastUsed: c.lastUsed,
		PowerOffDue: c.failed && !c.held.Awake && c.link.Powered(), PowerOffAt: c.powerOffAt,
	}
}

// KnowsOldFrame reports whether a partial refresh could compare with the shown frame.
func (c *Controller) KnowsOldFrame(setup protocol.Setup) bool { return c.driver.KnowsOldFrame(setup) }

// runForClient is run for work that a client asked for, which puts off autosleep.
func (c *Controller) runForClient(operation func()) error {
	defer func() { c.lastUsed = time.Now() }()
	return c.run(operation)
}

// Refresh with afresh trusts nothing that an earlier refresh has left in the controller.
// Once the picture is on the glass, a failure is only a Warning, though the Condition is Failed.
func (c *Controller) Refresh(setup protocol.Setup, shown, next *frames.Frame, afresh bool) error {
	c.warn("")
	before := c.link.Refreshes()
	err := c.runForClient(func() {
		if afresh && c.held.RAM != nil && !c.model.Sequenced() { // a sequence has its own reset
			c.driver.Reset()
		}
		c.driver.Refresh(setup, shown, next)
	})
	// BUSY also comes to rest when the panel goes, so silence afterwards puts the picture in doubt.
	if IsBreakdown(err) && c.link.Refreshes() > before && !errors.Is(err, protocol.ErrSilent) {
		c.warn("after the refresh, " + err.Error())
		return nil
	}
	return err
}

// ResetIfDisturbed takes BUSY's moving of its own accord for a cable pulled and
// put back, after which the controller holds nothing.
func (c *Controller) ResetIfDisturbed() error {
	seen := c.link.Edges()
	disturbed := seen != c.edges && c.held.RAM != nil
	if c.edges = seen; !disturbed {
		return nil
	}
	// The reset sees to the high voltage, where a power-down that got no answer would fail.
	c.held.Charged = c.held.Charged && c.model.Sequenced()
	return c.run(c.driver.Reset)
}

// Reset initialises the controller, and expects it to answer.
func (c *Controller) Reset(init protocol.Setup) error {
	return c.runForClient(func() { c.driver.Initialise(init) })
}

// Probe fails unless the controller hears the bus. It follows Reset, and leaves the glass alone.
func (c *Controller) Probe() error { return c.runForClient(c.driver.Probe) }

// Wake initialises the controller, unless it is awake.
func (c *Controller) Wake(init protocol.Setup) error {
	return c.runForClient(func() { c.driver.Wake(init) })
}

// Permit says why a user may not write an opcode, with raw=on or without.
func (c *Controller) Permit(op registers.Opcode, raw bool) error {
	switch err := c.model.Permit(op); {
	case err != nil:
		return err
	case !raw:
		return fault.Forbidden.Errorf("reg can harm the glass, so it needs the panel attached with raw=on")
	case c.driver.Reserves(op):
		return fault.Forbidden.Errorf("opcode %v is an action or an address, which epdfs alone may send: use the verbs and the planes", op)
	}
	return nil
}

// Write wakes the controller if need be, and writes a user's register.
func (c *Controller) Write(init protocol.Setup, r registers.Register) error {
	if err := c.Wake(init); err != nil {
		return err
	}
	return c.runForClient(func() { c.held.Write(&c.link, r) })
}

// SyncBanks brings the controller's RAM in line with the glass after a refresh.
func (c *Controller) SyncBanks() error { return c.run(c.driver.SyncBanks) }

// Discharge turns the high voltage off.
func (c *Controller) Discharge() error { return c.run(c.driver.Discharge) }

// Sleep enters deep sleep.
func (c *Controller) Sleep() error {
	if !c.held.Awake {
		return nil
	}
	return c.run(func() {
		c.driver.Sleep()
		c.held = protocol.Shadow{}
	})
}
