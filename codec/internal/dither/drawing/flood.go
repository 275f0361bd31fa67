package drawing

import (
	"bytes"
	"image"
)

// A span is part of a row.
type span struct{ y, x, end int32 }

// A region is pixels that touch.
type region struct {
	spans             []span
	bounds            image.Rectangle
	pixels, perimeter int
}

// thickness is the mean width of a region's strokes.
func (r *region) thickness() int { return (2*r.pixels + r.perimeter/2) / r.perimeter }

// isBent reports whether a region has holes or bays, as most letters do, and no bar, slice or disc.
func (r *region) isBent() bool { return 10*r.perimeter >= 23*(r.bounds.Dx()+r.bounds.Dy()) }

func (r *region) length() int { return max(r.bounds.Dx(), r.bounds.Dy()) }

func (s *sheet) indices(sp span) (from, to int) {
	return int(sp.y)*s.Width + int(sp.x), int(sp.y)*s.Width + int(sp.end)
}

// A flood spreads over pixels that have no label, and are near its colour.
type flood struct {
	*sheet
	labels    []label
	colour    colour
	tolerance int
	corners   int // 1 if pixels touch at their corners, else 0
}

const anyColour = 0xff // as a tolerance

func (f *flood) takes(i int) bool {
	return f.labels[i] == unlabelled && (f.tolerance == anyColour || apart(f.luma[i], f.colour.luma) <= f.tolerance &&
		apart(f.R[i], f.colour.r)>>(f.blur&3) <= f.tolerance && apart(f.B[i], f.colour.b)>>(f.blur&3) <= f.tolerance)
}

// from returns the region around a seed, whose pixels the caller must then label.
func (f *flood) from(seed int) region {
	const room = 4096
	if cap(f.spans)-len(f.spans) < room/8 {
		f.spans = make([]span, 0, room)
	}
	w := f.Width
	spans := append(f.spans[len(f.spans):], f.take(seed/w, seed))
	for next := 0; next < len(spans); next++ {
		sp := spans[next]
		for y := int(sp.y) - 1; y <= int(sp.y)+1; y += 2 {
			if y < 0 || y == f.Height {
				continue
			}
			end := y*w + min(int(sp.end)+f.corners, w)
			for i := y*w + max(int(sp.x)-f.corners, 0); i < end; i++ {
				if f.labels[i] != unlabelled {
					i = find(f.labels, unlabelled, i, end) - 1
				} else if f.takes(i) {
					taken := f.take(y, i)
					spans, i = append(spans, taken), y*w+int(taken.end)
				}
			}
		}
	}
	f.spans = spans
	return f.measure(spans[:len(spans):len(spans)])
}

// take floods the span around a pixel.
func (f *flood) take(y, i int) span {
	start, end, from, to := y*f.Width, (y+1)*f.Width, i, i+1
	for from > start && f.takes(from-1) {
		from--
	}
	for to < end && f.takes(to) {
		luma, r, b := uint64(f.luma[to])*Ones, uint64(f.R[to])*Ones, uint64(f.B[to])*Ones
		for to++; to+8 <= end && Eight(f.luma, to) == luma && Eight(f.R, to)^r|Eight(f.B, to)^b|Eight(f.labels, to) == 0; {
			to += 8
		}
	}
	fill(f.labels[from:to], flooded)
	return span{int32(y), int32(from - start), int32(to - start)}
}

func (f *flood) measure(spans []span) region {
	r, first := region{spans: spans}, spans[0]
	left, top, right, bottom, covered := first.x, first.y, first.end, first.y, 0
	for _, sp := range spans {
		left, top, right, bottom = min(left, sp.x), min(top, sp.y), max(right, sp.end), max(bottom, sp.y)
		from, to := f.indices(sp)
		if r.pixels += to - from; sp.y > 0 {
			covered += bytes.Count(f.labels[from-f.Width:to-f.Width], []byte{flooded})
		}
	}
	r.bounds, r.perimeter = image.Rect(int(left), int(top), int(right), int(bottom)+1), 2*(len(spans)+r.pixels-covered)
	return r
}

// set gives a region's pixels a value in a plane.
func (s *sheet) set(plane []uint8, r *region, value uint8) {
	for _, sp := range r.spans {
		from, to := s.indices(sp)
		fill(plane[from:to], value)
	}
}

// find returns where a value is first found in part of a plane, or else the part's end.
func find(plane []uint8, value uint8, from, to int) int {
	if i := bytes.IndexByte(plane[from:to], value); i >= 0 {
		return from + i
	}
	return to
}
