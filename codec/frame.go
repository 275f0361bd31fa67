// Package codec turns what people write into what controllers take, and back:
// pictures and text into planes, volts and degrees into register values. It
// does no I/O.
package codec

import (
	"bytes"
	"fmt"
	"image"
	"math/bits"
	"slices"
	"strings"
)

// An Ink is a colour that glass can show.
type Ink uint8

// The inks.
const (
	White Ink = iota
	Black
	Red
)

func (i Ink) String() string { return [...]string{"white", "black", "red"}[i] }

// A Palette is the set of inks in one kind of glass.
type Palette uint8

// The palettes.
const (
	BlackWhite Palette = iota
	BlackWhiteRed
)

// Inks lists the palette's inks.
func (p Palette) Inks() []Ink {
	return [...][]Ink{BlackWhite: {Black, White}, BlackWhiteRed: {Black, White, Red}}[p]
}

// String names the inks, with spaces between them.
func (p Palette) String() string { return strings.Trim(fmt.Sprintf("%v", p.Inks()), "[]") }

// Has reports whether the glass can show ink.
func (p Palette) Has(ink Ink) bool { return slices.Contains(p.Inks(), ink) }

// A Plane is one bit of every pixel.
type Plane uint8

// The planes.
const (
	PlaneBW  Plane = iota // 1 is white
	PlaneRed              // 1 is red, whatever PlaneBW says
)

// Planes lists the planes that hold a picture in this palette.
func (p Palette) Planes() []Plane {
	return [...][]Plane{BlackWhite: {PlaneBW}, BlackWhiteRed: {PlaneBW, PlaneRed}}[p]
}

// Geometry describes glass in its native orientation.
type Geometry struct {
	Width, Height int
	Palette       Palette
}

// Stride is the number of bytes in a row of a plane.
func (g Geometry) Stride() int { return (g.Width + 7) / 8 }

// padding is the bits of a row's last byte that lie beyond the glass.
func (g Geometry) padding() byte { return byte(1)<<(g.Stride()*8-g.Width) - 1 }

// PlaneSize is the number of bytes in a plane.
func (g Geometry) PlaneSize() int { return g.Stride() * g.Height }

// Canvas is the size of the pictures that r turns onto the glass.
func (g Geometry) Canvas(r Rotation) image.Point {
	if r == Rotate90 || r == Rotate270 {
		return image.Pt(g.Height, g.Width)
	}
	return image.Pt(g.Width, g.Height)
}

// Landscape is the rotation that makes the canvas at least as wide as tall.
func (g Geometry) Landscape() Rotation {
	if g.Height > g.Width {
		return Rotate90
	}
	return Rotate0
}

// A Frame is a picture as a controller holds it: native orientation, top row
// first, leftmost pixel in the top bit. It never changes once it is made, so
// goroutines share frames freely.
type Frame struct {
	geometry Geometry
	planes   [][]byte
}

// Solid returns a frame of one ink.
func Solid(g Geometry, ink Ink) *Frame {
	fill := [...][2]byte{White: {0xff, 0}, Black: {0, 0}, Red: {0xff, 0xff}}[ink]
	f := &Frame{geometry: g}
	for _, plane := range g.Palette.Planes() {
		f.planes = append(f.planes, bytes.Repeat(fill[plane:plane+1], g.PlaneSize()))
	}
	return f
}

// Geometry returns the frame's size and palette.
func (f *Frame) Geometry() Geometry { return f.geometry }

// Plane returns the bytes of one plane, which the caller must not change.
func (f *Frame) Plane(p Plane) []byte { return f.planes[p] }

// Patched returns the frame with data written at offset into one plane. Data
// beyond the plane's end is dropped.
func (f *Frame) Patched(p Plane, offset int, data []byte) *Frame {
	planes := slices.Clone(f.planes)
	planes[p] = slices.Clone(planes[p])
	copy(planes[p][offset:], data)
	return &Frame{f.geometry, planes}
}

// At returns the ink at a native position.
func (f *Frame) At(x, y int) Ink {
	i, bit := y*f.geometry.Stride()+x/8, byte(0x80)>>(x%8)
	switch {
	case f.geometry.Palette == BlackWhiteRed && f.planes[PlaneRed][i]&bit != 0:
		return Red
	case f.planes[PlaneBW][i]&bit != 0:
		return White
	}
	return Black
}

// Visible returns the frame with every bit that cannot be seen made white: the
// padding at the end of a row, and black that lies under red.
func (f *Frame) Visible() *Frame {
	g, stride := f.geometry, f.geometry.Stride()
	padding := g.padding()
	bw := slices.Clone(f.planes[PlaneBW])
	for end := stride - 1; end < len(bw); end += stride {
		bw[end] |= padding
	}
	if g.Palette == BlackWhite {
		return &Frame{g, [][]byte{bw}}
	}
	red := slices.Clone(f.planes[PlaneRed])
	for end := stride - 1; end < len(red); end += stride {
		red[end] &^= padding
	}
	for i := range bw {
		bw[i] |= red[i]
	}
	return &Frame{g, [][]byte{bw, red}}
}

// Differences counts the pixels in which two frames of one geometry differ.
func (f *Frame) Differences(other *Frame) int {
	g, stride, count := f.geometry, f.geometry.Stride(), 0
	for i, bw := range f.planes[PlaneBW] {
		changed := bw ^ other.planes[PlaneBW][i]
		if g.Palette == BlackWhiteRed {
			red, otherRed := f.planes[PlaneRed][i], other.planes[PlaneRed][i]
			changed = changed&^(red|otherRed) | (red ^ otherRed)
		}
		if changed != 0 && i%stride == stride-1 {
			changed &^= g.padding()
		}
		count += bits.OnesCount8(changed)
	}
	return count
}
