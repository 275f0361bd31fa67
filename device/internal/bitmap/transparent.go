package bitmap

import (
	"strings"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
)

// A transparent frame takes a byte a pixel. Its inks start with "clear", and include "halo black" and the like.
const clearName, haloPrefix = "clear", "halo "

// Transparent reports whether the frame may have clear pixels.
func (b Bitmap) Transparent() bool { return len(b.Inks) > 0 && b.Inks[0] == clearName }

func packTransparent(f *frames.Frame) (names []string, packed []byte) {
	g := f.Geometry()
	names = []string{clearName}
	var codeOf [256]uint8
	for _, ink := range g.Palette.Inks() {
		codeOf[ink], codeOf[frames.Halo(ink)] = uint8(len(names)), uint8(len(names)+1)
		names = append(names, ink.String(), haloPrefix+ink.String())
	}
	packed = make([]byte, 0, g.Width*g.Height)
	for y := range g.Height {
		for _, pixel := range f.Row(y) {
			packed = append(packed, codeOf[pixel])
		}
	}
	return names, packed
}

func (b Bitmap) transparentDecoder(g frames.Geometry) (decoder, error) {
	var pixelOf [256]uint8
	pixelOf[0] = frames.Clear
	for i, name := range b.Inks[1:] {
		name, isHalo := strings.CutPrefix(name, haloPrefix)
		ink, err := inkOf(name, g.Palette)
		if err != nil {
			return decoder{}, err
		}
		if pixelOf[i+1] = uint8(ink); isHalo {
			pixelOf[i+1] = frames.Halo(ink)
		}
	}
	return decoder{g.Width * g.Height, func(packed []byte) *frames.Frame {
		canvas := frames.NewCanvas(g, frames.Rotate0)
		for i, code := range packed {
			canvas.Pix[i] = pixelOf[code]
		}
		return frames.Pack(canvas, g, frames.Layout{Transparent: true})
	}}, nil
}

// maxInks is the length of the longest list of them.
const maxInks = 1 + 2*inks.Count
