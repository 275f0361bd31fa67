// Package frames holds a picture as an ink for each pixel of the glass, and
// encodes it as planes, packed codes, PNG and block characters.
package frames

import (
	"bytes"
	"slices"
	"sync"

	"epdfs/codec/inks"
)

// A Frame is an ink for each pixel, in the glass's native orientation. It never
// changes once it is made, so goroutines share frames, and frames share rows.
type Frame struct {
	geometry    Geometry
	rows        [][]uint8 // of inks.Ink, as bytes because those compare fastest
	transparent bool      // a pixel may be Clear

	encodeOnce sync.Once
	planes     [][]byte
	patched    bool // the planes are as they were written, unseen bits and all
}

// Solid returns a frame of one ink.
func Solid(g Geometry, ink inks.Ink) *Frame {
	return &Frame{geometry: g, rows: slices.Repeat([][]uint8{bytes.Repeat([]uint8{uint8(ink)}, g.Width)}, g.Height)}
}

// Geometry returns the frame's size and palette.
func (f *Frame) Geometry() Geometry { return f.geometry }

// Transparent reports whether the frame may have Clear pixels.
func (f *Frame) Transparent() bool { return f.transparent }

// At returns the ink at a native position, or Clear.
func (f *Frame) At(x, y int) inks.Ink { return inks.Ink(f.rows[y][x]) }

// Row returns the inks of a row, a byte each, which the caller must not change.
func (f *Frame) Row(y int) []uint8 { return f.rows[y] }

// HasGrey reports whether any pixel is grey.
func (f *Frame) HasGrey() bool {
	p := f.geometry.Palette
	for _, grey := range (p &^ p.Colours()).Inks()[2:] {
		if slices.ContainsFunc(f.rows, func(row []uint8) bool { return bytes.IndexByte(row, uint8(grey)) >= 0 }) {
			return true
		}
	}
	return false
}

// Differences counts the pixels in which two frames of one geometry differ.
func (f *Frame) Differences(other *Frame) (count int) {
	if f == other {
		return 0
	}
	for y, row := range f.rows {
		otherRow := other.rows[y][:len(row)]
		if bytes.Equal(row, otherRow) {
			continue
		}
		for x, ink := range row {
			count += (int(ink^otherRow[x]) + 0xff) >> 8 // no branch for a photograph to mispredict
		}
	}
	return count
}
