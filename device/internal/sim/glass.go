package sim

import (
	"image"
	"image/color"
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

func (p plane) pixel(x, y int) bool { return *p.at(cell{x / 8, y})&(0x80>>(x%8)) != 0 }

// A stroke is what a refresh does to one cell. Pixels that are not driven keep
// their ink; among the others red wins over white, and the rest turn black.
type stroke struct{ driven, white, red byte }

// A scan gives the stroke for each cell of the glass. Its rows are the
// controller's gates, and its columns count from the left edge.
type scan func(cell) stroke

// The inks, as indices of the palette.
const (
	whiteInk = iota
	blackInk
	redInk
)

// glass is the ink that can be seen.
type glass struct {
	module     Module
	white, red plane // red is empty on black-and-white glass
}

// newGlass returns glass with diagonal stripes, because a driver cannot know
// what the last one left there.
func newGlass(m Module) glass {
	g := glass{module: m, white: newPlane(m.Width, m.Height)}
	if m.Red {
		g.red = newPlane(m.Width, m.Height)
	}
	stripes := [...]byte{0xf0, 0x78, 0x3c, 0x1e, 0x0f, 0x87, 0xc3, 0xe1}
	g.paint(func(c cell) stroke { return stroke{driven: 0xff, white: stripes[c.row%len(stripes)]} })
	return g
}

func (g *glass) paint(strokeAt scan) {
	for row := range g.white.rows {
		gate := g.module.gate(row)
		for column := range g.white.stride {
			s := strokeAt(cell{column, gate})
			white := g.white.at(cell{column, row})
			*white = *white&^s.driven | s.white&^s.red&s.driven
			if g.module.Red {
				red := g.red.at(cell{column, row})
				*red = *red&^s.driven | s.red&s.driven
			}
		}
	}
}

func (g *glass) image() *image.Paletted {
	palette := color.Palette{whiteInk: color.White, blackInk: color.Black}
	if g.module.Red {
		palette = append(palette, color.RGBA{R: 0xff, A: 0xff})
	}
	img := image.NewPaletted(image.Rect(0, 0, g.module.Width, g.module.Height), palette)
	for y := range g.module.Height {
		for x := range g.module.Width {
			img.Pix[y*img.Stride+x] = g.ink(x, y)
		}
	}
	return img
}

func (g *glass) ink(x, y int) uint8 {
	switch {
	case g.module.Red && g.red.pixel(x, y):
		return redInk
	case g.white.pixel(x, y):
		return whiteInk
	}
	return blackInk
}
