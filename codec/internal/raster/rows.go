package raster

import (
	"bytes"
	"image"
	"image/color"
)

// rows returns row y. The result is valid until the next call, and must not be
// changed: it may be the decoder's own buffer.
type rows func(y int) []uint8

// A source makes a reader of rows, of which each goroutine needs its own.
type source func() rows

// cached saves making a row again when it is asked for twice running.
func (read rows) cached() rows {
	latest, row := -1, []uint8(nil)
	return func(y int) []uint8 {
		if y != latest {
			latest, row = y, read(y)
		}
		return row
	}
}

// rows gives one channel of the picture.
func (p Picture) rows(c channel) rows {
	return p.placed(rowsOf(p.Pixels, c, p.background()), 1, p.background()).cached()
}

func (p Picture) channel(c channel) source { return func() rows { return p.rows(c) } }

// chroma gives the Cb or the Cr of the picture, whose pixels are m.
func (p Picture) chroma(m *image.YCbCr, samples []uint8) source {
	const neutral = 128
	return func() rows { return p.placed(chromaRows(m, samples), 1, neutral) }
}

// colours gives the picture with colourSize bytes a pixel.
func (p Picture) colours() rows {
	return p.placed(coloursOf(p.Pixels, p.background()), colourSize, p.background()).cached()
}

func (p Picture) isCovered() bool {
	return p.Pixels.Bounds().Add(p.Origin) == image.Rectangle{Max: p.Size}
}

// placed turns the rows of Pixels into those of the picture, with a filler around them.
func (p Picture) placed(read rows, pixelSize int, filler uint8) rows {
	if p.isCovered() {
		return read
	}
	place := p.Pixels.Bounds().Add(p.Origin)
	shown := place.Intersect(image.Rectangle{Max: p.Size})
	blank := bytes.Repeat([]uint8{filler}, p.Size.X*pixelSize)
	row := bytes.Clone(blank)
	return func(y int) []uint8 {
		if y < shown.Min.Y || y >= shown.Max.Y {
			return blank
		}
		copy(row[shown.Min.X*pixelSize:], read(y-place.Min.Y))
		return row
	}
}

func isGrey(m image.Image) bool { return m.ColorModel() == color.GrayModel }

// rowsOf counts rows from the top of the image's bounds.
func rowsOf(m image.Image, c channel, background uint8) rows {
	row := make([]uint8, m.Bounds().Dx())
	switch m := m.(type) {
	case *image.Gray:
		return func(y int) []uint8 { return m.Pix[y*m.Stride:][:len(row)] }
	case *image.Paletted:
		var values [256]uint8
		c.fill(values[:], paletteOn(m.Palette, background)[:])
		return func(y int) []uint8 {
			for x, index := range m.Pix[y*m.Stride:][:len(row)] {
				row[x] = values[index]
			}
			return row
		}
	case *image.YCbCr:
		if c == luma {
			return func(y int) []uint8 { return m.Y[y*m.YStride:][:len(row)] }
		}
	}
	colours := coloursOf(m, background)
	return func(y int) []uint8 { return c.fill(row, colours(y)) }
}

// chromaShift takes a pixel's x to that of its chroma.
func chromaShift(m *image.YCbCr) uint8 {
	switch m.SubsampleRatio {
	case image.YCbCrSubsampleRatio422, image.YCbCrSubsampleRatio420:
		return 1
	case image.YCbCrSubsampleRatio411, image.YCbCrSubsampleRatio410:
		return 2
	}
	return 0
}

// chromaRows gives m's Cb or Cr, with a sample for each pixel.
func chromaRows(m *image.YCbCr, chroma []uint8) rows {
	row, shift, latest := make([]uint8, m.Rect.Dx()), chromaShift(m)&3, -1
	return func(y int) []uint8 {
		start := m.COffset(0, y)
		if shift == 0 {
			return chroma[start:][:len(row)]
		}
		if start != latest {
			latest = start
			for x := range row {
				row[x] = chroma[start+x>>shift]
			}
		}
		return row
	}
}
