package drawing

import (
	"cmp"
	"image"
	"slices"
)

// A plain is a colour that whole areas have.
type plain struct {
	colour   colour
	extent   image.Rectangle // of all those areas
	pixels   int             // in them
	boxes    []image.Rectangle
	hasWords bool
	ink      uint8 // that its boxes get, or Free

	boldestLight, boldestDark int // the greatest strength of a letter on it
}

func (p *plain) add(a *area) {
	const mostBoxes = 400 // which bounds the time
	p.extent, p.pixels = p.extent.Union(a.bounds), p.pixels+a.pixels
	if a.isBox && len(p.boxes) < mostBoxes {
		p.boxes = append(p.boxes, a.bounds)
	}
}

func (p *plain) holds(r image.Rectangle) bool {
	return slices.ContainsFunc(p.boxes, func(box image.Rectangle) bool { return r.In(box.Inset(-1)) })
}

// findBoxes leaves a plain label only to the areas that lie in a box of their own colour.
// No more than that is ever made solid, so a face or a petal cannot be.
func (s *scene) findBoxes() {
	for l := range s.plain { // lines may have cut a page into pieces
		if p := &s.plain[l]; !p.holds(p.extent) && s.isBox(label(l), p.extent) {
			p.boxes = append(p.boxes, p.extent)
		}
	}
	for i := range s.areas {
		switch a := &s.areas[i]; {
		case s.plain[a.label].holds(a.bounds):
		case a.mayBeLetter():
			s.set(s.labels, &a.region, slender)
		case a.label != smooth:
			s.set(s.labels, &a.region, smooth)
		}
	}
}

// inkBoxes makes the boxes of a colour solid if they hold enough words, are a page of paper, or are all but white or black.
func (s *scene) inkBoxes() {
	const reach = 64              // times their own area
	var printed, lighter [256]int // the area of words; that less the area of those that are darker than their box
	for i := range s.words {
		if w := &s.words[i]; w.isLong() && s.isOnOneGround(w) {
			m, area := w.strongest, w.bounds.Dx()*w.bounds.Dy()
			printed[m.label] += area
			lighter[m.label] += area * cmp.Compare(m.colour.luma, m.ground.luma)
		}
	}
	for l := range s.plain {
		p := &s.plain[l]
		p.hasWords = p.boxes != nil && printed[l] > p.pixels/reach
		s.hasWords = s.hasWords || p.hasWords
		if p.ink = Free; p.hasWords || p.boxes != nil && (p.colour.isPaper(tint) || p.colour.isPaper(cream) && slices.ContainsFunc(p.boxes, s.isPage)) {
			p.ink = uint8(s.behind(p.colour, lighter[l] > 0))
		}
	}
}

// isOnOneGround reports whether nothing but its ground shows between and inside a
// word's letters. A row of windows has panes there.
func (s *scene) isOnOneGround(w *word) bool {
	const probes = 32
	m, size, others := w.strongest, w.bounds.Size(), 0
	for n := range probes {
		i := s.index(w.bounds.Min.Add(image.Pt(size.X*(2*n+1)/(2*probes), size.Y*(2*(n%4)+1)/8)))
		if l := s.labels[i]; l != unlabelled && l != m.label && min(distance(s.at(i), m.ground), distance(s.at(i), m.colour)) > s.faintest {
			others++
		}
	}
	return others <= probes/8
}

// isBox reports whether a colour reaches each side of a rectangle, and ends there in a step.
// A sky has no straight foot, and a band of a gradient no step. The corners may be round.
func (s *scene) isBox(l label, b image.Rectangle) bool {
	const probes, step, smallest = 16, 6, 2 * seedSide
	picture := s.bounds()
	if min(b.Dx(), b.Dy()) < smallest {
		return false
	}
	depth := 1 + min(b.Dx(), b.Dy(), 48)/12
	for _, side := range [...]struct{ start, along, out image.Point }{
		{b.Min, image.Pt(b.Dx(), 0), image.Pt(0, -1)}, {image.Pt(b.Min.X, b.Max.Y-1), image.Pt(b.Dx(), 0), image.Pt(0, 1)},
		{b.Min, image.Pt(0, b.Dy()), image.Pt(-1, 0)}, {image.Pt(b.Max.X-1, b.Min.Y), image.Pt(0, b.Dy()), image.Pt(1, 0)},
	} {
		found := 0
		for n := range probes {
			p := side.start.Add(side.along.Mul(2*n + 1).Div(2 * probes))
			for in := 0; in < depth && s.labels[s.index(p)] != l; in++ {
				p = p.Sub(side.out)
			}
			inside, next, beyond := s.index(p), p.Add(side.out), p.Add(side.out.Mul(2))
			if s.labels[inside] == l && (!beyond.In(picture) ||
				max(distance(s.at(inside), s.at(s.index(next))), distance(s.at(inside), s.at(s.index(beyond)))) >= step) {
				found++
			}
		}
		if 2*found <= probes {
			return false
		}
	}
	return true
}

func (s *scene) index(p image.Point) int { return p.Y*s.Width + p.X }

// isPage is false for a picture of one colour, which is shown as it is.
func (s *scene) isPage(box image.Rectangle) bool {
	return 2*box.Dx()*box.Dy() >= len(s.luma) && s.areas[0].pixels < len(s.luma)
}

// How far paper may be from white. From black it may be half as far again.
const tint, cream = 0x0f, 0x27

func (c colour) isPaper(within uint8) bool {
	return min(c.r, c.g, c.b) >= 0xff-within || max(c.r, c.g, c.b) <= within+within/2
}
