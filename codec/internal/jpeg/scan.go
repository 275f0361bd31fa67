package jpeg

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"epdfs/codec/fault"
)

// A scan may be a few bytes long and still cost a pass over every block.
const (
	maxScans = 100 // several times what encoders write
	// maxBlocksScanned, by all scans together, is twice what the usual script of ten needs for the largest picture.
	maxBlocksScanned = 1 << 27
)

// last is the position of a block's last coefficient. The first, 0, is its DC.
const last = blockArea - 1

// positions is a set of a block's coefficients, with a bit for each in zigzag order.
type positions uint64

const allPositions = ^positions(0)

// A scan is one pass over the picture. A sequential one holds all of some
// components, and a progressive one some bits of a band of their coefficients.
type scan struct {
	selectors       []selector
	first, last     uint32 // of the band
	lowBit          uint8
	refines         bool // it adds one bit to what earlier scans hold
	restartInterval int  // MCUs between restart markers, or 0
	start           int  // of its bits in the file
}

// A selector is a component in a scan.
type selector struct {
	component      int
	dcSpec, acSpec huffmanSpec
}

func (s *scan) band() positions { return allPositions << s.first & (allPositions >> (last - s.last)) }

var errScanHeader = errors.New("the header of a scan is damaged")

func (f *File) parseScan(body []byte) error {
	if len(f.scans) == maxScans {
		return fmt.Errorf("it has more than %d scans", maxScans)
	}
	if len(body) < 6 || len(body) != 4+2*int(body[0]) {
		return errScanHeader
	}
	selectors, band := body[1:len(body)-3], body[len(body)-3:]
	s := scan{last: last, restartInterval: f.restartInterval, start: f.at}
	if f.Progressive { // some cameras fill these fields of a sequential scan with zeros
		const maxLowBit = 13
		s.first, s.last, s.refines, s.lowBit = uint32(band[0]), uint32(band[1]), band[2]>>4 != 0, band[2]&0xf
		if s.first > s.last || s.last > last || s.first == 0 && s.last > 0 || s.first > 0 && body[0] > 1 ||
			s.lowBit > maxLowBit || s.refines && band[2]>>4 != s.lowBit+1 {
			return errScanHeader
		}
	}
	for fields := range slices.Chunk(selectors, 2) {
		if err := f.addSelector(&s, fields[0], fields[1]>>4, fields[1]&0xf); err != nil {
			return err
		}
	}
	for _, m := range s.selectors {
		f.blocksScanned += area64(times(f.mcus(), f.components[m.component].sampling))
	}
	if f.scans = append(f.scans, s); f.blocksScanned > maxBlocksScanned {
		return fault.TooLarge.Errorf("%d scans are too many for its %dx%d pixels", len(f.scans), f.Size.X, f.Size.Y)
	}
	return nil
}

func (f *File) addSelector(s *scan, name, dcSlot, acSlot uint8) error {
	index := f.componentFor(s, name)
	if index < 0 || max(dcSlot, acSlot) >= tableSlots {
		return errScanHeader
	}
	c := &f.components[index]
	m := selector{index, cmp.Or(f.dcSpecs[dcSlot], standardDC[dcSlot]), cmp.Or(f.acSpecs[acSlot], standardAC[acSlot])}
	if c.quantTable = cmp.Or(c.quantTable, f.quantTables[c.slot]); c.quantTable == nil {
		return errors.New("a quantisation table is missing")
	}
	if s.first == 0 && !s.refines && m.dcSpec == "" || s.last > 0 && m.acSpec == "" {
		return errors.New("a Huffman table is missing")
	}
	if !f.Progressive && c.finished != 0 {
		return errors.New("a component has two scans")
	}
	if s.lowBit == 0 {
		c.finished |= s.band()
	}
	s.selectors = append(s.selectors, m)
	return nil
}

// componentFor passes over those that s has, since some encoders give all one name.
func (f *Frame) componentFor(s *scan, name byte) int {
	for i, c := range f.components {
		if c.name == name && !s.has(i) {
			return i
		}
	}
	return -1
}

func (s *scan) has(component int) bool {
	return slices.ContainsFunc(s.selectors, func(m selector) bool { return m.component == component })
}

// hasEveryScan reports whether the scans promise every bit of every coefficient.
func (f *File) hasEveryScan() bool {
	return f.HasFrame() && !slices.ContainsFunc(f.components, func(c component) bool { return c.finished != allPositions })
}

// hasEveryDC reports whether the scans promise at least a coarse picture.
func (f *File) hasEveryDC() bool {
	for i := range f.components {
		if !slices.ContainsFunc(f.scans, func(s scan) bool { return s.first == 0 && !s.refines && s.has(i) }) {
			return false
		}
	}
	return f.HasFrame()
}
