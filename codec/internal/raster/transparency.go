package raster

import (
	"image"
	"image/color"
	"slices"
)

// background is the grey that transparency lies on.
func (p Picture) background() uint8 {
	if p.OnBlack {
		return 0
	}
	return 0xff
}

// on returns the picture on a black or a white background.
func (p Picture) on(black bool) Picture {
	p.OnBlack = black
	return p
}

func (p Picture) isOpaque() bool {
	if !p.Cropped && !p.isCovered() {
		return false
	}
	isTranslucent := func(c color.Color) bool { _, _, _, a := c.RGBA(); return a < 0xffff }
	if m, ok := p.Pixels.(*image.Paletted); ok && !slices.ContainsFunc(m.Palette, isTranslucent) {
		return true // without looking at its pixels
	}
	m, ok := p.Pixels.(interface{ Opaque() bool })
	return ok && m.Opaque()
}

// VanishesOnWhite reports whether the picture is a white or pale figure on
// transparency, such as an icon for a dark theme. Yellow is pale, unless there
// is ink for it.
func (p Picture) VanishesOnWhite(hasYellowInk bool) bool {
	const (
		pale       = 184 // below the grey fringe that a white edge gets when its alpha is applied twice
		visible    = 32  // on black
		yellowLead = 128 // of red and green over blue
		strayShare = 200 // one pixel in this many of the figure may show on white
		clearShare = 32  // one in this many must be clear, which is more than rounded corners
		sampleSize = 4e6 // pixels: a larger picture is judged by some of its rows
	)
	if p.isOpaque() {
		return false
	}
	onWhite, onBlack := p.on(false).colours(), p.on(true).colours()
	step := 1 + p.Size.X*p.Size.Y/sampleSize
	all, showing, lit, transparent := p.Size.X*p.Size.Y/step, 0, 0, 0
	for y := 0; y < p.Size.Y && showing <= all/strayShare; y += step {
		whites, blacks := onWhite(y), onBlack(y)
		for x := range p.Size.X {
			w, b := pixel(whites, x), pixel(blacks, x)
			if lumaOf(w[red], w[green], w[blue]) < pale || hasYellowInk && int(min(w[red], w[green]))-int(w[blue]) >= yellowLead {
				showing++
			}
			if lumaOf(b[red], b[green], b[blue]) >= visible {
				lit++
			}
			if w[green]-b[green] > opaque/2 {
				transparent++
			}
		}
	}
	return lit > 0 && transparent > all/clearShare && showing <= min(lit, transparent)/strayShare
}

// alphas returns the opacity of each pixel of a view, which is how little the background changes it.
func (p Picture) alphas(s scaler) []uint8 {
	onWhite, onBlack := s.plane(p.on(false).channel(green)).Pix, s.plane(p.on(true).channel(green)).Pix
	for i, white := range onWhite {
		onWhite[i] = opaque - (white - min(onBlack[i], white))
	}
	return onWhite
}

// faintest is the least alpha at which a pixel's own colour can be told from the background.
const faintest = 16

// unblend takes the background out of the pixels of a plane.
func unblend(plane, alphas []uint8, background uint8) {
	for i, a := range alphas {
		if a >= faintest && a != opaque {
			own := int32(plane[i]) - int32(opaque-a)&int32(background)
			plane[i] = clamp((own*opaque + int32(a)/2) / int32(a))
		}
	}
}

// reblend undoes unblend, after the colours have been corrected. With cutOut it
// only restores the background where nothing shows.
func reblend(plane, alphas []uint8, background uint8, cutOut bool) {
	for i, a := range alphas {
		switch {
		case a < faintest:
			plane[i] = background
		case !cutOut:
			plane[i] = blend(plane[i], a, background)
		}
	}
}

// Mask says of each pixel of a view, top row first, whether it hides what lies
// beneath. It is nil if all do. An edge is cut where it is half opaque, or
// nearer its ridge if it never gets so far, so that thin lines stay. A
// translucent area is stippled.
func (p Picture) Mask(v View) []bool {
	const edgeContrast = 64 // within three pixels
	if p.isOpaque() {
		return nil
	}
	alphas, size := p.alphas(p.scaler(v)), v.Window.Size()
	mask := make([]bool, len(alphas))
	for i, a := range alphas {
		if mask[i] = a > opaque-faintest; mask[i] || a < faintest {
			continue
		}
		x, y, least, most := i%size.X, i/size.X, a, a
		for row := max(y-1, 0); row <= min(y+1, size.Y-1); row++ {
			near := alphas[row*size.X:][max(x-1, 0):min(x+2, size.X)]
			least, most = min(least, slices.Min(near)), max(most, slices.Max(near))
		}
		if mask[i] = a >= stipple[y%4][x%4]; most-least >= edgeContrast {
			mask[i] = a >= min(opaque/2+1, most-most/4)
		} else if least < faintest && !mask[i] {
			mask[i] = isRidge(alphas, i, 1, x, size.X) || isRidge(alphas, i, size.X, y, size.Y)
		}
	}
	return mask
}

// isRidge reports whether a pixel is the peak of a line with nothing on either side,
// along a row or a column in which it has the place at.
func isRidge(alphas []uint8, i, step, at, length int) bool {
	beside := func(by int) uint8 {
		if uint(at+by) < uint(length) {
			return alphas[i+by*step]
		}
		return 0
	}
	return alphas[i] > beside(-1) && alphas[i] >= beside(1) && max(beside(-2), beside(2)) <= alphas[i]/4
}

// stipple is Bayer's pattern, as the alpha from which each pixel is opaque.
var stipple = [4][4]uint8{{8, 136, 40, 168}, {200, 72, 232, 104}, {56, 184, 24, 152}, {248, 120, 216, 88}}
