package drawing

import (
	"cmp"
	"image"
)

// paintCodes gives two inks to each QR code, whose modules may be of any size. It
// looks for a finder pattern with another beside it and one above or below it.
func (p *painter) paintCodes() {
	const most = 48
	var finders []*mark
	for i := range p.marks {
		if m := &p.marks[i]; len(finders) < most && p.isFinder(m) {
			finders = append(finders, m)
		}
	}
	for _, corner := range finders {
		module := corner.bounds.Dx() / 3
		var code image.Rectangle
		for _, beside := range finders {
			for _, below := range finders {
				across, down := beside.bounds.Min.Sub(corner.bounds.Min), below.bounds.Min.Sub(corner.bounds.Min)
				isSquare := max(abs(across.Y), abs(down.X), abs(abs(across.X)-abs(down.Y))) <= module
				if isSquare && abs(across.X) > 10*module && p.isTimed(corner, beside, below) {
					code = beside.bounds.Union(below.bounds)
				}
			}
		}
		if !code.Empty() {
			p.paintCode(code.Inset(-3*module), corner)
		}
	}
}

// isTimed looks for the row of alternating modules that joins two finders. Those of different codes have none.
func (s *scene) isTimed(corner, beside, below *mark) bool {
	const inFinders = 11 // modules along that row
	from, both := corner.middle(), corner.bounds.Union(beside.bounds)
	from.Y += corner.bounds.Dy() * cmp.Compare(below.bounds.Min.Y, corner.bounds.Min.Y)
	edges := s.edges(corner, image.Pt(both.Min.X, from.Y), image.Pt(1, 0), both.Dx())
	return 5*(len(edges)+inFinders) >= 4*(3*both.Dx()/corner.bounds.Dx())
}

func (p *painter) paintCode(code image.Rectangle, finder *mark) {
	behind := p.behind(finder.ground, finder.colour.luma > finder.ground.luma)
	ink, code := p.inkOf(finder.colour, finder.ground, behind, false), code.Intersect(p.bounds())
	for y := code.Min.Y; y < code.Max.Y; y++ {
		for i := y*p.Width + code.Min.X; i < y*p.Width+code.Max.X; i++ {
			if p.out[i] = uint8(behind); finder.covers(p.at(i)) {
				p.out[i] = uint8(ink)
			}
		}
	}
}

// isFinder reports whether a mark is the square of three modules inside a ring of seven.
func (s *scene) isFinder(m *mark) bool {
	side := m.length()
	if side < 6 || 5*m.pixels < 4*side*side {
		return false
	}
	for _, way := range [...]image.Point{{1, 0}, {-1, 0}, {0, 1}, {0, -1}} {
		if edges := s.edges(m, m.middle(), way, 3*side/2+2); len(edges) < 3 || abs(6*edges[2]-7*side) > side+6 {
			return false
		}
	}
	return true
}

// edges lists the steps of a walk at which a mark's colour ends or begins.
func (s *scene) edges(m *mark, from, way image.Point, steps int) (edges []int) {
	inked := true
	for step := range steps {
		if p := from.Add(way.Mul(step)); inked != (p.In(s.bounds()) && m.covers(s.at(s.index(p)))) {
			inked, edges = !inked, append(edges, step)
		}
	}
	return edges
}

func (r *region) middle() image.Point { return r.bounds.Min.Add(r.bounds.Max).Div(2) }
