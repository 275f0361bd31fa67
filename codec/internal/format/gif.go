package format

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image/gif"

	"epdfs/codec/internal/raster"
)

const (
	gifHeaderSize     = 13
	gifDescriptorSize = 10

	gifExtension = '!'
	gifFrame     = ','
	gifTrailer   = ';'

	gifHasColours = 0x80
	gifInterlaced = 0x40
)

// A gifParser steps from block to block until the trailer.
type gifParser struct {
	at       int64
	screen   extent
	inBlock  bool // at is the length byte of a sub-block
	hasFrame bool
}

func (p *gifParser) scan(data []byte) (need, error) {
	if p.at == 0 {
		if header := (need{gifHeaderSize, "the end of its header"}); !header.metBy(data) {
			return header, nil
		}
		p.screen, p.at = gifExtent(data[6:]), gifHeaderSize+gifColourBytes(data[10])
		if err := p.screen.afford(p.screen.pixels()); err != nil {
			return nothing, err
		}
	}
	for {
		if next := (need{p.at + 1, "its trailer"}); !next.metBy(data) {
			return next, nil
		}
		switch b := data[p.at]; {
		case p.inBlock:
			p.at, p.inBlock = p.at+1+int64(b), b != 0
		case b == gifExtension:
			p.at, p.inBlock = p.at+2, true
		case b == gifFrame:
			descriptor := need{p.at + gifDescriptorSize, "the pixels of a frame"}
			if !descriptor.metBy(data) {
				return descriptor, nil
			}
			if err := p.enterFrame(data[p.at:descriptor.length]); err != nil {
				return nothing, err
			}
		case b == gifTrailer && p.hasFrame:
			return nothing, nil
		case b == gifTrailer:
			return nothing, errors.New("it has no frame")
		case b == 0: // some encoders pad between blocks
			p.at++
		default:
			return nothing, fmt.Errorf("it is damaged at or before byte %d", p.at)
		}
	}
}

func (p *gifParser) enterFrame(descriptor []byte) error {
	const codeSizeByte = 1
	size, flags := gifExtent(descriptor[5:]), descriptor[9]
	p.at, p.inBlock = p.at+gifDescriptorSize+gifColourBytes(flags)+codeSizeByte, true
	if p.hasFrame { // only the first is decoded
		return nil
	}
	p.hasFrame = true
	if flags&gifInterlaced != 0 { // the rows are sorted into a copy
		return size.afford(2 * size.pixels())
	}
	return size.afford(size.pixels())
}

func gifExtent(b []byte) extent {
	return extent{int64(binary.LittleEndian.Uint16(b)), int64(binary.LittleEndian.Uint16(b[2:]))}
}

func gifColourBytes(flags byte) int64 {
	if flags&gifHasColours == 0 {
		return 0
	}
	return 3 * (2 << (flags & 7))
}

func (p *gifParser) decode(data []byte) (raster.Picture, error) {
	frame, err := gif.Decode(bytes.NewReader(data))
	return raster.Picture{Pixels: frame, Size: p.screen.point()}, err
}
