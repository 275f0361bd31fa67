// Package lettering draws text and the test card.
package lettering

import (
	"image"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/codec/internal/typeset"
)

// MaxText is the most text that a panel holds, in bytes of UTF-8.
const MaxText = 64 << 10

// The limits of a FontHeight other than FontAuto.
const (
	MinFont frames.FontHeight = typeset.MinHeight
	MaxFont frames.FontHeight = typeset.MaxHeight
)

var alignments = map[frames.Align]typeset.Align{
	frames.AlignAuto:   typeset.Auto,
	frames.AlignLeft:   typeset.Left,
	frames.AlignCenter: typeset.Center,
	frames.AlignRight:  typeset.Right,
}

// Render draws text word-wrapped, in l.Font or at the largest size that fits.
// Of a text that is too long the last lines show, as on a console. It may be
// called from several goroutines.
func Render(text string, g frames.Geometry, l frames.Layout) (*frames.Frame, Missing) {
	style := typeset.Style{
		Height: int(l.Font), Margin: max(2, min(g.Width, g.Height)/60), Align: alignments[l.Align], Face: l.Face,
		Palette: l.Palette(g), Looks: l.Looks, Transparent: l.Transparent,
	}
	// Colours are chosen for the paper that they end up on, so that is inverted first.
	if l.Invert {
		style.Paper, l.Invert = inks.Black, false
	}
	newCanvas := frames.NewCanvas
	if l.Transparent {
		newCanvas = frames.NewClearCanvas
	}
	canvas := newCanvas(g, l.Rotate)
	if style.Paper != inks.White && !l.Transparent {
		fill(canvas, canvas.Rect, style.Paper)
	}
	missing := typeset.Draw(canvas, canvas.Rect, text, style)
	return frames.Pack(canvas, g, l), missing
}

// FindFace returns the name of an installed font's family, as the font spells
// it. Case and spaces do not matter. The error for any other name offers the nearest.
func FindFace(name string) (family string, err error) { return typeset.SpellFace(name) }

func fill(canvas *image.Paletted, r image.Rectangle, ink inks.Ink) {
	r = r.Intersect(canvas.Rect)
	for y := r.Min.Y; y < r.Max.Y; y++ {
		row := canvas.Pix[canvas.PixOffset(r.Min.X, y):][:r.Dx()]
		for x := range row {
			row[x] = uint8(ink)
		}
	}
}
