package frames

import (
	"bytes"
	"image"
	"image/color"
	"slices"

	"epdfs/codec/inks"
)

// nominalColours is indexed by ink.
var nominalColours = func() color.Palette {
	colours := make(color.Palette, inks.Count)
	for i := range colours {
		colours[i] = inks.Ink(i).Nominal()
	}
	return colours
}()

// NewCanvas returns a white picture whose pixels are inks, for rotation r.
func NewCanvas(g Geometry, r Rotation) *image.Paletted {
	return image.NewPaletted(image.Rectangle{Max: g.Canvas(r)}, nominalColours[:slices.Max(g.Palette.Inks())+1])
}

// Clear is the pixel that is no ink: what lies beneath shows through. Only a
// canvas that is packed with Layout.Transparent may hold it.
const Clear uint8 = 0xff

// coloursAndClear is indexed by any pixel.
var coloursAndClear = slices.Concat(nominalColours, slices.Repeat(color.Palette{color.RGBA{}}, int(Clear)+1-inks.Count))

// NewClearCanvas is NewCanvas with every pixel Clear.
func NewClearCanvas(g Geometry, r Rotation) *image.Paletted {
	size := g.Canvas(r)
	pixels := bytes.Repeat([]uint8{Clear}, size.X*size.Y)
	return &image.Paletted{Pix: pixels, Stride: size.X, Rect: image.Rectangle{Max: size}, Palette: coloursAndClear}
}

// newFrame returns a white frame with rows of its own, for its maker to fill.
func newFrame(g Geometry) *Frame {
	return &Frame{geometry: g, rows: slices.Collect(slices.Chunk(make([]uint8, g.Width*g.Height), g.Width))}
}

// strides find native pixels in a canvas: (x, y) is at origin + x*right + y*down.
type strides struct{ origin, right, down int }

func stridesOf(canvas *image.Paletted, r Rotation, mirror bool) strides {
	size := canvas.Rect.Size()
	topLeft, across, down := 0, 1, canvas.Stride
	if mirror {
		topLeft, across = size.X-1, -1
	}
	toRight, toBottom := across*(size.X-1), down*(size.Y-1)
	return [...]strides{
		{topLeft, across, down},
		{topLeft + toRight, down, -across},
		{topLeft + toRight + toBottom, -across, -down},
		{topLeft + toBottom, -down, across},
	}[r/Rotate90]
}

// Pack turns a canvas onto the native frame, mirrored and inverted as l says.
func Pack(canvas *image.Paletted, g Geometry, l Layout) *Frame {
	f, w := newFrame(g), stridesOf(canvas, l.Rotate, l.Mirror)
	f.transparent = l.Transparent
	for y, row := range f.rows {
		at := w.origin + y*w.down
		if w.right == 1 {
			copy(row, canvas.Pix[at:])
			continue
		}
		for x := range row {
			row[x] = canvas.Pix[at+x*w.right]
		}
	}
	if l.Invert {
		inverse := [256]uint8{Clear: Clear}
		for i := range inks.Count {
			inverse[i] = uint8(inks.Ink(i).Inverse())
			inverse[Halo(inks.Ink(i))] = Halo(inks.Ink(i).Inverse())
		}
		for _, row := range f.rows {
			translate(row, &inverse)
		}
	}
	return f
}

func translate(pixels []uint8, table *[256]uint8) {
	for i, pixel := range pixels {
		pixels[i] = table[pixel]
	}
}

// Unpack returns the frame as the canvas of rotation r sees it.
func Unpack(f *Frame, r Rotation) *image.Paletted {
	canvas := NewCanvas(f.geometry, r)
	if f.transparent {
		canvas.Palette = coloursAndClear
	}
	w := stridesOf(canvas, r, false)
	for y, row := range f.rows {
		at := w.origin + y*w.down
		if w.right == 1 {
			copy(canvas.Pix[at:], row)
			continue
		}
		for x, ink := range row {
			canvas.Pix[at+x*w.right] = ink
		}
	}
	return canvas
}
