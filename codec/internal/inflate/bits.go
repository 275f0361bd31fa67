package inflate

import (
	"encoding/binary"
	"errors"
	"io"
	"math/bits"
)

const (
	wordBits  = bits.UintSize
	inputSize = 16 << 10
	// lookAhead is more bytes than the header of a block can take.
	lookAhead = 1 << 10
)

// A bitReader holds some of the source. Its whole state within that is one
// position, and reading needs no check: zeros follow the source's end.
type bitReader struct {
	at     uint // the next bit of input
	length int  // the bytes of input that came from the source
	input  [inputSize + lookAhead]byte

	source    io.Reader
	sourceErr error // why there is no more
}

func (b *bitReader) reset(source io.Reader) {
	b.at, b.length, b.source, b.sourceErr = 0, 0, source, nil
}

// fill leaves at least lookAhead bytes to read, if the source has them.
func (b *bitReader) fill() {
	next := int(b.at / 8)
	if b.sourceErr != nil || b.length-next >= lookAhead {
		return
	}
	b.length, b.at = copy(b.input[:], b.input[next:b.length]), b.at%8
	n, err := io.ReadFull(b.source, b.input[b.length:inputSize])
	if b.length, b.sourceErr = b.length+n, err; errors.Is(err, io.EOF) {
		b.sourceErr = io.ErrUnexpectedEOF
	}
	clear(b.input[b.length:][:lookAhead])
}

// isOverrun reports whether more bits were read than the source has.
func (b *bitReader) isOverrun() bool { return b.at > 8*uint(b.length) }

// peek returns at least wordBits-7 bits from a position on, the first lowest.
func (b *bitReader) peek(at uint) uint {
	if wordBits == 64 {
		return uint(binary.LittleEndian.Uint64(b.input[at/8:at/8+8])) >> (at % 8)
	}
	return uint(binary.LittleEndian.Uint32(b.input[at/8:at/8+4])) >> (at % 8)
}

// take reads up to 16 bits.
func (b *bitReader) take(count uint) uint32 {
	value := uint32(b.peek(b.at)) & (1<<count - 1)
	b.at += count
	return value
}

func (b *bitReader) alignToByte() { b.at += -b.at % 8 }
