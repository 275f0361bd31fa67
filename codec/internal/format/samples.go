package format

import (
	"encoding/binary"
	"slices"
)

// unpackSamples fills samples from a row that has depth bits of each, highest
// bit first. The depth is a power of two up to 16.
func unpackSamples(samples []uint16, row []byte, depth int64) {
	switch bits := int(depth); bits {
	case 16:
		for i := range samples {
			samples[i] = binary.BigEndian.Uint16(row[2*i:])
		}
	case 8:
		for i, b := range row[:len(samples)] {
			samples[i] = uint16(b)
		}
	default:
		for i := range samples {
			at := i * bits
			samples[i] = uint16(row[at/8] << (at % 8) >> (8 - bits))
		}
	}
}

// unpackBits is unpackSamples for a depth of 1, 2 or 4, into bytes.
func unpackBits(samples, row []byte, depth int) {
	mask := byte(1)<<depth - 1
	for i := range samples {
		at := uint(i * depth)
		samples[i] = row[at/8] >> ((8 - uint(depth) - at) % 8) & mask
	}
}

// levels maps the samples of a file to 8 bits.
type levels []uint8

func levelsUpTo(maximum int64, zeroIsWhite bool) levels {
	l := make(levels, maximum+1)
	for sample := range maximum + 1 {
		l[sample] = uint8((sample*0xff + maximum/2) / maximum)
	}
	if zeroIsWhite {
		slices.Reverse(l)
	}
	return l
}

// of takes a sample above the maximum as the maximum.
func (l levels) of(sample uint16) uint8 { return l[min(int(sample), len(l)-1)] }
