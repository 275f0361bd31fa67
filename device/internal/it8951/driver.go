// Package it8951 drives ITE's IT8951, a timing controller with a frame buffer
// of its own, which shows sixteen greys on large glass.
//
// The chip remembers what it has put on the glass, and chooses each pixel's
// waveform by that. The host cannot write that memory, and a reset clears it.
// So the driver resets only at the start and after a failure, and ends a sleep
// with a command.
package it8951

import (
	"time"

	"epdfs/codec/fault"
	"epdfs/codec/registers"
	"epdfs/device/internal/bus"
	"epdfs/device/internal/protocol"
	"epdfs/panels"
)

// BusyWhen is the level of HRDY while the controller does not listen.
const BusyWhen = bus.Low

const (
	resetPulse = 10 * time.Millisecond
	// HRDY falls within fallsWithin of a reset, and is not believed until the
	// vendor's bootPause is over, since the host's pull does not work on every board.
	fallsWithin = 10 * time.Millisecond
	bootPause   = 200 * time.Millisecond
	// longestBoot holds whatever a user's timeout says. Some boards take 1.7 s.
	longestBoot = 3 * time.Second

	// vcomStep is the resolution of the board's supply, to which it may round.
	vcomStep registers.Millivolts = 10
)

// A Driver speaks to one controller. Failures are left in its link.
type Driver struct {
	wire     wire
	model    *panels.Model
	held     *protocol.Shadow
	identity Identity
	known    state
	absent   bool // nothing drove HRDY after the latest reset
}

// state is what protocol.Shadow has no place for, or forgets at a sleep. A failure clears it.
type state struct {
	started   bool                 // the controller was reset, and found to suit the model
	resting   bool                 // it is in standby or asleep
	glass     bool                 // it knows what the glass shows
	buffer    bool                 // all of its buffer is that picture
	writeOnly bool                 // its firmware does not read packedWrites back
	vcom      registers.Millivolts // the latest that it was given
	holdsVCOM bool                 // it has not slept since
}

// New returns a driver that keeps its record of the controller in held. It
// leaves held.RAM nil, since the chip has no banks for the host to mind.
func New(link *protocol.Link, model *panels.Model, held *protocol.Shadow) *Driver {
	return &Driver{wire: wire{Link: link}, model: model, held: held}
}

// Identity returns what the controller said at the latest reset, if it answered.
func (d *Driver) Identity() (id Identity, answered bool) { return d.identity, d.identity != Identity{} }

// Reset leaves the controller running, unless it is not the model's: that one is put to sleep.
func (d *Driver) Reset() {
	defer d.forgetIfFailed()
	moved := d.reboot()
	d.wire.send(run)
	d.wire.send(getDeviceInfo)
	var err error
	if d.identity, err = parseIdentity(d.wire.receive(identityWords), moved, d.wire.BusyPin); err != nil {
		d.wire.Fail(err)
		return
	}
	if err := d.identity.suits(d.model); err != nil {
		d.Sleep()
		d.wire.Fail(err)
		return
	}
	d.wire.set(packedWrites, 1)
	d.known.writeOnly = d.wire.get(packedWrites) != 1
	d.known.started, d.held.Awake = true, true
}

// Probe has nothing to do: Reset has had a reply.
func (d *Driver) Probe() {}

// reboot reports whether HRDY showed that a board is there.
func (d *Driver) reboot() (moved bool) {
	d.forget()
	before := d.wire.Edges()
	d.wire.Pulse(resetPulse, 0)
	moved = d.wire.Busy() || d.wire.Bus.AwaitEdge(before, fallsWithin) != before
	if d.wire.Pause(bootPause); d.wire.Failed() {
		return moved
	}
	d.wire.Await(!BusyWhen, "the reset: the IT8951 holds its HRDY pin", max(d.wire.Deadline(0), d.wire.HostTime(longestBoot)))
	if d.absent = d.wire.Failed() && d.floats(); d.absent {
		_ = d.wire.Err() // it is not held
		d.wire.Fail(errNoBoard(d.wire.BusyPin))
	}
	return moved
}

func (d *Driver) floats() bool {
	wires, can := d.wire.Bus.(bus.FloatDetector)
	return can && wires.BusyFloats()
}

// Initialise resets the controller, and sets VCOM if the setup has one.
func (d *Driver) Initialise(setup protocol.Setup) {
	d.Reset()
	d.Wake(setup)
}

