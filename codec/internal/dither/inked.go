package dither

import (
	"image/color"
	"slices"

	"epdfs/codec/inks"
	"epdfs/codec/internal/dither/drawing"
	"epdfs/codec/internal/hues"
)

// alreadyInked returns the inks of a picture that needs no dithering: one in
// nominal colours, or one that another tool has dithered to its own idea of them.
func (j Job) alreadyInked(p drawing.Picture) (out []uint8, ok bool) {
	unscaled := j.View.Scaled == j.Picture.UprightSize() && j.Picture.Halvings == 0
	if unscaled && j.Picture.IsCorrected() {
		p = j.planes(j.Picture.Uncorrected())
	}
	shades, out := indexColours(p, len(j.Palette.Inks()))
	if shades == nil {
		return nil, false
	}
	var inkOf [256]uint8
	nominal, used := true, map[inks.Ink]bool{}
	for i, shade := range shades {
		ink, ok := j.meantBy(shade)
		if !ok {
			return nil, false
		}
		inkOf[i], used[ink] = uint8(ink), true
		nominal = nominal && shade == ink.Nominal()
	}
	if !nominal && (!unscaled || len(used) < len(shades) || !isDithered(out, p.Width)) {
		return nil, false
	}
	for i, index := range out {
		out[i] = inkOf[index]
	}
	return out, true
}

// indexColours lists a picture's colours, and gives each pixel's place in that
// list. It returns nil as soon as there are too many.
func indexColours(p drawing.Picture, most int) (shades []color.RGBA, indices []uint8) {
	var known [1 << 10]struct { // by a hash of the colour
		rgb   uint32 // plus one
		index uint8
	}
	w := p.Width
	indexRow := func(out []uint8, y int) bool {
		r, g, b := p.R[y*w:][:len(out)], p.G[y*w:][:len(out)], p.B[y*w:][:len(out)]
		for x := range out {
			rgb := uint32(r[x])<<16 | uint32(g[x])<<8 | uint32(b[x]) + 1
			slot := &known[rgb*0x9e3779b1>>22]
			if slot.rgb != rgb {
				shade := color.RGBA{r[x], g[x], b[x], 0xff}
				if !slices.Contains(shades, shade) {
					if shades = append(shades, shade); len(shades) > most {
						return false
					}
				}
				slot.rgb, slot.index = rgb, uint8(slices.Index(shades, shade))
			}
			out[x] = slot.index
		}
		return true
	}
	sample := make([]uint8, w)
	for y := 0; y < p.Height; y += 23 { // a few rows give most pictures away
		if !indexRow(sample, y) {
			return nil, nil
		}
	}
	indices = make([]uint8, len(p.G))
	for y := range p.Height {
		if !indexRow(indices[y*w:][:w], y) {
			return nil, nil
		}
	}
	return shades, indices
}

// vendorGreys are those that Waveshare's library takes for four-grey glass.
var vendorGreys = map[uint8]inks.Ink{0x80: inks.Grey(5), 0xc0: inks.Grey(10)}

// meantBy returns the ink that another tool would mean by a shade.
// Measured inks are dull, and their black and white are tinted greys.
func (j Job) meantBy(shade color.RGBA) (ink inks.Ink, ok bool) {
	const dull, deep, pale = 24, 0x48, 0x98
	greys, luma := j.Palette.Greys(), hues.Luma(shade)
	if hues.Chroma(shade) >= dull && max(shade.R, shade.G, shade.B) >= deep && min(shade.R, shade.G, shade.B) < pale {
		return hues.Ink(shade, j.Palette)
	}
	if ink, ok := vendorGreys[luma]; ok && greys == 4 {
		return ink, true
	}
	return hues.Grey(luma, greys), greys > 2 || luma < deep || luma >= pale
}

// isDithered reports whether many pixels differ from all four neighbours. Flat art and print have few such.
func isDithered(indices []uint8, width int) bool {
	const rarest = 400
	lone := 0
	for i := width; i < len(indices)-width && lone*rarest <= len(indices); i++ {
		if here := indices[i]; here != indices[i-1] && here != indices[i+1] && here != indices[i-width] && here != indices[i+width] {
			lone++
		}
	}
	return lone*rarest > len(indices)
}
