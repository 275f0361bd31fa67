package mixing

import (
	"image/color"
	"math"
	"math/bits"
	"slices"

	"epdfs/codec/inks"
	"epdfs/codec/internal/hues"
)

// What an error in Oklab's chroma or hue costs, beside one of the same size in
// lightness. A duller colour is forgiven sooner than another hue.
const chromaWeight, hueWeight = 2.4, 3.5

// colourCost is an error too small to see, squared.
const colourCost = 2e-5

// A gamut is what some inks can mix. Its colours are as the cones see them.
type gamut struct {
	inks         []vector
	black, white vector // as red, green and blue
}

// shares has a share for each ink of a gamut. They add up to 1.
type shares [MaxInks]float64

func newGamut(looks []color.RGBA) gamut {
	g := gamut{black: lightOf(looks[0]), white: lightOf(looks[1])}
	for _, look := range looks {
		g.inks = append(g.inks, toCones.of(lightOf(look)))
	}
	return g
}

// mix returns the mixture for a colour. In deep shadows the few light dots of
// the plainest one would look like stars, so dark inks stand in for them there.
// Greys are left to black and white, which no error in the looks can tint.
func (g gamut) mix(c color.RGBA) shares {
	const deep, lit, grainCost = 0.02, 0.07, 0.001
	s, depth := g.nearest(c, 0), min((lit-hues.Luminance(c))/(lit-deep), 1)
	if depth > 0 && (c.R != c.G || c.G != c.B) {
		s.moveTowards(g.nearest(c, grainCost), depth)
	}
	return s
}

func (s *shares) moveTowards(other shares, by float64) {
	for i := range s {
		s[i] += product(by, other[i]-s[i])
	}
}

// nearest returns the mixture that looks most like a colour, to an eye that
// takes the glass's black and white for true ones.
func (g gamut) nearest(c color.RGBA, grainCost float64) (best shares) {
	want := toCones.of(g.black.plus(lightOf(c).each(g.white.minus(g.black))))
	wantLab, got := toOklab.of(cubeRoots(want)), want
	eye := eyeFor(wantLab)
	// Sight is not linear, so each round takes its slope at the last answer: Gauss and Newton's method.
	const rounds, darkest = 4, 0.003
	for round := range rounds {
		roots := cubeRoots(got)
		var slope vector
		for i, root := range roots {
			slope[i] = 1 / (3 * max(root*root, darkest))
		}
		errs := make([]vector, len(g.inks), MaxInks)
		for i, ink := range g.inks {
			errs[i] = eye.of(toOklab.of(roots.plus(ink.minus(got).each(slope))).minus(wantLab))
		}
		answer, exact := cancelling(errs, grainCost)
		if exact && round == 0 {
			return answer
		}
		best.moveTowards(answer, [rounds]float64{1, 1, 0.7, 0.5}[round]) // or it may swing between two answers
		got = vector{}
		for i, ink := range g.inks {
			got = got.plus(ink.times(best[i]))
		}
	}
	return best
}

// eyeFor weighs errors in lightness, chroma and hue, near a colour in Oklab.
func eyeFor(lab vector) matrix {
	sin, cos := 0.0, 1.0
	if chroma := math.Sqrt(product(lab[1], lab[1]) + product(lab[2], lab[2])); chroma > 0 {
		sin, cos = lab[2]/chroma, lab[1]/chroma
	}
	return matrix{{1, 0, 0}, vector{0, cos, sin}.times(chromaWeight), vector{0, -sin, cos}.times(hueWeight)}
}

// cancelling returns the shares in which the inks' errors cancel best. Four inks
// are enough for any colour. Of equal mixtures it takes the one with the most
// black and white, which shows no confetti and depends least on the looks.
// Its grain, the variance of its lightness, may be given a cost too.
func cancelling(errs []vector, grainCost float64) (best shares, exact bool) {
	least := math.Inf(1)
	for set := uint(1); set < 1<<len(errs); set++ {
		if bits.OnesCount(set) > 4 {
			continue
		}
		s, left, ok := leastError(errs, set)
		grain := 0.0
		for i, residual := range errs {
			grain += product(s[i]*residual[0], residual[0])
		}
		if cost := left + product(grainCost, grain) + product(colourCost, 1-s[0]-s[1]); ok && cost < least {
			best, least, exact = s, cost, left < colourCost
		}
	}
	return best, exact
}

// leastError solves the least squares for a set of inks, by Gram and Schmidt's
// method. It fails if a share would be negative, or if the set has an ink too many.
func leastError(errs []vector, set uint) (s shares, left float64, ok bool) {
	type edge struct {
		ink    int
		across vector     // the part of the edge that is square to the earlier ones
		size   float64    // of that, squared
		along  [2]float64 // its parts along those
		share  float64
	}
	first := bits.TrailingZeros(set)
	residual, edges := errs[first], make([]edge, 0, 3)
	for set &= set - 1; set != 0; set &= set - 1 {
		e := edge{ink: bits.TrailingZeros(set)}
		e.across = errs[e.ink].minus(errs[first])
		for i := range edges {
			e.along[i] = e.across.dot(edges[i].across) / edges[i].size
			e.across = e.across.minus(edges[i].across.times(e.along[i]))
		}
		if e.size = e.across.dot(e.across); e.size < 1e-9 {
			return s, 0, false
		}
		e.share = -residual.dot(e.across) / e.size
		residual, edges = residual.plus(e.across.times(e.share)), append(edges, e)
	}
	s[first] = 1
	for i := len(edges) - 1; i >= 0; i-- {
		e := &edges[i]
		if e.share < 0 {
			return s, 0, false
		}
		s[e.ink], s[first] = e.share, s[first]-e.share
		for j := range i {
			edges[j].share -= product(e.share, e.along[j])
		}
	}
	return s, residual.dot(residual), s[first] >= 0
}

// towardsNominal makes an ink's nominal colour that ink alone, and leads the
// colours around it there without a step.
func (s *shares) towardsNominal(c color.RGBA, list []inks.Ink) {
	const reach = 120 // short of the nearest other ink
	for i, ink := range list {
		n := ink.Nominal()
		away := vector{float64(c.R), float64(c.G), float64(c.B)}.minus(vector{float64(n.R), float64(n.G), float64(n.B)})
		distance := math.Sqrt(away.dot(away))
		if distance > 0 && !ink.Coloured() || distance >= reach {
			continue
		}
		for j := range s {
			s[j] = product(s[j], distance/reach)
		}
		s[i] += 1 - distance/reach
	}
}

// favourBlue gives blue more of a bright cyan. The nearest mixture keeps its hue
// and lightness, with so much green and white that it looks grey.
func (s *shares) favourBlue(c color.RGBA, list []inks.Ink) {
	const white, dull, vivid, greener = 1, 24, 124, 64
	blue, green, bright := slices.Index(list, inks.Blue), slices.Index(list, inks.Green), min(c.G, c.B)
	if blue < 0 || green < 0 {
		return
	}
	ramp := func(n, from, to int) float64 { return min(max(float64(n-from)/float64(to-from), 0), 1) }
	cyan := ramp(int(bright)-int(c.R), dull, vivid) * ramp(int(bright), 0x60, 0xff) * ramp(int(c.G)-int(c.B), greener, 0)
	fromGreen, fromWhite := product(cyan*s[green], 0.7), product(cyan*s[white], 0.2)
	s[blue], s[green], s[white] = s[blue]+fromGreen+fromWhite, s[green]-fromGreen, s[white]-fromWhite
}
