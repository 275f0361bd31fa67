package drawing

import (
	"epdfs/codec/inks"
	"epdfs/codec/internal/hues"
)

// ample is a contrast that is enough for any letters.
const ample = 3

// nominalInk returns the ink whose nominal colour c is, or all but is.
func (s *scene) nominalInk(c colour) (ink inks.Ink, ok bool) {
	ink = hues.Nearest(c.rgba(), s.Palette)
	n := ink.Nominal()
	return ink, max(apart(c.r, n.R), apart(c.g, n.G), apart(c.b, n.B)) <= s.same
}

// behind returns the ink of a ground on which letters will show.
func (s *scene) behind(ground colour, lettersAreLighter bool) inks.Ink {
	letters := inks.Black
	if lettersAreLighter {
		letters = inks.White
	}
	nearest, nominal := s.nominalInk(ground)
	if ground.isPaper(cream) || nominal && nearest != letters {
		return nearest
	}
	if nearest.Coloured() {
		ink, ok := hues.Ink(ground.rgba(), hues.StandingOut(letters, hues.Legible, s.Palette, s.Looks))
		if ok && (lettersAreLighter || !ink.Dark() || ground.luma < 0x80) { // a dark ink is no stand-in for a light ground
			return ink
		}
	}
	return s.greyAgainst(letters, ground.luma, ample, lettersAreLighter)
}

// greyAgainst returns the grey nearest to a luma that has some contrast with an
// ink, going darker or lighter if it must. Failing that it is black or white.
func (s *scene) greyAgainst(against inks.Ink, luma uint8, least float64, darker bool) inks.Ink {
	greys, look := s.Palette.Greys(), s.Looks.Of(against, s.Palette)
	step := 0xff / int(greys-1)
	if darker {
		step = -step
	}
	for tone := lumaOf(hues.Grey(luma, greys)); tone >= 0 && tone <= 0xff; tone += step {
		ink := hues.Grey(uint8(tone), greys)
		if ink.Level() < against.Level() == darker && hues.Contrast(s.Looks.Of(ink, s.Palette), look) >= least {
			return ink
		}
	}
	return hues.Opposite(against)
}

// A choice is the ink that a colour has got on a ground.
type choice struct {
	colour, ground colour
	behind, ink    inks.Ink
	isLine         bool
}

// inkOf returns the ink of a mark. Colours that differ little get the same, even where two inks are as near.
func (p *painter) inkOf(c, ground colour, behind inks.Ink, isLine bool) inks.Ink {
	const remembered = 32
	little := 12
	if p.shaded {
		little = p.same
	}
	for i := len(p.choices) - 1; i >= 0; i-- {
		if ch := &p.choices[i]; ch.behind == behind && ch.isLine == isLine && ch.ground == ground && distance(ch.colour, c) <= little {
			return ch.ink
		}
	}
	ink := p.upon(c, ground, behind, isLine)
	p.choices = append(p.choices[max(len(p.choices)-remembered, 0):], choice{c, ground, behind, ink, isLine})
	return ink
}

func (p *painter) upon(c, ground colour, behind inks.Ink, isLine bool) inks.Ink {
	if ink, nominal := p.nominalInk(c); nominal && ink != behind && ground.rgba() == behind.Nominal() && !behind.Coloured() {
		return ink
	}
	contrast := hues.Contrast(c.rgba(), ground.rgba())
	if ink, ok := p.colourUpon(c, ground, behind, isLine, contrast); ok {
		return ink
	}
	least := 0.85 * contrast
	if behind.Coloured() {
		least = hues.Legible
	}
	return p.greyAgainst(behind, c.luma, least, c.luma < ground.luma)
}

func (p *painter) colourUpon(c, ground colour, behind inks.Ink, isLine bool, contrast float64) (ink inks.Ink, ok bool) {
	// A thin stroke has lost some of its colour, and has taken on that of its ground.
	own := c.stretched(ground, max(distance(c, ground), min(0x80, 3*p.Shrink*distance(c, ground)/2))).rgba()
	if !hues.IsColoured(own) || hues.IsColoured(ground.rgba()) && abs(hues.Angle(own)-hues.Angle(ground.rgba())) < 20 {
		return ink, false
	}
	least := min(max(contrast/2.5, hues.Legible), ample) // bright letters on a dark theme are better white than dim
	if ink, ok = hues.Ink(own, hues.StandingOut(behind, least, p.Palette, p.Looks)); ok || !isLine {
		return ink, ok
	}
	if least = hues.Legible; behind == inks.White { // a line need not be read, but be told from others
		least = 1
	}
	return hues.Ink(own, hues.StandingOut(behind, least, p.Palette, p.Looks))
}
