package codec

import (
	"image"
	"image/color"
)

// inkColours is indexed by Ink.
var inkColours = color.Palette{
	White: color.RGBA{0xff, 0xff, 0xff, 0xff},
	Black: color.RGBA{0, 0, 0, 0xff},
	Red:   color.RGBA{0xff, 0, 0, 0xff},
}

// newCanvas returns a white picture whose pixels are Inks.
func newCanvas(g Geometry, r Rotation) *image.Paletted {
	return image.NewPaletted(image.Rectangle{Max: g.Canvas(r)}, inkColours[:len(g.Palette.Inks())])
}

// A walk finds native pixels in a canvas: (x, y) is at origin + x*right + y*down.
type walk struct{ origin, right, down int }

func walkOf(canvas *image.Paletted, r Rotation, mirror bool) walk {
	size := canvas.Rect.Size()
	topLeft, across, down := 0, 1, canvas.Stride
	if mirror {
		topLeft, across = size.X-1, -1
	}
	toRight, toBottom := across*(size.X-1), down*(size.Y-1)
	return [...]walk{
		{topLeft, across, down},
		{topLeft + toRight, down, -across},
		{topLeft + toRight + toBottom, -across, -down},
		{topLeft + toBottom, -down, across},
	}[r/Rotate90]
}

// pack turns a canvas onto the native frame, mirrored and inverted as l says.
// Rows are padded only here, after turning, so no rotation loses pixels.
func pack(canvas *image.Paletted, g Geometry, l Layout) *Frame {
	black := Black
	if l.Invert {
		black = White
	}
	f, w, stride := Solid(g, White), walkOf(canvas, l.Rotate, l.Mirror), g.Stride()
	for y := range g.Height {
		bw := f.planes[PlaneBW][y*stride:]
		for x, at := 0, w.origin+y*w.down; x < g.Width; x, at = x+1, at+w.right {
			switch Ink(canvas.Pix[at]) {
			case black:
				bw[x>>3] &^= 0x80 >> (x & 7)
			case Red:
				f.planes[PlaneRed][y*stride+x>>3] |= 0x80 >> (x & 7)
			default:
			}
		}
	}
	return f
}

// unpack returns the frame as the canvas of rotation r sees it.
func (f *Frame) unpack(r Rotation) *image.Paletted {
	canvas := newCanvas(f.geometry, r)
	w := walkOf(canvas, r, false)
	for y := range f.geometry.Height {
		for x := range f.geometry.Width {
			canvas.Pix[w.origin+x*w.right+y*w.down] = uint8(f.At(x, y))
		}
	}
	return canvas
}
