package pictures

import (
	"bytes"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/codec/internal/format"
	"epdfs/codec/internal/raster"
)

// photograph has the smooth hills and the grain of a camera's picture.
func photograph(width, height int) *image.RGBA {
	random := rand.New(rand.NewPCG(1, 2))
	return painted(width, height, func(x, y int) color.Color {
		u, v := 9*float64(x)/float64(width), 7*float64(y)/float64(height)
		wave := func(phase float64) uint8 {
			return uint8(120 + 100*math.Sin(u+phase)*math.Cos(v-phase) + 12*random.Float64())
		}
		return color.RGBA{wave(0), wave(0.5), wave(0.8), 0xff}
	})
}

// stagePicture does all that a write of a whole file asks of this package.
func stagePicture(b *testing.B, file []byte, g frames.Geometry) {
	var scanner PictureScanner
	if whole, err := scanner.Scan(file); !whole {
		b.Fatal("not whole:", err)
	}
	if _, err := Decode(file, g, frames.DefaultLayout(g)); err != nil {
		b.Fatal(err)
	}
}

func BenchmarkSmallPNG(b *testing.B) {
	blocks := inkBlocks(rand.New(rand.NewPCG(1, 2)), image.Pt(250, 122), inks.BlackWhite)
	for _, c := range []struct {
		name    string
		picture image.Image
	}{
		{"1-bit", blocks},
		{"RGB", painted(250, 122, blocks.At)},
		{"chart", lineChart(250, 122, color.RGBA{31, 119, 180, 0xff})},
		{"photograph", photograph(250, 122)},
	} {
		b.Run(c.name, func(b *testing.B) {
			file := asPNG(b, c.picture)
			for b.Loop() {
				stagePicture(b, file, frames.Geometry{Width: 122, Height: 250, Palette: inks.BlackWhite})
			}
		})
	}
}

// BenchmarkDecodingAPNG stops before scaling and dithering.
func BenchmarkDecodingAPNG(b *testing.B) {
	for name, picture := range map[string]image.Image{"chart": lineChart(800, 480, color.Black), "photograph": photograph(800, 480)} {
		file := asPNG(b, picture)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := format.Decode(file, nil, func(raster.Picture) (format.Part, error) { return format.Part{}, nil }); err != nil {
					b.Fatal(err)
				}
			}
		})
		b.Run(name+" by package png", func(b *testing.B) {
			for b.Loop() {
				if _, err := png.Decode(bytes.NewReader(file)); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkLargeJPEG(b *testing.B) {
	file := asJPEG(b, photograph(4000, 3000))
	for name, g := range map[string]frames.Geometry{
		"250x122":         {Width: 122, Height: 250},
		"800x480":         {Width: 800, Height: 480},
		"800x480 red":     {Width: 800, Height: 480, Palette: inks.BlackWhiteRed},
		"800x480 colour":  {Width: 800, Height: 480, Palette: inks.Of(inks.Red, inks.Yellow, inks.Blue, inks.Green)},
		"1872x1404 greys": {Width: 1872, Height: 1404, Palette: inks.Greys(16).Palette()},
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			var bare time.Duration
			for b.Loop() {
				b.StopTimer()
				start := time.Now()
				if _, err := jpeg.Decode(bytes.NewReader(file)); err != nil {
					b.Fatal(err)
				}
				bare += time.Since(start)
				b.StartTimer()
				stagePicture(b, file, g)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(bare), "x-jpeg.Decode")
		})
	}
}
