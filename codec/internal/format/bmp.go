package format

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"slices"
)

const (
	bmpFileHeaderSize = 14
	bmpCoreHeaderSize = 12 // OS/2's, with sides of 16 bits
	bmpMaxHeaderSize  = 124

	bmpPlain          = 0
	bmpRLE8           = 1
	bmpRLE4           = 2
	bmpBitFields      = 3
	bmpAlphaBitFields = 6

	// What follows a run of length zero, unless it is a count of literal pixels.
	rleEndOfRow    = 0
	rleEndOfBitmap = 1
	rleJump        = 2
)

// bmpDepths lists the bits a pixel that go with each compression.
var bmpDepths = map[uint32][]int64{
	bmpPlain:          {1, 2, 4, 8, 16, 24, 32},
	bmpRLE8:           {8},
	bmpRLE4:           {4},
	bmpBitFields:      {16, 32},
	bmpAlphaBitFields: {16, 32},
}

// bmpMaskBytes follow a header that is too short to hold them.
var bmpMaskBytes = map[uint32]int64{bmpBitFields: 12, bmpAlphaBitFields: 16}

// A bmpParser works out the end from the size of the picture, or by following
// its runs. It ignores the two length fields, which writers often get wrong.
type bmpParser struct {
	info        [bmpMaxHeaderSize]byte // fields that a short header lacks are zero
	size        extent
	palette     span // all between the header and the pixels
	colourSize  int64
	depth       int64
	compression uint32
	at          int64 // the start of the pixels, then the next run
	rows        int64 // finished by the runs so far
}

func (p *bmpParser) scan(data []byte) (need, error) {
	if p.at == 0 {
		if header, err := p.scanHeader(data); header != nothing || err != nil {
			return header, err
		}
	}
	if p.hasRuns() {
		return p.scanRuns(data), nil
	}
	if pixels := (need{p.end(), "its last row"}); !pixels.metBy(data) {
		return pixels, nil
	}
	return nothing, nil
}

func (p *bmpParser) hasRuns() bool { return p.compression == bmpRLE8 || p.compression == bmpRLE4 }

func (p *bmpParser) stride() int64 { return ceilDiv(p.size.width*p.depth, 32) * 4 }

// padding is the bytes that fill up a row of plain pixels.
func (p *bmpParser) padding() int64 { return p.stride() - ceilDiv(p.size.width*p.depth, 8) }

// end is that of a file without runs.
func (p *bmpParser) end() int64 { return p.at + p.stride()*p.size.height }

// colours is the length of the palette.
func (p *bmpParser) colours() int64 {
	if p.depth > 8 {
		return 0
	}
	return min(cmp.Or(int64(binary.LittleEndian.Uint32(p.info[bmpColoursAt:])), 1<<p.depth), 1<<p.depth)
}

func (p *bmpParser) scanHeader(data []byte) (need, error) {
	le := binary.LittleEndian
	header := need{bmpFileHeaderSize + 4, "the end of its header"}
	if !header.metBy(data) {
		return header, nil
	}
	length := int64(le.Uint32(data[bmpFileHeaderSize:]))
	if length < bmpCoreHeaderSize || length > bmpMaxHeaderSize {
		return nothing, fmt.Errorf("no version of the format has a header of %d bytes", length)
	}
	if header.length = bmpFileHeaderSize + length; !header.metBy(data) {
		return header, nil
	}
	p.readInfo(data[bmpFileHeaderSize:header.length])
	if !slices.Contains(bmpDepths[p.compression], p.depth) {
		return nothing, fmt.Errorf("compression %d with %d bits a pixel is not supported", p.compression, p.depth)
	}
	if header.length = max(header.length, bmpFileHeaderSize+min(length, bmpMasksAt)+bmpMaskBytes[p.compression]); !header.metBy(data) {
		return header, nil
	}
	p.readInfo(data[bmpFileHeaderSize:header.length])
	p.at = cmp.Or(int64(le.Uint32(data[10:])), header.length+p.colours()*p.colourSize)
	if p.palette = (span{header.length, p.at}); p.at < header.length {
		return nothing, fmt.Errorf("its pixels start at byte %d, inside its header", p.at)
	}
	const os2HeaderSize = 64
	if length == os2HeaderSize && p.at-header.length == 3*p.colours() {
		p.colourSize = 3
	}
	return nothing, p.size.checkLimits(p.memory(Part{}))
}

func (p *bmpParser) readInfo(header []byte) {
	le, info := binary.LittleEndian, p.info[:]
	if len(header) == bmpCoreHeaderSize {
		copy(info[bmpWidthAt:], header[4:6])
		copy(info[bmpHeightAt:], header[6:8])
		copy(info[bmpDepthAt:], header[10:12])
		p.colourSize = 3
	} else {
		copy(info, header)
		p.colourSize = 4
	}
	height := int64(int32(le.Uint32(info[bmpHeightAt:]))) // negative if the top row is first
	p.size = extent{int64(int32(le.Uint32(info[bmpWidthAt:]))), max(height, -height)}
	p.depth, p.compression = int64(le.Uint16(info[bmpDepthAt:])), le.Uint32(info[bmpCompressionAt:])
}

func (p *bmpParser) scanRuns(data []byte) need {
	for {
		run := need{p.at + 2, "its last row"}
		if !run.metBy(data) {
			return run
		}
		switch count, code := data[p.at], data[p.at+1]; {
		case count > 0:
		case code == rleEndOfRow:
			p.rows++
		case code == rleEndOfBitmap:
			return nothing
		case code == rleJump:
			if run.length += 2; !run.metBy(data) {
				return run
			}
			p.rows += int64(data[p.at+3])
		default:
			run.length += ceilDiv(int64(code)*p.depth, 16) * 2
		}
		p.at = run.length
	}
}

// mayEndHere forgives a last row without its padding, or without the end-of-bitmap code after it.
func (p *bmpParser) mayEndHere(data []byte) bool {
	if p.hasRuns() {
		return p.rows > 0 && p.rows >= p.size.height
	}
	return p.at > 0 && int64(len(data)) == p.end()-p.padding()
}
