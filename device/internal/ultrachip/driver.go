// Package ultrachip drives the UC8179 controller, and has the Dialect of its relatives for package sequence.
package ultrachip

import (
	"bytes"
	"encoding/binary"
	"slices"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/codec/registers"
	"epdfs/device/internal/protocol"
	"epdfs/panels"
)

const (
	opPowerOff    registers.Opcode = 0x02
	opPowerOn     registers.Opcode = 0x04
	opMeasure     registers.Opcode = 0x05
	opBooster     registers.Opcode = 0x06
	opDeepSleep   registers.Opcode = 0x07
	opWriteOld    registers.Opcode = 0x10 // or the black-and-white plane of three-colour glass
	opRefresh     registers.Opcode = 0x12
	opWriteNew    registers.Opcode = 0x13 // or the red plane
	opDataSetting registers.Opcode = 0x50
	opWindow      registers.Opcode = 0x90
	opWindowOn    registers.Opcode = 0x91
	opWindowOff   registers.Opcode = 0x92
	opCascade     registers.Opcode = 0xe0
	opTemperature registers.Opcode = 0xe5
)

const (
	ignoreSensor = 0x02 // in opCascade: take the temperature from opTemperature
	oneIsWhite   = 0x01 // in opDataSetting
	scanAllGates = 0x01 // ends opWindow
)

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
	*d.held = protocol.AfterReset()
}

func (d *Driver) charge() {
	if !d.held.Charged {
		d.link.PowerUp("the power-up", 0, opPowerOn)
		d.held.Charged = true
	}
}

// Abort stops the controller after a failure.
func (d *Driver) Abort() { d.link.Abort(d.held.Charged, d.PowerDown()) }

// Discharge turns the high voltage off, if it is on.
func (d *Driver) Discharge() {
	if d.held.Charged {
		d.link.PowerDown(true, opPowerOff)
		d.held.Charged = d.link.Failed() // which leaves it to Abort
	}
}

// Probe fails unless the controller hears a command. It leaves the glass alone.
func (d *Driver) Probe() {
	d.link.Probe("the power-up after a reset", 0, opPowerOn)
	d.held.Charged = true
	d.Discharge()
}

// Sleep enters deep sleep, which only a reset ends.
func (d *Driver) Sleep() {
	d.Discharge()
	d.link.Command(opDeepSleep, d.Model.Controller.SleepCode)
}

// KnowsOldFrame reports that the controller can always be given the shown frame to compare with.
func (d *Driver) KnowsOldFrame(protocol.Setup) bool { return true }

// Refresh takes the glass from the shown frame, which only a partial refresh needs, to the next.
func (d *Driver) Refresh(setup protocol.Setup, shown, next *frames.Frame) {
	wanted := setup.Registers().With(temperature(setup)...)
	if !d.held.CanReach(wanted, opWindow) || setup.Mode == panels.Grey && d.held.RAM != nil {
		d.Reset()
	}
	d.SyncBanks()
	d.held.Write(d.link, d.forPowerUp(setup, wanted)...)

	windows := protocol.Changes(d.held.RAM, next)
	switch {
	case setup.Mode == panels.Grey:
		d.writeGreys(next, inverts(wanted) != inverts(setup.Stock))
	case setup.Mode != panels.Partial:
		d.write(windows, next, next)
	case d.held.RAM != nil:
		d.write(windows, nil, next)
	default:
		d.write(windows, shown, next)
		windows = protocol.Changes(shown, next)
	}

	d.charge()
	d.held.Write(d.link, wanted...)
	d.link.Drive("the "+string(setup.Mode)+" refresh", setup.Takes, opRefresh)
	d.held.RAM, d.held.Greys = next, setup.Mode == panels.Grey
	if setup.Mode == panels.Partial {
		d.held.Unsynced = windows
	} else {
		d.Discharge()
	}
}

// forPowerUp holds back a mode's stronger booster, as the vendor does: the
// power-up runs on the default one, or on the full refresh's once that is gone.
func (d *Driver) forPowerUp(setup protocol.Setup, wanted registers.Registers) registers.Registers {
	usual, own := d.Model.Registers(panels.Full).Get(opBooster), setup.Stock.Get(opBooster)
	switch {
	case own == nil || bytes.Equal(own, usual):
		return wanted
	case usual != nil && d.held.Holds(opBooster):
		return wanted.With(registers.Register{Op: opBooster, Data: usual})
	}
	return slices.DeleteFunc(slices.Clone(wanted), func(r registers.Register) bool { return r.Op == opBooster })
}

// inverts reports whether the registers swap the meaning of the bits in RAM.
func inverts(rs registers.Registers) bool {
	setting := rs.Get(opDataSetting)
	return len(setting) == 0 || setting[0]&oneIsWhite != 0
}

// writeGreys gives each bank one bit of every pixel's level. The border shares
// a register with the polarity, so an override of it may flip them.
func (d *Driver) writeGreys(frame *frames.Frame, flipped bool) {
	for i, op := range []registers.Opcode{opWriteOld, opWriteNew} {
		bank := d.Model.Programs[panels.Grey].Banks[i]
		if flipped {
			for ink := range bank.Codes {
				bank.Codes[ink] ^= 1
			}
		}
		d.link.Command(op, bank.Append(nil, frame, d.Model.Glass.Bounds())...)
	}
}

// SyncBanks brings the banks in line with the glass after a refresh.
func (d *Driver) SyncBanks() {
	d.write(d.held.Unsynced, d.held.RAM, d.held.RAM)
	d.held.Unsynced = nil
}

// write fills windows of the new bank, and of the old one unless that frame is nil.
func (d *Driver) write(windows []protocol.Window, old, next *frames.Frame) {
	newPlane := protocol.SecondPlane(d.Model.Glass)
	windowed := len(windows) > 0 && windows[0] != protocol.Whole(d.Model.Glass)
	if windowed {
		d.link.Command(opWindowOn)
		defer d.link.Command(opWindowOff)
	}
	for _, window := range windows {
		if windowed {
			d.held.Write(d.link, addresses(window))
		}
		if old != nil {
			d.link.Command(opWriteOld, window.Of(old, inks.PlaneBW)...)
		}
		d.link.Command(opWriteNew, window.Of(next, newPlane)...)
	}
}

// addresses gives a window's first and last column and row, high byte first.
func addresses(w protocol.Window) registers.Register {
	var data []byte
	for _, pixel := range []int{w.Min.X * 8, w.Max.X*8 - 1, w.Min.Y, w.Max.Y - 1} {
		data = binary.BigEndian.AppendUint16(data, uint16(pixel))
	}
	return registers.Register{Op: opWindow, Data: append(data, scanAllGates)}
}
