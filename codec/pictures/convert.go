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
	c := Conversion{Format: string(file.Format), Data: file.ForConverter(data), Pixels: file.Pixels}
	if !file.Format.IsDrawing() {
		const largerThanAnyGlass = 4e6
		c.Photograph = file.Pixels > largerThanAnyGlass && !file.HasAlpha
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
	size, err := sizeOf(first, c.Format)
	if err != nil {
		return nil, err
	}
	if swapped := image.Pt(canvas.Y, canvas.X); swapped != canvas && hasProportions(size, swapped) {
		if own := renderIfOfSize(c, swapped, converter); own != nil {
			return own, nil // which Decode turns, as it does any picture of that size
		}
	}
	place, err := fitPicture(size, canvas, l.Fit)
	const mostCanvases = 16 // of which cover would show one
	if scaled := place.view.Scaled; err != nil || scaled == size || max(scaled.X/canvas.X, scaled.Y/canvas.Y) >= mostCanvases {
		return first, err
	}
	c.Size, c.Stretch = place.view.Scaled, true
	return converter(c)
}

// renderIfOfSize returns the drawing at its own size, or nil unless that is the one wanted.
func renderIfOfSize(c Conversion, wanted image.Point, converter func(Conversion) ([]byte, error)) []byte {
	c.Size = image.Point{}
	own, err := converter(c)
	if size, _ := sizeOf(own, c.Format); err != nil || size != wanted {
		return nil
	}
	return own
}

// hasProportions reports whether size is other scaled, give or take a pixel.
func hasProportions(size, other image.Point) bool {
	excess := size.X*other.Y - size.Y*other.X
	return max(excess, -excess) <= max(other.X, other.Y)
}

func sizeOf(rendering []byte, format string) (image.Point, error) {
	header, err := png.DecodeConfig(bytes.NewReader(rendering))
	if err != nil {
		return image.Point{}, fault.Invalid.Errorf("the converter made no PNG of the %s: %w", format, err)
	}
	return image.Pt(header.Width, header.Height), nil
}
