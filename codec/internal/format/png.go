package format

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"math"
	"slices"
	"unicode"

	"epdfs/codec/internal/raster"
)

const (
	pngSignature  = "\x89PNG\r\n\x1a\n"
	pngChunkHead  = 8 // length and name
	pngChunkTail  = 4 // checksum
	pngHeaderSize = 13
)

type pngColourType uint8

const (
	pngGrey      pngColourType = 0
	pngColour    pngColourType = 2
	pngPalette   pngColourType = 3
	pngGreyAlpha pngColourType = 4
	pngAlpha     pngColourType = 6
)

// pngColourTypes gives the samples in a pixel, and the bits that each may have.
var pngColourTypes = map[pngColourType]struct {
	samples int
	depths  []uint8
}{
	pngGrey:      {1, []uint8{1, 2, 4, 8, 16}},
	pngColour:    {3, []uint8{8, 16}},
	pngPalette:   {1, []uint8{1, 2, 4, 8}},
	pngGreyAlpha: {2, []uint8{8, 16}},
	pngAlpha:     {4, []uint8{8, 16}},
}

// A pngChunk is all the bytes of one.
type pngChunk []byte

// pngChunkAt is for a place where scan has found a whole chunk.
func pngChunkAt(data []byte, at int64) pngChunk {
	return data[at:][:pngChunkHead+binary.BigEndian.Uint32(data[at:])+pngChunkTail]
}

func (c pngChunk) name() string { return string(c[4:pngChunkHead]) }
func (c pngChunk) body() []byte { return c[pngChunkHead : len(c)-pngChunkTail] }

func (c pngChunk) isIntact() bool {
	return crc32.ChecksumIEEE(c[4:len(c)-pngChunkTail]) == binary.BigEndian.Uint32(c[len(c)-pngChunkTail:])
}

// A pngParser steps from chunk to chunk until IEND. Like a browser, it heeds
// only the first good chunk of each kind that it needs, and passes over the rest.
type pngParser struct {
	at         int64
	size       extent
	depth      uint8 // 0 until the header is read
	colourType pngColourType
	interlaced bool

	palette, transparency []byte // the bodies of those chunks
	pixels                span   // from the first IDAT chunk to the last
	exif, profile         span   // the bodies of those chunks
}

func (p *pngParser) scan(data []byte) (need, error) {
	for {
		head := need{p.at + pngChunkHead, "its closing IEND chunk"}
		if !head.metBy(data) {
			return head, nil
		}
		length, name := int64(binary.BigEndian.Uint32(data[p.at:])), data[p.at+4:head.length]
		if length > math.MaxInt32 || !isChunkName(name) {
			if p.pixels != (span{}) { // decoding will tell whether anything is lost
				return nothing, nil
			}
			return nothing, fmt.Errorf("it is damaged at or before byte %d", p.at)
		}
		if isNeeded := name[0] <= 'Z'; p.depth == 0 && isNeeded && (string(name) != "IHDR" || length != pngHeaderSize) {
			return nothing, errors.New("it does not start with an IHDR chunk")
		}
		chunk := need{head.length + length + pngChunkTail, "the end of its " + string(name) + " chunk"}
		if !chunk.metBy(data) {
			return chunk, nil
		}
		if err := p.note(data[p.at:chunk.length]); err != nil || string(name) == "IEND" {
			return nothing, err
		}
		p.at = chunk.length
	}
}

// isChunkName allows more than letters after the first, as browsers do.
func isChunkName(name []byte) bool {
	isUnprintable := func(r rune) bool { return r < ' ' || r > '~' }
	return unicode.IsLetter(rune(name[0])) && !bytes.ContainsFunc(name, isUnprintable)
}

func (p *pngParser) note(c pngChunk) error {
	bodySpan := span{p.at + pngChunkHead, p.at + int64(len(c)) - pngChunkTail}
	switch name, body := c.name(), c.body(); {
	case name == "IHDR" && p.depth == 0:
		return p.noteHeader(c)
	case name == "IDAT":
		if p.pixels.end = p.at + int64(len(c)); p.pixels.start == 0 {
			p.pixels.start = p.at
		}
	case name == "PLTE" && p.colourType == pngPalette && p.palette == nil:
		if !c.isIntact() {
			return errors.New("its palette is damaged")
		}
		p.palette = bytes.Clone(body[:3*min(len(body)/3, p.paletteSize())])
	case name == "tRNS" && p.transparency == nil && p.pixels == span{} && p.depth > 0 && c.isIntact():
		p.noteTransparency(body)
		return p.size.checkLimits(p.memory(Part{}))
	case name == "eXIf" && p.exif == span{} && c.isIntact():
		p.exif = bodySpan
	case name == "iCCP" && p.profile == span{} && c.isIntact():
		p.profile = bodySpan
	}
	return nil
}

func (p *pngParser) noteHeader(c pngChunk) error {
	body := c.body()
	p.size = extent{int64(binary.BigEndian.Uint32(body)), int64(binary.BigEndian.Uint32(body[4:]))}
	p.depth, p.colourType, p.interlaced = body[8], pngColourType(body[9]), body[12] != 0
	switch err := p.size.checkLimits(p.memory(Part{})); {
	case err != nil:
		return err
	case !c.isIntact():
		return errors.New("its header is damaged")
	case !slices.Contains(pngColourTypes[p.colourType].depths, p.depth):
		return fmt.Errorf("the format has no colour type %d of %d bits", p.colourType, p.depth)
	case body[10] != 0 || body[11] != 0 || body[12] > 1:
		return errors.New("its method of compression, filtering or interlacing is unknown")
	}
	return nil
}

func (p *pngParser) paletteSize() int { return 1 << min(p.depth, 8) }

func (p *pngParser) noteTransparency(body []byte) {
	switch p.colourType {
	case pngPalette:
		if p.palette != nil {
			p.transparency = bytes.Clone(body[:min(len(body), p.paletteSize())])
		}
	case pngGrey, pngColour:
		if len(body) == 2*pngColourTypes[p.colourType].samples {
			p.transparency = bytes.Clone(body)
		}
	}
}

func (p *pngParser) metadata(data []byte) raster.Picture {
	picture := raster.Picture{Size: p.size.point(), Orientation: exifOrientation(p.exif.of(data))}
	picture.Correction.Profile = pngProfile(p.profile.of(data))
	return picture
}

func (p *pngParser) memory(Part) float64 { return p.size.pixels() * float64(p.pixelSize()) }
