package dither

import (
	"cmp"
	"image/color"
	"slices"
	"sort"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/codec/internal/dither/drawing"
	"epdfs/codec/internal/dither/mixing"
	"epdfs/codec/internal/hues"
)

// Lanes hold signed errors, which borrow from the lane above. Adding laneBias
// makes every lane positive, and so parts them.
const (
	ones     = mixing.Ones
	laneBias = 0x8000 * ones
)

// lightWeight is how much, in sixteenths, an error in light counts beside one in
// an ink's share. The eye sees grain in light long before grain in colour.
const lightWeight = 36

// A colourDiffuser gives each free pixel an ink of its own mixture: the one with
// the greatest error. The error is kept for each ink rather than as a colour, so it
// cannot pile up, and no pixel gets an ink that its colour has no share of.
type colourDiffuser struct {
	kernel
	*mixing.Mixer
	lights mixing.Mixture   // of each ink, times lightWeight
	wanted []mixing.Mixture // by each pixel of the row
	errs   errorRows[mixing.Mixture]
}

func colourInker(mixer *mixing.Mixer, method frames.Dither, width int) rowInker {
	if method == frames.DitherBayer {
		return orderedColours(mixer)
	}
	var lights [mixing.MaxInks + 1]int
	for lane := range mixer.Inks {
		lights[lane] = mixer.Pure[lane].Share(mixing.LightLane) * lightWeight / mixing.Whole
	}
	d := colourDiffuser{kernelOf(method), mixer, mixing.Lanes(lights), make([]mixing.Mixture, width), newErrorRows[mixing.Mixture](width)}
	return func(r row) {
		r.freeRuns(func(from, to int) { d.MixRow(d.wanted[from:to], r.r[from:], r.g[from:], r.b[from:]) })
		d.diffuse(r, d.fromAbove(r))
	}
}

// fromAbove is kernel.fromAbove for every lane.
func (d *colourDiffuser) fromAbove(r row) []mixing.Mixture {
	d.errs.advance(r.y)
	left, below, right, twoBelow := uint64(d.behind), uint64(d.below), uint64(d.belowAhead), uint64(d.twoBelow)
	if _, step := r.direction(); step < 0 {
		left, right = right, left
	}
	r.freeRuns(func(from, to int) {
		above, diffused := d.errs.above[from:to+2], d.errs.here[from:to+2]
		for x := 2; x < len(above); x++ {
			a, b, c, o := &above[x-2], &above[x-1], &above[x], &diffused[x-1]
			o.Low, o.High = a.Low*left+b.Low*below+c.Low*right+o.Low*twoBelow, a.High*left+b.High*below+c.High*right+o.High*twoBelow
		}
	})
	return d.errs.here[1:]
}

// diffuse inks a row, and replaces the error diffused to each pixel with its own.
func (d *colourDiffuser) diffuse(r row, errs []mixing.Mixture) {
	out, random := r.out, jitterOf(r.y)
	wanted, errs := d.wanted[:len(out)], errs[:len(out)]
	next, afterNext := uint64(d.next), uint64(d.afterNext)
	var carried, last mixing.Mixture
	for x, step := r.direction(); uint(x) < uint(len(out)); x += step {
		if out[x] != drawing.Free {
			errs[x], carried, last = mixing.Mixture{}, mixing.Mixture{}, mixing.Mixture{}
			continue
		}
		want, low, high := wanted[x], errs[x].Low+carried.Low, errs[x].High+carried.High
		light, noise := uint64(int64(high)>>(48+4)), uint64(random.next())
		noise = noise<<32 | noise*0x9e3779b1>>32&0xffffffff
		lane := highest(greater(
			scores(low+light*d.lights.Low+noise>>6&(mostJitter*ones), want.Low)|0x0003_0002_0001_0000,
			scores(high+light*d.lights.High+noise>>3&(mostJitter*ones), want.High)<<16>>16|0x0006_0005_0004))
		out[x] = uint8(d.Inks[lane])
		var residual mixing.Mixture
		if pure := d.Pure[lane]; want != pure {
			residual = mixing.Mixture{Low: sixteenth(low + want.Low - pure.Low), High: sixteenth(high + want.High - pure.High)}
		}
		carried = mixing.Mixture{Low: residual.Low*next + last.Low*afterNext, High: residual.High*next + last.High*afterNext}
		errs[x], last = residual, residual
	}
}

func sixteenth(lanes uint64) uint64 {
	return (lanes+laneBias+8*ones)>>4&(0x0fff*ones) - 0x0800*ones
}

// scores makes each lane a number of 15 bits: first whether the ink has a share
// at all, then its error. The low three bits are left for the lane's number.
func scores(diffused, shares uint64) uint64 {
	biased := diffused + shares>>ownShift&(0x0fff*ones)
	return (shares+0x3fff*ones)&(0x4000*ones) | (biased+laneBias)>>2&(0x3ff8*ones)
}

// greater returns the greater of each pair of scores.
func greater(a, b uint64) uint64 {
	less := ^((a | laneBias) - b) & laneBias
	return a ^ (a^b)&(less-less>>15)
}

// highest returns the number of the lane with the highest score.
func highest(lanes uint64) uint32 {
	lanes = greater(lanes, lanes>>32)
	return uint32(greater(lanes, lanes>>16)) & 7
}

// orderedColours deals the ranks of Bayer's pattern to the inks of each mixture, lightest first.
func orderedColours(mixer *mixing.Mixer) rowInker {
	lanes := []int{0, 1, 2, 3, 4, 5, 6}[:len(mixer.Inks)]
	slices.SortStableFunc(lanes, func(a, b int) int {
		return cmp.Compare(mixer.Pure[b].Share(mixing.LightLane), mixer.Pure[a].Share(mixing.LightLane))
	})
	return func(r row) {
		for x := range r.out {
			m, left := mixer.Mix(r.r[x], r.g[x], r.b[x]), bayerLevel(x, r.y)
			for _, lane := range lanes {
				if left -= m.Share(lane); left < 0 {
					r.out[x] = uint8(mixer.Inks[lane])
					break
				}
			}
		}
	}
}

// colourAndGreyInker lets greys take over from the black and white of each mixture.
func colourAndGreyInker(mixer *mixing.Mixer, mixes *greyMixes, method frames.Dither, width int) rowInker {
	var toneOf [256]uint8 // by its share of white
	for share := range toneOf {
		toneOf[share] = uint8(sort.Search(solid, func(tone int) bool { return solid*hues.Linear(uint8(tone)) >= float64(share) }))
	}
	// The colours have had some ranks of Bayer's plain pattern.
	colours, greys := colourInker(mixer, method, width), mixes.inker(method, width, 1)
	before, tones := make([]uint8, width), make([]uint8, width)
	return func(r row) {
		copy(before, r.out)
		colours(r)
		for x, ink := range before {
			if ink == drawing.Free && !inks.Ink(r.out[x]).Coloured() {
				m := mixer.Mix(r.r[x], r.g[x], r.b[x])
				r.out[x], tones[x] = drawing.Free, toneOf[solid*m.Share(1)/max(m.Share(0)+m.Share(1), 1)]
			}
		}
		greys(row{r.y, tones, tones, tones, r.out})
	}
}

// byName gives each pixel the ink by whose name its colour would go.
func byName(palette inks.Palette) rowInker {
	last, ink := color.RGBA{}, inks.Black
	return func(r row) {
		for x := range r.out {
			if c := (color.RGBA{R: r.r[x], G: r.g[x], B: r.b[x]}); c != last {
				last, ink = c, hues.Nearest(c, palette)
			}
			r.out[x] = uint8(ink)
		}
	}
}
