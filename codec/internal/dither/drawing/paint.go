package drawing

import (
	"encoding/binary"
	"image"

	"epdfs/codec/inks"
	"epdfs/codec/internal/hues"
)

// A painter turns what has been found into inks.
type painter struct {
	*scene
	out     []uint8
	shaded  bool // there are greys to smooth edges with
	choices []choice
}

func (s *scene) paint() []uint8 {
	// The labels have had their use.
	p := painter{scene: s, out: s.labels, shaded: s.Palette.Greys() > 2 && s.Palette.Colours() == inks.BlackWhite}
	s.inParts(len(p.out), p.paintBoxes)
	for l := range s.plain {
		for _, box := range s.plain[l].boxes {
			p.outline(box, label(l))
		}
	}
	for i := range s.marks {
		if m := &s.marks[i]; !m.sure && !m.isShape && !s.isNoise(m) {
			s.set(p.out, &m.region, Free)
		}
	}
	grounds := make([]inks.Ink, len(s.marks))
	for i := range s.marks {
		if m := &s.marks[i]; m.sure {
			grounds[i] = p.paintMargin(m)
		}
	}
	for i := range s.marks {
		if m := &s.marks[i]; m.sure {
			p.paintMark(m, grounds[i])
		}
	}
	p.paintCodes()
	return p.out
}

func (p *painter) paintBoxes(from, to int) {
	for i := from; i < to; i++ {
		l := p.grounds[i]
		if i+8 <= to && Eight(p.grounds, i) == uint64(l)*Ones && (!p.shaded || Eight(p.strengths, i) == 0) {
			binary.LittleEndian.PutUint64(p.out[i:], uint64(p.plain[l].ink)*Ones)
			i += 7
		} else if p.out[i] = p.plain[l].ink; p.shaded && p.out[i] != Free && int(p.strengths[i]) >= p.tolerance { // greys can show faint lines
			p.out[i] = p.grey(lumaOf(inks.Ink(p.out[i])) + int(p.luma[i]) - int(p.plain[l].colour.luma))
		}
	}
}

func lumaOf(ink inks.Ink) int { return int(ink.Nominal().G) }

func (p *painter) grey(luma int) uint8 {
	return uint8(hues.Grey(uint8(min(max(luma, 0), 0xff)), p.Palette.Greys()))
}

// outline draws a line where a box would vanish into another colour that has got the same ink.
func (p *painter) outline(box image.Rectangle, l label) {
	b, ink := box.Inset(-2).Intersect(p.bounds()), p.plain[l].ink
	if ink == Free {
		return
	}
	approach := func(i, step, steps int) {
		for range steps / 2 {
			if next := i + step; p.grounds[next] != l {
				i = next
				continue
			} else if p.grounds[i] != l && p.out[i] == ink && int(max(p.strengths[i], p.strengths[next])) < p.faintest {
				p.out[next] = uint8(hues.Opposite(inks.Ink(ink)))
			}
			return
		}
	}
	for y := b.Min.Y; y < b.Max.Y; y++ {
		approach(y*p.Width+b.Min.X, 1, b.Dx())
		approach(y*p.Width+b.Max.X-1, -1, b.Dx())
	}
	for x := b.Min.X; x < b.Max.X; x++ {
		approach(b.Min.Y*p.Width+x, p.Width, b.Dy())
		approach((b.Max.Y-1)*p.Width+x, -p.Width, b.Dy())
	}
}

// colours returns those of a mark's word, so that its letters agree.
func (m *mark) colours() (own, ground colour) {
	if m.word != nil {
		return m.word.strongest.colour, m.word.strongest.ground
	}
	return m.colour, m.ground
}

