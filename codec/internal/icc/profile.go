package icc

import (
	"math"
	"sync"
)

const (
	fullLight      = 1<<13 - 1 // fine enough to tell the darkest samples of sRGB apart
	matrixFraction = 13        // bits
	maxCoefficient = 8         // which keeps a row's sum within 32 bits
)

// A Profile is ready to convert, in fixed point.
type Profile struct {
	linear [3][256]int32 // the light of each sample
	matrix [3][3]int32   // from that to linear sRGB
}

// fromXYZ takes the profile connection space, whose white is D50, to linear sRGB.
var fromXYZ = [3][3]float64{
	{3.1338561, -1.6168667, -0.4906146},
	{-0.9787684, 1.9161415, 0.0334540},
	{0.0719453, -0.2289914, 1.4052427},
}

// sRGBSamples has the sample for each amount of light.
var sRGBSamples = sync.OnceValue(func() *[fullLight + 1]uint8 {
	var samples [fullLight + 1]uint8
	for i := range samples {
		light := float64(i) / fullLight
		sample := 12.92 * light
		if light > 0.0031308 {
			sample = 1.055*math.Pow(light, 1/2.4) - 0.055
		}
		samples[i] = uint8(math.Round(0xff * sample))
	}
	return &samples
})

func newProfile(curves [3]curve, primaries [3][3]float64) *Profile {
	p := new(Profile)
	for i := range 3 {
		if !p.setCurve(i, curves[i]) || !p.setRow(i, primaries) {
			return nil
		}
	}
	if p.isSRGB() {
		return nil
	}
	return p
}

// setCurve refuses one that does not rise. It stretches the rest from no light
// to full, as black point compensation does, so that black and white stay pure.
func (p *Profile) setCurve(channel int, c curve) (ok bool) {
	black, white := max(c(0), 0), min(c(1), 1)
	if !(white-black > 0.5) {
		return false
	}
	for sample := range p.linear[channel] {
		light := (c(float64(sample)/0xff) - black) / (white - black)
		if math.IsNaN(light) {
			return false
		}
		p.linear[channel][sample] = int32(math.Round(fullLight * min(max(light, 0), 1)))
	}
	return true
}

// setRow scales a row of the matrix so that white stays white, and refuses one that is far from it.
func (p *Profile) setRow(channel int, primaries [3][3]float64) (ok bool) {
	var row [3]float64
	for i, xyz := range primaries {
		row[i] = fromXYZ[channel][0]*xyz[0] + fromXYZ[channel][1]*xyz[1] + fromXYZ[channel][2]*xyz[2]
	}
	white := row[0] + row[1] + row[2]
	for i, coefficient := range row {
		if white < 0.5 || white > 2 || math.Abs(coefficient/white) > maxCoefficient {
			return false
		}
		p.matrix[channel][i] = int32(math.Round(coefficient / white * (1 << matrixFraction)))
	}
	return true
}

// isSRGB allows for the rounding in the many profiles of that name.
func (p *Profile) isSRGB() bool {
	const slack = 1 << matrixFraction / 200
	samples := sRGBSamples()
	for channel, row := range p.matrix {
		row[channel] -= 1 << matrixFraction
		if max(row[0], row[1], row[2]) > slack || min(row[0], row[1], row[2]) < -slack {
			return false
		}
		for sample, light := range &p.linear[channel] {
			if miss := int(samples[light]) - sample; miss*miss > 1 {
				return false
			}
		}
	}
	return true
}

// Convert turns planes of one length into sRGB, and clips the colours beyond it.
func (p *Profile) Convert(reds, greens, blues []uint8) {
	samples, m := sRGBSamples(), &p.matrix
	encode := func(light int32) uint8 {
		return samples[min(max((light+1<<(matrixFraction-1))>>matrixFraction, 0), fullLight)]
	}
	greens, blues = greens[:len(reds)], blues[:len(reds)]
	for i := range reds {
		r, g, b := p.linear[0][reds[i]], p.linear[1][greens[i]], p.linear[2][blues[i]]
		reds[i] = encode(m[0][0]*r + m[0][1]*g + m[0][2]*b)
		greens[i] = encode(m[1][0]*r + m[1][1]*g + m[1][2]*b)
		blues[i] = encode(m[2][0]*r + m[2][1]*g + m[2][2]*b)
	}
}
