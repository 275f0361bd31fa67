package solomon

import (
	"cmp"
	"slices"

	"epdfs/codec/registers"
	"epdfs/device/internal/protocol"
	"epdfs/panels"
)

// A Dialect is what the commands mean to a model's controller, whichever driver sends them.
type Dialect struct{ Model *panels.Model }

// secondChip is set in the opcodes for the second of two cascaded chips.
const secondChip registers.Opcode = 0x80

// Reserves reports whether an opcode is an action or an address, which only a driver may send.
func (d Dialect) Reserves(op registers.Opcode) bool {
	if d.Model.Sequenced() {
		op &^= secondChip
	}
	actions := []registers.Opcode{opDeepSleep, opSoftReset, opActivate, opUpdateControl, opWriteNew, opWriteOld,
		0x14, 0x15, opPanelBreak, opSenseVCOM, 0x31, 0x34, opFillOld, opFillNew} // tests, loads and fills, which raise BUSY
	return slices.Contains(actions, op) || slices.Contains(addressing, op)
}

// inOTP lists the registers that loading a waveform from OTP overwrites.
func (d Dialect) inOTP() []registers.Opcode {
	return append(d.Model.Controller.LUT.Opcodes(), d.Model.Controller.VCOM.Op)
}

// undone picks the registers that such a load would overwrite.
func (d Dialect) undone(rs registers.Registers) (undone registers.Registers) {
	for _, r := range rs {
		if slices.Contains(d.inOTP(), r.Op) {
			undone = append(undone, r)
		}
	}
	return undone
}

// powerDown is the file's code, or else the one that GxEPD2 sends to most chips.
func (d Dialect) powerDown() updateControl {
	return cmp.Or(updateControl(d.Model.Controller.PowerDownCode), clockOn|analogOff|clockOff)
}

// PowerDown turns the high voltage off.
func (d Dialect) PowerDown() registers.Registers {
	return registers.Registers{d.powerDown().register(), {Op: opActivate}}
}

// BusyCommands are sure to raise BUSY while the high voltage is off. The first leaves the glass alone.
func (Dialect) BusyCommands() []registers.Opcode {
	return []registers.Opcode{opSoftReset, opActivate, opFillOld, opFillNew}
}

// presetUpdateControl stands for what a module does at an activation if it is told nothing.
const presetUpdateControl = ^mode2

func (s updateControl) leaveCharged(before bool) bool {
	return (before || s&analogOn != 0) && s&analogOff == 0
}

func setsUpdateControl(s panels.Step) bool {
	return s.Action == panels.StepCommand && s.Op == opUpdateControl && len(s.Data) == 1
}

// replay returns the update control that is in force after a sequence, and whether the high voltage is on.
func replay(sent panels.Sequence) (s updateControl, charged bool) {
	s = presetUpdateControl
	for _, step := range sent {
		switch {
		case step.Action == panels.StepReset, step.Op == opSoftReset:
			s, charged = presetUpdateControl, false
		case setsUpdateControl(step):
			s = updateControl(step.Data[0])
		case step.Op == opActivate:
			charged = s.leaveCharged(charged)
		}
	}
	return s, charged
}

// Charged reports whether a sequence leaves the high voltage on.
func (Dialect) Charged(sent panels.Sequence) bool {
	_, charged := replay(sent)
	return charged
}

// Overridden returns a mode's sequence with the user's values in force.
func (d Dialect) Overridden(sequence panels.Sequence, setup protocol.Setup) panels.Sequence {
	sequence = protocol.Override(d.Model, sequence, d.keepBorder(setup).Overrides)
	late := d.undone(setup.Overrides)
	forced := setup.Temperature != nil && !setup.Registers().Has(opTemperature) // the fast mode brings its own
	if !setup.Stock.Has(opUpdateControl) {
		if setup.Stock.Has(registers.OpLUT) || late == nil && !forced {
			return sequence
		}
		sequence = slices.Insert(sequence, protocol.RefreshAt(sequence), protocol.Step(d.Model, presetUpdateControl.register()))
	}
	if forced {
		sequence = d.withoutSensor(sequence, registers.Register{Op: opTemperature, Data: setup.Temperature})
	}
	if late != nil {
		sequence = d.afterLoad(sequence, late)
	}
	return sequence
}

// withoutSensor writes a temperature wherever a sequence would read the sensor.
func (d Dialect) withoutSensor(sequence panels.Sequence, temperature registers.Register) (changed panels.Sequence) {
	for _, step := range sequence {
		if setsUpdateControl(step) && updateControl(step.Data[0])&sense != 0 {
			changed = append(changed, protocol.Step(d.Model, temperature))
			step.Data = (updateControl(step.Data[0]) &^ sense).register().Data
		}
		changed = append(changed, step)
	}
	return changed
}

// afterLoad splits a refresh that loads from OTP, and writes registers between its halves.
func (d Dialect) afterLoad(sequence panels.Sequence, late registers.Registers) panels.Sequence {
	at := protocol.RefreshAt(sequence)
	show, charged := replay(sequence[:at])
	if show&loadOTP == 0 {
		return sequence
	}
	load := clockOn | show&(sense|loadOTP|mode2)
	if !charged { // the booster needs the clock
		load |= clockOff
	}
	return slices.Concat(sequence[:at],
		protocol.Steps(d.Model, load.register(), registers.Register{Op: opActivate}), panels.Sequence{protocol.UntilIdle(d.Model)},
		protocol.Steps(d.Model, late.With((show&^(sense|loadOTP)).register())...), sequence[at:])
}
