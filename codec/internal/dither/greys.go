package dither

import (
	"cmp"
	"math"
	"slices"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/codec/internal/dither/drawing"
	"epdfs/codec/internal/dither/mixing"
	"epdfs/codec/internal/hues"
)

// A greyMix is how a tone is mixed from the two greys on either side of it.
type greyMix struct {
	inks  [2]uint8 // the darker, the lighter
	share uint16   // of the lighter; 0 for a tone that needs no mixing
}

// greyMixes has one for every tone.
type greyMixes [256]greyMix

// newGreyMixes mixes every tone as light does.
func newGreyMixes(palette inks.Palette, looks inks.Looks) *greyMixes {
	type grey struct {
		ink   uint8
		light float64
	}
	greys := []grey{{uint8(inks.Black), 0}, {uint8(inks.White), 1}}
	for _, ink := range (palette &^ palette.Colours()).Inks()[2:] {
		if light := mixing.Light(ink, palette, looks); light > 0 && light < 1 {
			greys = append(greys, grey{uint8(ink), light})
		}
	}
	slices.SortFunc(greys, func(a, b grey) int { return cmp.Compare(a.light, b.light) })
	var mixes greyMixes
	for tone := range mixes {
		light := hues.Linear(uint8(tone))
		for len(greys) > 2 && greys[1].light <= light {
			greys = greys[1:]
		}
		darker, lighter := greys[0], greys[1]
		share := uint16(math.Round(mixing.Whole * (light - darker.light) / (lighter.light - darker.light)))
		if share == mixing.Whole {
			darker, share = lighter, 0
		}
		mixes[tone] = greyMix{[2]uint8{darker.ink, lighter.ink}, share}
	}
	return &mixes
}

// inker gives each free pixel one of the two greys beside its tone. Bayer's
// pattern is doubled in size so many times.
func (mixes *greyMixes) inker(method frames.Dither, width, doublings int) rowInker {
	if method != frames.DitherBayer {
		k, m := kernelOf(method), newErrorRows[int32](width)
		return func(r row) { mixes.diffuse(r, k, k.fromAbove(&m, r)) }
	}
	return func(r row) {
		for x, tone := range r.g {
			if mix := &mixes[tone]; r.out[x] == drawing.Free {
				r.out[x] = mix.inks[(bayerLevel(x>>doublings, r.y>>doublings)-int(mix.share))>>31&1]
			}
		}
	}
}

// diffuse inks a row, and replaces the error diffused to each pixel with its own.
func (mixes *greyMixes) diffuse(r row, k kernel, errs []int32) {
	const threshold = (mixing.Whole>>ownShift + mostJitter) / 2
	out, random := r.out, jitterOf(r.y)
	tones, errs := r.g[:len(out)], errs[:len(out)]
	var carried, last int32
	for x, step := r.direction(); uint(x) < uint(len(out)); x += step {
		if out[x] != drawing.Free {
			errs[x], carried, last = 0, 0, 0
			continue
		}
		mix := &mixes[tones[x]]
		diffused, share := (errs[x]+carried+8)>>4, int32(mix.share)
		mixed := -share >> 31 // masks, since a photograph would mispredict branches
		lighter := (threshold - share>>ownShift - int32(random.next()>>16&mostJitter) - diffused) >> 31 & mixed
		residual := (diffused + share - mixing.Whole&lighter) & mixed
		out[x], carried = mix.inks[lighter&1], residual*k.next+last*k.afterNext
		errs[x], last = residual, residual
	}
}
