// Package pictures reads picture files, and fits and dithers them to the glass.
package pictures

import (
	"image"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/codec/internal/format"
	"epdfs/codec/internal/raster"
)

// Decode lays out a picture file on glass of geometry g.
func Decode(data []byte, g frames.Geometry, l frames.Layout) (*frames.Frame, error) {
	var place placement
	palette := l.Palette(g)
	picture, err := format.Decode(data, func(outline raster.Picture) (part format.Part, err error) {
		l.Rotate = rotationFor(outline.UprightSize(), g, l.Rotate)
		if place, err = fitPicture(outline.UprightSize(), g.Canvas(l.Rotate), l.Fit); err != nil {
			return part, err
		}
		return place.part(outline, palette), nil
	})
	if err != nil {
		return nil, err
	}
	canvas := frames.NewCanvas(g, l.Rotate)
	if picture.OnBlack = picture.VanishesOnWhite(palette.Has(inks.Yellow)); picture.OnBlack {
		blacken(canvas, image.Rectangle{Max: place.view.Window.Size()}.Add(place.corner))
	}
	render(canvas, place.corner, picture, place.view, palette, l)
	return frames.Pack(canvas, g, l), nil
}

// blacken paints the margins around an area.
func blacken(canvas *image.Paletted, except image.Rectangle) {
	for y := range canvas.Rect.Dy() {
		for x := range canvas.Rect.Dx() {
			if !image.Pt(x, y).In(except) {
				canvas.Pix[canvas.PixOffset(x, y)] = uint8(inks.Black)
			}
		}
	}
}
