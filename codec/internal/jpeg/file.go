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
	markerStuffed     marker = 0x00 // the 0xff was data
	markerTemporary   marker = 0x01
	markerBaseline    marker = 0xc0
	markerExtended    marker = 0xc1
	markerProgressive marker = 0xc2
	markerHuffman     marker = 0xc4
	markerLastFrame   marker = 0xcf
	markerRestart     marker = 0xd0 // the first of eight, used in turn
	markerStart       marker = 0xd8
	markerEnd         marker = 0xd9
	markerScan        marker = 0xda
	markerQuantisers  marker = 0xdb
	markerInterval    marker = 0xdd
	markerJFIF        marker = 0xe0
	markerEXIF        marker = 0xe1
	markerICC         marker = 0xe2
	markerAdobe       marker = 0xee
	markerFill        marker = 0xff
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
	quantisers       [tableSlots]*quantisers
	dcCodes, acCodes [tableSlots]codebook
	interval         int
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
		case m == markerEnd:
			f.ended = true
		case m == markerStart && f.at > 0, m > markerTemporary && m < markerBaseline:
			return 0, damagedAt(f.at)
		case m <= markerTemporary, m == markerFill, m >= markerRestart && m <= markerStart:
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
	case m == markerBaseline, m == markerExtended, m == markerProgressive:
		return f.parseFrame(body, m == markerProgressive)
	case m == markerHuffman:
		return f.parseCodebooks(body)
	case m <= markerLastFrame:
		return errors.New("lossless, hierarchical and arithmetic coding are not supported")
	case m == markerQuantisers:
		return f.parseQuantisers(body)
	case m == markerScan:
		return f.parseScan(body)
	case m == markerInterval && len(body) == 2:
		f.interval = int(binary.BigEndian.Uint16(body))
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

// quantisers are the units of a block's coefficients, in zigzag order.
type quantisers [blockArea]uint16

func (f *File) parseQuantisers(body []byte) error {
	for len(body) > 0 {
		width, slot := 1+int(body[0]>>4), body[0]&0xf
		if width > 2 || slot >= tableSlots || len(body) <= width*blockArea {
			return errors.New("a quantisation table is damaged")
		}
		table := new(quantisers)
		for i, b := range body[1:][:width*blockArea] {
			table[i/width] = table[i/width]<<8 | uint16(b)
		}
		f.quantisers[slot], body = table, body[1+width*blockArea:]
	}
	return nil
}

func (f *File) parseCodebooks(body []byte) error {
	for len(body) > 0 {
		class, slot, book := body[0]>>4, body[0]&0xf, codebookAt(body[1:])
		switch {
		case class > 1 || slot >= tableSlots || book == "":
			return errors.New("a Huffman table is damaged")
		case class == 0:
			f.dcCodes[slot] = book
		default:
			f.acCodes[slot] = book
		}
		body = body[1+len(book):]
	}
	return nil
}
