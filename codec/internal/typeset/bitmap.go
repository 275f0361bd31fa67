package typeset

import (
	"embed"
	"fmt"
	"image"

	"golang.org/x/image/font/plan9font"
	"golang.org/x/image/math/fixed"
)

// The cell of the bitmap font.
const (
	bitmapWidth  = 7
	bitmapHeight = 13
	bitmapAscent = 11
)

//go:embed fixed/7x13.*
var bitmapPages embed.FS

// renderBitmap draws r from the bitmap font in the middle of a cell, enlarged by
// as many whole pixels as fit. Its page is unpacked anew each time, which is
// cheaper than keeping it, as glyphs are cached.
func renderBitmap(r rune, cell image.Point) (glyph, bool) {
	first := r &^ 0xff
	data, err := bitmapPages.ReadFile(fmt.Sprintf("fixed/7x13.%04X", first))
	if err != nil {
		return nil, false
	}
	bounds, mask, origin, advance, ok := must(plan9font.ParseSubfont(data, first)).Glyph(fixed.P(0, bitmapAscent), r)
	if !ok || advance == 0 {
		return nil, false
	}
	scale := max(1, min(cell.X/(bitmapWidth-1), cell.Y/bitmapHeight))
	corner := cell.Sub(image.Pt(bitmapWidth, bitmapHeight).Mul(scale)).Div(2).Add(bounds.Min.Mul(scale))
	return trace(image.Rectangle{corner, corner.Add(bounds.Size().Mul(scale))}, func(x, y int) bool {
		return mask.(*image.Alpha).AlphaAt(origin.X+(x-corner.X)/scale, origin.Y+(y-corner.Y)/scale).A != 0
	}), true
}

// must is for reading the fonts that are compiled in, which cannot fail.
func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}
