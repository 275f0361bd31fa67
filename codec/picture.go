package codec

import (
	"image"

	"epdfs/codec/internal/dither"
	"epdfs/codec/internal/format"
	"epdfs/codec/internal/raster"
)

// A PictureScanner finds where a picture ends. The zero value is ready.
type PictureScanner struct{ scanner format.Scanner }

// Scan gets all the bytes so far, each time a longer prefix of the same file,
// and resumes where it stopped. It reports true once the picture is whole;
// later bytes are not its business. It fails as soon as the bytes cannot start
// a picture, or a header is over the limits.
func (s *PictureScanner) Scan(data []byte) (whole bool, err error) { return s.scanner.Scan(data) }

// Finish is for when the writer closes before Scan has reported true. It
// returns nil if the picture is whole after all, or else says what is missing.
// The scanner stays good for more bytes.
func (s *PictureScanner) Finish(data []byte) error { return s.scanner.Finish(data) }

// DecodePicture lays out a picture file on glass of geometry g.
func DecodePicture(data []byte, g Geometry, l Layout) (*Frame, error) {
	picture, err := format.Decode(data)
	if err != nil {
		return nil, err
	}
	size := picture.UprightSize()
	l.Rotate = rotationFor(size, g, l.Rotate)
	canvas := newCanvas(g, l.Rotate)
	view, corner, err := fitPicture(size, canvas.Rect.Size(), l.Fit)
	if err != nil {
		return nil, err
	}
	paintTones(canvas, corner, ditherPicture(picture, view, g.Palette, l.Dither))
	return pack(canvas, g, l), nil
}

var ditherMethods = map[Dither]dither.Method{
	DitherNone:     dither.Threshold,
	DitherFloyd:    dither.Floyd,
	DitherAtkinson: dither.Atkinson,
	DitherBayer:    dither.Bayer,
}

func ditherPicture(picture raster.Picture, view raster.View, palette Palette, d Dither) dither.Tones {
	var redness *image.Gray
	if palette.Has(Red) {
		redness = picture.Redness(view)
	}
	tones := dither.Separate(picture.Luma(view), redness)
	if method, ok := ditherMethods[d]; ok {
		method(tones)
	} else {
		dither.Auto(tones, picture, view)
	}
	return tones
}

// paintTones copies pure tones onto a white canvas.
func paintTones(canvas *image.Paletted, corner image.Point, t dither.Tones) {
	for y := range t.Height {
		row := canvas.Pix[canvas.PixOffset(corner.X, corner.Y+y):][:t.Width]
		for x, ink := range t.Ink[y*t.Width:][:t.Width] {
			row[x] = ink & uint8(Black)
		}
		if t.Red == nil {
			continue
		}
		for x, red := range t.Red[y*t.Width:][:t.Width] {
			if red != 0 && Ink(row[x]) != White {
				row[x] = uint8(Red)
			}
		}
	}
}
