package glyph

import (
	"image"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/image/vector"
)

// Edges says what becomes of the pixels that an outline covers in part.
type Edges uint8

// The kinds of edge.
const (
	Sharp    Edges = iota // inked if about half is covered
	Unbroken              // and if a hairline would otherwise have a gap
	Smooth                // grey
)

// A Fitting says how an outline becomes pixels. Its scales are in pixels a font unit.
type Fitting struct {
	Across, Down float64
	Weight       float64       // the scale of strokes
	Stem         fixed.Int26_6 // the font's usual stroke, or 0
	Unhinted     bool          // a picture, whose strokes are not moved onto the grid
	Edges        Edges
}

// Fill draws an outline, measured from its origin on the baseline.
func (f Fitting) Fill(segments sfnt.Segments) Mask {
	across, down := gridFit{scale: f.Across}, gridFit{scale: f.Down}
	if n := (strokeWidths{f.Weight, f.Stem}); !f.Unhinted {
		across, down = fitAxis(segments, horizontal, f.Across, n), fitAxis(segments, vertical, f.Down, n)
	}
	cover := rasterize(segments, across, down)
	at := func(x, y int) uint8 { return cover.AlphaAt(x, y).A }
	if f.Edges == Smooth {
		return shade(cover.Rect, at)
	}
	return trace(cover.Rect, func(x, y int) bool {
		here := at(x, y)
		if here >= InkThreshold || here == 0 || f.Edges == Sharp {
			return here >= InkThreshold
		}
		left, right, above, below := at(x-1, y), at(x+1, y), at(x, y-1), at(x, y+1)
		return isRidge(left, here, right) && !isTip(above, below) || isRidge(above, here, below) && !isTip(left, right)
	})
}

// isRidge reports whether the middle of three pixels has the most of a faint line.
func isRidge(before, here, after uint8) bool {
	const faintest = 0x50
	return here > before && here >= after && int(here)+int(max(before, after)) >= faintest
}

// isTip reports whether a pixel between two others only rounds off a stroke.
func isTip(before, after uint8) bool {
	return max(before, after) >= InkThreshold && min(before, after) == 0
}

func rasterize(segments sfnt.Segments, across, down gridFit) *image.Alpha {
	if len(segments) == 0 {
		return &image.Alpha{}
	}
	box := segments.Bounds()
	pixel := func(p fixed.Point26_6) image.Point { return image.Pt(int(across.at(p.X)), int(down.at(p.Y))) }
	bounds := image.Rectangle{pixel(box.Min), pixel(box.Max)}.Inset(-1)
	pen := vector.NewRasterizer(bounds.Dx(), bounds.Dy())
	for _, s := range segments {
		var x, y [3]float32
		for i, p := range s.Args[:pointsOf[s.Op]] {
			x[i], y[i] = float32(across.at(p.X)-float64(bounds.Min.X)), float32(down.at(p.Y)-float64(bounds.Min.Y))
		}
		switch s.Op {
		case sfnt.SegmentOpMoveTo:
			pen.MoveTo(x[0], y[0])
		case sfnt.SegmentOpLineTo:
			pen.LineTo(x[0], y[0])
		case sfnt.SegmentOpQuadTo:
			pen.QuadTo(x[0], y[0], x[1], y[1])
		case sfnt.SegmentOpCubeTo:
			pen.CubeTo(x[0], y[0], x[1], y[1], x[2], y[2])
		}
	}
	cover := image.NewAlpha(bounds)
	pen.Draw(cover, bounds, image.Opaque, image.Point{})
	return cover
}
