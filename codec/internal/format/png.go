package format

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image/png"
	"math"

	"epdfs/codec/internal/raster"
)

const (
	pngSignature  = "\x89PNG\r\n\x1a\n"
	pngChunkHead  = 8 // length and name
	pngChunkTail  = 4 // checksum
	pngHeaderSize = 13

	pngGrey    = 0
	pngPalette = 3
)

// A pngParser steps from chunk to chunk until IEND.
type pngParser struct {
	at          int64
	header      []byte
	orientation raster.Orientation
}

func (p *pngParser) scan(data []byte) (need, error) {
	for {
		head := need{p.at + pngChunkHead, "its closing IEND chunk"}
		if !head.metBy(data) {
			return head, nil
		}
		length, name := int64(binary.BigEndian.Uint32(data[p.at:])), data[p.at+4:head.length]
		switch {
		case length > math.MaxInt32 || bytes.ContainsFunc(name, isNotLetter):
			return nothing, fmt.Errorf("it is damaged at or before byte %d", p.at)
		case p.header == nil && (string(name) != "IHDR" || length != pngHeaderSize):
			return nothing, errors.New("it does not start with an IHDR chunk")
		}
		chunk := need{head.length + length + pngChunkTail, "the end of its " + string(name) + " chunk"}
		if !chunk.metBy(data) {
			return chunk, nil
		}
		err := p.note(string(name), data[head.length:head.length+length])
		if err != nil || string(name) == "IEND" {
			return nothing, err
		}
		p.at = chunk.length
	}
}

func isNotLetter(r rune) bool { return r|0x20 < 'a' || r|0x20 > 'z' }

func (p *pngParser) note(name string, body []byte) error {
	switch {
	case p.header == nil:
		p.header = bytes.Clone(body)
		return p.afford(false)
	case name == "tRNS":
		return p.afford(true)
	case name == "eXIf":
		p.orientation = exifOrientation(body)
	}
	return nil
}

func (p *pngParser) afford(transparent bool) error {
	size := extent{int64(binary.BigEndian.Uint32(p.header)), int64(binary.BigEndian.Uint32(p.header[4:]))}
	depth, colourType, interlaced := p.header[8], p.header[9], p.header[12] != 0
	perPixel := 4.0
	if colourType == pngPalette || colourType == pngGrey && !transparent {
		perPixel = 1
	}
	if depth == 16 {
		perPixel *= 2
	}
	if interlaced { // each pass gets an image of its own
		perPixel *= 2
	}
	return size.afford(size.pixels() * perPixel)
}

func (p *pngParser) decode(data []byte) (raster.Picture, error) {
	pixels, err := png.Decode(bytes.NewReader(data))
	return still(pixels, p.orientation, err)
}
