package mixing

import (
	"image/color"
	"math"

	"epdfs/codec/internal/hues"
)

// A vector is a colour as linear red, green and blue, or as something derived from those.
type vector [3]float64

func (v vector) plus(w vector) vector   { return vector{v[0] + w[0], v[1] + w[1], v[2] + w[2]} }
func (v vector) minus(w vector) vector  { return vector{v[0] - w[0], v[1] - w[1], v[2] - w[2]} }
func (v vector) times(k float64) vector { return v.each(vector{k, k, k}) }
func (v vector) each(w vector) vector {
	return vector{product(v[0], w[0]), product(v[1], w[1]), product(v[2], w[2])}
}
func (v vector) dot(w vector) float64 {
	return product(v[0], w[0]) + product(v[1], w[1]) + product(v[2], w[2])
}

// product is rounded before it is added to anything, so that all processors give the same dots.
func product(a, b float64) float64 { return float64(a * b) }

type matrix [3]vector

func (m *matrix) of(v vector) vector { return vector{m[0].dot(v), m[1].dot(v), m[2].dot(v)} }

// Oklab is these two matrices with a cube root between them.
var (
	toCones = matrix{{0.4122215, 0.5363325, 0.0514460}, {0.2119035, 0.6806995, 0.1073970}, {0.0883025, 0.2817188, 0.6299787}}
	toOklab = matrix{{0.2104543, 0.7936178, -0.0040721}, {1.9779985, -2.4285922, 0.4505937}, {0.0259040, 0.7827718, -0.8086758}}
)

func cubeRoots(v vector) vector { return vector{cubeRoot(v[0]), cubeRoot(v[1]), cubeRoot(v[2])} }

// cubeRoot is Newton's method, as math.Cbrt differs between processors.
func cubeRoot(x float64) float64 {
	if x < 1e-12 {
		return 0
	}
	const bias = 682 << 52 // two thirds of the exponent's
	root := math.Float64frombits(math.Float64bits(x)/3 + bias)
	for range 4 {
		root = (root + root + x/(root*root)) / 3
	}
	return root
}

func lightOf(c color.RGBA) vector {
	return vector{hues.Linear(c.R), hues.Linear(c.G), hues.Linear(c.B)}
}
