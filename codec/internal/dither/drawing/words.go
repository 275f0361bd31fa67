package drawing

import (
	"cmp"
	"image"
	"slices"
)

// A word is marks of one colour and about one height, that follow each other closely.
type word struct {
	bounds          image.Rectangle
	last, strongest *mark
	letters, bent   int
	thickest        int // of its letters
	aligned         int // tops and feet that are level with those of the letter before
}

// isSure asks more of a word on a photograph, where chance has more to choose from,
// unless it is large and white or black. Letters there must also be thin, so that a wrong
// guess is small, unless they are so near white or black that one ink changes little.
func (w *word) isSure() bool {
	if isLarge := w.bounds.Dy() >= widestGap && w.strongest.colour.isPaper(tint); w.strongest.label == smooth && !isLarge {
		return w.isLong() && (w.thickest <= 3*thin || w.strongest.colour.isPaper(cream))
	}
	return w.isLong() || w.aligned >= 2 && w.bent >= 1 && w.strongest.thickness() <= widestGap || w.isBarcode()
}

// isBarcode reports whether many marks are level at both ends. The bars of a chart are level at one.
func (w *word) isBarcode() bool { return w.letters >= 10 && 2*w.aligned >= 3*w.letters }

func (w *word) isLong() bool { return w.letters >= 3 && w.bent >= 2 && w.aligned >= (w.letters+3)/2 }

// mayBeLetter goes by a mark's proportions. Only small letters run together.
func (m *region) mayBeLetter() bool {
	width, height := m.bounds.Dx(), m.bounds.Dy()
	return height >= 5 && 3*m.thickness() <= height && height <= 40*m.thickness() && (2*width <= 3*height || m.thickness() < thin && height <= widestGap && m.isBent())
}

// bulges reports whether some part of a mark is three times as thick as the rest.
func (s *scene) bulges(m *mark) bool {
	reach := 3*m.thickness()/2 + 2
	return slices.ContainsFunc(m.spans, func(sp span) bool {
		middle := image.Pt(int(sp.x+sp.end)/2, int(sp.y))
		for _, way := range [...]image.Point{{-1, -1}, {0, -1}, {1, -1}, {-1, 1}, {0, 1}, {1, 1}} {
			if p := middle.Add(way.Mul(reach)); int(sp.end-sp.x) < 2*reach || !p.In(m.bounds) || !m.covers(s.at(s.index(p))) {
				return false
			}
		}
		return true
	})
}

// findWords sweeps the marks from left to right.
func (s *scene) findWords() {
	var letters []*mark
	for i := range s.marks {
		m := &s.marks[i]
		if m.isLetter = m.mayBeLetter() && s.standsOut(m) && (!m.isShape || !s.bulges(m)); m.isLetter {
			letters = append(letters, m)
			boldest := s.boldestLike(m)
			*boldest = max(*boldest, m.strength())
		}
	}
	slices.SortStableFunc(letters, func(a, b *mark) int { return cmp.Compare(a.bounds.Min.X, b.bounds.Min.X) })
	s.words = make([]word, 0, len(letters)) // so that they never move
	var open []*word
	for _, m := range letters {
		i := slices.IndexFunc(open, func(w *word) bool { return w.goesOnWith(m) })
		if i < 0 {
			open = slices.DeleteFunc(open, func(w *word) bool { return m.bounds.Min.X > w.bounds.Max.X+2*w.bounds.Dy() })
			s.words = append(s.words, word{})
			i, open = len(open), append(open, &s.words[len(s.words)-1])
		}
		open[i].add(m)
	}
}

func (w *word) goesOnWith(m *mark) bool {
	a, b := &w.last.bounds, &m.bounds
	shared := min(a.Max.Y, b.Max.Y) - max(a.Min.Y, b.Min.Y)
	return shared > 0 && 5*shared >= 2*max(a.Dy(), b.Dy()) && b.Min.X-a.Max.X <= max(a.Dy(), b.Dy()) && w.last.isLike(m)
}

// isLike compares colours. A thin stroke may not reach its full colour.
func (m *mark) isLike(other *mark) bool {
	if m.isShape && other.isShape {
		return distance(m.colour, other.colour) <= sharp/3
	}
	one, two := distance(m.colour, m.ground), distance(other.colour, m.ground)
	return 2*min(one, two) >= max(one, two) && distance(m.colour, other.colour.stretched(m.ground, one)) <= sharp/2
}

func (w *word) add(m *mark) {
	m.word, w.thickest = w, max(w.thickest, m.thickness())
	if w.strongest == nil || m.strength() > w.strongest.strength() {
		w.strongest = m
	}
	b := m.bounds
	if w.last != nil {
		a := w.last.bounds
		if 2*b.Min.X < a.Min.X+a.Max.X { // it is the same letter, found in both ways
			return
		}
		for _, step := range [...]int{a.Min.Y - b.Min.Y, a.Max.Y - b.Max.Y} {
			if abs(step) <= (b.Dy()+16)/24 {
				w.aligned++
			}
		}
	}
	letters := max(1, 4*b.Dx()/(3*b.Dy()))
	if m.isBent() {
		w.bent += letters
	}
	w.last, w.bounds, w.letters, w.aligned = m, w.bounds.Union(b), w.letters+letters, w.aligned+letters-1
}
