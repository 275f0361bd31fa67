package dither

import (
	"image/color"

	"epdfs/codec/inks"
	"epdfs/codec/internal/hues"
	"epdfs/codec/internal/raster"
)

// An accent is the third ink of glass that is rendered by tone.
type accent struct {
	ink   inks.Ink
	luma  int // of its nominal colour
	bleed int // the most of it that a true colour has for each step below white
}

// accents has the palettes that are rendered by tone until their looks are given.
var accents = map[inks.Palette]accent{
	inks.BlackWhite:      {},
	inks.Of(inks.Red):    {inks.Red, 77, 3},
	inks.Of(inks.Yellow): {inks.Yellow, 226, 14},
}

// accentShares maps a colour's dominance to a share of the ink. Warm greys and the
// colour noise of a JPEG get none, tints their true share, and the colours that
// designers choose, which are seldom pure, solid ink.
var accentShares = raster.NewCurve(raster.Knot{In: 24}, raster.Knot{In: 56, Out: 56}, raster.Knot{In: 104, Out: 104}, raster.Knot{In: 156, Out: solid})

// dominance is how far the ink's primaries are above the others, so adding grey does
// not change it. Neighbouring hues lose what little they have.
func (a accent) dominance(r, g, b int) int {
	if a.ink == inks.Red {
		return r - max(g, b) - max(g-b, 0)>>2
	}
	return min(r, g) - b - max(r-g, 2*(g-r))>>2
}

// separate works out the share of each pixel that is not white, and the share of that which is the accent.
func (a accent) separate(r row, inked, coloured []uint8) {
	r.freeRuns(func(from, to int) {
		for x := from; x < to; x++ {
			dark := solid - int(hues.Luma(color.RGBA{R: r.r[x], G: r.g[x], B: r.b[x]}))
			// No true colour is this bright, but a JPEG bleeds colour onto white.
			share := min(int(accentShares[uint8(max(a.dominance(int(r.r[x]), int(r.g[x]), int(r.b[x])), 0))]), a.bleed*dark)
			if share != none { // the accent is lighter than black, so it takes more to be as dark
				dark = min(max(dark+share*a.luma/solid, share), solid)
				share = share * solid / dark
			}
			inked[x], coloured[x] = uint8(dark), uint8(share)
		}
	})
}
