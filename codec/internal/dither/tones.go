package dither

import (
	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/codec/internal/dither/drawing"
)

// Shares of ink.
const (
	none  = 0
	half  = 128
	solid = 255
)

// byTone answers two questions: which pixels get ink, and which of those get the
// accent. A share of 0 never gets ink and one of 255 always does, so pure inks pass
// through unchanged, clean areas stay clean, and greys gain no colour.
func byTone(a accent, method frames.Dither, width int) rowInker {
	k := kernelOf(method)
	if k == fineGrained {
		k = floydSteinberg
	}
	inked, coloured := make([]uint8, width), make([]uint8, width)
	inkErrors, accentErrors := newErrorRows[int32](width), newErrorRows[int32](width)
	return func(r row) {
		if a.ink.Coloured() {
			a.separate(r, inked, coloured)
		} else {
			for x, luma := range r.g {
				inked[x] = solid - luma
			}
		}
		switch {
		case method == frames.DitherNone || method == frames.DitherBayer:
			a.threshold(r, inked, coloured, method == frames.DitherBayer)
		case a.ink.Coloured():
			k.diffuseInk(r, inked, coloured, k.fromAbove(&inkErrors, r))
			k.diffuseAccent(r, a.ink, coloured, k.fromAbove(&accentErrors, r))
		default:
			k.diffuseInk(r, inked, coloured, k.fromAbove(&inkErrors, r))
		}
	}
}

// threshold gives each pixel the nearest ink, or else goes by Bayer's pattern.
func (a accent) threshold(r row, inked, coloured []uint8, ordered bool) {
	for x := range r.out {
		level, isAccent := half, coloured[x] >= half
		if ordered {
			level = 4*bayerRanks[r.y&7][x&7] + 2
			isAccent = int(inked[x])*int(coloured[x]) >= level*solid
		}
		switch {
		case int(inked[x]) < level:
			r.out[x] = uint8(inks.White)
		case isAccent:
			r.out[x] = uint8(a.ink)
		default:
			r.out[x] = uint8(inks.Black)
		}
	}
}

// diffuseInk makes the free pixels black or white, and leaves the others no share of the accent.
// Pixels that are pure already swallow the error, so it cannot cross a line or leak into a margin.
func (k kernel) diffuseInk(r row, inked, coloured []uint8, errs []int32) {
	out := r.out
	inked, coloured, errs = inked[:len(out)], coloured[:len(out)], errs[:len(out)]
	var carried, last int32
	for x, step := r.direction(); uint(x) < uint(len(out)); x += step {
		share := inked[x]
		switch {
		case out[x] != drawing.Free:
			coloured[x], errs[x], carried, last = none, 0, 0, 0
		case share == none || share == solid:
			out[x], errs[x], carried, last = share&uint8(inks.Black), 0, 0, 0
		default:
			want := (errs[x] + int32(share)<<4 + 8 + carried) >> 4
			black := (half - 1 - want) >> 31 // a mask, since a photograph would mispredict a branch
			residual := want - solid&black
			out[x], carried = uint8(black)&uint8(inks.Black), residual*k.next+last*k.afterNext
			errs[x], last = residual, residual
		}
	}
}

// diffuseAccent turns some of the black pixels into the accent. White ones only pass the error on.
func (k kernel) diffuseAccent(r row, accent inks.Ink, coloured []uint8, errs []int32) {
	out := r.out
	coloured, errs = coloured[:len(out)], errs[:len(out)]
	var carried, last int32
	for x, step := r.direction(); uint(x) < uint(len(out)); x += step {
		share := coloured[x]
		if share == none {
			errs[x], carried, last = 0, 0, 0
			continue
		}
		black := -int32(out[x] & uint8(inks.Black))
		residual := (errs[x] + (int32(share)<<4)&black + 8 + carried) >> 4
		chosen := (half - 1 - residual) >> 31 & black
		if residual -= solid & chosen; share == solid {
			residual, chosen = residual&^black, black
		}
		out[x] += uint8(chosen) & uint8(accent-inks.Black)
		errs[x], carried, last = residual, residual*k.next+last*k.afterNext, residual
	}
}
