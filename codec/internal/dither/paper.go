package dither

import (
	"slices"

	"epdfs/codec/internal/raster"
)

// toeWidth is how near to pure a tone is made pure: so few dots would look like dirt.
const toeWidth = 12

var toe = clipCurve(toeWidth, toeWidth)

// clipCurve makes tones pure up to light from white and dark from black, and
// leaves the middle alone.
func clipCurve(light, dark int) *raster.Curve {
	return raster.NewCurve(
		raster.Knot{In: light, Out: none},
		raster.Knot{In: light + toeWidth, Out: light + toeWidth},
		raster.Knot{In: solid - dark - toeWidth, Out: solid - dark - toeWidth},
		raster.Knot{In: solid - dark, Out: solid},
	)
}

// paperOf returns the tone that a picture is drawn on: the cream of a page, the
// charcoal of a dark theme, or else white.
func paperOf(shares []uint8) uint8 {
	const palest, deepest = 32, solid - 56
	var counts [256]int
	for _, share := range shares {
		counts[share]++
	}
	most := slices.Max(counts[:])
	tone := slices.Index(counts[:], most)
	if 3*most < len(shares) || most == len(shares) || tone > palest && tone < deepest {
		return none
	}
	return uint8(tone)
}

// clearing returns the curve that makes paper pure.
func clearing(paper uint8) *raster.Curve {
	const grain = 3
	if paper < half {
		return clipCurve(max(int(paper)+grain, toeWidth), toeWidth)
	}
	return clipCurve(toeWidth, max(solid-int(paper)+grain, toeWidth))
}
