package jpeg

import (
	"bytes"
	"encoding/binary"
	"math/bits"
)

// A word is as wide as the processor's registers. Bits are read from its top.
type word uint

const (
	wordBits    = bits.UintSize
	wordBytes   = wordBits / 8
	windowBytes = 1 << 12
	windowWords = windowBytes / wordBytes
	// longestBlock is more bits than a block can take, and a peek beyond it.
	longestBlock = 32*(blockArea+1) + wordBits
	// padding follows the last bits. No code is all ones, so decoding stops there.
	padding = "\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff"
)

// A bitStream is a window on the bits of a scan, with the stuffing taken out.
// It is topped up between blocks, so that reading within one needs no check,
// and its whole state there is one position: a 32-bit processor has few registers.
type bitStream struct {
	at    uint32 // the next bit
	safe  uint32 // past this bit, refill is due
	words [windowWords + 1]word

	unstuffed []byte // the same bits as words
	stuffed   []byte // the rest of the file
	atMarker  bool   // stuffed is empty, or starts with a marker
}

// peek returns the bits from a position on.
func (s *bitStream) peek(at uint32) word {
	i := uint(at) / wordBits % windowWords
	return s.words[i]<<(at%wordBits) | s.words[i+1]>>1>>(^at%wordBits)
}

// open starts on the bits at the start of data.
func (s *bitStream) open(data []byte) {
	if s.unstuffed == nil {
		s.unstuffed = make([]byte, 0, windowBytes+len(padding))
	}
	s.at, s.unstuffed, s.stuffed, s.atMarker = 0, s.unstuffed[:0], data, false
	s.refill()
}

// refill slides the window on. It reports false if more bits were read than there are.
func (s *bitStream) refill() bool {
	if s.atMarker {
		return s.at <= s.safe
	}
	s.unstuffed, s.at = append(s.unstuffed[:0], s.unstuffed[s.at/8:]...), s.at%8
	for len(s.unstuffed) < windowBytes && !s.atMarker {
		s.unstuff()
	}
	if s.safe = 8 * uint32(len(s.unstuffed)); !s.atMarker {
		s.safe -= longestBlock
	}
	padded := append(s.unstuffed, padding...) //nolint:gocritic // the padding is not kept
	for i := 0; i < len(s.words) && len(padded) >= wordBytes; i, padded = i+1, padded[wordBytes:] {
		if wordBits == 64 {
			s.words[i] = word(binary.BigEndian.Uint64(padded))
		} else {
			s.words[i] = word(binary.BigEndian.Uint32(padded))
		}
	}
	return true
}

// unstuff moves bytes into the window, up to and including the next 0xff.
func (s *bitStream) unstuff() {
	run := s.stuffed[:min(len(s.stuffed), windowBytes-len(s.unstuffed))]
	length := bytes.IndexByte(run, 0xff)
	if length < 0 {
		s.unstuffed, s.stuffed, s.atMarker = append(s.unstuffed, run...), s.stuffed[len(run):], len(run) == 0
		return
	}
	s.unstuffed, s.stuffed = append(s.unstuffed, run[:length]...), s.stuffed[length:]
	if after := s.afterPrefix(); len(after) > 0 && marker(after[0]) == markerStuffed {
		s.unstuffed, s.stuffed = append(s.unstuffed, 0xff), after[1:]
	} else {
		s.atMarker = true
	}
}

// afterPrefix returns what follows the 0xff bytes that stuffed starts with.
func (s *bitStream) afterPrefix() []byte {
	rest := s.stuffed
	for len(rest) > 0 && rest[0] == 0xff {
		rest = rest[1:]
	}
	return rest
}

// restart goes on after the next marker, if that is the nth restart marker.
func (s *bitStream) restart(n int) bool {
	for !s.atMarker { // bytes that no block needed
		s.unstuffed = s.unstuffed[:0]
		s.unstuff()
	}
	after := s.afterPrefix()
	if len(after) == 0 || marker(after[0]) != markerRST0+marker(n%8) {
		return false
	}
	s.open(after[1:])
	return true
}

// isAtEnd reports whether the file has nothing more but its end marker.
func (s *bitStream) isAtEnd() bool {
	return s.atMarker && bytes.HasPrefix(s.afterPrefix(), []byte{byte(markerEOI)})
}
