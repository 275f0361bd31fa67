package raster

import "image"

// An Orientation says how a stored picture becomes upright: it is flipped
// first, then transposed.
type Orientation uint8

// Upright is the orientation of a picture that is stored as it is seen.
const Upright Orientation = 0

const (
	flipX Orientation = 1 << iota
	flipY
	transpose
)

var exifOrientations = map[int64]Orientation{
	2: flipX,
	3: flipX | flipY,
	4: flipY,
	5: transpose,
	6: transpose | flipY,
	7: transpose | flipX | flipY,
	8: transpose | flipX,
}

// EXIFOrientation interprets the Orientation tag. Unknown values are upright.
func EXIFOrientation(value int64) Orientation { return exifOrientations[value] }

func (o Orientation) turn(p image.Point) image.Point {
	if o&transpose != 0 {
		return image.Pt(p.Y, p.X)
	}
	return p
}

// stored returns the view of the stored picture that becomes v.
func (o Orientation) stored(v View) View {
	size, lo, hi := o.turn(v.Scaled), o.turn(v.Window.Min), o.turn(v.Window.Max)
	if o&flipX != 0 {
		lo.X, hi.X = size.X-hi.X, size.X-lo.X
	}
	if o&flipY != 0 {
		lo.Y, hi.Y = size.Y-hi.Y, size.Y-lo.Y
	}
	return View{size, image.Rectangle{lo, hi}}
}

func (o Orientation) upright(stored *image.Gray) *image.Gray {
	if o == Upright {
		return stored
	}
	size := stored.Rect.Size()
	origin, right, down := 0, 1, stored.Stride
	if o&flipX != 0 {
		origin, right = size.X-1, -right
	}
	if o&flipY != 0 {
		origin, down = origin+(size.Y-1)*down, -down
	}
	if o&transpose != 0 {
		right, down = down, right
	}
	plane := image.NewGray(image.Rectangle{Max: o.turn(size)})
	for y := range plane.Rect.Dy() {
		for x := range plane.Stride {
			plane.Pix[y*plane.Stride+x] = stored.Pix[origin+x*right+y*down]
		}
	}
	return plane
}
