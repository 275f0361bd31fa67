package drawing

import (
	"bytes"

	"epdfs/codec/internal/parallel"
)

// widestGap is the farthest that two areas may be apart for what lies between them to be strokes.
const widestGap = 24

// findStrokes makes marks of the pixels that stand out from the areas on both sides of them.
func (s *scene) findStrokes() {
	s.grounds, s.strengths = bytes.Clone(s.labels), make([]uint8, len(s.labels))
	s.inParts(s.Height, s.crossRows)
	s.inParts(s.Width, s.crossColumns)
	s.inParts(s.Height, s.bridgeJunctions)
	blank := bytes.Repeat([]label{smooth}, len(s.labels)) // but where there is ink
	s.inParts(s.Height, func(top, bottom int) { s.trace(blank, top, bottom) })
	s.dropTextures(blank)
	f := flood{scene: s, labels: blank, corners: 1}
	for i := 0; len(s.marks) < mostMarks; {
		if i = nextUnlabelled(blank, i, len(blank)); i == len(blank) {
			break
		}
		r := f.from(i)
		s.set(blank, &r, smooth)
		s.marks = append(s.marks, mark{region: r})
	}
	s.inParts(len(s.marks), func(from, to int) {
		for i := from; i < to; i++ {
			s.colourStroke(&s.marks[i])
		}
	})
}

// inParts shares rows, columns or marks between cores.
func (s *scene) inParts(n int, work func(from, to int)) {
	parts := min(1+len(s.luma)/100_000, 8)
	parallel.Each(parts, func(i int) { work(i*n/parts, (i+1)*n/parts) })
}

func (s *scene) crossRows(top, bottom int) {
	for y := top; y < bottom; y++ {
		start, end := y*s.Width, (y+1)*s.Width
		for to := start; to < end; {
			from := nextUnlabelled(s.labels, to, end)
			for to = from; to < end && s.labels[to] == unlabelled; {
				to++
			}
			if from > start && to < end && to-from <= widestGap {
				s.cross(from-1, to, 1)
			}
		}
	}
}

func (s *scene) crossColumns(left, right int) {
	w, labels := s.Width, s.labels
	for y := 1; y < s.Height; y++ {
		for i, end := y*w+left, y*w+right; i < end; i++ {
			if labels[i] != unlabelled {
				i = nextUnlabelled(labels, i, end) - 1
				continue
			}
			if labels[i-w] == unlabelled {
				continue
			}
			for below, last := i+w, min(i+widestGap*w, len(labels)-1); below <= last; below += w {
				if labels[below] != unlabelled {
					s.cross(i-w, below, w)
					break
				}
			}
		}
	}
}

// cross gives the pixels between two areas a ground and a strength. A blend of the
// two has no strength. Of a pixel's row and column, the one in which it is weaker counts.
func (s *scene) cross(before, after, step int) {
	one, other := s.labels[before], s.labels[after]
	if one == slender && other == slender { // this is the gap between letters
		return
	}
	a, b := s.colourIn(one, before), s.colourIn(other, after)
	for i := before + step; i < after; i += step {
		if s.grounds[i] == one && other == one && one >= firstPlain { // its row has given it the same
			continue
		}
		c, ground, blend := s.at(i), one, a
		if a != b {
			between := func(c, a, b uint8) uint8 { return min(max(c, min(a, b)), max(a, b)) }
			blend = colour{r: between(c.r, a.r, b.r), b: between(c.b, a.b, b.b), luma: between(c.luma, a.luma, b.luma)}
			if distance(c, b) < distance(c, a) {
				ground = other
			}
		}
		if strength := uint8(distance(c, blend)); s.grounds[i] == unlabelled || strength < s.strengths[i] {
			s.grounds[i], s.strengths[i] = ground, strength
		}
	}
}

// colourIn returns the colour of a plain label, or else that of a pixel.
func (s *scene) colourIn(l label, i int) colour {
	if l >= firstPlain {
		return s.plain[l].colour
	}
	return s.at(i)
}

