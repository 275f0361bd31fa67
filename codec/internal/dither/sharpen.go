package dither

import (
	"epdfs/codec/inks"
	"epdfs/codec/internal/dither/drawing"
	"epdfs/codec/internal/raster"
)

// mostSharpening is how far a sample may move. More would show as a halo.
const mostSharpening = 24

// sharpened is indexed by a sample plus how far it moves plus mostSharpening. It
// makes pure what is all but black or white: so few dots would look like dirt.
var sharpened = func() (table [512]uint8) {
	ends := raster.NewCurve(raster.Knot{In: 12}, raster.Knot{In: 28, Out: 28}, raster.Knot{In: 232, Out: 232}, raster.Knot{In: 246, Out: solid})
	for i := range table {
		table[i] = ends[min(max(i-mostSharpening, none), solid)]
	}
	return table
}()

// sharpener restores the fine contrast that diffusion hides, and changes no even
// tone or slope. It moves all three samples as green moves, which leaves their hue.
func sharpener(p drawing.Picture, greys inks.Greys) func(row) row {
	var nominal [256]bool
	for sample := none; sample <= solid; sample += solid / int(greys-1) {
		nominal[sample] = true
	}
	w, grey := p.Width, p.IsGrey()
	red, green, blue, padded := make([]uint8, w), make([]uint8, w), make([]uint8, w), make([]uint8, w+2)
	if grey {
		red, blue = green, green
	}
	return func(r row) row {
		copy(padded[1:], r.g)
		padded[0], padded[w+1] = r.g[0], r.g[w-1]
		above, below := p.G[max(r.y-1, 0)*w:], p.G[min(r.y+1, p.Height-1)*w:]
		r.freeRuns(func(from, to int) {
			g := r.g[from:to]
			left, right, above, below := padded[from:][:len(g)], padded[from+2:][:len(g)], above[from:][:len(g)], below[from:][:len(g)]
			moves := green[from:][:len(g)]
			for x, centre := range g {
				by := (4*int(centre) - int(left[x]) - int(right[x]) - int(above[x]) - int(below[x]) + 2) >> 2
				moves[x] = uint8(min(max(by, -mostSharpening), mostSharpening) + mostSharpening)
			}
			if !grey {
				move(red[from:to], r.r[from:to], moves, &nominal)
				move(blue[from:to], r.b[from:to], moves, &nominal)
			}
			move(moves, g, moves, &nominal)
		})
		return row{r.y, red, green, blue, r.out}
	}
}

// move leaves the samples of the glass's greys as they are, so that nominal colours stay nominal.
func move(to, samples, moves []uint8, nominal *[256]bool) {
	to, moves = to[:len(samples)], moves[:len(samples)]
	for x, sample := range samples {
		moved := sharpened[int(sample)+int(moves[x])]
		if nominal[sample] {
			moved = sample
		}
		to[x] = moved
	}
}
