package format

import (
	"errors"
	"fmt"
	"image"
	"math"
	"strings"

	"epdfs/codec/internal/raster"
)

// A numberReader reads decimal numbers between spaces and comments. It can
// stop at any byte and go on when there are more.
type numberReader struct {
	at        int
	value     int64
	inNumber  bool
	inComment bool
}

// next returns a number once the byte after it is read. A bit is one digit, and needs no such byte.
func (r *numberReader) next(data []byte, bit bool) (number int64, ok bool, err error) {
	for r.at < len(data) {
		b := data[r.at]
		r.at++
		switch {
		case r.inComment && b != '\n' && b != '\r':
		case b == '#':
			r.inComment = true
		case b >= '0' && b <= '9':
			if bit {
				return int64(b - '0'), true, nil
			}
			r.value, r.inNumber = min(r.value*10+int64(b-'0'), math.MaxUint32), true
		case strings.IndexByte(" \t\n\v\f\r", b) < 0:
			return 0, false, fmt.Errorf("byte %d is %q, where a number belongs", r.at-1, b)
		case r.inNumber:
			number = r.value
			*r = numberReader{at: r.at}
			return number, true, nil
		default:
			r.inComment = false
		}
	}
	return 0, false, nil
}

// A netpbmVariant is what the digit after the P stands for.
type netpbmVariant struct {
	text, bitmap bool
	channels     int64
}

var netpbmVariants = map[byte]netpbmVariant{
	'1': {text: true, bitmap: true, channels: 1},
	'2': {text: true, channels: 1},
	'3': {text: true, channels: 3},
	'4': {bitmap: true, channels: 1},
	'5': {channels: 1},
	'6': {channels: 3},
}

// A netpbmParser reads the header, then counts the samples.
type netpbmParser struct {
	netpbmVariant
	numbers numberReader
	header  []int64
	size    extent
	maximum int64 // the brightest sample
	start   int   // of the samples; 0 until the header is read
	missing int64 // samples of a text file that are yet to come
}

func newNetpbmParser() parser { return &netpbmParser{numbers: numberReader{at: len("P1")}} }

func (p *netpbmParser) scan(data []byte) (need, error) {
	more := int64(len(data)) + 1
	p.netpbmVariant = netpbmVariants[data[1]]
	for p.start == 0 {
		number, ok, err := p.numbers.next(data, false)
		if !ok {
			return need{more, "the end of its header"}, err
		}
		if err := p.extendHeader(number); err != nil {
			return nothing, err
		}
	}
	for ; p.text && p.missing > 0; p.missing-- {
		sample, ok, err := p.numbers.next(data, p.bitmap)
		if !ok {
			return need{more, "its last pixel"}, err
		}
		if sample > p.maximum {
			return nothing, fmt.Errorf("a sample is %d, above the maximum of %d", sample, p.maximum)
		}
	}
	if rows := (need{int64(p.start) + p.stride()*p.size.height, "its last row"}); !p.text && !rows.metBy(data) {
		return rows, nil
	}
	return nothing, nil
}

func (p *netpbmParser) extendHeader(number int64) error {
	if p.header = append(p.header, number); p.bitmap && len(p.header) == 2 {
		p.header = append(p.header, 1) // a bitmap states no maximum
	}
	if len(p.header) < 3 {
		return nil
	}
	p.size, p.maximum, p.start = extent{p.header[0], p.header[1]}, p.header[2], p.numbers.at
	if p.maximum == 0 || p.maximum > math.MaxUint16 {
		return errors.New("its maximum sample is not between 1 and 65535")
	}
	p.missing = p.size.width * p.size.height * p.channels
	return p.size.checkLimits(p.size.pixels() * float64(p.channels)) // in place or not, it has to be somewhere
}

// depth is the bits in a sample of a binary file.
func (p *netpbmParser) depth() int64 {
	switch {
	case p.bitmap:
		return 1
	case p.maximum > math.MaxUint8:
		return 16
	}
	return 8
}

func (p *netpbmParser) stride() int64 { return ceilDiv(p.size.width*p.channels*p.depth(), 8) }

// mayEndHere accepts a last number that has no space after it.
func (p *netpbmParser) mayEndHere([]byte) bool {
	return p.missing == 1 && p.numbers.inNumber && p.numbers.value <= p.maximum
}

func (p *netpbmParser) metadata([]byte) raster.Picture { return raster.Picture{Size: p.size.point()} }

// isInPlace reports whether the file's bytes serve as pixels as they are.
func (p *netpbmParser) isInPlace() bool { return !p.text && p.maximum == math.MaxUint8 }

func (p *netpbmParser) memory(Part) float64 {
	if p.isInPlace() {
		return 0
	}
	return p.size.pixels() * float64(p.channels)
}

func (p *netpbmParser) decode(data []byte, _ Part) (image.Image, image.Point, error) {
	pix, stride := data[p.start:], int(p.size.width*p.channels)
	if !p.isInPlace() {
		pix = p.readSamples(data, stride)
	}
	if p.channels == 1 {
		return &image.Gray{Pix: pix, Stride: stride, Rect: image.Rectangle{Max: p.size.point()}}, image.Point{}, nil
	}
	return &raster.RGBImage{Pix: pix, Stride: stride, Size: p.size.point()}, image.Point{}, nil
}

// readSamples brings each to 8 bits.
func (p *netpbmParser) readSamples(data []byte, perRow int) []uint8 {
	pix, levels := make([]uint8, perRow*int(p.size.height)), levelsUpTo(p.maximum, p.bitmap)
	if p.text {
		numbers := numberReader{at: p.start}
		for i := range pix {
			sample, ok, _ := numbers.next(data, p.bitmap) // scan has checked them
			if !ok {
				sample = numbers.value
			}
			pix[i] = levels.of(uint16(sample))
		}
		return pix
	}
	samples := make([]uint16, perRow)
	for y := range int(p.size.height) {
		unpackSamples(samples, data[p.start+y*int(p.stride()):], p.depth())
		for x, sample := range samples {
			pix[y*perRow+x] = levels.of(sample)
		}
	}
	return pix
}
