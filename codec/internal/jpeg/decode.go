package jpeg

import (
	"errors"
	"image"
	"slices"
)

// MaxHalvings leave one pixel of each block.
const MaxHalvings = 3

// Chroma says how much of a luma-and-chroma picture's colour is needed.
type Chroma uint8

// The amounts of chroma.
const (
	FineChroma   Chroma = iota // as far as the file has it, a sample for each pixel that is left
	CoarseChroma               // subsampled as in the file, which does for a photograph
	NoChroma
)

// Options say how little of a picture will do.
type Options struct {
	Halvings uint8 // how often the sides are halved, by averaging pixels
	Chroma   Chroma
	Area     image.Rectangle // the part that is needed, in the file's pixels
}

// HalvedSize is the size of the whole picture after some halvings.
func (f *Frame) HalvedSize(halvings uint8) image.Point {
	return divideUp(f.Size, image.Pt(1<<halvings, 1<<halvings))
}

// A selection is what some options leave of the picture.
type selection struct {
	model  model
	planes []*plane        // without their buffers
	mcu    image.Point     // its size in the pixels that are left
	pixels image.Rectangle // those that the MCUs cover
}

func (f *Frame) selection(o Options) selection {
	mcu, wanted := f.maxSampling.Mul(blockSide), o.Area.Intersect(image.Rectangle{Max: f.Size})
	mcus := image.Rectangle{image.Pt(wanted.Min.X/mcu.X, wanted.Min.Y/mcu.Y), divideUp(wanted.Max, mcu)}
	s := selection{model: f.model(), mcu: mcu.Div(1 << o.Halvings)}
	for i, c := range f.components {
		switch side := blockSide >> o.Halvings; {
		case s.model != yCbCr || i == 0 || o.Chroma == FineChroma:
			s.planes = append(s.planes, f.newPlane(c, mcus, f.finerSide(c, side)))
		case o.Chroma == CoarseChroma:
			s.planes = append(s.planes, f.newPlane(c, mcus, side))
		default:
			s.planes = append(s.planes, f.newPlane(c, image.Rectangle{}, 1))
		}
	}
	if s.model == yCbCr && o.Chroma >= NoChroma {
		s.model = grey
	}
	s.pixels = image.Rectangle{times(mcus.Min, s.mcu), times(mcus.Max, s.mcu)}.Intersect(image.Rectangle{Max: f.HalvedSize(o.Halvings)})
	return s
}

// Memory is the bytes that Decode allocates with those options, but for its tables.
func (f *File) Memory(o Options) (bytes int64) {
	const perCoefficient, perHistory = 2, 16
	s := f.selection(o)
	for _, p := range s.planes {
		samples := area64(p.kept.Size().Mul(p.side))
		if bytes += samples; f.Progressive {
			bytes += samples * perCoefficient
		}
		if f.Progressive && (p.needsAC() || !f.isIntact()) {
			bytes += area64(p.grid) * perHistory
		}
	}
	return bytes + area64(s.pixels.Size())*s.copySize()
}

// Decode decodes the data that f has parsed. The pixels cover at least the area
// asked for, and their top left corner lies at origin in the reduced picture.
func (f *File) Decode(data []byte, o Options) (pixels image.Image, origin image.Point, err error) {
	if !f.hasEveryDC() {
		return nil, origin, errors.New("it ends before its pixels")
	}
	s := f.selection(o)
	for i, p := range s.planes {
		p.allocate(f.components[i].quantTable, f.Progressive)
	}
	if err := f.readScans(data, s.planes); err != nil {
		return nil, origin, err
	}
	return s.assemble(), s.pixels.Min, nil
}

// LacksOnlyItsEnd reports whether the data that f has parsed, which has no end
// marker, holds every bit of the picture. It is false if finding out would take
// more than so many bytes of memory.
func (f *File) LacksOnlyItsEnd(data []byte, memory int64) bool {
	noPixels := Options{Halvings: MaxHalvings}
	if f.at != len(data) || !f.hasEveryScan() || f.Memory(noPixels) > memory {
		return false
	}
	_, _, err := f.Decode(data, noPixels)
	return err == nil
}

// isIntact is false for a file that may have been cut, which is read to its last bit, needed or not.
func (f *File) isIntact() bool { return f.ended && f.hasEveryScan() }

func (f *File) readScans(data []byte, planes []*plane) error {
	intact, bits := f.isIntact(), new(bitStream)
	for _, s := range f.scans {
		if intact && f.Progressive && !s.matters(planes) {
			continue
		}
		bits.open(data[s.start:])
		r := f.newScanReader(s, planes, bits)
		switch stop, result := r.read(); {
		case result == complete:
		case result == exhausted && intact && bits.isAtEnd() && r.lacksLittle(stop):
			r.conceal(stop)
		case result == exhausted:
			return errors.New("some of its pixels are missing")
		default:
			return damagedAt(len(data) - len(bits.stuffed))
		}
	}
	if f.Progressive {
		for _, p := range planes {
			p.reconstructStored()
		}
	}
	return nil
}

// matters reports whether a progressive scan adds to what is kept.
func (s *scan) matters(planes []*plane) bool {
	return slices.ContainsFunc(s.selectors, func(m selector) bool {
		p := planes[m.component]
		return p.needsAC() || s.first == 0 && !p.kept.Empty()
	})
}
