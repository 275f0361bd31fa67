package glyph

import (
	"cmp"
	"math"
	"slices"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// Without greys, a stem of one and a half pixels comes out as one or as two,
// depending on where it falls, and text looks blotchy. x/image does no hinting,
// so this file moves the edges of strokes onto the pixel grid.

// Lengths in font units, of which there are 2048 to the em.
const (
	shortestEdge = 40  // anything shorter is a detail, not the side of a stroke
	sameEdge     = 40  // edges this close are one, such as a flat and a round top
	widestStroke = 340 // ink that is wider is an area
)

// An axis splits a point into its position along the axis and across it. The
// second is signed so that it falls along edges where ink begins.
type axis func(fixed.Point26_6) (along, across fixed.Int26_6)

func horizontal(p fixed.Point26_6) (along, across fixed.Int26_6) { return p.X, p.Y }
func vertical(p fixed.Point26_6) (along, across fixed.Int26_6)   { return p.Y, -p.X }

// An edge is a place on an axis where the outline runs square to it.
type edge struct {
	at     fixed.Int26_6
	length fixed.Int26_6 // negative where ink begins, positive where it ends
	pixel  float64       // where it is moved to
}

// A gridFit maps font units to pixels along one axis: edges go to their pixels,
// and what lies between them is stretched to suit.
type gridFit struct {
	scale float64
	edges []edge
}

func (w gridFit) at(units fixed.Int26_6) float64 {
	i, _ := slices.BinarySearchFunc(w.edges, units, func(e edge, u fixed.Int26_6) int { return cmp.Compare(e.at, u) })
	switch {
	case len(w.edges) == 0:
		return float64(units) * w.scale
	case i == 0, i == len(w.edges):
		nearest := w.edges[max(0, i-1)]
		return nearest.pixel + float64(units-nearest.at)*w.scale
	}
	a, b := w.edges[i-1], w.edges[i]
	return a.pixel + (b.pixel-a.pixel)*float64(units-a.at)/float64(b.at-a.at)
}

// strokeWidths decides the widths of strokes, alike for all the glyphs of one size.
type strokeWidths struct {
	scale float64
	stem  fixed.Int26_6 // the font's usual stroke
}

// width is a whole number of pixels, at least one, and that of a stem if it is near.
func (n strokeWidths) width(stroke fixed.Int26_6) float64 {
	if difference := abs(stroke - n.stem); difference < n.stem/5 && float64(difference)*n.scale < 0.5 {
		stroke = n.stem
	}
	return max(1, math.Round(float64(stroke)*n.scale))
}

// fitAxis scales an outline along one axis, with its strokes on whole pixels.
func fitAxis(segments sfnt.Segments, a axis, scale float64, n strokeWidths) gridFit {
	edges := findEdges(segments, a)
	for i := range edges {
		edges[i].pixel = math.Round(float64(edges[i].at) * scale)
	}
	for i := 0; i+1 < len(edges); i++ {
		begin, end := &edges[i], &edges[i+1]
		if begin.length > 0 || end.length < 0 || end.at-begin.at > widestStroke {
			continue
		}
		width := n.width(end.at - begin.at)
		// The outermost edges stay put, so that letters share their top and bottom.
		switch {
		case i == 0 && end.at != 0:
		case i+2 == len(edges), end.at == 0:
			begin.pixel = end.pixel - width
		default:
			begin.pixel = math.Round((float64(begin.at+end.at)*scale - width) / 2)
		}
		end.pixel = begin.pixel + width
	}
	for i := 1; i < len(edges); i++ {
		edges[i].pixel = max(edges[i].pixel, edges[i-1].pixel)
	}
	return gridFit{scale, edges}
}

var pointsOf = [...]int{sfnt.SegmentOpMoveTo: 1, sfnt.SegmentOpLineTo: 1, sfnt.SegmentOpQuadTo: 2, sfnt.SegmentOpCubeTo: 3}

// Stem measures the stroke of a capital I, or returns 0 if it has none.
func Stem(capitalI sfnt.Segments) fixed.Int26_6 {
	sides := findEdges(capitalI, horizontal) // the outer ones are serifs
	if len(sides) < 2 {
		return 0
	}
	return sides[len(sides)/2].at - sides[len(sides)/2-1].at
}

// findEdges lists the straight sides and the extremes of curves, in order.
func findEdges(segments sfnt.Segments, a axis) []edge {
	var (
		edges []edge
		from  fixed.Point26_6
		area  int64
	)
	for _, s := range segments {
		for _, to := range s.Args[:pointsOf[s.Op]] {
			if s.Op != sfnt.SegmentOpMoveTo {
				area += int64(from.X)*int64(to.Y) - int64(to.X)*int64(from.Y)
			}
			at, across := a(to)
			fromAt, fromAcross := a(from)
			if length := across - fromAcross; s.Op != sfnt.SegmentOpMoveTo && at == fromAt && abs(length) >= shortestEdge {
				edges = append(edges, edge{at: at, length: length})
			}
			from = to
		}
	}
	if area < 0 { // PostScript outlines run the other way round
		for i := range edges {
			edges[i].length = -edges[i].length
		}
	}
	slices.SortStableFunc(edges, func(a, b edge) int { return cmp.Compare(a.at, b.at) })
	return mergeEdges(edges)
}

// mergeEdges keeps the longest of edges that nearly coincide.
func mergeEdges(edges []edge) []edge {
	var merged []edge
	for _, e := range edges {
		last := len(merged) - 1
		switch {
		case last < 0 || e.at-merged[last].at > sameEdge:
			merged = append(merged, e)
		case abs(e.length) > abs(merged[last].length):
			merged[last] = e
		}
	}
	return merged
}

func abs(n fixed.Int26_6) fixed.Int26_6 { return max(n, -n) }
