package stage

import (
	"bytes"
	"time"

	"epdfs/codec/fault"
	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/codec/lettering"
)

// A Layer is the panel's own picture, or a window.
type Layer struct {
	stage   *Stage
	content *Content
	area    Area
	writers int // that Hold has counted
	removed bool
	log     appendLog
}

// Content returns what the layer holds, and the rotation that shows it upright if it is a window.
func (y *Layer) Content() (*Content, frames.Rotation) {
	y.stage.mu.Lock()
	defer y.stage.mu.Unlock()
	return y.content, y.content.place.rotate
}

func (y *Layer) isWindow() bool { return y != y.stage.background }

// change runs under the stage's lock.
func (y *Layer) change(change func() error) error {
	y.stage.mu.Lock()
	defer y.stage.mu.Unlock()
	if y.removed {
		return fault.Gone.Errorf("the window has been removed")
	}
	y.stage.view = nil
	err := change()
	if y.log.of != y.content {
		y.log = appendLog{}
	}
	return err
}

// layoutFor gives a window's content the rotation of its place.
func (y *Layer) layoutFor(c *Content, l frames.Layout) frames.Layout {
	if y.isWindow() {
		l.Rotate = c.place.rotate
	}
	return l
}

// draw stages the frame that next makes. That is too slow for the lock, so it starts again
// if the layer has moved meanwhile or, where next adds to the content, has changed at all.
func (y *Layer) draw(l frames.Layout, adds bool, next func(before *Content, l frames.Layout) (*frames.Frame, error)) error {
	for {
		before, _ := y.Content()
		frame, err := next(before, y.layoutFor(before, l))
		if err != nil {
			return err
		}
		hold := frameSource
		if y.isWindow() {
			hold = compressedSource
		}
		after, outOfDate := before.with(hold(frame), l), false
		err = y.change(func() error {
			if outOfDate = y.content != before && (adds || y.content.place != before.place); outOfDate {
				return nil
			}
			err := y.stage.checkRoom(y, after)
			if err == nil {
				y.content = after
			}
			return err
		})
		if !outOfDate {
			return err
		}
	}
}

// Revert puts earlier content back, unless the layer no longer holds from.
func (y *Layer) Revert(from, to *Content) {
	_ = y.change(func() error { // a window that has gone has nothing to revert
		if y.content == from && to != nil && to.place == from.place {
			y.content = to
		}
		return nil
	})
}

// Fill covers the layer with one ink.
func (y *Layer) Fill(ink inks.Ink, l frames.Layout) error {
	if err := y.stage.glass.Palette.Require(ink); err != nil {
		return err
	}
	return y.change(func() error {
		y.content = y.content.with(frameSource(frames.Solid(y.content.geometry, ink)), l)
		if ink == inks.White {
			y.content.Written = time.Time{}
		}
		return nil
	})
}

// Erase makes the layer white, or empty if l is transparent.
func (y *Layer) Erase(l frames.Layout) error {
	if !l.Transparent {
		return y.Fill(inks.White, l)
	}
	return y.change(func() error { y.content = y.stage.emptyAt(y.content.place.area); return nil })
}

// TestCard draws the picture that shows orientation, edges, inks and the model.
func (y *Layer) TestCard(model string, l frames.Layout) error {
	return y.draw(l, false, func(before *Content, l frames.Layout) (*frames.Frame, error) {
		return lettering.TestCard(before.geometry, l, model), nil
	})
}

// Picture draws a picture file.
func (y *Layer) Picture(data []byte, l frames.Layout) error {
	return y.draw(l, false, func(before *Content, l frames.Layout) (*frames.Frame, error) {
		return y.stage.decoder.decode(data, before.geometry, l)
	})
}

// Patch writes into a plane of the panel's own picture.
func (s *Stage) Patch(plane inks.Plane, offset int64, data []byte) error {
	g := s.glass
	if offset < 0 || offset > int64(g.PlaneSize())-int64(len(data)) {
		return fault.NoSpace.Errorf("%d bytes at offset %d pass the end of the plane, which has %d rows of %d bytes: pictures go to image.png",
			len(data), offset, g.Height, g.Stride())
	}
	if offset == 0 && bytes.HasPrefix(data, []byte("\x89PNG\r\n\x1a\n")) {
		return fault.Invalid.Errorf("this is a PNG, and a plane takes bare bits: pictures go to image.png")
	}
	return s.background.draw(frames.Layout{}, true, func(before *Content, _ frames.Layout) (*frames.Frame, error) {
		return before.Frame().Patched(plane, int(offset), data), nil
	})
}