// Wake is Initialise without the reset, wherever the controller can do without.
func (d *Driver) Wake(setup protocol.Setup) {
	if d.wire.Failed() || setup.VCOM != 0 && !d.checkVCOM(setup.VCOM) {
		return
	}
	defer d.forgetIfFailed()
	if d.known.started {
		d.resume()
	}
	if !d.known.started || d.restarted() {
		d.Reset()
	}
	d.held.Awake = true
	if d.known.writeOnly { // a restart may have gone unseen
		d.wire.set(packedWrites, 1)
	}
	d.wire.set(addressHigh, word(d.identity.buffer>>16))
	d.wire.set(addressLow, word(d.identity.buffer))
	if setup.VCOM != 0 && (setup.VCOM != d.known.vcom || !d.known.holdsVCOM) {
		d.setVCOM(setup.VCOM)
	}
}

func (d *Driver) resume() {
	if d.known.resting {
		d.wire.send(run)
		d.known.resting = false
	}
}

// restarted reports whether the controller has lost what it was told, as a dip in its supply makes it do.
func (d *Driver) restarted() (lost bool) {
	switch {
	case !d.known.writeOnly:
		lost = d.wire.get(packedWrites) != 1
	case d.known.vcom != 0:
		lost = !sameVCOM(d.readVCOM(), d.known.vcom)
	}
	return lost && !d.wire.Failed()
}

// checkVCOM reports whether the glass may be driven at a VCOM, and fails if not.
func (d *Driver) checkVCOM(vcom registers.Millivolts) bool {
	switch span := d.model.Controller.VCOMSpan; {
	case vcom == 0:
		d.wire.Fail(fault.Invalid.Errorf("the glass is not driven without its VCOM: write the voltage printed on its ribbon, such as -1.48, to vcom"))
	case vcom > span.Weakest || vcom < span.Strongest:
		d.wire.Fail(fault.OutOfRange.Errorf("VCOM %v V is outside the IT8951's range, %v to %v V", vcom, span.Weakest, span.Strongest))
	}
	return !d.wire.Failed()
}

// setVCOM reads the value back, because a wrong one harms the glass.
func (d *Driver) setVCOM(want registers.Millivolts) {
	d.wire.send(accessVCOM, setVCOM, word(-want))
	d.known.vcom, d.known.holdsVCOM = want, true
	if got := d.readVCOM(); !sameVCOM(got, want) {
		d.wire.Fail(fault.Hardware.Errorf("the IT8951 reports a VCOM of %v V after it was given %v V, so the glass was not driven", got, want))
	}
}

func (d *Driver) readVCOM() registers.Millivolts {
	return -registers.Millivolts(d.wire.ask(accessVCOM, getVCOM))
}

func sameVCOM(a, b registers.Millivolts) bool { return max(a-b, b-a) < vcomStep }

// SyncBanks has nothing to do, since a refresh leaves nothing to write.
func (d *Driver) SyncBanks() {}

// Discharge enters standby, in which nothing drives the glass.
func (d *Driver) Discharge() {
	if d.held.Charged {
		d.rest(standBy)
	}
}

// Sleep enters the state of least power.
func (d *Driver) Sleep() {
	d.rest(sleep)
	d.known.buffer, d.known.holdsVCOM, d.held.Awake = false, false, false
}

func (d *Driver) rest(how command) {
	defer d.forgetIfFailed()
	d.resume() // one kind of rest does not lead to the other
	d.wire.send(how)
	d.known.resting, d.held.Charged = true, false
}

// Abort stops the controller after a failure, and leaves it ready for Sleep if it can.
func (d *Driver) Abort() {
	if d.absent && d.floats() { // a report is waiting
		d.wire.Fail(errNoBoard(d.wire.BusyPin))
		return
	}
	d.reboot()
}

// KnowsOldFrame reports whether the controller remembers the glass, as it does through a sleep.
func (d *Driver) KnowsOldFrame(protocol.Setup) bool { return d.known.glass }

// Reserves is true of every opcode: this chip has no registers of that kind for a user to write.
func (d *Driver) Reserves(registers.Opcode) bool { return true }

func (d *Driver) forget() { d.known, *d.held = state{}, protocol.Shadow{} }

func (d *Driver) forgetIfFailed() {
	if d.wire.Failed() {
		d.forget()
	}
}