// bridgeJunctions continues lines where they meet, since neither a row nor a column crosses them there.
func (s *scene) bridgeJunctions(top, bottom int) {
	for y := top; y < bottom; y++ {
		start, end := y*s.Width, (y+1)*s.Width
		for to := start; to < end; {
			from := nextUnlabelled(s.grounds, to, end)
			for to = from; to < end && s.grounds[to] == unlabelled; {
				to++
			}
			if from == start || to == end || to-from > seedSide || s.grounds[from-1] < firstPlain {
				continue
			}
			for i := from; i < to; i++ {
				s.grounds[i] = s.grounds[from-1]
				s.strengths[i] = uint8(distance(s.at(i), s.plain[s.grounds[i]].colour))
			}
		}
	}
}

// trace clears the pixels of blank that are inked. It goes by contrast with their
// neighbours, so pale, coloured and shrunken strokes are drawn as surely as black ones.
func (s *scene) trace(blank []label, top, bottom int) {
	w, strengths := s.Width, s.strengths
	at := func(i int) int {
		if uint(i) < uint(len(strengths)) {
			return int(strengths[i])
		}
		return 0
	}
	for i := top * w; i < bottom*w; i++ {
		for i+8 < bottom*w && Eight(strengths, i) == 0 {
			i += 8
		}
		here := int(strengths[i])
		if 3*here < s.faintest {
			continue
		}
		row, column := [5]int{at(i - 2), at(i - 1), here, at(i + 1), at(i + 2)}, [5]int{at(i - 2*w), at(i - w), here, at(i + w), at(i + 2*w)}
		peak := max(here, row[1], row[3], column[1], column[3], at(i-w-1), at(i-w+1), at(i+w-1), at(i+w+1))
		if here >= s.faintest && 8*here >= 7*peak && 3*here >= max(row[0], row[4], column[0], column[4]) {
			blank[i] = unlabelled
			continue
		}
		least := max(s.faintest, max(peak, row[0], row[4], column[0], column[4])/3) // a JPEG rings beside strong strokes
		ridge, valley := max(crest(&row, 1), crest(&column, 1)), max(crest(&row, -1), crest(&column, -1))
		if max(ridge, valley) >= least && ridge >= valley || max(ridge, valley) < least && here >= least && 2*here > peak {
			blank[i] = unlabelled
		}
	}
}

// crest returns the strength across a thin line, or with a sign of -1 across a thin
// gap, if that is strongest at the middle pixel. The sum does not depend on how
// scaling has split the line between pixels.
func crest(across *[5]int, sign int) int {
	before, here, after := sign*across[1], sign*across[2], sign*across[3]
	if here < before || here <= after {
		return 0
	}
	base := max(min(before, sign*across[0]), min(after, sign*across[4]))
	return here - base + max(before-base, 0) + max(after-base, 0)
}

// dropTextures forgets the strokes in each square that is full of lone dots: it has been dithered before.
func (s *scene) dropTextures(blank []label) {
	const side, mostDots = 16, 20
	w := s.Width
	dots := make([]int, w/side+1)
	for top := 0; top < s.Height; top += side {
		clear(dots)
		bottom := min(top+side, s.Height)
		for i, end := max(top, 1)*w, min(bottom, s.Height-1)*w; i < end; i++ {
			if blank[i] != unlabelled {
				i = nextUnlabelled(blank, i, end) - 1
			} else if blank[i-1]&blank[i+1]&blank[i-w]&blank[i+w] != unlabelled {
				dots[i%w/side]++
			}
		}
		for column, count := range dots {
			for y := top; y < bottom && count > mostDots; y++ {
				from, to := y*w+column*side, y*w+min((column+1)*side, w)
				fill(blank[from:to], smooth)
				copy(s.grounds[from:to], s.labels[from:to])
			}
		}
	}
}
