// Package typeset lays out plain text and draws it in whole pixels of one ink.
// Small text is a bitmap font; larger text is a Go font fitted to the pixel
// grid. Its functions may be called from several goroutines.
package typeset

import "image"

// The limits of a line's height, in pixels.
const (
	MinHeight = 10
	MaxHeight = 512
)

// An Align places lines between the left and the right edge. Its value is the
// number of halves of the spare width that go before a line.
type Align int

// The alignments. Left is a console: fixed pitch, from the top down, with every
// space kept. The others are prose: proportional, midway between top and
// bottom, with a run of blanks read as one space.
const (
	Left Align = iota
	Center
	Right
)

// A Style says how to draw a text.
type Style struct {
	Height int // of a line; 0 picks the largest at which the text fits
	Align  Align
	Ink    uint8 // an index into the picture's palette
}

// Draw sets text inside box, wrapped at spaces. If it is too long, its last
// lines show, and the earlier ones cost nothing.
func Draw(dst *image.Paletted, box image.Rectangle, text string, style Style) {
	if box.Empty() {
		return
	}
	family, tidy := prose, squeeze
	if style.Align == Left {
		family, tidy = console, expandTabs
	}
	// One line more than can ever show is enough to know that the text overflows.
	paragraphs := lastLines(text, box.Dy()/MinHeight+1)
	for i, p := range paragraphs {
		paragraphs[i] = tidy(clean(p))
	}

	f := face{family, min(max(style.Height, MinHeight), MaxHeight)}
	if style.Height == 0 {
		f = largestFace(family, paragraphs, box.Size())
	}
	rows := lastRows(f, paragraphs, box.Dx(), max(1, box.Dy()/f.height))

	top := box.Min.Y
	if style.Align != Left {
		top += (box.Dy() - len(rows)*f.height) / 2
	}
	for i, row := range rows {
		pen := image.Pt(box.Min.X+(box.Dx()-row.width)*int(style.Align)/2, top+i*f.height)
		for _, r := range row.text {
			f.glyph(r).draw(dst, pen, style.Ink)
			pen.X += f.advance(r)
		}
	}
}
