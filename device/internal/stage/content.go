package stage

import (
	"cmp"
	"image"
	"sync"
	"time"
	"weak"

	"epdfs/codec/frames"
	"epdfs/codec/lettering"
	"epdfs/device/internal/bitmap"
)

// Content is what one write has left in a layer. It never changes.
type Content struct {
	Written time.Time // zero while it is blank

	source   *source // nil in a window that shows nothing
	geometry frames.Geometry
	place    place
	mirrored bool
}

// A place is where a window lies. It is zero for the panel's own picture.
type place struct {
	area   image.Rectangle // on the canvas
	rotate frames.Rotation
}

// A source makes a frame when one is needed. A text is thus not drawn for each
// of its lines, and a window takes no more memory than its text or its compressed picture.
type source struct {
	draw        func() (*frames.Frame, lettering.Missing)
	text        func() string
	rotate      frames.Rotation // of its window
	original    *source         // that it is a turned view of, if any
	transparent bool
	pictureSize int // the bytes that count towards maxWindowBytes

	mu         sync.Mutex
	drawn      weak.Pointer[frames.Frame] // the stage holds on to those that it will need again
	missing    lettering.Missing
	compressed *bitmap.Bitmap
}

func noText() string { return "" }

// frameSource holds a frame as it is.
func frameSource(frame *frames.Frame) *source {
	return &source{draw: func() (*frames.Frame, lettering.Missing) { return frame, nil }, text: noText}
}

// bitmapSource takes a bitmap that is known to be of geometry g.
func bitmapSource(b bitmap.Bitmap, g frames.Geometry, missing lettering.Missing) *source {
	draw := func() (*frames.Frame, lettering.Missing) {
		frame, _ := b.Frame(g)
		return frame, missing
	}
	return &source{draw: draw, text: noText, transparent: b.Transparent(), pictureSize: len(b.Pixels), missing: missing, compressed: &b}
}

// compressedSource lets go of a frame once the stage does.
func compressedSource(frame *frames.Frame) *source {
	s := bitmapSource(bitmap.Of(frame), frame.Geometry(), nil)
	s.drawn = weak.Make(frame)
	return s
}

// textSource keeps the end of a text that is over the limit.
func textSource(written string, g frames.Geometry, l frames.Layout) *source {
	text := sync.OnceValue(func() string { return scrolled(written) })
	draw := func() (*frames.Frame, lettering.Missing) { return lettering.Render(text(), g, l) }
	return &source{draw: draw, text: text, transparent: l.Transparent}
}

// turned returns the source for a window of the same size on the canvas of another rotation.
func (s *source) turned(g frames.Geometry, rotate frames.Rotation) *source {
	original := cmp.Or(s.original, s)
	draw := func() (*frames.Frame, lettering.Missing) {
		frame, missing := original.frame()
		return frames.Pack(frames.Unpack(frame, original.rotate), g, frames.Layout{Rotate: rotate, Transparent: frame.Transparent()}), missing
	}
	return &source{draw: draw, text: s.text, rotate: rotate, original: original, transparent: s.transparent, pictureSize: s.pictureSize}
}

func (s *source) frame() (*frames.Frame, lettering.Missing) {
	s.mu.Lock()
	defer s.mu.Unlock()
	frame := s.drawn.Value()
	if frame == nil {
		frame, s.missing = s.draw()
		s.drawn = weak.Make(frame)
	}
	return frame, s.missing
}

func (s *source) bitmap() (bitmap.Bitmap, lettering.Missing) {
	s.mu.Lock()
	compressed, missing := s.compressed, s.missing
	s.mu.Unlock()
	if compressed == nil {
		var frame *frames.Frame
		frame, missing = s.frame()
		compressed = new(bitmap.Of(frame))
		s.mu.Lock()
		s.compressed = compressed
		s.mu.Unlock()
	}
	return *compressed, missing
}

// Geometry is that of the frame.
func (c *Content) Geometry() frames.Geometry { return c.geometry }

// Transparent reports whether the frame may have clear pixels.
func (c *Content) Transparent() bool { return c.source != nil && c.source.transparent }

// Text is empty for a picture.
func (c *Content) Text() string {
	if c.source == nil {
		return ""
	}
	return c.source.text()
}

// Frame may have to draw it.
func (c *Content) Frame() *frames.Frame {
	frame, _ := c.draw()
	return frame
}

func (c *Content) draw() (*frames.Frame, lettering.Missing) {
	if c.source == nil {
		return blank(c.geometry), nil
	}
	return c.source.frame()
}

// with returns content for the same place.
func (c *Content) with(s *source, l frames.Layout) *Content {
	s.rotate = c.place.rotate
	return &Content{Written: time.Now(), source: s, geometry: c.geometry, place: c.place, mirrored: l.Mirror}
}

func (c *Content) pictureSize() int {
	if c.source == nil {
		return 0
	}
	return c.source.pictureSize
}
