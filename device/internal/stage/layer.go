package stage

import (
	"bytes"
	"strings"
	"time"

	"epdfs/codec/fault"
	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/codec/lettering"
)

// A Layer is the panel's own picture, or a window.
type Layer struct {
	stage   *Stage
	sheet   *Sheet
	area    Area
	writers int // that Hold has counted
	removed bool
}

// Sheet returns what the layer holds, and the rotation that shows it upright if it is a window.
func (y *Layer) Sheet() (*Sheet, frames.Rotation) {
	y.stage.mu.Lock()
	defer y.stage.mu.Unlock()
	return y.sheet, y.sheet.place.rotate
}

// A drawing makes a layer's next sheet, in the geometry of the one before.
type drawing func(before *Sheet, l frames.Layout) (Sheet, error)

// draw is too slow for the lock, so it starts again if the sheet that it built
// on is out of date: moved, or for one that adds, changed at all.
func (y *Layer) draw(l frames.Layout, adds bool, next drawing) (*Sheet, error) {
	for {
		before, rotate := y.Sheet()
		if y != y.stage.ground {
			l.Rotate = rotate
		}
		after, err := next(before, l)
		if err != nil {
			return nil, err
		}
		after.place, after.mirrored = before.place, l.Mirror
		var done bool
		err = y.change(func() {
			if done = y.sheet == before || !adds && y.sheet.place == before.place; done {
				y.sheet = &after
			}
		})
		if done || err != nil {
			return &after, err
		}
	}
}

func (y *Layer) change(change func()) error {
	y.stage.mu.Lock()
	defer y.stage.mu.Unlock()
	if y.removed {
		return fault.Gone.Errorf("the window has been removed")
	}
	change()
	y.stage.whole = nil
	return nil
}

// Revert puts an earlier sheet back, unless the layer no longer holds from.
func (y *Layer) Revert(from, to *Sheet) {
	_ = y.change(func() { // a window that has gone has nothing to revert
		if y.sheet == from && to != nil && to.place == from.place {
			y.sheet = to
		}
	})
}

// Fill covers the layer with one ink.
func (y *Layer) Fill(ink inks.Ink, l frames.Layout) error {
	if err := y.stage.glass.Palette.Require(ink); err != nil {
		return err
	}
	_, err := y.draw(l, false, func(before *Sheet, _ frames.Layout) (Sheet, error) {
		sheet := Sheet{Frame: frames.Solid(before.Frame.Geometry(), ink)}
		if ink != inks.White {
			sheet.Written = time.Now()
		}
		return sheet, nil
	})
	return err
}

// Erase makes the layer white, or clear if l is transparent.
func (y *Layer) Erase(l frames.Layout) error {
	if !l.Transparent {
		return y.Fill(inks.White, l)
	}
	return y.change(func() { y.sheet = y.stage.clearSheet(y.sheet.place.area) })
}

// TestCard draws the picture that shows orientation, edges, inks and the model.
func (y *Layer) TestCard(model string, l frames.Layout) error {
	_, err := y.draw(l, false, func(before *Sheet, l frames.Layout) (Sheet, error) {
		return Sheet{Frame: lettering.TestCard(before.Frame.Geometry(), l, model), Written: time.Now()}, nil
	})
	return err
}

// Picture draws a picture file.
func (y *Layer) Picture(data []byte, l frames.Layout) error {
	_, err := y.draw(l, false, func(before *Sheet, l frames.Layout) (Sheet, error) {
		frame, err := y.stage.decoder.decode(data, before.Frame.Geometry(), l)
		return Sheet{Frame: frame, Written: time.Now()}, err
	})
	return err
}

func textSheet(text string, before *Sheet, l frames.Layout) Sheet {
	frame, missing := lettering.Render(text, before.Frame.Geometry(), l)
	return Sheet{Frame: frame, Text: text, Missing: missing, Written: time.Now()}
}

// Text draws a text, and returns the sheet that it made.
func (y *Layer) Text(text string, l frames.Layout) (*Sheet, error) {
	if len(text) > lettering.MaxText {
		return nil, fault.TooLarge.Errorf("the text is over the limit of %d KiB: write less, or append with >> to scroll", lettering.MaxText>>10)
	}
	return y.draw(l, false, func(before *Sheet, l frames.Layout) (Sheet, error) { return textSheet(text, before, l), nil })
}

// Append adds to the text, after taking back an ending that the writer has
// thought better of. The oldest lines go, to stay within the limit.
func (y *Layer) Append(takeBack, more string, l frames.Layout) error {
	_, err := y.draw(l, true, func(before *Sheet, l frames.Layout) (Sheet, error) {
		return textSheet(lastLines(strings.TrimSuffix(before.Text, takeBack)+more, lettering.MaxText), before, l), nil
	})
	return err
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
	_, err := s.ground.draw(frames.Layout{}, true, func(before *Sheet, _ frames.Layout) (Sheet, error) {
		return Sheet{Frame: before.Frame.Patched(plane, int(offset), data), Written: time.Now()}, nil
	})
	return err
}
