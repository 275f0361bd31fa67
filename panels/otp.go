package panels

import (
	"cmp"

	"epdfs/codec/fault"
	"epdfs/codec/registers"
)

// otpCommands lists the commands that change a controller for ever, or arm those that
// do. Solomon's and UltraChip's are from datasheets, Jadard's from a driver for the JD79667.
var otpCommands = map[Family]map[registers.Opcode]string{
	Solomon: {
		0x08: "programs the initial code",
		0x16: "programs the password",
		0x17: "starts automatic programming",
		0x2a: "programs VCOM",
		0x30: "programs the waveform",
		0x36: "programs the OTP selection",
		0x39: "turns on the programming voltage",
	},
	UltraChip: {0xa0: "enters programming mode", 0xa1: "starts programming"},
	Jadard:    {0x90: "enters programming mode", 0x91: "starts programming"},
}

// secondChip is set in the opcodes for the second of two cascaded Solomon chips.
const secondChip registers.Opcode = 0x80

// Permit refuses the opcodes that program the controller's one-time memory.
func (m *Model) Permit(op registers.Opcode) error {
	return permit(m.Controller.Family, !m.Sequenced(), op)
}

func permit(family Family, builtInDriver bool, op registers.Opcode) error {
	own := otpCommands[family][op]
	switch {
	case builtInDriver: // they do without these, and a user may name the wrong model
		own = otpCommands[Solomon][op]
	case family == Solomon:
		own = otpCommands[Solomon][op&^secondChip]
	}
	if effect := cmp.Or(own, otpCommands[UltraChip][op]); effect != "" { // no family needs UltraChip's
		return fault.Forbidden.Errorf("opcode %v %s in one-time memory, which can never be undone: epdfs does not send it", op, effect)
	}
	return nil
}
