package frames

import (
	"image"
	"strings"

	"epdfs/codec/inks"
)

var (
	// quadrants is indexed by four pixels: top left, top right, bottom left and
	// bottom right, from the low bit up.
	quadrants = []rune(" ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█")
	// shades is indexed by level.
	shades = []rune("█▓▓▓▓▓▒▒▒▒░░░░░ ")
)

// Blocks draws the frame in block characters, two pixels wide and four tall,
// which keeps its shape in a terminal. Black is solid, and colours and greys are shaded.
func (f *Frame) Blocks(r Rotation) string {
	canvas := Unpack(f, r)
	var text strings.Builder
	for y := 0; y < canvas.Rect.Dy(); y += 4 {
		for x := 0; x < canvas.Rect.Dx(); x += 2 {
			text.WriteRune(block(canvas, x, y))
		}
		text.WriteByte('\n')
	}
	return text.String()
}

// block inks a quadrant if either of its two pixels is, so that thin lines show.
func block(canvas *image.Paletted, left, top int) rune {
	var inked uint8
	var black, shaded, levels int
	for i := range 8 {
		switch ink := inks.Ink(canvas.ColorIndexAt(left+i%2, top+i/2)); {
		case ink == inks.White, IsClear(uint8(ink)):
			continue
		case ink == inks.Black:
			black++
		default:
			shaded, levels = shaded+1, levels+int(ink.Level())
		}
		inked |= 1 << (i/4*2 + i%2)
	}
	if shaded > black {
		return shades[levels/shaded]
	}
	return quadrants[inked]
}
