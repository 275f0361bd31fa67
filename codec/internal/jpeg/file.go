// Package jpeg decodes baseline and progressive JPEG files, at full size or at
// a half, a quarter or an eighth of it. It spends no time or memory on detail,
// colour or parts of the picture that the caller has no use for.
package jpeg

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
)

// A marker is the byte after 0xff that names a segment.
type marker byte

const (
	markerStuffed marker = 0x00 // the 0xff was data
	markerTEM     marker = 0x01
	markerSOF0    marker = 0xc0
	markerSOF1    marker = 0xc1
	markerSOF2    marker = 0xc2
	markerDHT     marker = 0xc4
	markerSOF15   marker = 0xcf
	markerRST0    marker = 0xd0 // the first of eight, used in turn
	markerSOI     marker = 0xd8
	markerEOI     marker = 0xd9
	markerSOS     marker = 0xda
	markerDQT     marker = 0xdb
	markerDRI     marker = 0xdd
	markerJFIF    marker = 0xe0
	markerEXIF    marker = 0xe1
	markerICC     marker = 0xe2
	markerAdobe   marker = 0xee
	markerFill    marker = 0xff
)

// tableSlots is how many tables of each kind a file can have at one time.
const tableSlots = 4

// A File is what the segments of a JPEG say. The zero value is ready to parse.
type File struct {
	Frame
	EXIF []byte // the first such block

	at            int  // where parsing goes on
	ended         bool // by its end marker
	scans         []scan
	blocksScanned int64
	profile       []profileChunk

	// What is in force for the next scan.
	quantTables      [tableSlots]*quantTable
	dcSpecs, acSpecs [tableSlots]huffmanSpec
	restartInterval  int
}

// Parse is given ever longer prefixes of the file. It returns the length of the
// next one that is worth a look, or 0 once it has met the end marker. Segments
// are skipped by their length, so a thumbnail's end is not taken for the file's.
func (f *File) Parse(data []byte) (needed int, err error) {
	for !f.ended {
		skip := bytes.IndexByte(data[f.at:], 0xff)
		if skip < 0 {
			skip = len(data[f.at:])
		}
		if f.at += skip; f.at+2 > len(data) {
			return f.at + 2, nil
		}
		switch m := marker(data[f.at+1]); {
		case m == markerEOI:
			f.ended = true
		case m == markerSOI && f.at > 0, m > markerTEM && m < markerSOF0:
			return 0, damagedAt(f.at)
		case m <= markerTEM, m == markerFill, m >= markerRST0 && m <= markerSOI:
			f.at++
		default:
			if needed, err := f.parseSegment(m, data); needed > 0 || err != nil {
				return needed, err
			}
		}
	}
	return 0, nil
}

func damagedAt(offset int) error { return fmt.Errorf("it is damaged at or before byte %d", offset) }

func (f *File) parseSegment(m marker, data []byte) (needed int, err error) {
	start := f.at + 4
	if start > len(data) {
		return start, nil
	}
	end := f.at + 2 + int(binary.BigEndian.Uint16(data[f.at+2:]))
	switch {
	case end > len(data):
		return end, nil
	case end < start && m < markerJFIF:
		return 0, fmt.Errorf("the segment at byte %d has no length", f.at)
	}
	f.at = max(start, end)
	return 0, f.note(m, data[start:f.at])
}

func (f *File) note(m marker, body []byte) error {
	const adobeTransformAt = 11
	switch {
	case m == markerSOF0, m == markerSOF1, m == markerSOF2:
		return f.parseFrame(body, m == markerSOF2)
	case m == markerDHT:
		return f.parseHuffmanSpecs(body)
	case m <= markerSOF15:
		return errors.New("lossless, hierarchical and arithmetic coding are not supported")
	case m == markerDQT:
		return f.parseQuantTables(body)
	case m == markerSOS:
		return f.parseScan(body)
	case m == markerDRI && len(body) == 2:
		f.restartInterval = int(binary.BigEndian.Uint16(body))
	case m == markerJFIF && f.components == nil && bytes.HasPrefix(body, []byte("JFIF\x00")):
		f.jfif = true
	case m == markerAdobe && !f.adobe && len(body) > adobeTransformAt && bytes.HasPrefix(body, []byte("Adobe")):
		f.adobe, f.adobeTransformed = true, body[adobeTransformAt] != 0
	case m == markerEXIF && f.EXIF == nil && bytes.HasPrefix(body, []byte("Exif\x00")):
		f.EXIF = bytes.Clone(body)
	case m == markerICC:
		f.noteProfileChunk(body)
	}
	return nil
}

// A quantTable has the step sizes of a block's coefficients, in zigzag order.
type quantTable [blockArea]uint16

func (f *File) parseQuantTables(body []byte) error {
	for len(body) > 0 {
		width, slot := 1+int(body[0]>>4), body[0]&0xf
		if width > 2 || slot >= tableSlots || len(body) <= width*blockArea {
			return errors.New("a quantisation table is damaged")
		}
		table := new(quantTable)
		for i, b := range body[1:][:width*blockArea] {
			table[i/width] = table[i/width]<<8 | uint16(b)
		}
		f.quantTables[slot], body = table, body[1+width*blockArea:]
	}
	return nil
}

func (f *File) parseHuffmanSpecs(body []byte) error {
	for len(body) > 0 {
		class, slot, spec := body[0]>>4, body[0]&0xf, huffmanSpecAt(body[1:])
		switch {
		case class > 1 || slot >= tableSlots || spec == "":
			return errors.New("a Huffman table is damaged")
		case class == 0:
			f.dcSpecs[slot] = spec
		default:
			f.acSpecs[slot] = spec
		}
		body = body[1+len(spec):]
	}
	return nil
}
