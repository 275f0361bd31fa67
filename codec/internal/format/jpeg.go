package format

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/jpeg"
	"io"

	"epdfs/codec/internal/raster"
)

// A marker is the byte after 0xff that names a segment.
type marker byte

const (
	markerStuffed     marker = 0x00 // the 0xff was data
	markerBaseline    marker = 0xc0
	markerExtended    marker = 0xc1
	markerProgressive marker = 0xc2
	markerHuffman     marker = 0xc4
	markerLastFrame   marker = 0xcf
	markerRestart     marker = 0xd0
	markerStart       marker = 0xd8
	markerEnd         marker = 0xd9
	markerScan        marker = 0xda
	markerJFIF        marker = 0xe0
	markerEXIF        marker = 0xe1
	markerAdobe       marker = 0xee
	markerFill        marker = 0xff
)

// maxScans is several times what encoders write. A scan may be a few bytes
// long and still cost a pass over every pixel.
const maxScans = 100

// A jpegParser steps from marker to marker until the end marker. It skips
// segments by their length, so a thumbnail's end is not taken for the picture's.
type jpegParser struct {
	at          int64
	frame       []byte // the body of the frame header
	size        extent
	progressive bool
	jfif        bool
	adobeRGB    bool
	hasHuffman  bool
	scans       int
	orientation raster.Orientation
}

func (p *jpegParser) scan(data []byte) (need, error) {
	const part = "its end marker"
	for {
		skip := bytes.IndexByte(data[p.at:], 0xff)
		if skip < 0 {
			skip = len(data[p.at:])
		}
		p.at += int64(skip)
		if name := (need{p.at + 2, part}); !name.metBy(data) {
			return name, nil
		}
		m := marker(data[p.at+1])
		switch {
		case m == markerEnd:
			return nothing, nil
		case m == markerStart && p.at > 0, m > markerStuffed && m < markerBaseline:
			return nothing, fmt.Errorf("it is damaged at or before byte %d", p.at)
		case m == markerStuffed, m == markerFill, m >= markerRestart && m <= markerStart:
			p.at++
			continue
		}
		head := need{p.at + 4, part}
		if !head.metBy(data) {
			return head, nil
		}
		segment := need{p.at + 2 + int64(binary.BigEndian.Uint16(data[p.at+2:])), part}
		if segment.length < head.length {
			return nothing, fmt.Errorf("the segment at byte %d has no length", p.at)
		}
		if !segment.metBy(data) {
			return segment, nil
		}
		if err := p.note(m, data[head.length:segment.length]); err != nil {
			return nothing, err
		}
		p.at = segment.length
	}
}

func (p *jpegParser) note(m marker, body []byte) error {
	switch {
	case m == markerBaseline, m == markerExtended, m == markerProgressive:
		if p.frame != nil || len(body) < 9 || len(body) != 6+3*int(body[5]) {
			return errors.New("its frame header is damaged")
		}
		p.frame, p.progressive = bytes.Clone(body), m == markerProgressive
		p.size = extent{int64(binary.BigEndian.Uint16(body[3:])), int64(binary.BigEndian.Uint16(body[1:]))}
		return p.afford()
	case m == markerHuffman:
		p.hasHuffman = true
	case m <= markerLastFrame:
		return errors.New("lossless, hierarchical and arithmetic coding are not supported")
	case m == markerScan:
		if p.scans++; p.scans > maxScans {
			return fmt.Errorf("it has more than %d scans", maxScans)
		}
	case m == markerJFIF:
		p.jfif = bytes.HasPrefix(body, []byte("JFIF\x00"))
		return p.afford()
	case m == markerAdobe:
		p.adobeRGB = p.adobeRGB || signature("Adobe??????\x00").starts(body)
		return p.afford()
	case m == markerEXIF && p.orientation == raster.Upright && bytes.HasPrefix(body, []byte(exifPrefix)):
		p.orientation = exifOrientation(body)
	}
	return nil
}

// afford judges the frame header, and again when a later segment changes its meaning.
func (p *jpegParser) afford() error {
	if p.frame == nil {
		return nil
	}
	if bits := p.frame[0]; bits != 8 {
		return fmt.Errorf("samples of %d bits are not supported", bits)
	}
	var names []byte
	var samples int64
	unit := extent{8, 8}
	for c := p.frame[6:]; len(c) > 0; c = c[3:] {
		across, down := 8*int64(c[1]>>4), 8*int64(c[1]&0xf)
		names, samples = append(names, c[0]), samples+across*down
		unit = extent{max(unit.width, across), max(unit.height, down)}
	}
	perPixel := max(1, float64(samples)/unit.pixels())
	if p.progressive { // an int32 coefficient for every sample
		perPixel *= 5
	}
	if len(names) == 4 || len(names) == 3 && !p.jfif && (p.adobeRGB || string(names) == "RGB") {
		perPixel += 4 // the planes are copied into a CMYK or RGBA image
	}
	return p.size.afford(p.size.padded(unit).pixels() * perPixel)
}

func (p *jpegParser) decode(data []byte) (raster.Picture, error) {
	var file io.Reader = bytes.NewReader(data)
	if !p.hasHuffman {
		tables, err := standardHuffmanTables()
		if err != nil {
			return raster.Picture{}, err
		}
		file = io.MultiReader(bytes.NewReader(data[:2]), bytes.NewReader(tables), bytes.NewReader(data[2:]))
	}
	pixels, err := jpeg.Decode(file)
	return still(pixels, p.orientation, err)
}

// standardHuffmanTables returns the segment that webcams leave out of their
// frames. Package jpeg does not assume these tables, but it does write them.
func standardHuffmanTables() ([]byte, error) {
	var file bytes.Buffer
	if err := jpeg.Encode(&file, image.NewRGBA(image.Rect(0, 0, 1, 1)), nil); err != nil {
		return nil, err
	}
	start := []byte{0xff, byte(markerHuffman)}
	_, rest, _ := bytes.Cut(file.Bytes(), start)
	return append(start, rest[:binary.BigEndian.Uint16(rest)]...), nil
}
