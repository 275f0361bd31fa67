package format

import (
	"bytes"
	"compress/zlib"
	"image"
	"io"

	"golang.org/x/image/ccitt"
	"golang.org/x/image/tiff/lzw"
)

// A compression is how the blocks of a TIFF are packed.
type compression int64

const (
	compressionNone       compression = 1
	compressionFax3       compression = 3
	compressionFax4       compression = 4
	compressionLZW        compression = 5
	compressionJPEG       compression = 7
	compressionDeflate    compression = 8
	compressionPackBits   compression = 32773
	compressionOldDeflate compression = 32946
)

// An unpacker streams the rows of a block of the given size.
type unpacker func(block []byte, size image.Point) (io.Reader, error)

var unpackers = map[compression]unpacker{
	compressionNone:       func(block []byte, _ image.Point) (io.Reader, error) { return bytes.NewReader(block), nil },
	compressionFax3:       unpackFax(ccitt.Group3),
	compressionFax4:       unpackFax(ccitt.Group4),
	compressionLZW:        unpackLZW,
	compressionDeflate:    inflate,
	compressionOldDeflate: inflate,
	compressionPackBits:   func(block []byte, _ image.Point) (io.Reader, error) { return &packBits{packed: block}, nil },
}

func unpackFax(group ccitt.SubFormat) unpacker {
	return func(block []byte, size image.Point) (io.Reader, error) {
		// In a TIFF the runs that a fax calls white are zeros, whatever zero means.
		return ccitt.NewReader(bytes.NewReader(block), ccitt.MSB, group, size.X, size.Y, &ccitt.Options{Invert: true}), nil
	}
}

func unpackLZW(block []byte, _ image.Point) (io.Reader, error) {
	return lzw.NewReader(bytes.NewReader(block), lzw.MSB, 8), nil
}

func inflate(block []byte, _ image.Point) (io.Reader, error) {
	return zlib.NewReader(bytes.NewReader(block))
}

// packBits reads Apple's run-length code.
type packBits struct {
	packed []byte
	run    []byte // unpacked and not yet read
}

func (r *packBits) Read(buffer []byte) (int, error) {
	const noOperation = -128
	for len(r.run) == 0 {
		if len(r.packed) < 2 {
			return 0, io.ErrUnexpectedEOF
		}
		switch code, rest := int(int8(r.packed[0])), r.packed[1:]; {
		case code == noOperation:
			r.packed = rest
		case code < 0:
			r.run, r.packed = bytes.Repeat(rest[:1], 1-code), rest[1:]
		default:
			literals := min(code+1, len(rest))
			r.run, r.packed = rest[:literals], rest[literals:]
		}
	}
	n := copy(buffer, r.run)
	r.run = r.run[n:]
	return n, nil
}
