// Package stage holds what the next refresh will show: the panel's own picture,
// and the windows that lie over it.
package stage

import (
	"image"
	"sync"

	"epdfs/codec/fault"
	"epdfs/codec/frames"
	"epdfs/codec/inks"
)

// The limits of a panel's windows: their number, and the size of their pictures, compressed.
const (
	maxWindows     = 64
	maxWindowBytes = 32 << 20
)

// A Stage is safe for use by many goroutines. Pictures are decoded, and views
// drawn, outside mu, so that neither holds up a writer.
type Stage struct {
	glass      frames.Geometry
	background *Layer
	decoder    decoder

	mu      sync.Mutex // guards these, and the layers
	rotate  frames.Rotation
	windows []*Layer // from the bottom up
	view    *View    // nil after a change
	views   uint64

	composing sync.Mutex      // lets one view be drawn at a time, and guards drawn
	drawn     []*frames.Frame // of the last view: their sources find them as long as they are here
}

// New returns a white stage without windows.
func New(glass frames.Geometry, rotate frames.Rotation) *Stage {
	s := &Stage{glass: glass, rotate: rotate}
	s.background = &Layer{stage: s, content: &Content{source: frameSource(blank(glass)), geometry: glass}}
	return s
}

func blank(g frames.Geometry) *frames.Frame { return frames.Solid(g, inks.White) }

// Background is the panel's own picture.
func (s *Stage) Background() *Layer { return s.background }

// OpenWindow puts a window on top, as large as the canvas. It shows nothing until it is written.
func (s *Stage) OpenWindow() (*Layer, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.windows) >= maxWindows {
		return nil, fault.NoSpace.Errorf("the panel has %d windows already: remove one with rmdir", maxWindows)
	}
	w := &Layer{stage: s, area: wholeCanvas, content: s.emptyAt(wholeCanvas.on(s.glass.Canvas(s.rotate)))}
	s.windows = append(s.windows, w)
	return w, nil
}

// emptyAt returns the content of a window that shows nothing.
func (s *Stage) emptyAt(area image.Rectangle) *Content {
	size := frames.Native(area, s.glass, s.rotate, false).Size()
	return &Content{geometry: frames.Geometry{Width: size.X, Height: size.Y, Palette: s.glass.Palette}, place: place{area, s.rotate}}
}

// checkRoom fails if the windows would be over their limit with next in one of them.
func (s *Stage) checkRoom(in *Layer, next *Content) error {
	total := next.pictureSize()
	if total <= in.content.pictureSize() {
		return nil
	}
	for _, w := range s.windows {
		if w != in {
			total += w.content.pictureSize()
		}
	}
	if total > maxWindowBytes {
		return fault.NoSpace.Errorf("the pictures in the panel's windows would take over %d MiB, compressed: clear a window, or remove one with rmdir",
			maxWindowBytes>>20)
	}
	return nil
}

// Turn lays the windows on the canvas of another rotation. One that keeps its
// size keeps its picture, and one that no longer fits is clipped.
func (s *Stage) Turn(rotate frames.Rotation) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if rotate == s.rotate {
		return
	}
	s.rotate = rotate
	canvas := s.glass.Canvas(rotate)
	for _, w := range s.windows {
		w.area = w.area.clippedTo(canvas)
		old, turned := w.content, s.emptyAt(w.area.on(canvas))
		if old.source != nil && turned.place.area.Size() == old.place.area.Size() {
			turned.Written, turned.source, turned.mirrored = old.Written, old.source.turned(turned.geometry, rotate), old.mirrored
		}
		w.content = turned
	}
	s.view = nil
}
