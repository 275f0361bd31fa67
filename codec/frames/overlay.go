package frames

import (
	"image"
	"slices"
)

// An Inset is a frame that lies within a larger one.
type Inset struct {
	Frame  *Frame
	Corner image.Point // native
}

// Native returns where an area of the canvas of rotation r lies on the glass.
func Native(area image.Rectangle, g Geometry, r Rotation, mirror bool) image.Rectangle {
	size := g.Canvas(r)
	if mirror {
		area.Min.X, area.Max.X = size.X-area.Max.X, size.X-area.Min.X
	}
	for range r / Rotate90 {
		area, size = image.Rect(area.Min.Y, size.X-area.Max.X, area.Max.Y, size.X-area.Min.X), image.Pt(size.Y, size.X)
	}
	return area
}

// Overlaid returns a frame with insets laid over it, the last on top.
func Overlaid(under *Frame, insets []Inset) *Frame {
	if len(insets) == 0 {
		return under
	}
	rows, isOwn := slices.Clone(under.rows), make([]bool, len(under.rows))
	for _, inset := range insets {
		for i, row := range inset.Frame.rows {
			y := inset.Corner.Y + i
			if len(row) == len(rows[y]) && !inset.Frame.transparent {
				rows[y], isOwn[y] = row, false
				continue
			}
			if !isOwn[y] {
				rows[y], isOwn[y] = slices.Clone(rows[y]), true
			}
			if inset.Frame.transparent {
				copyInked(rows[y][inset.Corner.X:], row)
			} else {
				copy(rows[y][inset.Corner.X:], row)
			}
		}
	}
	return &Frame{geometry: under.geometry, rows: rows, transparent: under.transparent}
}

func copyInked(to, from []uint8) {
	for x, pixel := range from {
		to[x] = over(pixel, to[x])
	}
}
