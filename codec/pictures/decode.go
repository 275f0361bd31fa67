// Package pictures reads picture files, and fits and dithers them to the glass.
package pictures

import (
	"image"
	"image/color"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/codec/internal/format"
	"epdfs/codec/internal/raster"
)

// Decode lays out a picture file on glass of geometry g.
func Decode(data []byte, g frames.Geometry, l frames.Layout) (*frames.Frame, error) {
	return DecodeWithin(data, g, l, nil)
}

// DecodeWithin is Decode on a machine that may be short of memory. If the decoder
// needs more than 16 MiB, spare is asked once how many bytes it may take, and a
// picture that needs more than that fails as too large. A nil spare sets no bound.
func DecodeWithin(data []byte, g frames.Geometry, l frames.Layout, spare func() int64) (*frames.Frame, error) {
	var place placement
	palette := l.Palette(g)
	picture, err := format.Decode(data, spare, func(metadata raster.Picture) (part format.Part, err error) {
		l.Rotate = rotationFor(metadata.UprightSize(), g, l.Rotate)
		if place, err = fitPicture(metadata.UprightSize(), g.Canvas(l.Rotate), l.Fit); err != nil {
			return part, err
		}
		return place.part(metadata, palette), nil
	})
	if err != nil {
		return nil, err
	}
	picture.OnBlack, picture.CutOut = picture.VanishesOnWhite(palette.Has(inks.Yellow)), l.Transparent
	picture.Correction = correctionFor(picture, palette, l)
	canvas := frames.NewCanvas(g, l.Rotate)
	switch {
	case l.Transparent:
		fill(canvas.Pix, frames.Clear)
	case picture.OnBlack:
		fill(canvas.Pix, uint8(inks.Black))
	}
	render(canvas, place.corner, picture, place.view, palette, l)
	if l.Transparent {
		cutOut(canvas, place, picture.Mask(place.view))
	}
	return frames.Pack(canvas, g, l), nil
}

func fill(pixels []uint8, with uint8) {
	for i := range pixels {
		pixels[i] = with
	}
}

// correctionFor joins the file's profile and the layout's adjustments. A picture
// in nominal colours gets neither: its pixels name inks.
func correctionFor(picture raster.Picture, palette inks.Palette, l frames.Layout) raster.Correction {
	c := raster.Correction{Profile: picture.Correction.Profile, Brightness: l.Brightness, Contrast: l.Contrast}
	if palette.Colours() != inks.BlackWhite {
		c.Saturation = l.Saturation
	}
	var nominal []color.RGBA
	for _, ink := range palette.Inks() {
		nominal = append(nominal, ink.Nominal())
	}
	if c == (raster.Correction{}) || picture.HasOnly(nominal) {
		return raster.Correction{}
	}
	return c
}

// cutOut clears the pixels of a placed picture that its mask leaves out.
func cutOut(canvas *image.Paletted, place placement, mask []bool) {
	width := place.view.Window.Dx()
	for i, isOpaque := range mask {
		if !isOpaque {
			canvas.Pix[canvas.PixOffset(place.corner.X+i%width, place.corner.Y+i/width)] = frames.Clear
		}
	}
}
