package sim

import (
	"image"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
)

// A plane is one bit a pixel, with the leftmost pixel in the top bit of a byte.
type plane struct {
	bits         []byte
	stride, rows int
}

// A cell is the place of one byte in a plane: eight pixels side by side.
type cell struct{ column, row int }

func newPlane(width, height int) plane {
	stride := (width + 7) / 8
	return plane{bits: make([]byte, stride*height), stride: stride, rows: height}
}

func (p plane) holds(c cell) bool {
	return 0 <= c.column && c.column < p.stride && 0 <= c.row && c.row < p.rows
}

func (p plane) at(c cell) *byte { return &p.bits[c.row*p.stride+c.column] }

// A cellUpdate is what a refresh does to one cell. Pixels that are not driven keep
// their ink; among the others the third ink wins over white, and the rest turn
// black. Grey stops a pixel a step short of white or black.
type cellUpdate struct{ driven, white, accent, grey byte }

// A scan gives the cellUpdate for each cell of the glass. Its rows are the
// controller's gates, and its columns count from the left edge.
type scan func(cell) cellUpdate

// An imager shows a picture whose pixels are inks.
type imager interface{ image() *image.Paletted }

// glass is the ink that can be seen.
type glass struct {
	module      Module
	white, tint plane // tint has the third ink or the greys, and is empty on black-and-white glass
}

// newGlass returns glass with diagonal stripes, because a driver cannot know
// what the last one left there.
func newGlass(m Module) glass {
	g := glass{module: m, white: newPlane(m.Width, m.Height)}
	if m.Inks != inks.BlackWhite {
		g.tint = newPlane(m.Width, m.Height)
	}
	stripes := [...]byte{0xf0, 0x78, 0x3c, 0x1e, 0x0f, 0x87, 0xc3, 0xe1}
	g.paint(func(c cell) cellUpdate { return cellUpdate{driven: 0xff, white: stripes[c.row%len(stripes)]} })
	return g
}

func (g *glass) paint(strokeAt scan) {
	_, threeColour := g.module.Inks.Accent()
	for row := range g.white.rows {
		gate := g.module.gate(row)
		for column := range g.white.stride {
			s := strokeAt(cell{column, gate})
			white := g.white.at(cell{column, row})
			*white = *white&^s.driven | s.white&^s.accent&s.driven
			if g.tint.bits != nil {
				tint := g.tint.at(cell{column, row})
				*tint = *tint&^s.driven | (s.accent&ones(threeColour)|s.grey)&s.driven
			}
		}
	}
}

func (g *glass) image() *image.Paletted {
	m := g.module
	inkOf := [4]inks.Ink{inks.Black, inks.White, inks.Grey(5), inks.Grey(10)} // by twice the tint, plus white
	if accent, has := m.Inks.Accent(); has {
		inkOf[2], inkOf[3] = accent, accent
	}
	img := frames.NewCanvas(frames.Geometry{Width: m.Width, Height: m.Height, Palette: m.Inks}, frames.Rotate0)
	for y := range m.Height {
		row := img.Pix[y*img.Stride:][:m.Width]
		for column := range g.white.stride {
			pixels := row[8*column : min(8*column+8, m.Width)]
			white, tint := *g.white.at(cell{column, y}), byte(0)
			if g.tint.bits != nil {
				tint = *g.tint.at(cell{column, y})
			}
			for i := range pixels {
				pixels[i] = uint8(inkOf[tint>>(7-i)&1<<1|white>>(7-i)&1])
			}
		}
	}
	return img
}
