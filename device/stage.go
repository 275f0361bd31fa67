package device

import (
	"time"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/device/internal/stage"
)

// A Draft is the staged frame, and the text that it shows if it shows one. It is drawn when somebody looks.
type Draft struct {
	view *stage.View    // nil unless it is a panel's, with the windows over it
	own  *stage.Content // without them
}

// Frame returns the frame.
func (d Draft) Frame() *frames.Frame {
	switch {
	case d.view != nil:
		return d.view.Frame()
	case d.own != nil:
		return d.own.Frame()
	}
	return nil
}

// Geometry is that of the frame.
func (d Draft) Geometry() (g frames.Geometry) {
	if d.own != nil {
		g = d.own.Geometry()
	}
	return g
}

// PNGSize is the length of the frame's PNG. It draws only a transparent window.
func (d Draft) PNGSize(r frames.Rotation) int {
	switch {
	case d.own == nil:
		return 0
	case d.own.Transparent():
		return d.Frame().PNGSize(r)
	}
	return d.Geometry().PNGSize(r)
}

// Text returns the text, which is empty for a picture.
func (d Draft) Text() string {
	if d.own == nil {
		return ""
	}
	return d.own.Text()
}

// Written is when it was staged, whatever has been laid over it since, or zero if it is blank.
func (d Draft) Written() (at time.Time) {
	if d.own != nil {
		at = d.own.Written
	}
	return at
}

// Is reports whether two drafts come from one write, whatever has been laid over it since.
func (d Draft) Is(other Draft) bool { return d.own == other.own }

// A surface is what pictures and text are written to: a panel, or a window.
type surface struct {
	panel  *Panel
	layer  *stage.Layer
	layout func() frames.Layout
}

// draw is the panel's update, for a picture.
func (s *surface) draw(change func() error) error {
	return s.panel.update(func() error {
		defer s.panel.noteNewPicture()
		return change()
	})
}

// write is the same for a text or a fill. In a window that is usually a clock, which is not worth a save of its own.
func (s *surface) write(change func() error) error {
	if s.layer == s.panel.layer {
		return s.draw(change)
	}
	return s.panel.update(change)
}

// Revert stages an earlier draft again, unless the staged one is no longer from.
func (s *surface) Revert(from, to Draft) {
	_ = s.panel.update(func() error { s.layer.Revert(from.own, to.own); return nil }) // a closed panel has nothing to revert
}

// Clear stages one ink.
func (s *surface) Clear(ink inks.Ink) error {
	return s.write(func() error { return s.layer.Fill(ink, s.layout()) })
}

// Erase stages white, or in a transparent window nothing.
func (s *surface) Erase() error {
	return s.write(func() error { return s.layer.Erase(s.layout()) })
}

// StageText stages a text, and returns the draft that it made.
func (s *surface) StageText(text string) (d Draft, err error) {
	err = s.write(func() (err error) { d.own, err = s.layer.Text(text, s.layout()); return err })
	return d, err
}

// AppendText adds to the staged text, after taking back an ending that the
// writer has thought better of. The oldest lines go, to stay within the limit.
func (s *surface) AppendText(takeBack, more string) error {
	return s.write(func() error { return s.layer.Append(takeBack, more, s.layout()) })
}

// StagePicture stages a picture in any format that epdfs or a converter reads.
func (s *surface) StagePicture(data []byte) error {
	return s.draw(func() error { return s.layer.Picture(data, s.layout()) })
}

// Staged returns what the next refresh will show.
func (p *Panel) Staged() Draft {
	view := p.stage.View()
	return Draft{view, view.Background}
}

// Shown returns what the last refresh showed, or white.
func (p *Panel) Shown() *frames.Frame {
	if shown := p.glass.Facts().Shown; shown != nil {
		return shown
	}
	return p.blank
}

// StageTestCard stages a picture that shows orientation, edges, inks and the model.
func (p *Panel) StageTestCard() error {
	return p.draw(func() error { return p.layer.TestCard(p.model.Name, p.Layout()) })
}

// Patch writes into a plane of the staged frame, beneath any windows.
func (p *Panel) Patch(plane inks.Plane, offset int64, data []byte) error {
	return p.draw(func() error { return p.stage.Patch(plane, offset, data) })
}
