package codec

import "epdfs/codec/internal/typeset"

// MaxText is the most text that a panel holds, in bytes of UTF-8.
const MaxText = 64 << 10

// The limits of a FontHeight other than FontAuto.
const (
	MinFont FontHeight = typeset.MinHeight
	MaxFont FontHeight = typeset.MaxHeight
)

var alignments = map[Align]typeset.Align{
	AlignLeft:   typeset.Left,
	AlignCenter: typeset.Center,
	AlignRight:  typeset.Right,
}

// RenderText draws text word-wrapped, in l.Font or at the largest size that
// fits. Of a text that is too long the last lines show, as on a console.
func RenderText(text string, g Geometry, l Layout) *Frame {
	canvas := newCanvas(g, l.Rotate)
	margin := max(2, min(g.Width, g.Height)/60)
	style := typeset.Style{Height: int(l.Font), Align: alignments[l.Align], Ink: uint8(Black)}
	typeset.Draw(canvas, canvas.Rect.Inset(margin), text, style)
	return pack(canvas, g, l)
}
