// Package glyph makes the pixels of single characters: from outlines, from
// bitmap fonts, or drawn to the size of their cell.
package glyph

import "image"

// A Mask is the ink of one character.
type Mask []Run

// A Run is the pixels of row Y from Left up to, but not including, Right.
type Run struct {
	Y, Left, Right int16
	Cover          uint8 // how much of each is inked
}

// The covers at which a pixel is wholly inked, and at which it is where there are no greys.
const (
	Solid        = 0xff
	InkThreshold = 0x70
)

// shade collects the pixels within bounds that have any cover.
func shade(bounds image.Rectangle, coverAt func(x, y int) uint8) Mask {
	var m Mask
	for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
		var previous uint8
		for x := bounds.Min.X; x < bounds.Max.X; x++ {
			cover := coverAt(x, y)
			switch cover {
			case 0:
			case previous:
				m[len(m)-1].Right++
			default:
				m = append(m, Run{int16(y), int16(x), int16(x + 1), cover})
			}
			previous = cover
		}
	}
	return m
}

// trace collects the pixels within bounds that are inked.
func trace(bounds image.Rectangle, inked func(x, y int) bool) Mask {
	return shade(bounds, func(x, y int) uint8 {
		if inked(x, y) {
			return Solid
		}
		return 0
	})
}

// moved shifts m, in place.
func (m Mask) moved(right, down int) Mask {
	for i := range m {
		m[i].Y += int16(down)
		m[i].Left += int16(right)
		m[i].Right += int16(right)
	}
	return m
}

// Box draws the sign for a character that no font has, from the top left of its cell.
func Box(cell image.Point) Mask {
	gap := max(1, cell.X/8)
	outer := image.Rect(gap, cell.Y/5, cell.X-gap, cell.Y*5/6)
	inner := outer.Inset(max(1, cell.Y/18))
	return trace(outer, func(x, y int) bool { return !image.Pt(x, y).In(inner) })
}

// Keycap draws the rim of a key, with rounded corners, from the top left of its cell.
func Keycap(cell image.Point) Mask {
	gap, stroke := cell.X/16, max(1, cell.Y/18)
	rim := image.Rect(gap, cell.Y/16, cell.X-max(1, gap), cell.Y-max(cell.Y/16, min(1, cell.Y/12)))
	radius := max(1, rim.Dy()/5)
	core := rim.Inset(radius)
	return trace(rim, func(x, y int) bool {
		across, down := max(0, core.Min.X-x, x+1-core.Max.X), max(0, core.Min.Y-y, y+1-core.Max.Y)
		within := func(r int) bool { return across*across+down*down < max(1, r*(r+1)) }
		return within(radius) && !within(radius-stroke)
	})
}
