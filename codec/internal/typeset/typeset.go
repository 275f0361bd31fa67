// Package typeset lays out text of any script and draws it in a panel's inks.
// Its functions may be called from several goroutines, which share fonts and
// glyphs, and hold a lock only while they look one up.
package typeset

import (
	"image"
	"slices"

	"epdfs/codec/inks"
	"epdfs/codec/internal/typeset/fonts"
	"epdfs/codec/internal/typeset/terminal"
)

// lowestCell is the height of the smallest letters.
const lowestCell = 6

// The limits of a line's height, in pixels.
const (
	MinHeight = 10
	MaxHeight = 512
)

// An Align places lines between the left and the right edge.
type Align int

// The alignments. Left is a console: fixed pitch, from the top down, with every
// space kept. Center and Right are prose: proportional, midway between top and
// bottom, with a run of blanks read as one space. Auto is Center, but for what
// a program has laid out, which keeps its columns and is centred as a whole.
const (
	Auto Align = iota
	Left
	Center
	Right
)

func (a Align) keepsColumns() bool { return a == Auto || a == Left }

// A Style says how to draw a text.
type Style struct {
	Height  int // of a line; 0 picks the largest at which the text fits
	Margin  int // which only a picture in blocks may use
	Align   Align
	Label   bool     // it is better shrunk like a table than broken or cut off
	Face    string   // an installed family; any other name is the built-in face
	Paper   inks.Ink // what the picture holds where the text goes
	Palette inks.Palette
	Looks   inks.Looks

	// Transparent says that the picture holds frames.Clear instead. Paper then only decides the inks.
	Transparent bool
}

var (
	library fonts.Library
	masks   cache
)

// SpellFace returns the name of an installed family as the font spells it.
func SpellFace(name string) (string, error) {
	installed := library.Session()
	defer installed.Close()
	return installed.Spell(name)
}

// Draw sets text inside box, in a picture whose pixels are inks. If it is too
// long, its last lines show, and the earlier ones cost next to nothing. It
// returns the characters that it showed as boxes, since no font has them.
func Draw(dst *image.Paletted, box image.Rectangle, text string, style Style) (missing []rune) {
	if box.Inset(style.Margin).Empty() {
		return nil
	}
	lines := read(text, box.Size(), style.Align)
	installed := library.Session()
	defer installed.Close()
	for _, b := range bands(lines, box, style) {
		if len(b.lines) > 0 {
			missing = append(missing, newPage(b.lines, b.box.Size(), b.style, installed).draw(dst, b.box)...)
		}
	}
	slices.Sort(missing)
	return slices.Compact(missing)
}

// read returns the lines that might show, and one more, which is enough to know
// that the text overflows.
func read(text string, room image.Point, align Align) []terminal.Line {
	most := room.Y/lowestCell + 1
	lines := terminal.Last(text, most)
	if !align.keepsColumns() {
		return lines
	}
	if len(lines) == most && len(lines[0]) > 0 && terminal.IsMosaic(lines[:1]) { // whose lines can be lower
		lines = terminal.Last(text, room.Y+1)
	}
	return terminal.WithPlainCodes(lines)
}

// A band is lines that are set in one size.
type band struct {
	lines []terminal.Line
	box   image.Rectangle
	style Style
}

// bands gives a QR code and its captions each their own, since a code can be
// far finer than letters. Any other text is one band.
func bands(lines []terminal.Line, box image.Rectangle, style Style) []band {
	const mostCaptions, usualCaption = 4, 15
	above, code, below := terminal.CutCode(lines)
	captions := len(above) + len(below)
	if len(code) == 0 || captions == 0 || captions > mostCaptions || style.Height != 0 {
		return []band{{lines, box, style}}
	}
	height := min(max(usualCaption, box.Dy()/10), box.Dy()/2/captions)
	top, bottom := box.Min.Y+len(above)*height, box.Max.Y-len(below)*height
	between := func(from, to int) image.Rectangle { return image.Rect(box.Min.X, from, box.Max.X, to) }
	caption := style
	caption.Label, caption.Margin = true, min(style.Margin, height/usualCaption)
	return []band{{above, between(box.Min.Y, top), caption}, {code, between(top, bottom), style}, {below, between(bottom, box.Max.Y), caption}}
}
