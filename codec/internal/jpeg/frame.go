package jpeg

import (
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"slices"
)

const (
	blockSide         = 8
	blockArea         = blockSide * blockSide
	maxSamplingFactor = 4
)

// A Frame is the size and the makeup of the picture.
type Frame struct {
	Size        image.Point
	Progressive bool

	components  []component
	maxSampling image.Point // the greatest sampling: the picture is cut into MCUs of this many blocks

	jfif, adobe, adobeTransformed bool
}

// A component is one channel of the picture, such as luma.
type component struct {
	name     byte
	sampling image.Point // its blocks in an MCU
	slot     uint8       // of its quantTable

	quantTable *quantTable // as it was at its first scan
	finished   positions   // the coefficients whose last bit some scan holds
}

// HasFrame reports whether parsing has got past the frame header.
func (f *Frame) HasFrame() bool { return f.components != nil }

func (f *Frame) parseFrame(body []byte, isProgressive bool) error {
	damaged := errors.New("its frame header is damaged")
	if f.HasFrame() || len(body) < 9 || len(body) != 6+3*int(body[5]) {
		return damaged
	}
	if bits := body[0]; bits != 8 {
		return fmt.Errorf("samples of %d bits are not supported", bits)
	}
	if count := body[5]; count == 2 || count > 4 {
		return fmt.Errorf("pixels of %d samples are not supported", count)
	}
	var components []component
	for fields := range slices.Chunk(body[6:], 3) {
		c := component{name: fields[0], sampling: image.Pt(int(fields[1]>>4), int(fields[1]&0xf)), slot: fields[2]}
		if !c.sampling.In(image.Rect(1, 1, maxSamplingFactor+1, maxSamplingFactor+1)) || c.slot >= tableSlots {
			return damaged
		}
		if body[5] == 1 { // sampling is relative to the other components
			c.sampling = image.Pt(1, 1)
		}
		components = append(components, c)
		f.maxSampling = image.Pt(max(f.maxSampling.X, c.sampling.X), max(f.maxSampling.Y, c.sampling.Y))
	}
	f.Size = image.Pt(int(binary.BigEndian.Uint16(body[3:])), int(binary.BigEndian.Uint16(body[1:])))
	f.components, f.Progressive = components, isProgressive
	return nil
}

// mcus is the size of the picture in MCUs.
func (f *Frame) mcus() image.Point { return divideUp(f.Size, f.maxSampling.Mul(blockSide)) }

func area(size image.Point) int { return size.X * size.Y }

func area64(size image.Point) int64 { return int64(size.X) * int64(size.Y) }

func times(a, b image.Point) image.Point { return image.Pt(a.X*b.X, a.Y*b.Y) }

func divideUp(a, b image.Point) image.Point { return image.Pt((a.X+b.X-1)/b.X, (a.Y+b.Y-1)/b.Y) }
