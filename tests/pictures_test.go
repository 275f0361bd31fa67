package tests

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"math/rand/v2"
	"os"
)

// pattern returns a picture in pure inks that no other seed gives. Its grain
// keeps the PNG several writes long.
func pattern(size image.Point, seed uint64, withRed bool) *image.RGBA {
	random, inks := rand.New(rand.NewPCG(seed, 0)), []color.Color{color.Black, color.White}
	if withRed {
		inks = append(inks, color.RGBA{0xff, 0, 0, 0xff})
	}
	picture := image.NewRGBA(image.Rectangle{Max: size})
	draw.Draw(picture, picture.Rect, image.White, image.Point{}, draw.Src)
	for range size.X * size.Y / 2 {
		picture.Set(random.IntN(size.X), random.IntN(size.Y), inks[random.IntN(len(inks))])
	}
	return picture
}

func encode(picture image.Image) []byte {
	var out bytes.Buffer
	_ = png.Encode(&out, picture) // a buffer takes everything
	return out.Bytes()
}

func loadPNG(path string) (*image.RGBA, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	picture, err := png.Decode(bytes.NewReader(content))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	pixels := image.NewRGBA(picture.Bounds())
	draw.Draw(pixels, pixels.Rect, picture, image.Point{}, draw.Src)
	return pixels, nil
}

func samePixels(a, b *image.RGBA) bool { return a.Rect == b.Rect && bytes.Equal(a.Pix, b.Pix) }
