package jpeg

import (
	"image"
	"math/bits"
)

// A history is what refining a block needs to know of its 64 coefficients,
// which a reduced block does not keep apart.
type history struct{ nonzero, negative positions }

func (p *plane) history(at image.Point) *history { return &p.histories[at.Y*p.grid.X+at.X] }

func (h *history) note(position uint32, value int32) {
	bit := positions(1) << (position % blockArea)
	h.nonzero |= bit
	h.negative |= bit & positions(value>>31)
}

func (p positions) lowest() uint32 { return uint32(bits.TrailingZeros64(uint64(p))) }

func (p positions) count() uint32 { return uint32(bits.OnesCount64(uint64(p))) }

// without drops the lowest few.
func (p positions) without(few uint32) positions {
	for range few {
		p &= p - 1
	}
	return p
}

func (r *scanReader) readDC(t *scanComponent, at image.Point) bool {
	ok := t.nextDC(r.bits)
	t.stored(at).add(t.folds[0], t.dc<<(r.lowBit&15))
	return ok
}

func (r *scanReader) refineDC(t *scanComponent, at image.Point) bool {
	s := r.bits
	t.stored(at).add(t.folds[0], int32(s.peek(s.at)>>(wordBits-1))<<(r.lowBit&15))
	s.at++
	return true
}

// readAC reads the high bits of a band of coefficients.
func (r *scanReader) readAC(t *scanComponent, at image.Point) bool {
	if r.eobRun > 0 {
		r.eobRun--
		return true
	}
	s, b, known := r.bits, t.stored(at), t.history(at)
	for position := r.first - 1; position < r.last; {
		code := t.acTable.find(s.peek(s.at))
		s.at += code.length()
		if code.step() == endOfBlock {
			r.eobRun = code.value()
			break
		}
		if position += code.step(); code.value() == 0 {
			continue
		}
		if position > r.last {
			return false
		}
		known.note(position, code.value())
		b.add(t.folds[position%blockArea], code.value()<<(r.lowBit&15))
	}
	return true
}

// refineAC reads one more bit of a band. Its codes count only the coefficients
// that are still zero. Each is followed by a bit for every older one that it passes.
func (r *scanReader) refineAC(t *scanComponent, at image.Point) bool {
	known, band := t.history(at), r.band()
	older, zeros := known.nonzero&band, ^known.nonzero&band
	if r.eobRun > 0 && older == 0 {
		r.eobRun--
		return true
	}
	var raises uint64 // the bits for older, gathered so that one loop applies them
	s, b, ahead := r.bits, t.stored(at), older
	for r.eobRun == 0 && ahead|zeros != 0 {
		code := t.acTable.find(s.peek(s.at))
		s.at += code.length()
		if code.step() == endOfBlock {
			r.eobRun = 1 + code.value()
			break
		}
		zeros = zeros.without(code.step() - 1)
		if value := code.value(); value != 0 {
			if value*value > 1 || zeros == 0 {
				return false
			}
			position := zeros.lowest()
			known.note(position, value)
			b.add(t.folds[position%blockArea], value<<(r.lowBit&15))
		}
		passed := zeros ^ (zeros - 1)
		raises = s.shiftInto(raises, (ahead & passed).count())
		ahead, zeros = ahead&^passed, zeros&^passed
	}
	if r.eobRun > 0 {
		r.eobRun--
		raises = s.shiftInto(raises, ahead.count())
	}
	b.raise(t.folds, older, known.negative, raises<<(-older.count()%64), 1<<(r.lowBit&15))
	return true
}

// shiftInto reads up to 64 bits into the low end of a number.
func (s *bitStream) shiftInto(number uint64, count uint32) uint64 {
	const piece = wordBits - 1
	for ; count > piece; count -= piece {
		number, s.at = number<<piece|uint64(s.peek(s.at)>>1), s.at+piece
	}
	number = number<<(count%wordBits) | uint64(s.peek(s.at)>>1>>(^count%wordBits))
	s.at += count
	return number
}

// raise takes a bit from the top of raises for each of some coefficients, and
// if it is set moves the coefficient away from zero.
func (b *block) raise(f *folds, some, negative positions, raises uint64, by int32) {
	for ; raises != 0; some, raises = some&(some-1), raises<<1 {
		position := some.lowest() % blockArea
		sign := -int32(negative >> position & 1)
		b.add(f[position], (by^sign-sign)&int32(int64(raises)>>63))
	}
}
