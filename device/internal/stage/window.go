package stage

import (
	"slices"

	"epdfs/codec/fault"
)

// This file has what only a window can do.

// Area returns where the window lies, in the units that it was given in.
func (y *Layer) Area() Area {
	y.stage.mu.Lock()
	defer y.stage.mu.Unlock()
	return y.area
}

// Place moves the window, and empties it unless it lay there already.
func (y *Layer) Place(area Area) (uncovered bool, err error) {
	s := y.stage
	err = y.change(func() error {
		canvas := s.glass.Canvas(s.rotate)
		switch pixels := area.on(canvas); {
		case pixels.Empty():
			return fault.OutOfRange.Errorf("the area %v is empty: give X Y W H, with a width and a height of a pixel or more", area)
		case pixels.Min.X < 0 || pixels.Min.Y < 0 || pixels.Max.X > canvas.X || pixels.Max.Y > canvas.Y:
			return fault.OutOfRange.Errorf("the area %v is off the canvas, which is %d by %d", area, canvas.X, canvas.Y)
		case pixels != y.content.place.area:
			uncovered, y.area, y.content = y.content.source != nil, area, s.emptyAt(pixels)
		default:
			y.area = area
		}
		return nil
	})
	return uncovered, err
}

// Hold says that a text is coming in pieces, until done is called.
func (y *Layer) Hold() (done func()) {
	count := func(n int) {
		y.stage.mu.Lock()
		defer y.stage.mu.Unlock()
		y.writers += n
	}
	count(1)
	return func() { count(-1) }
}

func (y *Layer) takeOut() {
	y.stage.windows = slices.DeleteFunc(y.stage.windows, func(other *Layer) bool { return other == y })
}

// Raise puts the window on top of the others.
func (y *Layer) Raise() error {
	return y.change(func() error {
		y.takeOut()
		y.stage.windows = append(y.stage.windows, y)
		return nil
	})
}

// Remove uncovers what lay beneath the window, and reports whether that was hidden.
func (y *Layer) Remove() (uncovered bool) {
	_ = y.change(func() error { // once is enough
		y.takeOut()
		uncovered = y.content.source != nil
		y.removed, y.content = true, y.stage.emptyAt(y.content.place.area)
		return nil
	})
	return uncovered
}
