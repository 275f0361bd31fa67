package protocol

import (
	"bytes"
	"slices"
	"time"

	"epdfs/codec/frames"
	"epdfs/codec/registers"
	"epdfs/panels"
)

// A Setup is all that a controller is told for a refresh in one mode.
type Setup struct {
	Mode        panels.Mode
	Takes       time.Duration
	Stock       registers.Registers  // the catalogue's
	Overrides   registers.Registers  // the user's, which win
	Temperature []byte               // the user's, encoded, or nil
	VCOM        registers.Millivolts // for a controller that takes it so; the others have it in Overrides
	FlushFirst  bool                 // the glass is to be flushed first, where the controller has a way
}

// Registers returns the stock registers with the overrides applied.
func (s Setup) Registers() registers.Registers { return s.Stock.With(s.Overrides...) }

// A Shadow is the host's copy of what a controller holds. The zero value knows
// nothing, and stands for a controller that is asleep or in trouble.
type Shadow struct {
	Awake   bool
	Charged bool          // the high voltage is on
	RAM     *frames.Frame // what both banks hold, or nil
	// Greys says that the banks hold the two bits of grey levels instead, on which no refresh can build.
	Greys bool
	// Unsynced is where a bank may differ from RAM. After a refresh, modules swap
	// their banks, copy one to the other, or do neither. Writing the changes to
	// both again makes all three end alike.
	Unsynced []Window
	// registers has every register changed since the reset; nil is a value
	// that the controller chose itself.
	registers map[registers.Opcode][]byte
}

// AfterReset is the shadow of a controller that holds its defaults.
func AfterReset() Shadow {
	return Shadow{Awake: true, registers: map[registers.Opcode][]byte{}}
}

// Write sends those registers that the controller does not hold already.
func (s *Shadow) Write(l *Link, registers ...registers.Register) {
	for _, r := range registers {
		if held := s.registers[r.Op]; held == nil || !bytes.Equal(held, r.Data) {
			l.Command(r.Op, r.Data...)
			s.registers[r.Op] = r.Data
		}
	}
}

// Holds reports whether a register has been changed since the reset.
func (s *Shadow) Holds(op registers.Opcode) bool {
	_, holds := s.registers[op]
	return holds
}

// Overwritten notes that the controller has changed some registers itself.
func (s *Shadow) Overwritten(ops ...registers.Opcode) {
	for _, op := range ops {
		s.registers[op] = nil
	}
}

// CanReach reports whether writing the wanted registers gives the same state as
// writing them after a reset. Defaults are not all known, so only a reset can
// take back what another mode or an ended override has left. The harmless
// registers do not count.
func (s *Shadow) CanReach(wanted registers.Registers, harmless ...registers.Opcode) bool {
	for op := range s.registers {
		if !wanted.Has(op) && !slices.Contains(harmless, op) {
			return false
		}
	}
	return s.Awake && !s.Greys
}
