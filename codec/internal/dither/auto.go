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
	if zoom := picture.Zoom(view); zoom <= raster.MaxTracedZoom {
		redraw(t, picture.LineArt(view, solid-paper).Pix, paper, newPen(picture.Shrink(view)), zoom)
	} else {
		clean := clearing(paper)
		for i, share := range t.Ink {
			t.Ink[i] = clean[share]
		}
	}
	Floyd(t)
}

func redraw(t Tones, lineArt []uint8, paper uint8, p pen, zoom int) {
	ink, clean := newField(t.Ink, t.Width, zoom), clearing(paper)
	var red *field
	if t.Red != nil {
		red = newField(t.Red, t.Width, zoom)
	}
	for y := range t.Height {
		start, inField := y*t.Width, ink.index(0, y)
		for x, share := range t.Ink[start:][:t.Width] {
			switch i, at := start+x, inField+x; {
			case share == paper:
				t.Ink[i] = clean[paper]
			case lineArt[i] == 0:
				t.Ink[i] = toe[sharpened(ink, at)]
			case red == nil || red.isBlankAround(at):
				share, _ = p.trace(ink, at)
				t.Ink[i] = clean[share]
			default:
				t.Ink[i], t.Red[i] = p.traceRed(ink, red, at)
			}
		}
	}
}

func isPure(shares []uint8) bool {
	return !slices.ContainsFunc(shares, func(share uint8) bool { return share != none && share != solid })
}

// sharpened restores the fine contrast that diffusion hides. It changes no
// even tone and no even slope.
func sharpened(f *field, at int) uint8 {
	share := int(f.pix[at])
	if share == none || share == solid {
		return uint8(share)
	}
	around := int(f.pix[at-f.right]) + int(f.pix[at+f.right]) + int(f.pix[at-f.down]) + int(f.pix[at+f.down])
	return uint8(min(max(share+(4*share-around)/4, none), solid))
}
