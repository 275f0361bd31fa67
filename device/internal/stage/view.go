package stage

import (
	"image"
	"slices"
	"sync"
	"time"

	"epdfs/codec/frames"
	"epdfs/codec/lettering"
)

// A View is the stage at one moment. It is drawn when its frame is first asked for.
type View struct {
	Background *Content
	serial     uint64 // greater for a later view
	draw       func() (*frames.Frame, lettering.Missing)
}

// Frame returns the background with the windows over it.
func (v *View) Frame() *frames.Frame {
	frame, _ := v.draw()
	return frame
}

// Missing lists the characters in the texts that no font has, each once.
func (v *View) Missing() lettering.Missing {
	_, missing := v.draw()
	return missing
}

// Before reports whether the stage has changed from v to other.
func (v *View) Before(other *View) bool { return v.serial < other.serial }

// View returns the stage as it stands.
func (s *Stage) View() *View {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.currentView()
}

func (s *Stage) currentView() *View {
	if s.view == nil {
		background, windows := s.background.content, make([]*Content, len(s.windows))
		for i, w := range s.windows {
			windows[i] = w.content
		}
		s.views++
		s.view = &View{background, s.views, sync.OnceValues(func() (*frames.Frame, lettering.Missing) { return s.compose(background, windows) })}
	}
	return s.view
}

// A shell writes a text a line at a time. The next line is given linePause to
// come, and a refresh waits longestHold at most.
const linePause, longestHold = 100 * time.Millisecond, 500 * time.Millisecond

// FinishedView is View at a moment when no window is in the middle of a text.
func (s *Stage) FinishedView() *View {
	unfinished := func(w *Layer) bool { return w.writers > 0 && time.Since(w.content.Written) < linePause }
	for deadline := time.Now().Add(longestHold); ; time.Sleep(time.Millisecond) {
		s.mu.Lock()
		view, wait := s.currentView(), slices.ContainsFunc(s.windows, unfinished)
		s.mu.Unlock()
		if !wait || time.Now().After(deadline) {
			return view
		}
	}
}

// maxDrawnPixels bounds the windows that are held as frames from one view to the
// next, and those that are drawn at a time beyond that. A pixel takes a byte.
const maxDrawnPixels = 8 << 20

func (s *Stage) compose(background *Content, windows []*Content) (whole *frames.Frame, missing lettering.Missing) {
	s.composing.Lock()
	defer s.composing.Unlock()
	seen := map[rune]bool{}
	draw := func(c *Content) *frames.Frame {
		frame, lacks := c.draw()
		for _, r := range lacks {
			if !seen[r] {
				seen[r], missing = true, append(missing, r)
			}
		}
		return frame
	}

	whole = draw(background)
	drawn := []*frames.Frame{whole}
	for i, batch := range inBatches(s.visible(windows)) {
		insets := make([]frames.Inset, len(batch))
		for j, c := range batch {
			if insets[j] = (frames.Inset{Frame: draw(c), Corner: s.nativeArea(c).Min}); i == 0 {
				drawn = append(drawn, insets[j].Frame)
			}
		}
		whole = frames.Overlaid(whole, insets)
	}
	s.drawn = drawn
	return whole, missing
}

func (s *Stage) nativeArea(c *Content) image.Rectangle {
	return frames.Native(c.place.area, s.glass, c.place.rotate, c.mirrored)
}

// visible leaves out the windows that are empty, or hidden behind another.
func (s *Stage) visible(windows []*Content) (visible []*Content) {
	for i, c := range windows {
		hides := func(over *Content) bool {
			return over.source != nil && !over.Transparent() && s.nativeArea(c).In(s.nativeArea(over))
		}
		if c.source != nil && !slices.ContainsFunc(windows[i+1:], hides) {
			visible = append(visible, c)
		}
	}
	return visible
}

// inBatches splits windows into runs of at most maxDrawnPixels.
func inBatches(windows []*Content) (batches [][]*Content) {
	var room int
	for _, c := range windows {
		pixels := c.geometry.Width * c.geometry.Height
		if pixels > room {
			batches, room = append(batches, nil), maxDrawnPixels
		}
		batches[len(batches)-1], room = append(batches[len(batches)-1], c), room-pixels
	}
	return batches
}
