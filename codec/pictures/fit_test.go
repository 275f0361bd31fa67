package pictures

import (
	"image"
	"image/color"
	"slices"
	"testing"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/codec/internal/format"
	"epdfs/codec/internal/jpeg"
	"epdfs/codec/internal/raster"
)

func TestHowOftenAPictureIsHalved(t *testing.T) {
	for name, c := range map[string]struct {
		size, canvas image.Point
		fit          frames.Fit
		want         uint8
	}{
		"an icon":                       {image.Pt(64, 64), image.Pt(800, 480), frames.FitContain, 0},
		"a 3x screenshot":               {image.Pt(2400, 1440), image.Pt(800, 480), frames.FitContain, 0},
		"a 4x screenshot":               {image.Pt(3200, 1920), image.Pt(800, 480), frames.FitContain, 1},
		"a 2x screenshot for big glass": {image.Pt(3744, 2808), image.Pt(1872, 1404), frames.FitContain, 0},
		"a scanned page":                {image.Pt(2480, 3508), image.Pt(1872, 1404), frames.FitContain, 0},
		"a photograph":                  {image.Pt(4000, 3000), image.Pt(800, 480), frames.FitContain, 2},
		"a photograph for big glass":    {image.Pt(4000, 3000), image.Pt(1872, 1404), frames.FitContain, 1},
		"a photograph unscaled":         {image.Pt(4000, 3000), image.Pt(800, 480), frames.FitCenter, 0},
		"a strip stretched":             {image.Pt(8000, 480), image.Pt(800, 480), frames.FitStretch, 0},
	} {
		place, err := fitPicture(c.size, c.canvas, c.fit)
		if got := place.part(raster.Picture{Size: c.size}, inks.BlackWhite).Halvings; err != nil || got != c.want {
			t.Errorf("%s is halved %d times, want %d: %v", name, got, c.want, err)
		}
	}
}

func TestChromaIsDecodedOnlyForColouredInks(t *testing.T) {
	for _, c := range []struct {
		size    image.Point
		palette inks.Palette
		want    jpeg.Chroma
	}{
		{image.Pt(3200, 1920), inks.Greys(16).Palette(), jpeg.NoChroma},
		{image.Pt(3200, 1920), inks.Of(inks.Yellow), jpeg.FineChroma},
		{image.Pt(4000, 3000), inks.BlackWhiteRed, jpeg.CoarseChroma},
	} {
		place, err := fitPicture(c.size, image.Pt(800, 480), frames.FitContain)
		if got := place.part(raster.Picture{Size: c.size}, c.palette).Chroma; err != nil || got != c.want {
			t.Errorf("%v in %v gets chroma %d, want %d: %v", c.size, c.palette, got, c.want, err)
		}
	}
}

// turned gives a JPEG an EXIF orientation.
func turned(file []byte, orientation byte) []byte {
	const exif = "\xff\xe1\x00\x1eExif\x00\x00II*\x00\x08\x00\x00\x00\x01\x00\x12\x01\x03\x00\x01\x00\x00\x00"
	return slices.Concat(file[:2], []byte(exif), []byte{orientation, 0, 0, 0}, file[2:])
}

func TestAPartOfAJPEGGivesTheSameView(t *testing.T) {
	file := asJPEG(t, painted(480, 160, func(x, y int) color.Color { return color.RGBA{uint8(x / 2), uint8(y), uint8(255 - x/2), 0xff} }))
	for orientation := range byte(8) {
		for _, fit := range []frames.Fit{frames.FitCover, frames.FitCenter} {
			var place placement
			var pictures [2]raster.Picture
			for i := range pictures {
				var err error
				pictures[i], err = format.Decode(turned(file, 1+orientation), nil, func(metadata raster.Picture) (_ format.Part, err error) {
					place, err = fitPicture(metadata.UprightSize(), image.Pt(20, 16), fit)
					return []format.Part{{Area: image.Rectangle{Max: metadata.Size}}, place.part(metadata, inks.BlackWhiteRed)}[i], err
				})
				if err != nil {
					t.Fatal(err)
				}
			}
			whole, part := pictures[0], pictures[1]
			if part.Pixels.Bounds().Dx() >= part.Size.X || part.Shrink(place.view) != whole.Shrink(place.view) {
				t.Errorf("orientation %d, fit %s: %v of %v were decoded", 1+orientation, fit, part.Pixels.Bounds(), part.Size)
			}
			for c, want := range whole.RGB(place.view) {
				if got := part.RGB(place.view)[c]; !slices.EqualFunc(got.Pix, want.Pix, func(a, b uint8) bool { return max(a, b)-min(a, b) <= 3 }) {
					t.Errorf("orientation %d, fit %s: plane %d differs", 1+orientation, fit, c)
				}
			}
		}
	}
}

func TestFitAutoCoversIfThatKeepsSeventyPercent(t *testing.T) {
	canvas := image.Pt(700, 490)
	for size, like := range map[image.Point]frames.Fit{
		{4000, 3000}: frames.FitCover, {3000, 4000}: frames.FitContain,
		{1000, 1000}: frames.FitCover, {1000, 1001}: frames.FitContain,
		{1000, 490}: frames.FitCover, {1001, 490}: frames.FitContain,
	} {
		got, err := fitPicture(size, canvas, frames.FitAuto)
		if want, _ := fitPicture(size, canvas, like); err != nil || got != want {
			t.Errorf("%v is not placed as by %s: %v", size, like, err)
		}
	}
}

func TestFitAutoJudgesAPictureUpright(t *testing.T) {
	const quarterTurn = 6
	file, g := turned(asJPEG(t, plainPicture(32, 24, color.Black)), quarterTurn), frames.Geometry{Width: 40, Height: 24}
	if canvas := stagedCanvas(t, file, g, frames.Layout{Fit: frames.FitAuto}); inkShare(canvas, canvas.Rect, inks.White) != 0.55 {
		t.Error("a phone's portrait is cropped")
	}
}
