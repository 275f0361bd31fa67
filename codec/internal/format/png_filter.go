package format

import (
	"encoding/binary"
	"fmt"
)

// Each filter predicts a byte from those to its left and above it, and the file holds the difference.
const (
	filterNone = iota
	filterSub
	filterUp
	filterAverage
	filterPaeth
)

// unfilter restores a row in place. Step is the bytes of a pixel, at least 1.
func unfilter(filter byte, row, above []byte, step int) error {
	switch filter {
	case filterNone:
	case filterSub:
		unfilterSub(row, step)
	case filterUp:
		unfilterUp(row, above)
	case filterAverage:
		unfilterAverage(row, above, step)
	case filterPaeth:
		unfilterPaeth(row, above, step)
	default:
		return fmt.Errorf("a row has the unknown filter %d", filter)
	}
	return nil
}

// The filters that look left take one sample of each pixel at a time, so that
// its left neighbour is in a register, and need not wait to be stored.

func unfilterSub(row []byte, step int) {
	for first := range step {
		var left byte
		for i := uint(first); i < uint(len(row)); i += uint(step) {
			left += row[i]
			row[i] = left
		}
	}
}

func unfilterAverage(row, above []byte, step int) {
	above = above[:len(row)]
	for first := range step {
		var left byte
		for i := uint(first); i < uint(len(row)); i += uint(step) {
			left = row[i] + byte((uint(left)+uint(above[i]))/2)
			row[i] = left
		}
	}
}

// unfilterUp adds eight bytes at once, with no carry from one to the next.
func unfilterUp(row, above []byte) {
	const topBits = 0x8080808080808080
	le := binary.LittleEndian
	for ; len(row) >= 8 && len(above) >= 8; row, above = row[8:], above[8:] {
		a, b := le.Uint64(row), le.Uint64(above)
		le.PutUint64(row, (a&^topBits+b&^topBits)^(a^b)&topBits)
	}
	for i := range row {
		row[i] += above[i]
	}
}

// unfilterPaeth skips through the plain parts of a drawing: where a pixel equals
// the one above, and the next has no difference, so does that one.
func unfilterPaeth(row, above []byte, step int) {
	const stretch = 48 // bytes, and whole pixels of any size
	var zeros [stretch]byte
	unfilterUp(row[:step], above)
	for start := step; start < len(row); start += stretch {
		end := min(start+stretch, len(row))
		if string(row[start:end]) == string(zeros[:]) && string(row[start-step:start]) == string(above[start-step:start]) {
			copy(row[start:end], above[start:])
			continue
		}
		paethStretch(row[start-step:end], above[start-step:end], step)
	}
}

// paethStretch restores all pixels but the first.
func paethStretch(row, above []byte, step int) {
	above = above[:len(row)]
	for first := range step {
		left, corner := int(row[first]), int(above[first])
		for i := uint(first + step); i < uint(len(row)); i += uint(step) {
			up := int(above[i])
			left, corner = int(row[i]+byte(paeth(left, up, corner))), up
			row[i] = byte(left)
		}
	}
}

// paeth returns whichever of the three is nearest to left + up - corner. It is
// the rule of the standard, rearranged to compile without branches.
func paeth(left, up, corner int) int {
	low, high, threshold := min(left, up), max(left, up), 3*corner-up-left
	nearest := corner
	if high <= threshold {
		nearest = low
	}
	if threshold <= low {
		nearest = high
	}
	return nearest
}
