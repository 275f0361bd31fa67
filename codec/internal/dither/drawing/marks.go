package drawing

import "image"

// A mark is a region that stands out from what is around it, and may be a letter or a line.
type mark struct {
	region
	colour, ground colour
	label          label // that most of its surroundings have, else smooth
	isShape        bool  // it was found by its colour, not between areas
	isLetter       bool  // by its looks alone
	word           *word
	sure           bool
}

func (m *mark) strength() int { return distance(m.colour, m.ground) }

// covers reports whether a pixel's colour is more the mark's than its ground's.
func (m *mark) covers(c colour) bool { return distance(c, m.colour) < distance(c, m.ground) }

// sharp is the least step at the edge of a shape.
const sharp = 48

// around calls visit for some pixels that lie just outside a region, past its anti-aliased edge.
func (s *scene) around(r *region, visit func(i int)) {
	out := min(max(r.thickness()/2, 2), 4) // an enlarged letter has a wider edge
	for n, stride := 0, len(r.spans)/min(4+r.length()/8, 32)|1; n < len(r.spans); n += stride {
		x, end, y := int(r.spans[n].x), int(r.spans[n].end), int(r.spans[n].y)
		for _, p := range [...]image.Point{{x - out, y}, {end - 1 + out, y}, {(x + end) / 2, y - out}, {(x + end) / 2, y + out}} {
			if uint(p.X) < uint(s.Width) && uint(p.Y) < uint(s.Height) {
				visit(p.Y*s.Width + p.X)
			}
		}
	}
}

// findGround gives a mark the label and colour of those pixels around it that are not skipped.
func (s *scene) findGround(m *mark, skip func(i int) bool) {
	var votes [256]uint16
	var all sum
	m.label = smooth
	s.around(&m.region, func(i int) {
		if l := s.grounds[i]; !skip(i) {
			all.add(s.at(i))
			if votes[l]++; l >= firstPlain && (m.label == smooth || votes[l] > votes[m.label]) {
				m.label = l
			}
		}
	})
	if m.label != smooth && 3*int(votes[unlabelled]+votes[slender]+votes[smooth]) <= all.count {
		m.ground = s.plain[m.label].colour
	} else {
		m.label, m.ground = smooth, all.mean()
	}
}

// colourStroke takes the hue of a mark's stronger pixels, and the strength of its strongest.
func (s *scene) colourStroke(m *mark) {
	peak, strongest := uint8(0), 0
	var strong sum
	for _, sp := range m.spans {
		from, to := s.indices(sp)
		for i := from; i < to; i++ {
			if s.strengths[i] > peak {
				peak, strongest = s.strengths[i], i
			}
		}
	}
	sampled := min(len(m.spans), 256)
	if s.IsGrey() {
		sampled = 0
	}
	for _, sp := range m.spans[:sampled] {
		from, to := s.indices(sp)
		for i := from; i < to; i++ {
			if s.strengths[i] > peak/2 {
				strong.add(s.at(i))
			}
		}
	}
	s.findGround(m, func(i int) bool { return s.grounds[i] < firstPlain && s.strengths[i] > peak/4 })
	if m.colour = s.at(strongest); strong.count > 0 {
		m.colour = strong.mean().stretched(m.ground, distance(m.colour, m.ground))
	}
}

// findShapes makes marks of the areas that have a sharp edge, and of letters that lie on no area at all.
func (s *scene) findShapes() {
	for i := range s.areas {
		if a := &s.areas[i]; !a.isBox || 2*a.bounds.Dx() <= 3*a.bounds.Dy() { // an H passes for a box, but a bar for no letter
			s.addShape(a.region, a.colour, s.tolerance)
		}
	}
	const loose = 40 // a tolerance that takes in the thin parts of a letter
	w := s.Width
	for y := 2; y+2 < s.Height; y += 3 {
		for i, end := y*w+2, (y+1)*w-2; i < end && len(s.marks) < mostMarks; i++ {
			if s.grounds[i] >= firstPlain {
				for i+9 < end && Eight(s.grounds, i+1) == uint64(s.grounds[i])*Ones {
					i += 8
				}
			} else if s.labels[i] == unlabelled && s.isStem(i) {
				r := s.floodAround(i, loose, 1)
				s.set(s.labels, &r, smooth)
				s.addShape(r, s.at(i), loose)
			}
		}
	}
}

// isStem reports whether a pixel is in the core of an upright stroke: even, and sharp at one side.
func (s *scene) isStem(i int) bool {
	const even = 4
	luma, w := s.luma, s.Width
	here, left, right := luma[i], luma[i-1], luma[i+1]
	if apart(here, luma[i-2]) < 3*sharp/2 || apart(here, luma[i-w]) > even || apart(here, luma[i+w]) > even {
		return false
	}
	if here > luma[i-2] {
		return int(here)+even >= int(max(left, right))
	}
	return int(here)-even <= int(min(left, right))
}

// addShape keeps a region that lies on a box, or has a sharp edge all round.
func (s *scene) addShape(r region, c colour, tolerance int) {
	m := mark{region: r, colour: c, isShape: true}
	var alike, soft, lighter, darker int
	s.around(&r, func(i int) {
		switch away := distance(s.at(i), c); {
		case away <= max(tolerance, sharp/2):
			alike++
		case away < sharp:
			soft++
		case s.luma[i] > c.luma:
			lighter++
		default:
			darker++
		}
	})
	edge := soft + lighter + darker
	if edge <= alike/2 { // it is parted from more of its colour by a mere line
		return
	}
	s.findGround(&m, func(i int) bool { return distance(s.colourIn(s.grounds[i], i), c) <= max(tolerance, sharp/2) })
	if m.label != smooth || 5*max(lighter, darker) >= 4*edge {
		s.marks = append(s.marks, m)
	}
}
