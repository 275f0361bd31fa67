package inflate

import (
	"bytes"
	"math/bits"
	"slices"
	"sync"
)

const (
	longestCode = 15
	quickBits   = 10 // codes up to this long take one look in a table
	quickSize   = 1 << quickBits

	literalSymbols  = 286 // of which 256 are literals, one ends the block, and the rest are lengths
	distanceSymbols = 30
)

// An entry is what a code means. From the low end it has its bits, with the extra
// bits that follow it; those extra bits alone; its kind; and a value. Zero is no code.
type entry uint32

const (
	isLiteral entry = 1 << (12 + iota)
	isMatch         // a length or a distance: its value is the least, to which the extra bits are added
	isEndOfBlock
)

func (e entry) bits() uint      { return uint(e) & 31 }
func (e entry) extraBits() uint { return uint(e) >> 8 & 15 }
func (e entry) value() uint     { return uint(e) >> 16 }

// number adds the extra bits, given a word that starts with the code.
func (e entry) number(w uint) uint {
	return e.value() + w&(1<<e.bits()-1)>>((e.bits()-e.extraBits())&31)
}

// The alphabets have an entry for each symbol, less the bits of its code.
var literalAlphabet, distanceAlphabet = func() (literals [288]entry, distances [32]entry) {
	matches := func(entries []entry, least, perDoubling int) {
		for i := range entries {
			extra := max(i/perDoubling-1, 0)
			entries[i] = entry(least<<16|extra<<8|extra) | isMatch
			least += 1 << extra
		}
	}
	for i := range 256 {
		literals[i] = entry(i)<<16 | isLiteral
	}
	matches(literals[257:literalSymbols-1], 3, 4)
	literals[256], literals[literalSymbols-1] = isEndOfBlock, longestMatch<<16|isMatch
	matches(distances[:distanceSymbols], 1, 2)
	return literals, distances
}()

// A huffman is a set of canonical codes, laid out for decoding.
type huffman struct {
	quick  [quickSize]entry // by the next bits of the stream; zero where they are too few
	counts [longestCode + 1]uint16
	sorted [len(literalAlphabet)]entry // in the order of their codes
}

// build is given the length of each symbol's code, or 0 if it has none. It
// fails if there are too many short ones.
func (h *huffman) build(lengths []uint8, alphabet []entry) (ok bool) {
	clear(h.counts[:])
	for _, length := range lengths {
		h.counts[length]++
	}
	var nextCode, nextIndex [longestCode + 2]int
	for length := 1; length <= longestCode; length++ {
		count := int(h.counts[length])
		if nextCode[length]+count > 1<<length {
			return false
		}
		nextCode[length+1], nextIndex[length+1] = 2*(nextCode[length]+count), nextIndex[length]+count
	}
	clear(h.quick[:])
	for symbol, length := range lengths {
		if length == 0 {
			continue
		}
		e := alphabet[symbol] + entry(length)
		h.sorted[nextIndex[length]] = e
		for i := uint(bits.Reverse16(uint16(nextCode[length])) >> (16 - length)); length <= quickBits && i < quickSize; i += 1 << length {
			h.quick[i] = e
		}
		nextCode[length]++
		nextIndex[length]++
	}
	return true
}

// find returns the entry of the code that w starts with.
func (h *huffman) find(w uint) entry {
	if e := h.quick[w%quickSize]; e != 0 {
		return e
	}
	return h.search(w)
}

// search goes a bit at a time. Bits that are no code get an entry of no kind.
func (h *huffman) search(w uint) entry {
	rank, index := uint(0), uint(0) // among the codes of a length, and of the first of those
	for _, count := range h.counts[1:] {
		if rank, w = rank<<1|w&1, w>>1; rank < uint(count) {
			return h.sorted[index+rank]
		}
		rank, index = rank-uint(count), index+uint(count)
	}
	return longestCode
}

type blockCodes struct{ literals, distances huffman }

// fixedCodes are those of a block that gives none.
var fixedCodes = sync.OnceValue(func() *blockCodes {
	var fixed blockCodes
	run := func(length uint8, symbols int) []uint8 { return bytes.Repeat([]uint8{length}, symbols) }
	fixed.literals.build(slices.Concat(run(8, 144), run(9, 112), run(7, 24), run(8, 8)), literalAlphabet[:])
	fixed.distances.build(run(5, 32), distanceAlphabet[:])
	return &fixed
})
