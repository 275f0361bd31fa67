package format

import (
	"bytes"
	"io"
	"math/bits"

	"github.com/klauspost/compress/zlib"
	"golang.org/x/image/tiff/lzw"

	"epdfs/codec/internal/fax"
)

// A compression is how the blocks of a TIFF are packed.
type compression int64

const (
	compressionNone         compression = 1
	compressionHuffman      compression = 2
	compressionFax3         compression = 3
	compressionFax4         compression = 4
	compressionLZW          compression = 5
	compressionJPEG         compression = 7
	compressionDeflate      compression = 8
	compressionHuffmanWords compression = 32771
	compressionPackBits     compression = 32773
	compressionOldDeflate   compression = 32946
)

// unpackers stream the rows of a block.
var unpackers = map[compression]func(block []byte) (io.Reader, error){
	compressionNone:       func(block []byte) (io.Reader, error) { return bytes.NewReader(block), nil },
	compressionLZW:        func(block []byte) (io.Reader, error) { return lzw.NewReader(bytes.NewReader(block), lzw.MSB, 8), nil },
	compressionDeflate:    inflate,
	compressionOldDeflate: inflate,
	compressionPackBits:   unpackPackBits,
}

// faxCodings give zeros for the runs that a fax calls white, whatever zero means in the file.
var faxCodings = map[compression]fax.Coding{
	compressionHuffman:      fax.ModifiedHuffman,
	compressionHuffmanWords: fax.ModifiedHuffmanWords,
	compressionFax3:         fax.Group3,
	compressionFax4:         fax.Group4,
}

func (p *tiffParser) isFax() bool {
	_, ok := faxCodings[p.compression]
	return ok
}

func (p *tiffParser) isLowBitFirst() bool { return p.first(tagFillOrder) == 2 }

func (p *tiffParser) unpack(block []byte) (io.Reader, error) {
	const twoDimensional = 1 // of the T4Options
	if p.isLowBitFirst() {
		block = bytes.Clone(block)
		for i, b := range block {
			block[i] = bits.Reverse8(b)
		}
	}
	if !p.isFax() {
		return unpackers[p.compression](block)
	}
	coding := faxCodings[p.compression]
	if coding == fax.Group3 && p.first(tagT4Options)&twoDimensional != 0 {
		coding = fax.Group3TwoDimensional
	}
	return &pieceReader{next: fax.NewDecoder(block, coding, int(p.block.width)).NextRow}, nil
}

func inflate(block []byte) (io.Reader, error) { return zlib.NewReader(bytes.NewReader(block)) }

// unpackPackBits reads Apple's run-length code.
func unpackPackBits(packed []byte) (io.Reader, error) {
	const noOperation = -128
	repeated := make([]byte, 0, 128)
	nextRun := func() (run []byte, err error) {
		if len(packed) < 2 {
			return nil, io.ErrUnexpectedEOF
		}
		switch code, rest := int(int8(packed[0])), packed[1:]; {
		case code == noOperation:
			packed = rest
		case code < 0:
			run, packed = repeated[:1-code], rest[1:]
			for i := range run {
				run[i] = rest[0]
			}
		default:
			literals := min(code+1, len(rest))
			run, packed = rest[:literals], rest[literals:]
		}
		return run, nil
	}
	return &pieceReader{next: nextRun}, nil
}
