package drawing

import (
	"bytes"
	"image"
	"math/bits"
	"slices"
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

func (s *scene) indices(sp span) (from, to int) {
	return int(sp.y)*s.Width + int(sp.x), int(sp.y)*s.Width + int(sp.end)
}

// A flood spreads over pixels that have no label, and whose samples lie in some ranges.
type flood struct {
	*scene
	labels  []label
	ranges  []sampleRange
	corners int // 1 if pixels touch at their corners, else 0
}

// A sampleRange has its limits in every byte.
type sampleRange struct {
	plane     []uint8
	low, high uint64
}

// floodAround returns the area that is within a tolerance of a pixel's colour.
func (s *scene) floodAround(seed, tolerance, corners int) region {
	var room [3]sampleRange
	around := func(plane []uint8, by int) sampleRange {
		return sampleRange{plane, uint64(max(int(plane[seed])-by, 0)) * Ones, uint64(min(int(plane[seed])+by, 0xff)) * Ones}
	}
	ranges := append(room[:0], around(s.luma, tolerance))
	if by := (tolerance+1)<<s.blur - 1; !s.IsGrey() {
		ranges = append(ranges, around(s.R, by), around(s.B, by))
	}
	return (&flood{s, s.labels, ranges, corners}).from(seed)
}

const topBits = 0x80 * Ones

// atLeast compares bytes, and answers in the top bit of each.
func atLeast(a, b uint64) uint64 { return a&^b | ^(a^b)&((a|topBits)-(b&^topBits)) }

// takes answers for eight pixels from i on, in the top bit of a byte for each.
func (f *flood) takes(i int) uint64 {
	from := min(i, len(f.labels)-8)
	taken := atLeast(uint64(unlabelled)*Ones, Eight(f.labels, from)) & topBits
	for n := 0; n < len(f.ranges) && taken != 0; n++ {
		r := &f.ranges[n]
		samples := Eight(r.plane, from)
		taken &= atLeast(samples, r.low) & atLeast(r.high, samples)
	}
	return taken >> uint(8*(i-from))
}

// from returns the region around a seed, whose pixels the caller must then label.
func (f *flood) from(seed int) region {
	const room = 4096
	if cap(f.spans)-len(f.spans) < room/8 {
		f.spans = make([]span, 0, room)
	}
	w := f.Width
	spans := f.spans[len(f.spans):]
	spans = append(spans, f.take(seed/w, seed))
	for next := 0; next < len(spans); next++ {
		sp := spans[next]
		for y := int(sp.y) - 1; y <= int(sp.y)+1; y += 2 {
			if y < 0 || y == f.Height {
				continue
			}
			end := y*w + min(int(sp.end)+f.corners, w)
			for i := y*w + max(int(sp.x)-f.corners, 0); i < end; {
				if end-i > 16 {
					i = nextUnlabelled(f.labels, i, end-1)
				}
				skipped := bits.TrailingZeros64(f.takes(i)) / 8
				if i += skipped; skipped < 8 && i < end {
					taken := f.take(y, i)
					spans, i = append(spans, taken), y*w+int(taken.end)
				}
			}
		}
	}
	f.spans = spans
	return f.measure(slices.Clip(spans))
}

// take floods the span around a pixel.
func (f *flood) take(y, i int) span {
	start, end, from, to := y*f.Width, (y+1)*f.Width, i, i
	for run := 8; run == 8 && from > start; from -= run {
		before := min(from, 8)
		run = bits.LeadingZeros64(^(f.takes(from-before)<<uint(64-8*before))&topBits) / 8
	}
	for run := 8; run == 8 && to < end; to += run {
		run = bits.TrailingZeros64(^f.takes(to)&topBits) / 8
	}
	from, to = max(from, start), min(to, end)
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
func (s *scene) set(plane []uint8, r *region, value uint8) {
	for _, sp := range r.spans {
		from, to := s.indices(sp)
		fill(plane[from:to], value)
	}
}

// nextUnlabelled returns the first such pixel in part of a plane, or else the part's end.
func nextUnlabelled(plane []label, from, to int) int {
	if i := bytes.IndexByte(plane[from:to], unlabelled); i >= 0 {
		return from + i
	}
	return to
}
