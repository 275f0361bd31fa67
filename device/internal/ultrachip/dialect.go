package ultrachip

import (
	"slices"

	"epdfs/codec/registers"
	"epdfs/device/internal/protocol"
	"epdfs/panels"
)

// A Dialect is what the commands mean to a model's controller, whichever driver
// sends them. The chips of colour glass have the same ones for power and sleep.
type Dialect struct{ Model *panels.Model }

// Reserves reports whether an opcode is an action or an address, which only a driver may send.
func (d Dialect) Reserves(op registers.Opcode) bool {
	if op == opMeasure { // on the other chips it is a booster's setting
		return d.Model.Controller.Family == panels.UltraChip
	}
	return slices.Contains([]registers.Opcode{opPowerOff, opPowerOn, opDeepSleep, opWriteOld, opRefresh, opWriteNew,
		opWindow, opWindowOn, opWindowOff, 0x11, 0x16, 0x17, 0x40, 0x80}, op) // the rest start measurements or a refresh
}

// PowerDown turns the high voltage off.
func (Dialect) PowerDown() registers.Registers { return registers.Registers{{Op: opPowerOff}} }

// BusyCommands are sure to raise BUSY while the high voltage is off. The first leaves the glass alone.
func (Dialect) BusyCommands() []registers.Opcode { return []registers.Opcode{opPowerOn} }

// Charged reports whether a sequence leaves the high voltage on.
func (Dialect) Charged(sent panels.Sequence) (charged bool) {
	for _, step := range sent {
		charged = step.Op == opPowerOn || charged && step.Op != opPowerOff && step.Action != panels.StepReset
	}
	return charged
}

// Overridden returns a mode's sequence with the user's values in force.
func (d Dialect) Overridden(sequence panels.Sequence, setup protocol.Setup) panels.Sequence {
	return protocol.Override(d.Model, sequence, setup.Overrides.With(temperature(setup)...))
}

// temperature puts the user's in place of the sensor's. The short waveforms are
// filed under false ones, which stay.
func temperature(setup protocol.Setup) registers.Registers {
	wanted := setup.Registers()
	if setup.Temperature == nil || wanted.Has(opTemperature) {
		return nil
	}
	cascade := byte(ignoreSensor)
	if data := wanted.Get(opCascade); len(data) > 0 {
		cascade |= data[0]
	}
	return registers.Registers{{Op: opCascade, Data: []byte{cascade}}, {Op: opTemperature, Data: setup.Temperature}}
}
