package inflate

import "encoding/binary"

// readSymbols goes on to the end of the block, of the output or of the input at hand.
func (r *Reader) readSymbols() error {
	limit := 8 * uint(max(r.length-16, 0)) // no symbol that starts before it reaches the padding
	for {
		r.readQuickly(limit)
		if r.end >= outputLimit || r.at >= limit && r.sourceErr == nil {
			return nil
		}
		if isLast, err := r.readSymbol(); isLast || err != nil {
			r.step = (*Reader).readBlockHeader
			return err
		}
	}
}

// readSymbol reads any literal or match, or the end of the block.
func (r *Reader) readSymbol() (isLast bool, err error) {
	code, length := r.takeNumber(&r.codes.literals)
	var distance uint
	if code&isMatch != 0 {
		code, distance = r.takeNumber(&r.codes.distances)
	}
	switch {
	case r.isOverrun(), code&isEndOfBlock != 0:
		return true, nil
	case code&isLiteral != 0:
		r.output[r.end] = byte(code.value())
		r.end++
		return false, nil
	case code&isMatch == 0 || distance > uint(r.end):
		return true, errDamaged
	}
	for from, end := r.end-int(distance), r.end+int(length); r.end < end; { // a match that overlaps itself doubles each time
		r.end += copy(r.output[r.end:end], r.output[from:r.end])
	}
	return false, nil
}

func (r *Reader) takeNumber(h *huffman) (entry, uint) {
	code := h.find(r.peek(r.at))
	r.at += code.bits() - code.extraBits()
	return code, code.value() + uint(r.take(code.extraBits()))
}

// readQuickly stops before a long code, a long match, or anything odd. It calls
// nothing, so all stays in registers. Most of a photograph's time goes here.
func (r *Reader) readQuickly(limit uint) {
	const literalsPerPeek, longMatch = (wordBits - 7) / quickBits, 32
	le, codes, at, end := binary.LittleEndian, r.codes, r.at, uint(r.end)
	for limit = min(limit, 8*inputSize); at < limit && end < outputLimit; {
		w := r.peek(at)
		code := codes.literals.quick[w%quickSize]
		if code&isLiteral != 0 {
			for n := literalsPerPeek; n > 0 && code&isLiteral != 0; n-- {
				r.output[end] = byte(code.value())
				w, at, end = w>>code.bits(), at+code.bits(), end+1
				code = codes.literals.quick[w%quickSize]
			}
			continue
		}
		length := code.number(w)
		if w >>= code.bits(); wordBits < 64 {
			w = r.peek(at + code.bits())
		}
		second := codes.distances.quick[w%quickSize]
		distance := second.number(w)
		if code&second&isMatch == 0 || distance > end || length > longMatch {
			break
		}
		at += code.bits() + second.bits()
		// Eight bytes are copied at a time, of which those that were there before count.
		to, step := end, min(distance, 8)
		for end += length; to < end; to += step {
			le.PutUint64(r.output[to:to+8], le.Uint64(r.output[to-distance:to-distance+8]))
		}
	}
	r.at, r.end = at, int(end)
}
