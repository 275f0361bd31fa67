package dither

import (
	"slices"

	"epdfs/codec/internal/raster"
)

// Auto inks the strokes and edges of line art solidly, sharpens photographs,
// and diffuses the tones that are left. The tones are of that view of the picture.
func Auto(t Tones, picture raster.Picture, view raster.View) {
	if isPure(t.Ink) && isPure(t.Red) {
		return
	}
	paper := paperOf(t.Ink)
	lineArt, clean := picture.LineArt(view, solid-paper).Pix, clearing(paper)
	pen, ink := newPen(picture.Shrink(view)), newField(t.Ink, t.Width)
	var red field
	if t.Red != nil {
		red = newField(t.Red, t.Width)
	}
	for y := range t.Height {
		for x := range t.Width {
			i, at := y*t.Width+x, ink.index(x, y)
			switch {
			case t.Ink[i] == paper:
				t.Ink[i] = clean[paper]
			case lineArt[i] == 0:
				t.Ink[i] = toe[sharpened(ink, at)]
			case t.Red == nil || red.isBlankAround(at):
				share, _ := pen.trace(ink, at)
				t.Ink[i] = clean[share]
			default:
				t.Ink[i], t.Red[i] = pen.traceRed(ink, red, at)
			}
		}
	}
	Floyd(t)
}

func isPure(shares []uint8) bool {
	return !slices.ContainsFunc(shares, func(share uint8) bool { return share+1 > 1 })
}

// sharpened restores the fine contrast that diffusion hides. It changes no
// even tone and no even slope.
func sharpened(f field, at int) uint8 {
	share := int(f.pix[at])
	if share == none || share == solid {
		return uint8(share)
	}
	around := int(f.pix[at-1]) + int(f.pix[at+1]) + int(f.pix[at-f.stride]) + int(f.pix[at+f.stride])
	return uint8(min(max(share+(4*share-around)/4, none), solid))
}
