// Package dither shows pictures in pure inks, in one of two ways.
//
// Black-and-white and three-colour glass is rendered by tone: a pixel's share of
// ink is its darkness. All other glass, and any whose looks have been given, is
// rendered by light: inks are mixed so that from afar they look like the picture.
package dither

import (
	"bytes"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/codec/internal/dither/drawing"
	"epdfs/codec/internal/dither/mixing"
	"epdfs/codec/internal/raster"
)

// A Job is a view of a picture, and how it is to be shown.
type Job struct {
	Picture raster.Picture
	View    raster.View
	Palette inks.Palette
	Looks   inks.Looks
	Method  frames.Dither
}

// Render returns an ink for each pixel of the view, top row first.
func (j Job) Render() []uint8 {
	p := j.planes(j.Picture)
	if out, ok := j.alreadyInked(p); ok {
		return out
	}
	var out []uint8
	if j.isAuto() {
		out = drawing.Ink(p, drawing.Options{Palette: j.Palette, Looks: j.Looks, Shrink: j.Picture.Shrink(j.View), Lossy: j.Picture.Lossy})
	} else {
		out = bytes.Repeat([]uint8{drawing.Free}, len(p.G))
	}
	j.inkBands(out, p, j.rowInkers(p.Width))
	return out
}

func (j Job) isAuto() bool { return j.Method == frames.DitherAuto || j.Method == "" }

func (j Job) isByTone() bool {
	_, ok := accents[j.Palette]
	return ok && j.Looks == (inks.Looks{})
}

func (j Job) planes(picture raster.Picture) drawing.Picture {
	size := j.View.Window.Size()
	if j.Palette.Colours() == inks.BlackWhite {
		return drawing.Grey(picture.Luma(j.View).Pix, size.X)
	}
	planes := picture.RGB(j.View)
	return drawing.Picture{Width: size.X, Height: size.Y, R: planes[0].Pix, G: planes[1].Pix, B: planes[2].Pix}
}

// A row is part of a picture, and the inks that it has so far. Its planes must not be changed.
type row struct {
	y       int
	r, g, b []uint8
	out     []uint8
}

// A rowInker gives inks to the free pixels of a row. It is called for one row after another.
type rowInker func(row)

// rowInkers returns what makes a rowInker for each band.
func (j Job) rowInkers(width int) func() rowInker {
	if j.isByTone() {
		return func() rowInker { return byTone(accents[j.Palette], j.Method, width) }
	}
	if j.Method == frames.DitherNone {
		return func() rowInker { return byName(j.Palette) }
	}
	if j.Palette.Colours() == inks.BlackWhite {
		mixes := newGreyMixes(j.Palette, j.Looks)
		return func() rowInker { return mixes.inker(j.Method, width, 0) }
	}
	table := mixing.For(j.Palette, j.Looks)
	if j.Palette.Greys() == 2 {
		return func() rowInker { return colourInker(&mixing.Mixer{Table: table}, j.Method, width) }
	}
	mixes := newGreyMixes(j.Palette, j.Looks)
	return func() rowInker { return colourAndGreyInker(&mixing.Mixer{Table: table}, mixes, j.Method, width) }
}
