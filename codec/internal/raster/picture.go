// Package raster brings decoded pictures to the size and orientation of the
// canvas, as planes of one byte a pixel. It reads the decoders' own buffers a
// row at a time, and never copies a picture at its full size.
package raster

import (
	"image"
	"image/color"
	"slices"
)

// MaxSide is the longest side of a picture. It bounds the row buffers, and
// keeps the sum of a column within 32 bits.
const MaxSide = 1 << 18

// A Picture is what a file holds.
type Picture struct {
	// Pixels may cover only part of the picture, as the first frame of an
	// animation does. The rest is transparent.
	Pixels      image.Image
	Origin      image.Point // added to the bounds of Pixels
	Size        image.Point // as stored
	Orientation Orientation
	// Halvings is how often the decoder has halved the sides of the file's
	// picture. Pixels, Origin and Size are of what is left.
	Halvings uint8
	// Cropped means that what Pixels leave out was not decoded, as no view shows it.
	Cropped bool
	// Lossy means that compression has left noise around sharp edges, and blurred their colours.
	Lossy bool
	// OnBlack lays transparency on black, not on white.
	OnBlack bool
	// CutOut gives translucent pixels their own colour, unmixed with the
	// background, for a caller who applies the Mask.
	CutOut     bool
	Correction Correction
}

// UprightSize is the size of the picture as it is meant to be seen.
func (p Picture) UprightSize() image.Point { return p.Orientation.turn(p.Size) }

// A View is the part of an upright picture that is shown, once it is scaled.
type View struct {
	Scaled image.Point     // the size of the whole picture
	Window image.Rectangle // within it
}

// Source returns the part of the stored picture that a view shows.
func (p Picture) Source(v View) image.Rectangle {
	v = p.Orientation.stored(v)
	left, right := axis{from: int64(p.Size.X), to: int64(v.Scaled.X)}.under(v.Window.Min.X, v.Window.Max.X)
	top, bottom := axis{from: int64(p.Size.Y), to: int64(v.Scaled.Y)}.under(v.Window.Min.Y, v.Window.Max.Y)
	return image.Rect(left, top, right, bottom)
}

// Luma returns the brightness of the view, with transparency laid on the background.
func (p Picture) Luma(v View) *image.Gray {
	switch {
	case !p.IsCorrected() && !p.CutOut:
		return p.scaler(v).plane(p.channel(luma))
	case isGrey(p.Pixels) && p.isOpaque():
		plane := p.scaler(v).plane(p.channel(luma))
		p.Correction.ofGreys().apply(plane.Pix)
		return plane
	}
	return lumaPlane(p.RGB(v))
}

// RGB returns the red, green and blue planes of the view, in sRGB, on the same background as Luma.
func (p Picture) RGB(v View) [3]*image.Gray {
	s := p.scaler(v)
	planes := p.scaleColours(s)
	if !p.IsCorrected() && !p.CutOut {
		return planes
	}
	var alphas []uint8 // the background is no part of the picture, and is not corrected
	if !p.isOpaque() {
		alphas = p.alphas(s)
	}
	for _, plane := range planes {
		unblend(plane.Pix, alphas, p.background())
	}
	inPlace(planes, p.Correction.apply)
	for _, plane := range planes {
		reblend(plane.Pix, alphas, p.background(), p.CutOut)
	}
	return planes
}

func (p Picture) scaleColours(s scaler) (planes [3]*image.Gray) {
	m, isYCbCr := p.Pixels.(*image.YCbCr)
	switch {
	case isYCbCr: // there are fewer pixels to convert after scaling
		planes = [3]*image.Gray{s.plane(p.channel(luma)), s.plane(p.chroma(m, m.Cb)), s.plane(p.chroma(m, m.Cr))}
		inPlace(planes, func(r, g, b []uint8) {
			for i := range r {
				r[i], g[i], b[i] = color.YCbCrToRGB(r[i], g[i], b[i])
			}
		})
	case isGrey(p.Pixels):
		grey := s.plane(p.channel(luma))
		for i := range planes {
			planes[i] = &image.Gray{Pix: slices.Clone(grey.Pix), Stride: grey.Stride, Rect: grey.Rect}
		}
	default:
		s.scale(planes[:], p.colours)
	}
	return planes
}

// inPlace converts each pixel of the planes.
func inPlace(planes [3]*image.Gray, convert func(r, g, b []uint8)) {
	size := planes[red].Rect.Size()
	inBands(size.Y, size.X*size.Y, func(top, bottom int) {
		start, end := top*size.X, bottom*size.X
		convert(planes[red].Pix[start:end], planes[green].Pix[start:end], planes[blue].Pix[start:end])
	})
}

// zoom is how many pixels of the view lie along one of the source, at least 1.
func (p Picture) zoom(v View) int { return ratio(v.Scaled, p.UprightSize()) }

// Shrink is how many pixels of the file lie along one of the view, at least 1.
func (p Picture) Shrink(v View) int { return ratio(p.UprightSize().Mul(1<<p.Halvings), v.Scaled) }

func ratio(a, b image.Point) int { return max(1, (a.X+b.X/2)/b.X, (a.Y+b.Y/2)/b.Y) }

// maxStrokeZoom is the greatest zoom at which pixels are read as parts of
// strokes. Beyond it they are squares in their own right.
const maxStrokeZoom = 3

func (p Picture) scaler(v View) scaler {
	size := p.UprightSize()
	smooth := (v.Scaled.X > size.X || v.Scaled.Y > size.Y) && p.enlargesSmoothly(p.zoom(v))
	return newScaler(p.Size, p.Orientation, v, smooth)
}

// enlargesSmoothly tells photographs, which have many tones and no common one,
// and anti-aliased drawings from pixel art and QR codes, which have few.
func (p Picture) enlargesSmoothly(zoom int) bool {
	const manyTones = 32
	var counts [256]int
	source := p.rows(luma)
	for y := range p.Size.Y {
		for _, tone := range source(y) {
			counts[tone]++
		}
	}
	used := slices.DeleteFunc(counts[:], func(n int) bool { return n == 0 })
	return len(used) > manyTones && (zoom <= maxStrokeZoom || slices.Max(used) < p.Size.X*p.Size.Y/8)
}
