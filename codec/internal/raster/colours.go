package raster

import (
	"image"
	"image/color"
	"image/draw"
)

const (
	colourSize = 3 // the bytes of a pixel in a row of colours: red, green and blue
	rgbaSize   = 4

	alpha, opaque = 3, 0xff
)

// coloursOf lays an image on a background, and counts rows from the top of its bounds.
func coloursOf(m image.Image, background uint8) rows {
	width := m.Bounds().Dx()
	if m, ok := m.(*RGBImage); ok {
		return func(y int) []uint8 { return m.Pix[y*m.Stride:][:colourSize*width] }
	}
	row := make([]uint8, colourSize*width)
	switch m := m.(type) {
	case *image.RGBA:
		return func(y int) []uint8 { return blendPremultiplied(row, m.Pix[y*m.Stride:], background) }
	case *image.NRGBA:
		return func(y int) []uint8 { return blendStraight(row, m.Pix[y*m.Stride:], background) }
	case *image.Paletted:
		palette := paletteOn(m.Palette, background)
		return func(y int) []uint8 {
			for x, index := range m.Pix[y*m.Stride:][:width] {
				*pixel(row, x) = *pixel(palette[:], int(index))
			}
			return row
		}
	case *image.NYCbCrA:
		blues, reds, rgba := chromaRows(&m.YCbCr, m.Cb), chromaRows(&m.YCbCr, m.Cr), make([]uint8, rgbaSize*width)
		return func(y int) []uint8 {
			cb, cr := blues(y), reds(y)
			for x, a := range m.A[y*m.AStride:][:width] {
				r, g, b := color.YCbCrToRGB(m.Y[y*m.YStride+x], cb[x], cr[x])
				*rgbaPixel(rgba, x) = [rgbaSize]uint8{r, g, b, a}
			}
			return blendStraight(row, rgba, background)
		}
	}
	line := image.NewRGBA(image.Rect(0, 0, width, 1)) // package draw has fast paths for what is left
	return func(y int) []uint8 {
		draw.Draw(line, line.Rect, m, m.Bounds().Min.Add(image.Pt(0, y)), draw.Src)
		return blendPremultiplied(row, line.Pix, background)
	}
}

func pixel(colours []uint8, x int) *[colourSize]uint8 {
	return (*[colourSize]uint8)(colours[colourSize*x : colourSize*x+colourSize])
}

func rgbaPixel(rgba []uint8, x int) *[rgbaSize]uint8 {
	return (*[rgbaSize]uint8)(rgba[rgbaSize*x : rgbaSize*x+rgbaSize])
}

func paletteOn(palette color.Palette, background uint8) *[256 * colourSize]uint8 {
	var colours [256 * colourSize]uint8
	for i, colour := range palette[:min(len(palette), 256)] {
		r, g, b, a := colour.RGBA()
		under := (0xffff - a) * uint32(background) / opaque
		*pixel(colours[:], i) = [colourSize]uint8{uint8((r + under) >> 8), uint8((g + under) >> 8), uint8((b + under) >> 8)}
	}
	return &colours
}

// blendPremultiplied fills a row of colours with rgba on a black or white background.
func blendPremultiplied(row, rgba []uint8, background uint8) []uint8 {
	for x := range len(row) / colourSize {
		from, to := rgbaPixel(rgba, x), pixel(row, x)
		under := ^from[alpha] & background
		to[red], to[green], to[blue] = from[red]+under, from[green]+under, from[blue]+under
	}
	return row
}

// blendStraight is for samples that are not premultiplied.
func blendStraight(row, rgba []uint8, background uint8) []uint8 {
	for x := range len(row) / colourSize {
		from, to := rgbaPixel(rgba, x), pixel(row, x)
		if a := from[alpha]; a == opaque {
			*to = [colourSize]uint8(from[:])
		} else {
			to[red], to[green], to[blue] = blend(from[red], a, background), blend(from[green], a, background), blend(from[blue], a, background)
		}
	}
	return row
}

func blend(sample, alpha, background uint8) uint8 {
	return uint8((uint32(sample)*uint32(alpha) + uint32(background)*uint32(opaque-alpha) + opaque/2) / opaque)
}

// HasOnly reports whether every pixel, as it lies on the background, has one of some colours.
func (p Picture) HasOnly(colours []color.RGBA) bool {
	allowed := map[[colourSize]uint8]bool{}
	for _, c := range colours {
		allowed[[colourSize]uint8{c.R, c.G, c.B}] = true
	}
	var seen [256]uint32 // by a hash, since a dithered picture would spend its time in the map
	source := p.colours()
	for y := range p.Size.Y {
		for row := source(y); len(row) >= colourSize; row = row[colourSize:] {
			key := 1<<24 | uint32(row[red])<<16 | uint32(row[green])<<8 | uint32(row[blue])
			if slot := &seen[key*0x9e3779b1>>24]; *slot != key {
				if *slot = key; !allowed[*pixel(row, 0)] {
					return false
				}
			}
		}
	}
	return true
}
