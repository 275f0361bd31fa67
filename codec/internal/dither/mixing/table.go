// Package mixing works out which inks, in what shares, look most like a colour
// when their dots are seen from afar.
package mixing

import (
	"image/color"
	"math"
	"sync"
	"sync/atomic"

	"epdfs/codec/inks"
	"epdfs/codec/internal/hues"
)

// MaxInks is the most inks in a mixture: black, white and every colour.
const MaxInks = 7

// LightLane follows the lanes of the inks.
const LightLane = MaxInks

// Whole is all of a pixel.
const Whole = 4080

// A Mixture has a lane of 16 bits for each ink's share, and an eighth lane for
// the light that they give. Lanes are worked on four at a time.
type Mixture struct{ Low, High uint64 }

// Ones has 1 in every lane of a word.
const Ones = 0x0001_0001_0001_0001

// Share returns what a lane holds.
func (m Mixture) Share(lane int) int {
	return int(uint16([2]uint64{m.Low, m.High}[lane>>2&1] >> (lane & 3 * 16)))
}

// Lanes packs a number for each lane.
func Lanes(values [MaxInks + 1]int) Mixture {
	var words [2]uint64
	for lane, value := range values {
		words[lane/4] += uint64(value) << (lane % 4 * 16)
	}
	return Mixture{words[0], words[1]}
}

// The table has a node at every sixteenth level of red, green and blue.
const (
	step  = 16
	side  = 0x100/step + 1
	nodes = side * side * side

	blueward, greenward, redward = 1, side, side * side
)

// A Table has mixtures for a grid of colours. It works them out as they are
// first needed, since a photograph uses few.
type Table struct {
	Inks []inks.Ink           // of the lanes: black, white, then the colours
	Pure [MaxInks + 1]Mixture // of each lane's ink alone

	palette inks.Palette
	looks   inks.Looks
	gamut   gamut
	light   shares // of each ink, from black's 0 to white's 1

	filling sync.Mutex // held to fill a node, which never changes afterwards
	nodes   [nodes]Mixture
}

// A Mixer reads a table, for one goroutine.
type Mixer struct {
	*Table
	ready [nodes]bool // the cube above a node is known to have all its corners
}

// latest keeps a table, of 79 KB, for the next picture.
var latest atomic.Pointer[Table]

// For returns the table of a palette's black, white and colours.
func For(palette inks.Palette, looks inks.Looks) *Table {
	if t := latest.Load(); t != nil && t.palette == palette && t.looks == looks {
		return t
	}
	t := &Table{Inks: palette.Colours().Inks(), palette: palette, looks: looks}
	colours := make([]color.RGBA, len(t.Inks))
	for lane, ink := range t.Inks {
		colours[lane], t.light[lane] = looks.Of(ink, palette), min(max(Light(ink, palette, looks), 0), 1)
		var alone shares
		alone[lane] = 1
		t.Pure[lane] = t.pack(alone)
	}
	t.gamut = newGamut(colours)
	latest.Store(t)
	return t
}

// Light places an ink between the glass's black, 0, and its white, 1.
func Light(ink inks.Ink, palette inks.Palette, looks inks.Looks) float64 {
	of := func(ink inks.Ink) float64 { return hues.Luminance(looks.Of(ink, palette)) }
	if span := of(inks.White) - of(inks.Black); span > 0 {
		return (of(ink) - of(inks.Black)) / span
	}
	return hues.Luminance(ink.Nominal())
}

func (t *Table) pack(s shares) Mixture {
	var values [MaxInks + 1]int
	var sum, light float64
	given := 0
	for lane, share := range s {
		sum, light = sum+share, light+product(share, t.light[lane])
		values[lane] = int(math.Round(sum*Whole)) - given
		given += values[lane]
	}
	values[LightLane] = int(math.Round(light * Whole))
	return Lanes(values)
}

// Mix returns the mixture for an sRGB colour. It interpolates within a
// tetrahedron of nodes, so that a grey depends on grey nodes alone.
func (t *Mixer) Mix(red, green, blue uint8) Mixture {
	r, g, b := uint32(red), uint32(green), uint32(blue)
	at := r/step*redward + g/step*greenward + b/step*blueward
	if !t.ready[at] {
		t.fillCube(at)
		t.ready[at] = true
	}
	// How far past the node each is, above the way there. The last node is at 255.
	r, g, b = (r%step+(r+1)>>8)<<16|redward, (g%step+(g+1)>>8)<<16|greenward, (b%step+(b+1)>>8)<<16|blueward
	greater := greaterOf(r, g)
	lesser := r ^ g ^ greater
	most, least := greaterOf(greater, b), lesser^b^greaterOf(lesser, b)
	x, y, z := uint64(most>>16), uint64((r^g^b^most^least)>>16), uint64(least>>16)
	far := at + redward + greenward + blueward
	p, q, u, v := &t.nodes[at], &t.nodes[at+most&0xffff], &t.nodes[far-least&0xffff], &t.nodes[far]
	const mask = 0x0fff * Ones
	return Mixture{
		(p.Low*(step-x) + q.Low*(x-y) + u.Low*(y-z) + v.Low*z) / step & mask,
		(p.High*(step-x) + q.High*(x-y) + u.High*(y-z) + v.High*z) / step & mask,
	}
}

// MixRow mixes a row of colours.
func (t *Mixer) MixRow(mixtures []Mixture, red, green, blue []uint8) {
	red, green, blue = red[:len(mixtures)], green[:len(mixtures)], blue[:len(mixtures)]
	for x := range mixtures {
		mixtures[x] = t.Mix(red[x], green[x], blue[x])
	}
}

// greaterOf is max for numbers of 31 bits. The compiler makes a branch of max when
// the result is an index, and a photograph mispredicts that.
func greaterOf(a, b uint32) uint32 { return a - (a-b)&uint32(int32(a-b)>>31) }

func (t *Table) fillCube(at uint32) {
	t.filling.Lock()
	defer t.filling.Unlock()
	level := func(node uint32) uint8 { return uint8(min(node%side*step, 0xff)) }
	for corner := range uint32(8) {
		node := at + corner>>2*redward + corner>>1&1*greenward + corner&1*blueward
		if t.nodes[node] == (Mixture{}) {
			c := color.RGBA{level(node / redward), level(node / greenward), level(node), 0xff}
			s := t.gamut.mix(c)
			s.favourBlue(c, t.Inks)
			s.towardsNominal(c, t.Inks)
			t.nodes[node] = t.pack(s)
		}
	}
}
