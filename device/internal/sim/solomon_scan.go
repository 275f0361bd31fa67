package sim

// gates returns how many gates a refresh scans.
func (s *solomon) gates() int {
	if output, written := s.p.registers[regDriverOutput]; written {
		return littleEndian(output, 0, s.yBytes) + 1
	}
	return s.p.spec.gates
}

func (s *solomon) checkGates() { s.checkAddress(cell{row: s.gates() - 1}) }

// A filter is what update control does to a bank on its way to the glass.
type filter struct{ keep, flip byte }

func (f filter) apply(b byte) byte { return b&f.keep ^ f.flip }

// ones spreads a condition over eight pixels.
func ones(condition bool) byte {
	if condition {
		return 0xff
	}
	return 0
}

func (s *solomon) filters() (next, old filter) {
	control := s.p.registers.at(regUpdateControl, 0, 0)
	if s.hiddenOldBank {
		const bypass, bypassValue = 0x80, 0x10
		bypassed := ones(control&bypass != 0)
		return filter{keep: 0xff}, filter{keep: ^bypassed, flip: bypassed & ones(control&bypassValue != 0)}
	}
	const bypass, invert = 0x4, 0x8
	of := func(nibble byte) filter {
		return filter{keep: ones(nibble&bypass == 0), flip: ones(nibble&invert != 0)}
	}
	return of(control & 0xf), of(control >> 4)
}

// firstColumn returns the byte of a RAM row that feeds the glass's left edge.
//
// In the narrow mode RAM begins at source 8. That does not move the picture on
// narrow glass at source 0, which the vendor drives in both modes alike.
func (s *solomon) firstColumn() int {
	const narrowMode, margin = 0x80, 8
	m := s.p.module
	narrow := s.narrowSources && s.p.registers.at(regUpdateControl, 1, 0)&narrowMode != 0
	if narrow && (m.FirstSource > 0 || m.Width > s.p.spec.sources-2*margin) {
		return (m.FirstSource - margin) / 8
	}
	return m.FirstSource / 8
}

// scan leads RAM to the glass. The window plays no part in it.
func (s *solomon) scan(w *waveform) scan {
	const topToBottom = 0x01
	ram, gates, firstColumn := &s.p.ram, s.gates(), s.firstColumn()
	reversed := s.p.registers.at(regDriverOutput, s.yBytes, 0)&topToBottom != 0
	nextFilter, oldFilter := s.filters()
	_, threeColour := s.p.module.Inks.Accent()
	inverted := ones(s.p.module.GreyInverted)
	return func(output cell) cellUpdate {
		c := cell{firstColumn + output.column, output.row}
		if reversed {
			c.row = gates - 1 - c.row
		}
		if output.row >= gates || !ram[newBank].holds(c) {
			return cellUpdate{}
		}
		next, old := nextFilter.apply(*ram[newBank].at(c)), oldFilter.apply(*ram[oldBank].at(c))
		switch {
		case w.kind == Grey:
			return greys(next^inverted, old^inverted)
		case threeColour && w.kind != Partial:
			return cellUpdate{driven: 0xff, white: next, accent: old}
		}
		return w.monochrome(old, next)
	}
}
