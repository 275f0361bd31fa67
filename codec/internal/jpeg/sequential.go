package jpeg

import "image"

// readSequential reads a block of a sequential scan, and reconstructs it at once.
func (r *scanReader) readSequential(t *scanComponent, at image.Point) bool {
	if !t.nextDC(r.bits) {
		return false
	}
	if !at.In(t.kept) {
		return r.bits.skipAllAC(t.acTable)
	}
	var ok bool
	if t.side == 1 {
		ok = r.bits.skipAllAC(t.acTable)
	} else {
		ok = r.bits.readAllAC(t.acTable, t.folds, &t.scratch)
	}
	t.scratch.add(t.folds[0], t.dc)
	t.reconstruct(&t.scratch, at)
	return ok
}

// nextDC reads by how much a block's DC differs from the previous one's.
func (t *scanComponent) nextDC(s *bitStream) bool {
	code := t.dcTable.find(s.peek(s.at))
	if s.at += code.length(); code == badToken || s.at > s.safe && s.atMarker {
		return false
	}
	t.dc += code.value()
	return true
}

// looksPerPeek is how many entries of a lookupTable one word is sure to hold.
const looksPerPeek = wordBits / lookupBits

// readAllAC adds all coefficients but the DC to b. Most of a photograph's time goes here.
func (s *bitStream) readAllAC(h *huffmanTable, f *folds, b *block) bool {
	for position := uint32(0); position < last; {
		var t token
		if position, t = s.readQuickly(&h.quick, f, b, position); t == 0 {
			t = h.search(s.peek(s.at))
			s.at, position = s.at+t.length(), position+t.step()
		}
		if position > last {
			return t.value() == 0
		}
		b.add(f[position], t.value())
	}
	return true
}

// readQuickly stops before a token that is not quick, and returns 0, or after one
// that reaches the block's end, and returns it. It calls nothing, so all stays in registers.
func (s *bitStream) readQuickly(q *lookupTable, f *folds, b *block, position uint32) (uint32, token) {
	_, _, _ = q[0], f[0], b[0] // checks for nil once
	for at := s.at; ; {
		w := s.peek(at)
		for range looksPerPeek {
			t := q.of(w)
			w, at, position = w<<(t%wordBits), at+t.length(), position+t.step()
			if position >= last || t == 0 {
				s.at = at
				return position, t
			}
			b.add(f[position], t.value())
		}
	}
}

// skipAllAC steps over what readAllAC would read.
func (s *bitStream) skipAllAC(h *huffmanTable) bool {
	if h.skips == nil {
		h.makeSkips()
	}
	for position := uint32(0); position < last; {
		if position = s.skipQuickly(h.skips, position); position >= endOfBlock {
			break
		}
		t := h.find(s.peek(s.at))
		if s.at, position = s.at+t.length(), position+t.step(); position > last {
			return t.value() == 0
		}
	}
	return true
}

// skipQuickly stops after the code that ends a block, or short of a long token or of the last coefficient.
func (s *bitStream) skipQuickly(skips *lookupTable, position uint32) uint32 {
	for at := s.at; ; {
		w := s.peek(at)
		for range looksPerPeek {
			t := skips.of(w)
			next := position + t.step()
			if next >= last || t == 0 {
				if s.at = at; next >= endOfBlock && next-endOfBlock < last {
					s.at, position = at+t.length(), next
				}
				return position
			}
			w, at, position = w<<(t%wordBits), at+t.length(), next
		}
	}
}
