package jpeg

import "math"

// A block that is reduced to side*side samples needs only as many coefficients.
// Averaging neighbouring samples turns each of the 64 cosines into a multiple of
// one of those few, or into nothing. So each coefficient is added to its slot as
// it is read, and the result is the true average, without the ringing around
// letters that dropping the high frequencies would cause.

// A block holds side*side coefficients, column by column, in fixed point.
type block [blockArea]int16

const (
	blockFraction  = 3 // bits
	weightFraction = 9 // more bits, which a weight has
)

// A fold says what one coefficient of the file adds to a block.
type fold struct {
	weight int32
	slot   uint32
}

// folds are in zigzag order.
type folds [blockArea]fold

func (b *block) add(f fold, value int32) {
	b[f.slot%blockArea] += int16(value * f.weight >> weightFraction)
}

func newFolds(q *quantTable, side int) *folds {
	var slots [blockSide]int
	var gains [blockSide]float64
	for frequency := range blockSide {
		slots[frequency], gains[frequency] = alias(frequency, side)
	}
	all, position := new(folds), 0
	for diagonal := range 2*blockSide - 1 {
		for i := max(0, diagonal-blockSide+1); i <= min(diagonal, blockSide-1); i++ {
			across, down := i, diagonal-i
			if diagonal%2 == 1 {
				across, down = down, across
			}
			weight := float64(q[position]) * gains[across] * gains[down] * (1 << (blockFraction + weightFraction))
			all[position] = fold{int32(math.Round(weight)), uint32(slots[across]*side + slots[down])}
			position++
		}
	}
	return all
}

// alias says which cosine over side samples, and how much of it, is left when
// one over 8 samples is averaged down to them.
func alias(frequency, side int) (slot int, gain float64) {
	gain = 1
	for samples := blockSide; samples > side; samples /= 2 {
		gain *= math.Cos(float64(frequency) * math.Pi / float64(2*samples))
		switch {
		case 2*frequency == samples:
			return 0, 0
		case 2*frequency > samples:
			frequency, gain = samples-frequency, -gain
		}
	}
	return frequency, gain
}
