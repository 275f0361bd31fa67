package sim

// The bits of the entry mode.
const (
	xRises = 1 << iota
	yRises
	yFirst
)

// An axis is one direction of the RAM window, with its address counter.
type axis struct{ start, end, counter int }

// step moves the counter and reports whether it wrapped. The chip only tests
// for the end itself, so a counter outside the window runs on.
func (a *axis) step(rising bool) (wrapped bool) {
	switch {
	case a.counter == a.end:
		a.counter = a.start
		return true
	case rising:
		a.counter++
	default:
		a.counter--
	}
	return false
}

// littleEndian returns the nth number of that many bytes in a register.
func littleEndian(register []byte, n, width int) int {
	number := 0
	for i, b := range register[n*width:][:width] {
		number |= int(b) << (8 * i)
	}
	return number
}

// column returns the nth X address in a register, in bytes.
func (s *solomon) column(op byte, n int) int {
	column := littleEndian(s.p.registers[op], n, s.xBytes)
	if s.xInPixels {
		column /= 8
	}
	s.checkAddress(cell{column: column})
	return column
}

// row returns the nth Y address in a register.
func (s *solomon) row(op byte, n int) int {
	row := littleEndian(s.p.registers[op], n, s.yBytes)
	s.checkAddress(cell{row: row})
	return row
}

func (s *solomon) setWindowX()  { s.x.start, s.x.end = s.column(regWindowX, 0), s.column(regWindowX, 1) }
func (s *solomon) setWindowY()  { s.y.start, s.y.end = s.row(regWindowY, 0), s.row(regWindowY, 1) }
func (s *solomon) setCounterX() { s.x.counter = s.column(regCounterX, 0) }
func (s *solomon) setCounterY() { s.y.counter = s.row(regCounterY, 0) }

func (s *solomon) checkAddress(c cell) bool {
	if s.p.ram[newBank].holds(c) {
		return true
	}
	s.p.reject("%s reaches outside RAM: byte %d of row %d", s.p.current.label(), c.column, c.row)
	return false
}

// walk visits the next n bytes of a bank, as the counters and the entry mode lead.
func (s *solomon) walk(bank, n int, visit func(i int, b *byte)) {
	mode := s.p.registers.at(regEntryMode, 0, xRises|yRises)
	inner, innerRises := &s.x, mode&xRises != 0
	outer, outerRises := &s.y, mode&yRises != 0
	if mode&yFirst != 0 {
		inner, innerRises, outer, outerRises = outer, outerRises, inner, innerRises
	}
	for i := range n {
		c := cell{s.x.counter, s.y.counter}
		if !s.checkAddress(c) {
			return
		}
		visit(i, s.p.ram[bank].at(c))
		if inner.step(innerRises) {
			outer.step(outerRises)
		}
	}
}

func (s *solomon) writer(bank int) func(data []byte) {
	return func(data []byte) {
		s.walk(bank, len(data), func(i int, b *byte) { *b = data[i] })
	}
}

// readRAM sends a dummy byte first.
func (s *solomon) readRAM(reply []byte) {
	bank := int(s.p.registers.at(regReadBank, 0, 0) & 1)
	s.walk(bank, len(reply)-1, func(i int, b *byte) { reply[1+i] = *b })
}

// rotateBanks is the controller's housekeeping after a refresh.
func (s *solomon) rotateBanks(kind Kind) {
	ram := &s.p.ram
	switch banks := s.p.options.Banks; {
	case kind != Partial && !s.hiddenOldBank:
	case banks == Swap:
		ram[newBank], ram[oldBank] = ram[oldBank], ram[newBank]
	case banks == Copy || s.hiddenOldBank:
		copy(ram[oldBank].bits, ram[newBank].bits)
	}
}
