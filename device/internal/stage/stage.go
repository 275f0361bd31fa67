// Package stage holds what the next refresh will show: the panel's own picture,
// and the windows that lie over it.
package stage

import (
	"image"
	"sync"
	"time"

	"epdfs/codec/fault"
	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/codec/lettering"
)

// MaxWindows is how many a panel may have.
const MaxWindows = 64

// A Sheet is what one layer holds. It never changes.
type Sheet struct {
	Frame   *frames.Frame
	Text    string // empty for a picture
	Missing lettering.Missing
	Written time.Time // zero while it is blank

	place    place
	mirrored bool
	clear    bool // what lies beneath shows through
}

// A place is where a window lies. It is zero for the panel's own picture.
type place struct {
	area   image.Rectangle // on the canvas
	rotate frames.Rotation
}

// A Stage is safe for use by many goroutines. Nothing is drawn under its lock.
type Stage struct {
	glass   frames.Geometry
	ground  *Layer
	decoder decoder

	mu      sync.Mutex // guards the rest, and the layers
	rotate  frames.Rotation
	windows []*Layer      // from the bottom up
	whole   *frames.Frame // nil after a change
}

// New returns a white stage without windows.
func New(glass frames.Geometry, rotate frames.Rotation) *Stage {
	s := &Stage{glass: glass, rotate: rotate}
	s.ground = &Layer{stage: s, sheet: &Sheet{Frame: frames.Solid(glass, inks.White)}}
	return s
}

// Ground is the panel's own picture.
func (s *Stage) Ground() *Layer { return s.ground }

// A View is the stage at one moment.
type View struct {
	Whole      *frames.Frame
	Sheets     []*Sheet // those that show: the ground's, then the windows' from the bottom up
	unfinished bool     // a window may be about to get the rest of its text
}

// View returns the stage as it stands.
func (s *Stage) View() View {
	s.mu.Lock()
	defer s.mu.Unlock()
	v := View{Sheets: []*Sheet{s.ground.sheet}}
	var insets []frames.Inset
	for _, w := range s.windows {
		if sheet := w.sheet; !sheet.clear {
			v.unfinished = v.unfinished || w.writers > 0 && time.Since(sheet.Written) < linePause
			corner := frames.Native(sheet.place.area, s.glass, sheet.place.rotate, sheet.mirrored).Min
			v.Sheets, insets = append(v.Sheets, sheet), append(insets, frames.Inset{Frame: sheet.Frame, Corner: corner})
		}
	}
	if s.whole == nil {
		s.whole = frames.Overlaid(s.ground.sheet.Frame, insets)
	}
	v.Whole = s.whole
	return v
}

// A shell writes a text a line at a time. The next line is given linePause to
// come, and a refresh waits longestHold at most.
const linePause, longestHold = 100 * time.Millisecond, 500 * time.Millisecond

// FinishedView is View at a moment when no window is in the middle of a text.
func (s *Stage) FinishedView() View {
	for deadline := time.Now().Add(longestHold); ; time.Sleep(time.Millisecond) {
		if v := s.View(); !v.unfinished || time.Now().After(deadline) {
			return v
		}
	}
}

// Missing lists the characters in the texts that no font has, each once.
func (v View) Missing() (missing lettering.Missing) {
	seen := map[rune]bool{}
	for _, sheet := range v.Sheets {
		for _, r := range sheet.Missing {
			if !seen[r] {
				seen[r], missing = true, append(missing, r)
			}
		}
	}
	return missing
}

// Open puts a window on top, as large as the canvas. It shows nothing until it is written.
func (s *Stage) Open() (*Layer, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.windows) >= MaxWindows {
		return nil, fault.NoSpace.Errorf("the panel has %d windows already: remove one with rmdir", MaxWindows)
	}
	w := &Layer{stage: s, area: wholeCanvas}
	w.sheet = s.clearSheet(wholeCanvas.on(s.glass.Canvas(s.rotate)))
	s.windows = append(s.windows, w)
	return w, nil
}

func (s *Stage) geometryOf(p place) frames.Geometry {
	size := frames.Native(p.area, s.glass, p.rotate, false).Size()
	return frames.Geometry{Width: size.X, Height: size.Y, Palette: s.glass.Palette}
}

func (s *Stage) clearSheet(area image.Rectangle) *Sheet {
	p := place{area, s.rotate}
	return &Sheet{Frame: frames.Solid(s.geometryOf(p), inks.White), place: p, clear: true}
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
		old, turned := w.sheet, s.clearSheet(w.area.on(canvas))
		if p := turned.place; !old.clear && p.area.Size() == old.place.area.Size() {
			*turned = *old
			turned.place = p
			turned.Frame = frames.Pack(frames.Unpack(old.Frame, old.place.rotate), s.geometryOf(p), frames.Layout{Rotate: rotate, Transparent: old.Frame.Transparent()})
		}
		w.sheet = turned
	}
	s.whole = nil
}
