package raster

import (
	"image"
	"image/color"
)

// An RGBImage is an opaque image of three bytes a pixel, which package image
// lacks. Its rows are scaled where they lie.
type RGBImage struct {
	Pix    []uint8
	Stride int
	Size   image.Point
}

// NewRGBImage returns a black image.
func NewRGBImage(size image.Point) *RGBImage {
	return &RGBImage{make([]uint8, colourSize*size.X*size.Y), colourSize * size.X, size}
}

// ColorModel is part of image.Image.
func (m *RGBImage) ColorModel() color.Model { return color.RGBAModel }

// Bounds is part of image.Image.
func (m *RGBImage) Bounds() image.Rectangle { return image.Rectangle{Max: m.Size} }

// At is part of image.Image.
func (m *RGBImage) At(x, y int) color.Color {
	if !image.Pt(x, y).In(m.Bounds()) {
		return color.RGBA{}
	}
	p := pixel(m.Pix[y*m.Stride:], x)
	return color.RGBA{p[red], p[green], p[blue], opaque}
}

// Opaque is always true.
func (m *RGBImage) Opaque() bool { return true }
