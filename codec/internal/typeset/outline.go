package typeset

import (
	"image"
	"math"
	"sync"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gomedium"
	"golang.org/x/image/font/gofont/gomono"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/image/vector"
)

// A family is a design of letters, parsed when it is first needed.
type family struct{ outlines func() *outlines }

// Prose is of medium weight, to carry across a room. Go Mono Bold would clog
// at the sizes of a console.
var (
	prose   = &family{sync.OnceValue(func() *outlines { return parseOutlines(gomedium.TTF) })}
	console = &family{sync.OnceValue(func() *outlines { return parseOutlines(gomono.TTF) })}
)

// outlines is a scalable font. Its lengths are in the font's own units.
type outlines struct {
	font    *sfnt.Font
	em      fixed.Int26_6 // the size at which sfnt answers in font units
	metrics font.Metrics
	stem    fixed.Int26_6
	// widths is indexed by rune, and is 0 where the font has no glyph. It keeps
	// sfnt out of the search for a size.
	widths [0x2700]uint16
}

func parseOutlines(ttf []byte) *outlines {
	var buf sfnt.Buffer
	o := &outlines{font: must(sfnt.Parse(ttf))}
	o.em = fixed.Int26_6(o.font.UnitsPerEm())
	o.metrics = must(o.font.Metrics(&buf, o.em, font.HintingNone))
	for r := range o.widths {
		if index := must(o.font.GlyphIndex(&buf, rune(r))); index != 0 {
			o.widths[r] = uint16(must(o.font.GlyphAdvance(&buf, index, o.em, font.HintingNone)))
		}
	}
	sides := findEdges(o.segments('I'), horizontal) // the outer ones are serifs
	o.stem = sides[len(sides)/2].at - sides[len(sides)/2-1].at
	return o
}

func (o *outlines) segments(r rune) sfnt.Segments {
	var buf sfnt.Buffer
	return must(o.font.LoadGlyph(&buf, must(o.font.GlyphIndex(&buf, r)), o.em, nil))
}

func (o *outlines) has(r rune) bool { return int(r) < len(o.widths) && o.widths[r] != 0 }

// advance gives a character that the font lacks the width of a capital, or of
// any other in a fixed pitch.
func (o *outlines) advance(r rune, height int) int {
	if !o.has(r) {
		r = 'H'
	}
	line := int(o.metrics.Height)
	return (int(o.widths[r])*height + line/2) / line
}

func (o *outlines) render(r rune, height int) (glyph, bool) {
	if !o.has(r) {
		return nil, false
	}
	segments := o.segments(r)
	scale := float64(height) / float64(o.metrics.Height)
	xHeight := math.Abs(float64(o.metrics.XHeight))
	// The glyph stretches a little, to fill its whole pixels of advance and to
	// give small letters a whole number of rows, sooner one more than one fewer.
	across := fitAxis(segments, horizontal, float64(o.advance(r, height))/float64(o.widths[r]), nib{scale, o.stem})
	down := fitAxis(segments, vertical, math.Round(xHeight*scale+0.2)/xHeight, nib{scale, o.stem})

	baseline := int(math.Round(float64(o.metrics.Ascent) * scale))
	return fill(segments, across, down).lowered(baseline), true
}

// fill inks the pixels that an outline covers by about half or more.
func fill(segments sfnt.Segments, across, down warp) glyph {
	const enough = 0x70
	box := segments.Bounds()
	pixel := func(p fixed.Point26_6) image.Point { return image.Pt(int(across.at(p.X)), int(down.at(p.Y))) }
	bounds := image.Rectangle{pixel(box.Min), pixel(box.Max)}.Inset(-1)
	pen := vector.NewRasterizer(bounds.Dx(), bounds.Dy())
	place := func(p fixed.Point26_6) (x, y float32) {
		return float32(across.at(p.X) - float64(bounds.Min.X)), float32(down.at(p.Y) - float64(bounds.Min.Y))
	}
	for _, s := range segments {
		x, y := place(s.Args[0])
		switch s.Op {
		case sfnt.SegmentOpMoveTo:
			pen.MoveTo(x, y)
		case sfnt.SegmentOpLineTo:
			pen.LineTo(x, y)
		default: // TrueType's curves are all quadratic
			endX, endY := place(s.Args[1])
			pen.QuadTo(x, y, endX, endY)
		}
	}
	cover := image.NewAlpha(bounds)
	pen.Draw(cover, bounds, image.Opaque, image.Point{})
	return trace(bounds, func(x, y int) bool { return cover.Pix[cover.PixOffset(x, y)] >= enough })
}
