// Package fax decodes the black-and-white codings of ITU-T T.4 and T.6 as TIFF
// files hold them. Package ccitt of x/image lacks modified Huffman, and the
// two-dimensional and the padded forms of Group 3.
package fax

import (
	"errors"
	"io"
	"math/bits"
)

// A Coding says how rows are coded and separated.
type Coding uint8

// The codings.
const (
	ModifiedHuffman      Coding = iota // runs; each row starts on a byte
	ModifiedHuffmanWords               // runs; each row starts on an even byte
	Group3                             // runs; each row starts with an EOL code
	Group3TwoDimensional               // a bit after the EOL chooses runs, or differences from the row above
	Group4                             // differences from the row above
)

var errDamaged = errors.New("its fax codes are damaged")

// A Decoder reads rows of one width.
type Decoder struct {
	coding Coding
	width  int
	data   []byte
	at     int64 // the next bit

	// A row is the places where its colour changes, starting from white.
	changes, above []int
	row            []byte
}

// NewDecoder reads data from the highest bit of each byte.
func NewDecoder(data []byte, coding Coding, width int) *Decoder {
	return &Decoder{coding: coding, width: width, data: data, row: make([]byte, (width+7)/8)}
}

// NextRow returns a bit for each pixel, 1 for black, which is valid until the
// next call. It fails with io.ErrUnexpectedEOF if the data has run out.
func (d *Decoder) NextRow() ([]byte, error) {
	// The search for b1 and b2 stops at the three changes beyond the row.
	d.above, d.changes = d.changes, d.above[:0]
	d.above = append(d.above, d.width, d.width, d.width)
	read := d.readRuns
	if d.startRow() {
		read = d.readDifferences
	}
	switch err := read(); {
	case d.at > d.end(), err != nil && (d.at+longestCode > d.end() || d.isAtEOL()):
		return nil, io.ErrUnexpectedEOF
	case err != nil:
		return nil, err
	}
	clear(d.row)
	for black := append(d.changes, d.width); len(black) >= 2; black = black[2:] { //nolint:gocritic // the last is not kept
		setBits(d.row, black[0], black[1])
	}
	return d.row, nil
}

func (d *Decoder) end() int64 { return 8 * int64(len(d.data)) }

// peek returns the next 16 bits, with zeros beyond the end.
func (d *Decoder) peek() uint16 {
	var next [3]byte
	copy(next[:], d.data[min(d.at, d.end())/8:])
	return uint16((uint32(next[0])<<16 | uint32(next[1])<<8 | uint32(next[2])) >> (8 - d.at%8))
}

// isAtEOL reports whether the next code ends a line: it has eleven zeros, or more as fill, and a one.
func (d *Decoder) isAtEOL() bool { return d.at < d.end() && bits.LeadingZeros16(d.peek()) >= 11 }

// startRow passes over what separates two rows.
func (d *Decoder) startRow() (isTwoDimensional bool) {
	switch d.coding {
	case ModifiedHuffman:
		d.at += -d.at & 7
	case ModifiedHuffmanWords:
		d.at += -d.at & 15
	case Group3, Group3TwoDimensional:
		for d.isAtEOL() {
			for d.at < d.end() && d.peek() == 0 {
				d.at += 16
			}
			if d.at += int64(bits.LeadingZeros16(d.peek())) + 1; d.coding == Group3TwoDimensional {
				isTwoDimensional = d.peek()>>15 == 0
				d.at++
			}
		}
	case Group4:
		return true
	}
	return isTwoDimensional
}

// colour is that of the run being read: 0 for white, 1 for black.
func (d *Decoder) colour() int { return len(d.changes) % 2 }

// change ends a run. One of no pixels undoes the change before it.
func (d *Decoder) change(x int) {
	if last := len(d.changes) - 1; last >= 0 && d.changes[last] == x {
		d.changes = d.changes[:last]
	} else {
		d.changes = append(d.changes, x)
	}
}

// readRun reads the run that starts at x, and returns where it ends.
func (d *Decoder) readRun(x int) (int, error) {
	for codes := &runCodes()[d.colour()]; ; {
		code := codes[d.peek()>>(16-longestCode)]
		if x += int(code.pixels); code.bits == 0 || x > d.width {
			return x, errDamaged
		}
		if d.at += int64(code.bits); code.pixels < shortestMakeUp {
			d.change(x)
			return x, nil
		}
	}
}

func (d *Decoder) readRuns() (err error) {
	for x := 0; x < d.width && err == nil; {
		x, err = d.readRun(x)
	}
	return err
}

// The modes of two-dimensional coding are told apart by the zeros that their codes start with.
const (
	modeHorizontal = 2 // two runs follow
	modePass       = 3 // the run goes on beneath one in the row above
	modeExtension  = 6
)

// verticalDistances say, for the other modes, how far a change is from the one above.
var verticalDistances = [modeExtension]int{0: 0, 1: 1, 4: 2, 5: 3}

// readDifferences uses the standard's names: a0 is where the run starts, a1 where
// it ends, and b1 the next change to the other colour in the row above.
func (d *Decoder) readDifferences() (err error) {
	for a0, next := -1, 0; a0 < d.width && err == nil; {
		for d.above[next] <= a0 {
			next++
		}
		b1 := next + (next^d.colour())&1
		code := d.peek()
		mode := bits.LeadingZeros16(code)
		switch {
		case mode == modeExtension:
			return errors.New("the uncompressed mode of fax coding is not supported")
		case mode > modeExtension:
			return errDamaged
		}
		switch d.at += int64(mode) + 1; mode {
		case modePass:
			a0 = d.above[b1+1]
		case modeHorizontal:
			if a0, err = d.readRun(max(a0, 0)); err == nil {
				a0, err = d.readRun(a0)
			}
		default:
			a1, distance := d.above[b1], verticalDistances[mode]
			if distance > 0 { // one more bit is 1 for right, 0 for left
				a1 += distance * (2*int(code<<(mode+1)>>15) - 1)
				d.at++
			}
			if a1 < max(a0, 0) || a1 > d.width {
				return errDamaged
			}
			d.change(a1)
			a0 = a1
		}
	}
	return err
}

// setBits sets those from start up to end.
func setBits(row []byte, start, end int) {
	for x := start; x < end; x = x&^7 + 8 {
		row[x/8] |= 0xff >> (x % 8) &^ (0xff >> min(end-x&^7, 8))
	}
}
