// Package solomon drives the IL38xx and SSD16xx controllers, and has their Dialect for package sequence.
package solomon

import (
	"time"

	"epdfs/codec/registers"
	"epdfs/device/internal/protocol"
	"epdfs/panels"
)

const (
	opDeepSleep     registers.Opcode = 0x10
	opEntryMode     registers.Opcode = 0x11
	opSoftReset     registers.Opcode = 0x12
	opSelectSensor  registers.Opcode = 0x18
	opTemperature   registers.Opcode = 0x1a
	opActivate      registers.Opcode = 0x20
	opUpdateControl registers.Opcode = 0x22
	opWriteNew      registers.Opcode = 0x24 // or the black-and-white plane
	opWriteOld      registers.Opcode = 0x26 // or the red plane
	opWindowX       registers.Opcode = 0x44
	opWindowY       registers.Opcode = 0x45
	opFillOld       registers.Opcode = 0x46
	opFillNew       registers.Opcode = 0x47
	opCounterX      registers.Opcode = 0x4e
	opCounterY      registers.Opcode = 0x4f
)

// An updateControl is the datasheets' Display Update Control 2: what an activation does, in order from the top bit.
type updateControl byte

const (
	clockOn updateControl = 0x80 >> iota
	analogOn
	sense
	loadOTP
	mode2
	display
	analogOff
	clockOff
)

func (s updateControl) register() registers.Register {
	return registers.Register{Op: opUpdateControl, Data: []byte{byte(s)}}
}

var internalSensor = registers.Register{Op: opSelectSensor, Data: []byte{0x80}}

// softResetSettle is the least time from a software reset to the next command.
const softResetSettle = 10 * time.Millisecond

// A Driver speaks to one controller. Failures are left in its link.
type Driver struct {
	Dialect
	link *protocol.Link
	held *protocol.Shadow
}

// New returns a driver that keeps its record of the controller in held.
func New(link *protocol.Link, model *panels.Model, held *protocol.Shadow) *Driver {
	return &Driver{Dialect{model}, link, held}
}

// Reset leaves the controller awake, with its defaults.
func (d *Driver) Reset() {
	d.Discharge()
	d.link.Reset()
	d.link.AwaitIdle("the reset")
	d.softReset()
	*d.held = protocol.AfterReset()
}

func (d *Driver) softReset() {
	const step = "the software reset"
	if d.Model.Controller.OneBank { // the IL38xx's datasheets promise no BUSY
		d.link.Command(opSoftReset)
		d.link.Pause(softResetSettle)
		d.link.AwaitIdle(step)
		return
	}
	d.link.RunBusy(step, 0, opSoftReset)
	d.link.PauseAfterCommand(softResetSettle)
}

// Abort stops the controller after a failure.
func (d *Driver) Abort() { d.link.Abort(d.held.Charged, d.PowerDown()) }

// Discharge turns the high voltage off, if it is on.
func (d *Driver) Discharge() {
	if d.held.Charged {
		d.held.Write(d.link, d.powerDown().register())
		d.link.PowerDown(true, opActivate)
		d.note(d.powerDown())
	}
}

// Probe fails unless the controller hears a command. It leaves the glass alone.
func (d *Driver) Probe() {
	d.powerUp("the power-up after a reset")
	d.Discharge()
}

func (d *Driver) powerUp(step string) {
	d.held.Write(d.link, (clockOn | analogOn).register())
	d.link.Probe(step, 0, opActivate)
	d.note(clockOn | analogOn)
}

// Sleep enters deep sleep, which only a reset ends.
func (d *Driver) Sleep() {
	d.Discharge()
	d.link.Command(opDeepSleep, d.Model.Controller.SleepCode)
}

// note records what an activation did to the registers and the high voltage.
func (d *Driver) note(s updateControl) {
	d.held.Overwritten(opCounterX, opCounterY) // no datasheet says that they outlast it
	if s&sense != 0 {
		d.held.Overwritten(opTemperature)
	}
	if s&loadOTP != 0 {
		d.held.Overwritten(d.inOTP()...)
	}
	// A command that fails may have arrived or not, so the worse case counts.
	d.held.Charged = s.leaveCharged(d.held.Charged) || d.link.Failed() && (d.held.Charged || s&analogOn != 0)
}

// load fetches the factory's waveform and voltages.
func (d *Driver) load(s updateControl) {
	d.Discharge() // this stops the clock, which the booster needs
	d.held.Write(d.link, (clockOn | s | clockOff).register())
	d.link.RunBusy("the loading of the waveform", 0, opActivate)
	d.note(s)
}
