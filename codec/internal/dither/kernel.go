package dither

import (
	"epdfs/codec/frames"
	"epdfs/codec/internal/dither/mixing"
)

// A kernel says how many sixteenths of a pixel's error go to each neighbour.
// Rows are taken to and fro, so that no grain leans one way.
type kernel struct {
	next, afterNext           int32 // in the same row
	behind, below, belowAhead int32 // in the next row
	twoBelow                  int32
}

var (
	floydSteinberg = kernel{next: 7, behind: 3, below: 5, belowAhead: 1}
	atkinson       = kernel{next: 2, afterNext: 2, behind: 2, below: 2, belowAhead: 2, twoBelow: 2}
	fineGrained    = kernel{next: 7, behind: 4, below: 5}
)

func kernelOf(method frames.Dither) kernel {
	switch method {
	case frames.DitherFloyd:
		return floydSteinberg
	case frames.DitherAtkinson:
		return atkinson
	}
	return fineGrained
}

// direction returns where a row starts, and the step to each next pixel.
func (r row) direction() (first, step int) { return r.y & 1 * (len(r.out) - 1), 1 - r.y&1*2 }

// errorRows has the errors of the latest two rows, with one more at each end.
// Before a pixel's turn, here has the error diffused to it from the rows above.
type errorRows[T any] struct {
	above, here []T
	next        int // the row that they are for
}

func newErrorRows[T any](width int) errorRows[T] {
	return errorRows[T]{above: make([]T, width+2), here: make([]T, width+2)}
}

// advance goes on to a row. No error crosses a row that was skipped.
func (m *errorRows[T]) advance(y int) {
	if m.above, m.here = m.here, m.above; y != m.next {
		clear(m.above)
		clear(m.here)
	}
	m.next = y + 1
}

// fromAbove advances to a row, and returns the error that both rows above diffuse to each pixel, in sixteenths.
func (k kernel) fromAbove(m *errorRows[int32], r row) []int32 {
	m.advance(r.y)
	left, right := k.behind, k.belowAhead
	if _, step := r.direction(); step < 0 {
		left, right = right, left
	}
	diffused := m.here[1:][:len(r.out)]
	a, b := m.above[0], m.above[1]
	for x, c := range m.above[2:][:len(diffused)] {
		diffused[x], a, b = a*left+b*k.below+c*right+diffused[x]*k.twoBelow, b, c
	}
	return diffused
}

// Where inks mix as light does, shadows have very few light dots. Plain diffusion
// is slow to start those, which leaves bare patches, and then strings them into worms.
const (
	ownShift   = 2    // so only a quarter of a pixel's own share counts towards its choice,
	mostJitter = 1023 // and the choice is shaken, by up to a quarter of a whole
)

// A jitter is a series of random numbers, the same for every picture.
type jitter uint32

func jitterOf(y int) jitter {
	seed := uint32(y+1) * 0x9e3779b1
	return jitter((seed ^ seed>>15) * 0x85ebca6b)
}

func (j *jitter) next() uint32 {
	*j = *j*1664525 + 1013904223
	return uint32(*j)
}

// bayerRanks is the order in which the pixels of a tile get ink.
var bayerRanks = func() (ranks [8][8]int) {
	for y := range ranks {
		for x := range ranks[y] {
			for bit := range 3 {
				ranks[y][x] = ranks[y][x]<<2 | (x^y)>>bit&1<<1 | y>>bit&1
			}
		}
	}
	return ranks
}()

// bayerLevel is the share of an ink beyond which a pixel gets it.
func bayerLevel(x, y int) int { return (2*bayerRanks[y&7][x&7] + 1) * mixing.Whole >> 7 }
