package drawing

import (
	"cmp"
	"slices"
)

// A label says what kind of area a pixel is in. Plain areas of one colour share theirs.
type label = uint8

const (
	unlabelled label = iota
	flooded          // only during a flood
	slender          // it may be a large letter
	smooth           // it lies in no plain box: a gradient, a face, a sky
	firstPlain
)

// An area is a region of about one colour.
type area struct {
	region
	colour colour
	label  label
	isBox  bool
}

// seedSide is that of the flat square which an area must hold. Whatever is thinner is a stroke.
const seedSide = 4

func (s *scene) findAreas() {
	w := s.Width
	for y := 0; y+seedSide <= s.Height; y += 2 {
		end := (y+1)*w - seedSide + 1
		for i := y * w; i < end && len(s.areas) < mostMarks; i += 2 {
			if s.labels[i] != unlabelled {
				i = nextUnlabelled(s.labels, i, end) - 2
			} else if s.isFlat(i) {
				s.addArea(s.floodAround(i, s.tolerance, 0))
			}
		}
	}
}

// isFlat looks at the square whose top left corner is at i.
func (s *scene) isFlat(i int) bool {
	luma := s.luma[i]
	if apart(luma, s.luma[i+(seedSide-1)*(s.Width+1)]) > s.flat {
		return false
	}
	for row := i; row < i+seedSide*s.Width; row += s.Width {
		for x, other := range s.luma[row:][:seedSide] {
			if apart(luma, other) > s.flat || s.labels[row+x] != unlabelled {
				return false
			}
		}
	}
	return true
}

// addArea gives a label to a region. Labels are few, so only a box or a large part of the picture gets a new one.
func (s *scene) addArea(r region) {
	a := area{region: r, colour: s.medianColour(&r), label: smooth}
	// Cards may run off the edge of a page.
	a.isBox = r.bounds == s.bounds() && a.colour.isPaper(cream) || s.isBox(flooded, r.bounds)
	for l := firstPlain; l < 0xff; l++ {
		p := &s.plain[l]
		if p.pixels == 0 && !a.isBox && r.pixels < len(s.luma)/8 {
			break
		} else if p.pixels == 0 {
			p.colour = a.colour
		}
		if s.isWithin(s.same, p.colour, a.colour) {
			a.label = l
			p.add(&a)
			break
		}
	}
	s.set(s.labels, &r, a.label)
	s.areas = append(s.areas, a)
}

func (s *scene) medianColour(r *region) colour {
	var room [25]colour
	samples, stride := room[:0], r.pixels/len(room)+1
	skip := stride / 2
	for _, sp := range r.spans {
		from, to := s.indices(sp)
		for ; from+skip < to; skip += stride {
			samples = append(samples, s.at(from+skip))
		}
		skip -= to - from
	}
	slices.SortStableFunc(samples, func(a, b colour) int { return cmp.Compare(a.luma, b.luma) })
	return samples[len(samples)/2]
}
