// Package raster brings decoded pictures to the size and orientation of the
// canvas, as planes of one byte a pixel. It reads the decoders' own buffers a
// row at a time, and never copies a picture at its full size.
package raster

import "image"

// MaxSide is the longest side of a picture. It bounds the row buffers, and
// keeps the sum of a column within 32 bits.
const MaxSide = 1 << 18

// A Picture is what a file holds.
type Picture struct {
	// Pixels may cover only part of the picture, as the first frame of an
	// animation does. The rest is white.
	Pixels      image.Image
	Origin      image.Point // added to the bounds of Pixels
	Size        image.Point // as stored
	Orientation Orientation
}

// UprightSize is the size of the picture as it is meant to be seen.
func (p Picture) UprightSize() image.Point { return p.Orientation.turn(p.Size) }

// A View is the part of an upright picture that is shown, once it is scaled.
type View struct {
	Scaled image.Point     // the size of the whole picture
	Window image.Rectangle // within it
}

// Luma returns the brightness of the view, with transparency laid on white.
func (p Picture) Luma(v View) *image.Gray { return p.resample(p.rows(luma), v) }

// Redness returns how much of each pixel of the view should be red ink.
func (p Picture) Redness(v View) *image.Gray { return p.resample(p.rows(redness), v) }

func (p Picture) resample(source rows, v View) *image.Gray {
	return p.Orientation.upright(scale(source, p.Size, p.Orientation.stored(v)))
}
