package pictures

import (
	"bytes"
	"image"
	"image/png"

	"epdfs/codec/fault"
	"epdfs/codec/frames"
	"epdfs/codec/internal/document"
)

// A Conversion asks for a file as a PNG.
type Conversion struct {
	Format string // HEIC, AVIF, SVG or PDF
	Data   []byte

	// A drawing is rendered at Size: within it and in its own proportions, unless
	// Stretch is set. Without a Size it keeps its own, at 96 pixels an inch.
	Size    image.Point
	Stretch bool

	// Pixels is what the header of a HEIC or an AVIF declares. Photograph says that a JPEG will do.
	Pixels     uint64
	Photograph bool
}

// Convert returns a file that Decode can read: data itself, unless its format
// needs the converter. That is asked for a drawing at the size that will be shown.
func Convert(data []byte, g frames.Geometry, l frames.Layout, converter func(Conversion) ([]byte, error)) ([]byte, error) {
	file, err := document.Identify(data)
	if file.Format == "" || err != nil {
		return data, err
	}
	c := Conversion{Format: string(file.Format), Data: data[:file.Length], Pixels: file.Pixels}
	if !file.Format.IsDrawing() {
		const largerThanAnyGlass = 4e6
		c.Data, c.Photograph = document.WithoutExif(c.Data), file.Pixels > largerThanAnyGlass && !file.HasAlpha
		return converter(c)
	}
	if l.Fit == frames.FitCenter || l.Fit == frames.FitExact {
		return converter(c)
	}

	// Only a converter can tell a drawing's proportions, so the first rendering may not be the last.
	canvas := g.Canvas(l.Rotate)
	c.Size = canvas
	first, err := converter(c)
	if err != nil {
		return nil, err
	}
	header, err := png.DecodeConfig(bytes.NewReader(first))
	if err != nil {
		return nil, fault.Invalid.Errorf("the converter made no PNG of the %s: %w", file.Format, err)
	}
	size := image.Pt(header.Width, header.Height)
	place, err := fitPicture(size, canvas, l.Fit)
	const mostCanvases = 16 // of which cover would show one
	if scaled := place.view.Scaled; err != nil || scaled == size || max(scaled.X/canvas.X, scaled.Y/canvas.Y) >= mostCanvases {
		return first, err
	}
	c.Size, c.Stretch = place.view.Scaled, true
	return converter(c)
}
