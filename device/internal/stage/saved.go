package stage

import (
	"errors"
	"time"

	"epdfs/codec/frames"
	"epdfs/codec/lettering"
	"epdfs/device/internal/bitmap"
)

// Saved is a layer's content in a form that can be stored. It has the pixels of
// a text too, which other fonts might not draw alike.
type Saved struct {
	Picture  *bitmap.Bitmap // nil in a window that shows nothing
	Text     string
	Missing  lettering.Missing
	Written  time.Time
	Mirrored bool
}

// Saved may have to draw the content, and to compress it.
func (c *Content) Saved() Saved {
	if c.source == nil {
		return Saved{}
	}
	picture, missing := c.source.bitmap()
	return Saved{&picture, c.Text(), missing, c.Written, c.mirrored}
}

// Restore gives a layer the content that was saved from one of its size.
func (y *Layer) Restore(saved Saved) error {
	if saved.Picture == nil {
		return nil
	}
	return y.change(func() error {
		g := y.content.geometry
		if err := saved.Picture.Check(g); err != nil {
			return err
		}
		if saved.Picture.Transparent() && !y.isWindow() {
			return errors.New("it is damaged: the panel's own picture is transparent")
		}
		s := bitmapSource(*saved.Picture, g, saved.Missing)
		s.text = func() string { return saved.Text }
		y.content = y.content.with(s, frames.Layout{Mirror: saved.Mirrored})
		y.content.Written = saved.Written
		return nil
	})
}

// A Placed is a window as it stood at one moment.
type Placed struct {
	Layer   *Layer
	Area    Area
	Content *Content
}

// Layers returns the stage at one moment, with the windows from the bottom up.
func (s *Stage) Layers() (rotate frames.Rotation, background *Content, windows []Placed) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, w := range s.windows {
		windows = append(windows, Placed{w, w.area, w.content})
	}
	return s.rotate, s.background.content, windows
}
