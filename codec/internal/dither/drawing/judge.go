package drawing

// thin is the thickness up to which a mark is a line. A letter that stands alone
// may have twice that in a picture with words, and four times on a box with words.
const thin = 4

// judgeMarks says which marks are sure. A wrong guess is a few pixels wide, unless it looks like a word.
func (s *scene) judgeMarks() {
	const band = 16
	letters := make([][]*mark, s.Height/band+1) // by the bands of rows that they reach
	for i := range s.marks {
		m := &s.marks[i]
		if m.word != nil && !m.word.isSure() {
			m.word = nil
		}
		m.sure = (m.word != nil || s.standsAlone(m)) && !s.isDimmed(m)
		if m.sure && m.isLetter && m.isBent() {
			for y, last := max(m.bounds.Min.Y-2*m.bounds.Dy(), 0)/band, min(m.bounds.Max.Y+m.bounds.Dy()/4, s.Height)/band; y <= last; y++ {
				letters[y] = append(letters[y], m)
			}
		}
	}
	for i := range s.marks {
		if m := &s.marks[i]; !m.sure && s.standsOut(m) {
			m.sure = m.isAmong(letters[m.bounds.Min.Y/band])
		}
	}
}

// standsAlone reports whether a mark on a box is a line, a dot or a single letter.
func (s *scene) standsAlone(m *mark) bool {
	thickest := thin
	if s.plain[m.label].hasWords {
		thickest *= 4
	} else if s.hasWords {
		thickest *= 2
	}
	switch {
	case m.label == smooth || s.isNoise(m):
		return false
	case m.isShape || m.thickness() > thin:
		return m.isLetter && m.isBent() && m.thickness() <= thickest && m.length() <= 12*thickest
	}
	return true
}

// isDimmed reports whether a letter is far fainter than others on its box, as the unlit
// ones of a word clock are. Solid, it would pass for one of them. A small or thin one would not show otherwise.
func (s *scene) isDimmed(m *mark) bool {
	if m.word != nil {
		m = m.word.strongest
	}
	return m.isLetter && m.thickness() > 1 && m.bounds.Dy() >= 10 && 9*m.strength()/2 < *s.boldestLike(m)
}

// boldestLike is kept for each side of the ground: black letters are no dimmed form of white ones.
func (s *scene) boldestLike(m *mark) *int {
	if m.colour.luma > m.ground.luma {
		return &s.plain[m.label].boldestLight
	}
	return &s.plain[m.label].boldestDark
}

// standsOut asks less contrast of a letter on a plain box than of one on a photograph.
func (s *scene) standsOut(m *mark) bool {
	return m.strength() >= sharp || m.label != smooth && m.strength() >= s.ringing
}

// isNoise reports whether a mark is short and faint, as a JPEG's ringing is.
func (s *scene) isNoise(m *mark) bool { return m.length() < 12 && m.strength() < s.ringing }

// isAmong reports whether a mark belongs to letters beside it, as a dot, a dash or an I does.
func (m *mark) isAmong(letters []*mark) bool {
	thickness := m.thickness()
	for _, l := range letters {
		h := l.bounds.Dy()
		if m.bounds.Min.Y < l.bounds.Max.Y+h/4 && m.bounds.Max.Y > l.bounds.Min.Y-h/2 && m.bounds.Min.X < l.bounds.Max.X+h && m.bounds.Max.X > l.bounds.Min.X-h &&
			2*m.length() <= 3*h && 2*thickness <= 3*l.thickness()+1 && l.isLike(m) {
			m.word = l.word
			return true
		}
	}
	return false
}