// near calls visit for the spans of a mark grown by so many pixels. They overlap.
func (p *painter) near(m *mark, by int, visit func(from, to int)) {
	for _, sp := range m.spans {
		for y := max(int(sp.y)-by, 0); y <= min(int(sp.y)+by, p.Height-1); y++ {
			across := by - max(abs(y-int(sp.y))-by/2-1, 0)
			visit(y*p.Width+max(int(sp.x)-across, 0), y*p.Width+min(int(sp.end)+across, p.Width))
		}
	}
}

// paintMargin returns the ink that lies behind a mark.
func (p *painter) paintMargin(m *mark) inks.Ink {
	own, ground := m.colours()
	ink := inks.Ink(p.plain[m.label].ink)
	if ink != Free && !m.isShape {
		return ink
	} else if ink == Free {
		ink = p.behind(ground, own.luma > ground.luma)
		if look := p.Looks.Of(ink, p.Palette); ink.Coloured() && distance(ground, colour{look.R, look.G, look.B, hues.Luma(look)}) > sharp {
			ink = hues.Opposite(hues.Grey(own.luma, 2)) // any other would be garish on a photograph
		}
	}
	width := 1
	if m.word != nil {
		width = min(2+m.thickness()/6, 4)
	}
	p.near(m, width, func(from, to int) {
		for i := from; i < to; i++ {
			// What has the mark's own colour may be a letter that was missed.
			if p.plain[p.grounds[i]].ink == Free && (3*distance(p.at(i), own) > distance(ground, own)) {
				p.out[i] = uint8(ink)
			}
		}
	})
	return ink
}

func (p *painter) paintMark(m *mark, behind inks.Ink) {
	own, ground := m.colours()
	if m.word == nil && !m.isShape && m.length() > 2*widestGap {
		p.paintLines(m, behind)
		return
	}
	ink, full := p.inkOf(own, ground, behind, false), int(own.luma)-int(ground.luma)
	switch {
	case p.shaded && full != 0:
		from, to := lumaOf(behind), lumaOf(ink)
		p.near(m, 1, func(i, end int) {
			for ; i < end; i++ {
				const whole, noise = 64, 8
				cover := min(max((int(p.luma[i])-int(ground.luma))*(whole+2*noise)/full-noise, 0), whole)
				p.out[i] = p.grey(from + (to-from)*cover/whole)
			}
		})
	case m.isShape:
		p.near(m, 1, func(i, end int) {
			for ; i < end; i++ {
				if c := p.at(i); distance(c, own) < distance(c, ground) {
					p.out[i] = uint8(ink)
				}
			}
		})
	default:
		for _, sp := range m.spans {
			for i, end := p.indices(sp); i < end; i++ {
				if p.out[i] = uint8(ink); (int(p.luma[i])-int(ground.luma))*full < -p.faintest*sharp {
					p.out[i] = uint8(behind) // it is a shadow, or an outline
				}
			}
		}
	}
}

// paintLines chooses an ink for each pixel, since lines of several colours may touch, and cross several grounds.
func (p *painter) paintLines(m *mark, margin inks.Ink) {
	for _, sp := range m.spans {
		for i, end := p.indices(sp); i < end; i++ {
			ground, behind := m.ground, margin
			if box := &p.plain[p.grounds[i]]; box.ink != Free {
				ground, behind = box.colour, inks.Ink(box.ink)
			}
			p.out[i] = uint8(p.inkOf(p.lineColour(i, ground), ground, behind, true))
		}
	}
}

// lineColour takes the hue of the stronger pixels nearby, and the strength of the strongest.
func (p *painter) lineColour(i int, ground colour) colour {
	reach, own, peak := 1, p.strengths[i], p.strengths[i]
	if p.Lossy {
		reach = 4
	}
	var strong sum
	for row := i - reach*p.Width; row <= i+reach*p.Width; row += p.Width {
		for j := max(row-reach, 0); j <= min(row+reach, len(p.out)-1); j++ {
			if p.strengths[j] >= own-own/4 {
				strong.add(p.at(j))
				peak = max(peak, p.strengths[j])
			}
		}
	}
	return strong.mean().stretched(ground, int(peak))
}
