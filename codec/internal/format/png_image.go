package format

import (
	"encoding/binary"
	"image"
	"image/color"
	"slices"

	"epdfs/codec/internal/raster"
)

// A pngImage is an image of 8-bit samples that is being filled.
type pngImage struct {
	image.Image
	pix       []uint8
	pixelSize int
	convert   func(pixels, row []byte) // fills the pixels from a row of the file
}

// pixelSize is 1 where a pixel is a grey or an index, 3 for RGB and 4 for RGBA.
func (p *pngParser) pixelSize() int {
	switch {
	case p.colourType == pngPalette, p.colourType == pngGrey && (p.depth <= 8 || p.transparency == nil):
		return 1
	case p.colourType == pngColour && p.transparency == nil:
		return 3
	}
	return 4
}

func (p *pngParser) newImage() pngImage {
	bounds, m := image.Rectangle{Max: p.size.point()}, pngImage{pixelSize: p.pixelSize()}
	m.pix = make([]uint8, m.pixelSize*bounds.Dx()*bounds.Dy())
	switch stride := m.pixelSize * bounds.Dx(); {
	case m.pixelSize == 4:
		m.Image = &image.NRGBA{Pix: m.pix, Stride: stride, Rect: bounds}
	case m.pixelSize == 3:
		m.Image = &raster.RGBImage{Pix: m.pix, Stride: stride, Size: bounds.Max}
	case p.colourType == pngGrey && p.depth >= 8 && p.transparency == nil:
		m.Image = &image.Gray{Pix: m.pix, Stride: stride, Rect: bounds}
	default:
		m.Image = &image.Paletted{Pix: m.pix, Stride: stride, Rect: bounds, Palette: p.colours()}
	}
	switch samples := pngColourTypes[p.colourType].samples; {
	case samples != m.pixelSize:
		m.convert = func(pixels, row []byte) { p.toRGBA(pixels, row, samples) }
	case p.depth == 16:
		m.convert = keepHighBytes
	case p.depth == 8:
		m.convert = func(pixels, row []byte) { copy(pixels, row) }
	default:
		m.convert = func(pixels, row []byte) { unpackBits(pixels, row, int(p.depth)) }
	}
	return m
}

// colours has one for every index or grey: black, where the file has none.
func (p *pngParser) colours() color.Palette {
	colours := make(color.Palette, p.paletteSize())
	palette := slices.Concat(p.palette, make([]byte, 3*len(colours)))
	for i := range colours {
		c := color.NRGBA{palette[3*i], palette[3*i+1], palette[3*i+2], 0xff}
		if p.colourType == pngGrey {
			grey := uint8(i * 0xff / (len(colours) - 1))
			c.R, c.G, c.B = grey, grey, grey
			if p.transparency != nil && int(binary.BigEndian.Uint16(p.transparency))%len(colours) == i {
				c.A = 0
			}
		} else if i < len(p.transparency) {
			c.A = p.transparency[i]
		}
		colours[i] = c
	}
	return colours
}

func keepHighBytes(samples, row []byte) {
	for i := range samples {
		samples[i] = row[2*i]
	}
}

// toRGBA is for grey with alpha, and for pixels of which one value is transparent.
func (p *pngParser) toRGBA(pixels, row []byte, samples int) {
	sampleSize, key := int(p.depth/8), string(p.transparency)
	if sampleSize == 1 && key != "" { // tRNS has 16 bits a sample
		key = string([]byte{key[1], key[3], key[5]})
	}
	pitch := sampleSize * (samples / 3) // from one colour sample to the next, which for a grey is the same
	for size := samples * sampleSize; len(pixels) >= 4; pixels, row = pixels[4:], row[size:] {
		pixels[0], pixels[1], pixels[2], pixels[3] = row[0], row[pitch], row[2*pitch], 0xff
		if p.colourType == pngGreyAlpha {
			pixels[3] = row[sampleSize]
		} else if string(row[:size]) == key {
			pixels[3] = 0
		}
	}
}
