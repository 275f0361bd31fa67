package frames

import (
	"bytes"
	"image/color"
	"image/png"
	"slices"
	"sync"

	"epdfs/codec/inks"
)

// The PNGs are stored, not compressed. Their size then depends on the canvas
// alone, so stat can tell it without encoding anything and is never out of date.
var (
	encoder  = png.Encoder{CompressionLevel: png.NoCompression, BufferPool: &encoderBuffers{}}
	encoding sync.Mutex // guards encoder and pngSizes
	pngSizes = map[pngShape]int{}
)

// A pngShape is all that the size of a PNG depends on.
type pngShape struct {
	canvas      Geometry
	transparent bool
}

// maxPNGSizes bounds that memory of sizes, since windows come in any number of them.
const maxPNGSizes = 256

// encoderBuffers keeps the encoder's megabyte for the next picture, until the
// collector wants it.
type encoderBuffers struct{ pool sync.Pool }

func (b *encoderBuffers) Put(buffer *png.EncoderBuffer) { b.pool.Put(buffer) }

func (b *encoderBuffers) Get() *png.EncoderBuffer {
	buffer, _ := b.pool.Get().(*png.EncoderBuffer)
	return buffer
}

func encodePNG(f *Frame, r Rotation, colourOf func(inks.Ink) color.RGBA) []byte {
	canvas := Unpack(f, r)
	canvas.Palette = nil // the fewer colours, the fewer bits
	var indexOf [256]uint8
	for i, ink := range slices.Sorted(slices.Values(f.geometry.Palette.Inks())) {
		indexOf[ink], canvas.Palette = uint8(i), append(canvas.Palette, colourOf(ink))
	}
	if f.transparent {
		for pixel := int(firstHalo); pixel <= int(Clear); pixel++ {
			indexOf[pixel] = uint8(len(canvas.Palette))
		}
		canvas.Palette = append(canvas.Palette, color.NRGBA{0xff, 0xff, 0xff, 0})
	}
	translate(canvas.Pix, &indexOf)
	var out bytes.Buffer
	if err := encoder.Encode(&out, canvas); err != nil {
		panic(err) // only an empty canvas fails, and no glass is empty
	}
	return out.Bytes()
}

// PNG returns the frame as the canvas of rotation r sees it, in nominal colours.
func (f *Frame) PNG(r Rotation) []byte {
	encoding.Lock()
	defer encoding.Unlock()
	return encodePNG(f, r, inks.Ink.Nominal)
}

// Likeness is PNG in the colours that the inks really have.
func Likeness(f *Frame, r Rotation, looks inks.Looks) []byte {
	encoding.Lock()
	defer encoding.Unlock()
	return encodePNG(f, r, func(ink inks.Ink) color.RGBA { return looks.Of(ink, f.geometry.Palette) })
}

// PNGSize is the length of the PNG of any opaque frame of this geometry.
func (g Geometry) PNGSize(r Rotation) int { return pngSize(g, r, false) }

// PNGSize is the length of the frame's PNG.
func (f *Frame) PNGSize(r Rotation) int { return pngSize(f.geometry, r, f.transparent) }

func pngSize(g Geometry, r Rotation, transparent bool) int {
	encoding.Lock()
	defer encoding.Unlock()
	size := g.Canvas(r)
	shape := pngShape{Geometry{size.X, size.Y, g.Palette}, transparent}
	if pngSizes[shape] == 0 {
		if len(pngSizes) >= maxPNGSizes {
			clear(pngSizes)
		}
		sample := Solid(shape.canvas, inks.White)
		sample.transparent = transparent
		pngSizes[shape] = len(encodePNG(sample, Rotate0, inks.Ink.Nominal))
	}
	return pngSizes[shape]
}
