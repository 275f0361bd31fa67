// Package inflate reads zlib streams (RFC 1950 and 1951). Inflating is most of
// the time that a PNG photograph takes, and this takes half as long as
// package zlib, which reads a byte at a time so as not to pass the stream's end.
package inflate

import (
	"errors"
	"io"

	"epdfs/codec/fault"
)

const (
	windowSize   = 32 << 10 // how far back a match can reach
	longestMatch = 258
	outputLimit  = 3 * windowSize // where a round of decoding stops
	outputSlack  = longestMatch + 16
	// maxDynamicBlocks bounds the time spent on tables, which a block of a dozen
	// bytes can ask for. It is two for each row of the tallest picture.
	maxDynamicBlocks = 1 << 19
)

var (
	errDamaged  = errors.New("its compressed data is damaged")
	errChecksum = errors.New("its compressed data does not match its checksum")
)

// A Reader inflates one stream, and may read beyond its end. It fails with
// io.ErrUnexpectedEOF if the stream is cut short, after all that came before the cut.
type Reader struct {
	bitReader
	step    func(*Reader) error // what comes next in the stream
	isFinal bool                // the block being read is the last
	stored  int                 // bytes left of a stored block
	err     error

	codes         *blockCodes // of the block being read
	dynamic       blockCodes
	dynamicBlocks int // in all streams so far

	output     [outputLimit + outputSlack]byte
	start, end int // of the output that is yet to be returned; what lies before is the window
	checksum   adler32
}

// NewReader reads the stream from source.
func NewReader(source io.Reader) *Reader {
	r := new(Reader)
	r.Reset(source)
	return r
}

// Reset starts on another stream of the same file. They share one limit of blocks.
func (r *Reader) Reset(source io.Reader) {
	r.reset(source)
	r.step, r.isFinal, r.err, r.start, r.end, r.checksum = (*Reader).readStreamHeader, false, nil, 0, 0, newAdler32()
}

func (r *Reader) Read(buffer []byte) (int, error) {
	for r.start == r.end {
		if r.err != nil {
			return 0, r.err
		}
		if r.end >= outputLimit {
			copy(r.output[:], r.output[r.end-windowSize:r.end])
			r.start, r.end = windowSize, windowSize
		}
		r.fill()
		if r.err = r.step(r); r.isOverrun() {
			r.err = r.sourceErr
		}
		r.checksum.add(r.output[r.start:r.end])
	}
	n := copy(buffer, r.output[r.start:r.end])
	r.start += n
	return n, nil
}

func (r *Reader) readStreamHeader() error {
	const deflate, largestWindow, hasDictionary = 8, 7, 0x20
	method, flags := r.take(8), r.take(8)
	if method&0xf != deflate || method>>4 > largestWindow || (method<<8|flags)%31 != 0 || flags&hasDictionary != 0 {
		return errDamaged
	}
	r.step = (*Reader).readBlockHeader
	return nil
}

func (r *Reader) readBlockHeader() error {
	const stored, fixed, dynamic = 0, 1, 2
	if r.isFinal {
		return r.readChecksum()
	}
	r.isFinal, r.step = r.take(1) == 1, (*Reader).readSymbols
	switch r.take(2) {
	case stored:
		r.alignToByte()
		r.stored, r.step = int(r.take(16)), (*Reader).readStored
		if r.take(16) == uint32(^uint16(r.stored)) {
			return nil
		}
	case fixed:
		r.codes = fixedCodes()
		return nil
	case dynamic:
		if r.dynamicBlocks++; r.dynamicBlocks > maxDynamicBlocks {
			return fault.TooLarge.Errorf("its compressed data has more than %d blocks", maxDynamicBlocks)
		}
		r.codes = &r.dynamic
		return r.readCodes()
	}
	return errDamaged
}

func (r *Reader) readChecksum() error {
	r.alignToByte()
	if r.take(8)<<24|r.take(8)<<16|r.take(8)<<8|r.take(8) != r.checksum.sum() {
		return errChecksum
	}
	return io.EOF
}

func (r *Reader) readStored() error {
	n := copy(r.output[r.end:min(r.end+r.stored, outputLimit)], r.input[r.at/8:r.length])
	r.end, r.stored, r.at = r.end+n, r.stored-n, r.at+8*uint(n)
	switch {
	case r.stored == 0:
		r.step = (*Reader).readBlockHeader
	case n == 0:
		return r.sourceErr
	}
	return nil
}

// codeLengthOrder is that in which a block gives the lengths of its codes for lengths.
var codeLengthOrder = [...]uint8{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}

func (r *Reader) readCodes() error {
	const repeatLast, fewZeros, manyZeros = 16, 17, 18
	literals, distances, given := 257+int(r.take(5)), 1+int(r.take(5)), 4+r.take(4)
	var buffer [literalSymbols + distanceSymbols + 138]uint8 // with room for a run that is too long
	for _, symbol := range codeLengthOrder[:given] {
		buffer[symbol] = uint8(r.take(3))
	}
	codeLengths := &r.dynamic.distances // until those are read
	if literals > literalSymbols || distances > distanceSymbols || !codeLengths.build(buffer[:len(codeLengthOrder)], literalAlphabet[:]) {
		return errDamaged
	}
	lengths := buffer[:0]
	for len(lengths) < literals+distances {
		code := codeLengths.find(r.peek(r.at))
		r.at += code.bits()
		length, count := uint8(0), uint32(1)
		switch symbol := code.value(); {
		case code&isLiteral == 0, symbol == repeatLast && len(lengths) == 0:
			return errDamaged
		case symbol == repeatLast:
			length, count = lengths[len(lengths)-1], 3+r.take(2)
		case symbol == fewZeros:
			count = 3 + r.take(3)
		case symbol == manyZeros:
			count = 11 + r.take(7)
		default:
			length = uint8(symbol)
		}
		for range count {
			lengths = append(lengths, length)
		}
	}
	if len(lengths) > literals+distances || !r.dynamic.literals.build(lengths[:literals], literalAlphabet[:]) ||
		!r.dynamic.distances.build(lengths[literals:], distanceAlphabet[:]) {
		return errDamaged
	}
	return nil
}
