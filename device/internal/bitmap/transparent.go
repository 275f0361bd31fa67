package bitmap

import (
	"strings"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
)

// The inks of a transparent frame are "clear", and then those that it uses, "halo black" and the like included.
const clearName, haloPrefix = "clear", "halo "

// Transparent reports whether the frame may have clear pixels.
func (b Bitmap) Transparent() bool { return len(b.Inks) > 0 && b.Inks[0] == clearName }

func packTransparent(f *frames.Frame) (names []string, packed []byte) {
	g := f.Geometry()
	var used [256]bool
	for y := range g.Height {
		for _, pixel := range f.Row(y) {
			used[pixel] = true
		}
	}
	names = []string{clearName}
	var codeOf [256]uint8
	list := func(pixel uint8, name string) {
		if used[pixel] {
			codeOf[pixel], names = uint8(len(names)), append(names, name)
		}
	}
	for _, ink := range g.Palette.Inks() {
		list(uint8(ink), ink.String())
		list(frames.Halo(ink), haloPrefix+ink.String())
	}
	bits := bitsFor(len(names))
	stride := (g.Width*bits + 7) / 8
	packed = make([]byte, stride*g.Height)
	for y := range g.Height {
		row := packed[y*stride:]
		for x, pixel := range f.Row(y) {
			row[x*bits/8] |= codeOf[pixel] << (8 - bits - x*bits%8)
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
	bits := bitsFor(len(b.Inks))
	stride := (g.Width*bits + 7) / 8
	return decoder{stride * g.Height, func(packed []byte) *frames.Frame {
		canvas := frames.NewCanvas(g, frames.Rotate0)
		for y := range g.Height {
			row, pixels := packed[y*stride:], canvas.Pix[y*g.Width:][:g.Width]
			for x := range pixels {
				pixels[x] = pixelOf[row[x*bits/8]<<(x*bits%8)>>(8-bits)]
			}
		}
		return frames.Pack(canvas, g, frames.Layout{Transparent: true})
	}}, nil
}

func bitsFor(codes int) int {
	bits := 1
	for 1<<bits < codes {
		bits *= 2
	}
	return bits
}

// maxInks is the length of the longest list of them.
const maxInks = 1 + 2*inks.Count
