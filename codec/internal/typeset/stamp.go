package typeset

import (
	"image"
	"math"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/codec/internal/typeset/glyph"
)

func (p *painter) stamp(m glyph.Mask, at image.Point, ink inks.Ink) {
	if p.transparent {
		p.halo(m, at, ink)
	}
	for _, r := range m {
		p.span(at.X+int(r.Left), at.X+int(r.Right), at.Y+int(r.Y), ink, r.Cover)
	}
}

// halo marks the clear pixels around a glyph, which keep it legible on whatever will lie beneath.
func (p *painter) halo(m glyph.Mask, at image.Point, ink inks.Ink) {
	radius, halo := 1+p.cell.Y/24, frames.Halo(ink)
	for down := -radius; down <= radius; down++ {
		across := int(math.Sqrt(float64(radius*(radius+1) - down*down)))
		for _, r := range m {
			pixels := p.pixels(at.X+int(r.Left)-across, at.X+int(r.Right)+across, at.Y+int(r.Y)+down)
			for i, under := range pixels {
				if under == frames.Clear {
					pixels[i] = halo
				}
			}
		}
	}
}

func (p *painter) span(left, right, y int, ink inks.Ink, cover uint8) {
	pixels := p.pixels(left, right, y)
	if cover == glyph.Solid {
		for i := range pixels {
			pixels[i] = uint8(ink)
		}
		return
	}
	for i, under := range pixels {
		switch {
		case !frames.IsClear(under):
			pixels[i] = uint8(p.blend(ink, inks.Ink(under), cover))
		case cover >= glyph.InkThreshold:
			pixels[i] = uint8(ink)
		}
	}
}

// pixels returns those of a span that lie in the picture.
func (p *painter) pixels(left, right, y int) []uint8 {
	bounds := p.dst.Rect
	if left, right = max(left, bounds.Min.X), min(right, bounds.Max.X); left >= right || y < bounds.Min.Y || y >= bounds.Max.Y {
		return nil
	}
	return p.dst.Pix[p.dst.PixOffset(left, y):][:right-left]
}
