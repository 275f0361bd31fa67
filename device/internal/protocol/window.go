package protocol

import (
	"bytes"
	"image"
	"slices"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
)

// A Window is a rectangle of a plane, with X in bytes and Y in rows.
type Window struct{ image.Rectangle }

// windowCost is what it costs to address one more window, in bytes of data that
// could have been sent in the same time.
const windowCost = 96

// Whole is the window of a whole plane.
func Whole(g frames.Geometry) Window { return Window{image.Rect(0, 0, g.Stride(), g.Height)} }

func (w Window) cost() int { return windowCost + w.Dx()*w.Dy() }

// Of returns the window's part of a plane, row by row.
func (w Window) Of(frame *frames.Frame, plane inks.Plane) []byte {
	stride := frame.Geometry().Stride()
	data := make([]byte, 0, w.Dx()*w.Dy())
	for y := w.Min.Y; y < w.Max.Y; y++ {
		data = append(data, frame.Plane(plane)[y*stride:][w.Min.X:w.Max.X]...)
	}
	return data
}

// SecondPlane is the plane of the third ink, or else the only one again.
func SecondPlane(g frames.Geometry) inks.Plane { return slices.Max(g.Palette.Planes()) }

// Changes returns windows that cover every byte in which two frames differ,
// joined wherever that is cheaper to send. From a nil frame everything differs.
func Changes(from, to *frames.Frame) []Window {
	whole := Whole(to.Geometry())
	if from == nil {
		return []Window{whole}
	}
	var windows []Window
	for y := range whole.Dy() {
		for _, run := range changedRuns(from, to, y) {
			windows = absorb(windows, run)
		}
	}
	total := 0
	for _, w := range windows {
		total += w.cost()
	}
	if total > whole.cost() {
		return []Window{whole}
	}
	return windows
}

// changedRuns returns the stretches of one row in which any plane differs.
func changedRuns(from, to *frames.Frame, y int) []Window {
	var runs []Window
	g := to.Geometry()
	for _, plane := range g.Palette.Planes() {
		was, is := from.Plane(plane)[y*g.Stride():][:g.Stride()], to.Plane(plane)[y*g.Stride():][:g.Stride()]
		if bytes.Equal(was, is) {
			continue
		}
		for x := 0; x < len(is); x++ {
			start := x
			for x < len(is) && was[x] != is[x] {
				x++
			}
			if x > start {
				runs = append(runs, Window{image.Rect(start, y, x, y+1)})
			}
		}
	}
	return runs
}

// absorb adds a window to others, joining it with any for which that pays.
func absorb(windows []Window, w Window) []Window {
	for i, other := range slices.Backward(windows) {
		if joined := (Window{w.Union(other.Rectangle)}); joined.cost() <= w.cost()+other.cost() {
			return absorb(slices.Delete(windows, i, i+1), joined)
		}
	}
	return append(windows, w)
}
