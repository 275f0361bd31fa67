package codec

import (
	"bytes"
	"image"
	"image/png"
	"strings"
	"sync"
)

// The PNGs are stored, not compressed. Their size then depends on the canvas
// alone, so stat can tell it without encoding anything and is never out of date.
var (
	encoder  = png.Encoder{CompressionLevel: png.NoCompression, BufferPool: &encoderBuffers{}}
	encoding sync.Mutex // guards encoder and pngSizes
	pngSizes = map[Geometry]int{}
)

// encoderBuffers keeps the encoder's megabyte for the next picture, until the
// collector wants it.
type encoderBuffers struct{ pool sync.Pool }

func (b *encoderBuffers) Put(buffer *png.EncoderBuffer) { b.pool.Put(buffer) }

func (b *encoderBuffers) Get() *png.EncoderBuffer {
	buffer, _ := b.pool.Get().(*png.EncoderBuffer)
	return buffer
}

func encodePNG(canvas *image.Paletted) []byte {
	var out bytes.Buffer
	if err := encoder.Encode(&out, canvas); err != nil {
		panic(err) // only an empty canvas fails, and no glass is empty
	}
	return out.Bytes()
}

// PNG returns the frame as the canvas of rotation r sees it.
func (f *Frame) PNG(r Rotation) []byte {
	encoding.Lock()
	defer encoding.Unlock()
	return encodePNG(f.unpack(r))
}

// PNGSize is the length of the PNG of any frame of this geometry.
func (g Geometry) PNGSize(r Rotation) int {
	encoding.Lock()
	defer encoding.Unlock()
	size := g.Canvas(r)
	turned := Geometry{size.X, size.Y, g.Palette}
	if pngSizes[turned] == 0 {
		pngSizes[turned] = len(encodePNG(newCanvas(g, r)))
	}
	return pngSizes[turned]
}

// FrameOf returns the frame of a picture in native orientation whose pixels are Inks.
func FrameOf(picture *image.Paletted, g Geometry) *Frame { return pack(picture, g, Layout{}) }

// quadrants is indexed by four pixels: top left, top right, bottom left and
// bottom right, from the low bit up.
var quadrants = []rune(" ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█")

// Blocks draws the frame in block characters, two pixels wide and four tall,
// which keeps its shape in a terminal. Black is solid and red is shaded.
func (f *Frame) Blocks(r Rotation) string {
	canvas := f.unpack(r)
	var text strings.Builder
	for y := 0; y < canvas.Rect.Dy(); y += 4 {
		for x := 0; x < canvas.Rect.Dx(); x += 2 {
			text.WriteRune(block(canvas, x, y))
		}
		text.WriteByte('\n')
	}
	return text.String()
}

// block inks a quadrant if either of its two pixels is, so that thin lines show.
func block(canvas *image.Paletted, left, top int) rune {
	var inked uint8
	var count [Red + 1]int
	for i := range 8 {
		ink := Ink(canvas.ColorIndexAt(left+i%2, top+i/2))
		count[ink]++
		if ink != White {
			inked |= 1 << (i/4*2 + i%2)
		}
	}
	if count[Red] > count[Black] {
		return '▒'
	}
	return quadrants[inked]
}
