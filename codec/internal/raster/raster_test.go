package raster

import (
	"image"
	"image/color"
	"image/color/palette"
	"image/draw"
	"math/rand/v2"
	"slices"
	"testing"
)

func greyPicture(width int, pix ...uint8) Picture {
	size := image.Pt(width, len(pix)/width)
	return Picture{Pixels: &image.Gray{Pix: pix, Stride: width, Rect: image.Rectangle{Max: size}}, Size: size}
}

func wholeView(size image.Point) View { return View{size, image.Rectangle{Max: size}} }

func TestScaling(t *testing.T) {
	for name, c := range map[string]struct {
		picture Picture
		view    View
		want    []uint8
	}{
		"averages areas":      {greyPicture(2, 0, 100, 200, 100), wholeView(image.Pt(1, 1)), []uint8{100}},
		"splits a pixel":      {greyPicture(3, 0, 90, 240), wholeView(image.Pt(2, 1)), []uint8{30, 190}},
		"repeats pixels":      {greyPicture(2, 0, 255), wholeView(image.Pt(5, 1)), []uint8{0, 0, 255, 255, 255}},
		"shrinks and repeats": {greyPicture(2, 0, 100), wholeView(image.Pt(1, 2)), []uint8{50, 50}},
		"crops":               {greyPicture(3, 1, 2, 3, 4, 5, 6), View{image.Pt(3, 2), image.Rect(1, 1, 3, 2)}, []uint8{5, 6}},
	} {
		if got := c.picture.Luma(c.view).Pix; !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestManyTonesAreInterpolated(t *testing.T) {
	ramp := make([]uint8, 64)
	for i := range ramp {
		ramp[i] = uint8(4 * i)
	}
	got := greyPicture(64, ramp...).Luma(wholeView(image.Pt(128, 1))).Pix
	if !slices.Equal(got[:5], []uint8{0, 1, 3, 5, 7}) || got[127] != 252 {
		t.Error(got)
	}
}

func TestAnEvenToneSurvivesAnyScaling(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 200 {
		side := func() int { return 1 + random.IntN(60) }
		tone, width := uint8(random.IntN(256)), side()
		picture, view := greyPicture(width, slices.Repeat([]uint8{tone}, width*side())...), wholeView(image.Pt(side(), side()))
		if got := picture.Luma(view).Pix; slices.Min(got) != tone || slices.Max(got) != tone {
			t.Fatalf("%d from %v to %v gives %v", tone, picture.Size, view.Scaled, got)
		}
	}
}

func TestOrientations(t *testing.T) {
	// Each is how a camera stores the picture 1 2 3 / 4 5 6.
	for value, picture := range map[int64]Picture{
		0: greyPicture(3, 1, 2, 3, 4, 5, 6),
		1: greyPicture(3, 1, 2, 3, 4, 5, 6),
		2: greyPicture(3, 3, 2, 1, 6, 5, 4),
		3: greyPicture(3, 6, 5, 4, 3, 2, 1),
		4: greyPicture(3, 4, 5, 6, 1, 2, 3),
		5: greyPicture(2, 1, 4, 2, 5, 3, 6),
		6: greyPicture(2, 3, 6, 2, 5, 1, 4),
		7: greyPicture(2, 6, 3, 5, 2, 4, 1),
		8: greyPicture(2, 4, 1, 5, 2, 6, 3),
	} {
		picture.Orientation = EXIFOrientation(value)
		view := wholeView(picture.UprightSize())
		whole := picture.Luma(view).Pix
		view.Window = image.Rect(0, 1, 2, 2)
		if part := picture.Luma(view).Pix; !slices.Equal(whole, []uint8{1, 2, 3, 4, 5, 6}) || !slices.Equal(part, []uint8{4, 5}) {
			t.Errorf("orientation %d gives %v, and a window %v", value, whole, part)
		}
	}
}

func TestEveryImageTypeGivesTheSameChannels(t *testing.T) {
	red, bounds := color.RGBA{0xff, 0, 0, 0xff}, image.Rect(0, 0, 4, 1)
	source := &image.Paletted{Pix: []uint8{0, 1, 2, 3}, Stride: 4, Rect: bounds,
		Palette: color.Palette{color.Black, color.White, red, color.Gray{102}}}
	video := image.NewYCbCr(bounds, image.YCbCrSubsampleRatio444)
	for x, c := range source.Palette {
		converted := color.YCbCrModel.Convert(c).(color.YCbCr)
		video.Y[x], video.Cb[x], video.Cr[x] = converted.Y, converted.Cb, converted.Cr
	}
	images := []image.Image{video}
	for _, m := range []draw.Image{
		image.NewRGBA(bounds), image.NewNRGBA(bounds), image.NewRGBA64(bounds), image.NewNRGBA64(bounds),
		image.NewCMYK(bounds), image.NewPaletted(bounds, palette.WebSafe),
	} {
		draw.Draw(m, bounds, source, image.Point{}, draw.Src)
		images = append(images, m)
	}
	near := func(a, b uint8) bool { return max(a, b)-min(a, b) <= 1 }
	for _, m := range images {
		picture, view := Picture{Pixels: m, Size: bounds.Max}, wholeView(bounds.Max)
		luma := picture.Luma(view).Pix
		if !slices.EqualFunc(luma, []uint8{0, 255, 77, 102}, near) {
			t.Errorf("%T gives luma %v", m, luma)
		}
		for i, want := range [][]uint8{{0, 255, 255, 102}, {0, 255, 0, 102}, {0, 255, 0, 102}} {
			if got := picture.RGB(view)[i].Pix; !slices.EqualFunc(got, want, near) {
				t.Errorf("%T gives %v in plane %d", m, got, i)
			}
		}
	}
}

func TestTransparencyLiesOnTheGround(t *testing.T) {
	bounds := image.Rect(0, 0, 3, 1)
	veils := &image.Paletted{Pix: []uint8{0, 1, 2}, Stride: 3, Rect: bounds,
		Palette: color.Palette{color.NRGBA{0xff, 0, 0, 0}, color.NRGBA{0, 0, 0, 0x80}, color.NRGBA{0xff, 0xff, 0xff, 0x80}}}
	masked := image.NewNYCbCrA(bounds, image.YCbCrSubsampleRatio420)
	masked.Y, masked.Cb, masked.Cr, masked.A = []uint8{99, 0, 0xff}, []uint8{128, 128}, []uint8{128, 128}, []uint8{0, 0x80, 0x80}
	images := []image.Image{veils, masked}
	for _, m := range []draw.Image{image.NewRGBA(bounds), image.NewNRGBA(bounds), image.NewRGBA64(bounds), image.NewNRGBA64(bounds)} {
		draw.Draw(m, bounds, veils, image.Point{}, draw.Src)
		images = append(images, m)
	}
	for _, m := range images {
		for onBlack, want := range map[bool][]uint8{false: {255, 127, 255, 255}, true: {0, 0, 128, 0}} {
			picture := Picture{Pixels: m, Size: image.Pt(4, 1), OnBlack: onBlack} // the last pixel is beyond the image
			view := wholeView(picture.Size)
			if luma, blue := picture.Luma(view).Pix, picture.RGB(view)[blue].Pix; !slices.Equal(luma, want) || !slices.Equal(blue, want) {
				t.Errorf("%T gives luma %v and blue %v, want %v", m, luma, blue, want)
			}
		}
	}
}

func TestOnePassScalesEachColourAsAGrey(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 50 {
		size := func() image.Point { return image.Pt(2+random.IntN(30), 2+random.IntN(30)) }
		m, view := image.NewNRGBA(image.Rectangle{Max: size()}), wholeView(size())
		for i := range m.Pix {
			m.Pix[i] = uint8(random.Uint32())
		}
		picture := Picture{Pixels: m, Size: m.Rect.Max, Orientation: EXIFOrientation(random.Int64N(9))}
		view.Window.Min = image.Pt(1, 1)
		for c, got := range picture.RGB(view) {
			if want := picture.scaler(view).plane(picture.channel(channel(c))); !slices.Equal(got.Pix, want.Pix) {
				t.Fatalf("%v to %v: plane %d differs", picture.Size, view, c)
			}
		}
	}
}

// A mean that is off by one moves the dots of all that is diffused after it.
func TestShrinkingGivesTheExactMean(t *testing.T) {
	source, to := image.NewGray(image.Rect(0, 0, 61, 43)), image.Pt(25, 12)
	for i := range source.Pix {
		source.Pix[i] = uint8(i * i % 251)
	}
	from := source.Rect.Size()
	sums := make([]int, to.X*to.Y)
	for y := range from.Y * to.Y {
		for x := range from.X * to.X {
			sums[y/from.Y*to.X+x/from.X] += int(source.GrayAt(x/to.X, y/to.Y).Y)
		}
	}
	got, area := Picture{Pixels: source, Size: from}.Luma(View{to, image.Rectangle{Max: to}}), from.X*from.Y
	for i, sum := range sums {
		if want := (sum + area/2) / area; int(got.Pix[i]) != want {
			t.Fatalf("pixel %d is %d; want %d", i, got.Pix[i], want)
		}
	}
}
