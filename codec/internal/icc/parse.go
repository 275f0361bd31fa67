// Package icc converts colours to sRGB by an ICC profile of the matrix kind:
// a tone curve for each of red, green and blue, and then a matrix. That is the
// kind that cameras, phones and screens embed.
//
// The icc package of github.com/kovidgoyal/imaging v1.9.0 gives the same colours,
// but takes thirty times as long, and allocates gibibytes for a damaged tag table.
package icc

import (
	"encoding/binary"
	"math"
	"slices"
)

// MaxSize is more bytes than a matrix profile has, even with curves of 65536 points.
const MaxSize = 1 << 20

const (
	colourSpaceAt = 16 // followed by the connection space
	magicAt       = 36
	tagCountAt    = 128
	tagEntrySize  = 12
	tagHeaderSize = 8 // its type, and four reserved bytes
)

// Parse returns nil for a profile that is broken, of another kind, or as good as sRGB.
func Parse(data []byte) *Profile {
	if len(data) < tagCountAt+4 || string(data[colourSpaceAt:][:8]) != "RGB XYZ " || string(data[magicAt:][:4]) != "acsp" {
		return nil
	}
	var curves [3]curve
	var primaries [3][3]float64
	for i, channel := range []string{"r", "g", "b"} {
		kind, body := findTag(data, channel+"XYZ")
		xyz := fixedPoints(body, 3)
		if curves[i] = parseCurve(findTag(data, channel+"TRC")); curves[i] == nil || kind != "XYZ " || xyz == nil {
			return nil
		}
		primaries[i] = [3]float64(xyz)
	}
	return newProfile(curves, primaries)
}

// findTag returns the type and the body of a tag, or nothing.
func findTag(data []byte, name string) (kind string, body []byte) {
	be, table := binary.BigEndian, data[tagCountAt+4:]
	for count := be.Uint32(data[tagCountAt:]); count > 0 && len(table) >= tagEntrySize; count, table = count-1, table[tagEntrySize:] {
		start, size := int64(be.Uint32(table[4:])), int64(be.Uint32(table[8:]))
		if string(table[:4]) == name && size >= tagHeaderSize && start+size <= int64(len(data)) {
			return string(data[start:][:4]), data[start+tagHeaderSize : start+size]
		}
	}
	return "", nil
}

// fixedPoints reads so many s15Fixed16 numbers, or returns nil if there are fewer.
func fixedPoints(body []byte, count int) (numbers []float64) {
	if len(body) < 4*count {
		return nil
	}
	for number := range slices.Chunk(body[:4*count], 4) {
		numbers = append(numbers, float64(int32(binary.BigEndian.Uint32(number)))/(1<<16))
	}
	return numbers
}

// A curve takes a sample to linear light, both from 0 to 1.
type curve func(sample float64) float64

func parseCurve(kind string, body []byte) curve {
	switch {
	case len(body) < 4:
		return nil
	case kind == "curv":
		return sampledCurve(binary.BigEndian.Uint32(body), body[4:])
	case kind == "para":
		return parametricCurve(binary.BigEndian.Uint16(body), body[4:])
	}
	return nil
}

func sampledCurve(count uint32, points []byte) curve {
	point := func(i int) float64 { return float64(binary.BigEndian.Uint16(points[2*i:])) }
	switch {
	case 2*int64(count) > int64(len(points)):
		return nil
	case count == 0:
		return func(x float64) float64 { return x }
	case count == 1: // a gamma, in 256ths
		return func(x float64) float64 { return math.Pow(x, point(0)/256) }
	}
	return func(x float64) float64 {
		at := x * float64(count-1)
		i := min(int(at), int(count)-2)
		return (point(i) + (point(i+1)-point(i))*(at-float64(i))) / math.MaxUint16
	}
}

// parametricCurve treats each function type as the most general, type 4:
// (ax+b)^g + e from d up, and cx + f below it.
func parametricCurve(functionType uint16, body []byte) curve {
	counts := []int{1, 3, 4, 5, 7}
	if int(functionType) >= len(counts) || len(body) < 4*counts[functionType] {
		return nil
	}
	p := [7]float64{1: 1}
	copy(p[:], fixedPoints(body, counts[functionType]))
	g, a, b, c, d, e, f := p[0], p[1], p[2], p[3], p[4], p[5], p[6]
	if functionType == 2 { // its c is an offset
		e = c
	}
	return func(x float64) float64 {
		if x < d {
			return c*x + f
		}
		return math.Pow(max(a*x+b, 0), g) + e
	}
}
