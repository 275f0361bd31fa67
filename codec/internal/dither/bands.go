package dither

import (
	"bytes"

	"epdfs/codec/internal/dither/drawing"
	"epdfs/codec/internal/parallel"
)

// A picture is dithered in bands, which cores can share. Each band starts some
// rows early and throws those away, so that its errors have settled and no seam
// shows. The bands are the same on any number of cores, and so are the dots.
const bandRows, warmUpRows = 128, 12

// inkBands gives inks to all free pixels.
func (j Job) inkBands(out []uint8, p drawing.Picture, newInker func() rowInker) {
	w, bands := p.Width, (p.Height+bandRows-1)/bandRows
	if j.isByTone() { // its even tones are regular patterns, in which a seam would show
		bands = 1
	}
	top := func(band int) int { return band * p.Height / bands }
	warmUps := make([][]uint8, bands)
	for band := 1; band < bands; band++ {
		warmUps[band] = bytes.Clone(out[(top(band)-warmUpRows)*w : top(band)*w])
	}
	parallel.Each(bands, func(band int) {
		ink, y := newInker(), top(band)-len(warmUps[band])/w
		var sharpen func(row) row
		if j.isAuto() && j.Palette.Greys() <= 4 { // more greys hide no detail, and show no stray dots
			sharpen = sharpener(p, j.Palette.Greys())
		}
		for _, rows := range [...][]uint8{warmUps[band], out[top(band)*w : top(band+1)*w]} {
			for ; len(rows) > 0; rows, y = rows[w:], y+1 {
				r := row{y, p.R[y*w:][:w], p.G[y*w:][:w], p.B[y*w:][:w], rows[:w]}
				if bytes.IndexByte(r.out, drawing.Free) < 0 {
					continue
				}
				if sharpen != nil {
					r = sharpen(r)
				}
				ink(r)
			}
		}
	})
}

// freeRuns calls visit for the stretches of a row that have free pixels. They may have a few others too.
func (r row) freeRuns(visit func(from, to int)) {
	for from := 0; ; {
		skip := bytes.IndexByte(r.out[from:], drawing.Free)
		if skip < 0 {
			return
		}
		from += skip
		to := from + 1
		for to+8 <= len(r.out) && drawing.Eight(r.out, to)&(0x80*drawing.Ones) != 0 {
			to += 8
		}
		if to+8 > len(r.out) {
			to = len(r.out)
		}
		visit(from, to)
		from = to
	}
}
