package format

import (
	"bytes"
	"io"
	"math/bits"

	"golang.org/x/image/tiff/lzw"

	"epdfs/codec/internal/fax"
	"epdfs/codec/internal/inflate"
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
var unpackers = map[compression]func(p *tiffParser, block []byte) io.Reader{
	compressionNone:         func(_ *tiffParser, block []byte) io.Reader { return bytes.NewReader(block) },
	compressionLZW:          func(_ *tiffParser, block []byte) io.Reader { return lzw.NewReader(bytes.NewReader(block), lzw.MSB, 8) },
	compressionDeflate:      (*tiffParser).unpackDeflate,
	compressionOldDeflate:   (*tiffParser).unpackDeflate,
	compressionPackBits:     (*tiffParser).unpackPackBits,
	compressionHuffman:      (*tiffParser).unpackFax,
	compressionHuffmanWords: (*tiffParser).unpackFax,
	compressionFax3:         (*tiffParser).unpackFax,
	compressionFax4:         (*tiffParser).unpackFax,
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

func (p *tiffParser) unpack(block []byte) io.Reader {
	if p.isLowBitFirst() {
		block = bytes.Clone(block)
		for i, b := range block {
			block[i] = bits.Reverse8(b)
		}
	}
	return unpackers[p.compression](p, block)
}

func (p *tiffParser) unpackFax(block []byte) io.Reader {
	const twoDimensional = 1 // of the T4Options
	coding := faxCodings[p.compression]
	if coding == fax.Group3 && p.first(tagT4Options)&twoDimensional != 0 {
		coding = fax.Group3TwoDimensional
	}
	return &pieceReader{next: fax.NewDecoder(block, coding, int(p.block.width)).NextRow}
}

func (p *tiffParser) unpackDeflate(block []byte) io.Reader {
	if p.inflater == nil {
		p.inflater = new(inflate.Reader)
	}
	p.inflater.Reset(bytes.NewReader(block))
	return p.inflater
}

// unpackPackBits reads Apple's run-length code.
func (*tiffParser) unpackPackBits(packed []byte) io.Reader {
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
	return &pieceReader{next: nextRun}
}
