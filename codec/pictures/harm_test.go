package pictures

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"math/rand/v2"
	"testing"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
)

// spoilt counts the squares of 12 pixels in which auto is far from plain diffusion.
func spoilt(t *testing.T, m image.Image) (squares int) {
	t.Helper()
	const side = 12
	file, size := asPNG(t, m), m.Bounds().Size()
	auto, floyd := shown(t, file, size, inks.BlackWhite, frames.DitherAuto, inks.Looks{}), shown(t, file, size, inks.BlackWhite, frames.DitherFloyd, inks.Looks{})
	for y := 0; y+side <= size.Y; y += side {
		for x := 0; x+side <= size.X; x += side {
			if square := image.Rect(x, y, x+side, y+side); math.Abs(inkShare(auto, square, inks.White)-inkShare(floyd, square, inks.White)) > 0.3 {
				squares++
			}
		}
	}
	return squares
}

func disc(m *image.RGBA, x, y, radius int, c color.Color) {
	for dy := -radius; dy <= radius; dy++ {
		half := int(math.Sqrt(float64(radius*radius - dy*dy)))
		box(m, image.Rect(x-half, y+dy, x+half, y+dy+1), c)
	}
}

// ring is a square frame, which is as bent as a letter.
func ring(m *image.RGBA, r image.Rectangle, thickness int, c color.Color) {
	box(m, r, c)
	box(m, r.Inset(thickness), color.White)
}

func TestWhatIsNoPrintKeepsItsTone(t *testing.T) {
	tan, dusk := color.RGBA{190, 140, 100, 255}, color.Gray{120}
	for name, paint := range map[string]func(m *image.RGBA){
		"a face with words on it": func(m *image.RGBA) {
			disc(m, 160, 96, 90, tan)
			write(m, "Hello there", color.Black, 14, 120, 90)
		},
		"a box with little print": func(m *image.RGBA) {
			box(m, m.Rect.Inset(4), tan)
			write(m, "Dose", color.Black, 14, 120, 90)
		},
		"a box with lines": func(m *image.RGBA) {
			box(m, image.Rect(20, 20, 120, 90), tan)
			write(m, "/ | / | /", color.Black, 14, 30, 60)
		},
		"a band of a gradient": func(m *image.RGBA) {
			for y := 0; y < 192; y += 24 {
				box(m, image.Rect(0, y, 320, y+24), color.Gray{uint8(110 + y/24*5)})
			}
			write(m, "Good morning", color.Black, 14, 20, 90)
		},
		"a small frame, and no words": func(m *image.RGBA) { ring(m, image.Rect(24, 24, 72, 72), 7, color.Gray{170}) },
		"outlines in a row on a box": func(m *image.RGBA) {
			box(m, m.Rect.Inset(8), tan)
			for i := range 4 {
				at := image.Rect(0, 0, 50, 100).Add(image.Pt(30+60*i, 40))
				box(m, at, color.Black)
				box(m, at.Inset(1), tan)
			}
		},
		"two thick frames": func(m *image.RGBA) {
			ring(m, image.Rect(10, 20, 140, 170), 36, dusk)
			ring(m, image.Rect(160, 20, 290, 170), 36, dusk)
		},
		"the bars of a chart": func(m *image.RGBA) {
			for i := range 12 {
				box(m, image.Rect(10+24*i, 40+i*7%5*9, 28+24*i, 180), dusk)
			}
		},
		"a broad, rough band": func(m *image.RGBA) {
			draw.Draw(m, image.Rect(20, 48, 300, 60), painted(280, 12, func(x, y int) color.Color {
				return color.Gray{uint8(120 + (x+y)%3*2)}
			}), image.Point{}, draw.Src)
		},
		"a dithered picture": func(m *image.RGBA) {
			tones := painted(320, 192, func(x, y int) color.Color {
				return color.Gray{uint8(85 + max(0, 24*math.Sin(float64(x)/25)*math.Sin(float64(y)/15)))}
			})
			reduced := image.NewPaletted(m.Rect, shades(0, 0x555555, 0xaaaaaa, 0xffffff))
			draw.FloydSteinberg.Draw(reduced, m.Rect, tones, image.Point{})
			draw.Draw(m, m.Rect, reduced, image.Point{}, draw.Src)
			for i := range 120 * 16 { // a checkerboard has the proportions of small print
				m.Set(100+i%120, 60+i/120, color.Gray{uint8(0x55 << ((i + i/120) % 2))})
			}
		},
		"staggered frames on a box": func(m *image.RGBA) {
			box(m, image.Rect(20, 20, 160, 100), tan)
			for i := range 3 {
				at := image.Rect(0, 0, 16, 24).Add(image.Pt(40+22*i, 40+i%2*8))
				box(m, at, color.Black)
				box(m, at.Inset(3), tan)
			}
		},
		"three frames in a row on a face": func(m *image.RGBA) {
			disc(m, 160, 96, 90, color.Gray{60})
			for i := range 3 {
				at := image.Rect(0, -10-i%2*6, 12, 12).Add(image.Pt(120+18*i, 84))
				box(m, at, color.Gray{120})
				box(m, at.Inset(4), color.Gray{60})
			}
		},
		"broad frames in a row on a face": func(m *image.RGBA) {
			disc(m, 160, 96, 150, color.Gray{30})
			for i := range 3 {
				at := image.Rect(0, 0, 60, 90).Add(image.Pt(60+70*i, 50))
				box(m, at, dusk)
				box(m, at.Inset(18), color.Gray{30})
			}
		},
		"a mesh": func(m *image.RGBA) {
			for i := range 14 * 14 {
				ring(m, image.Rect(0, 0, 18, 18).Add(image.Pt(i%14+1, i/14+1).Mul(12)), 6, dusk)
			}
		},
		"dots on paper": func(m *image.RGBA) {
			random := rand.New(rand.NewPCG(7, 8))
			draw.Draw(m, image.Rect(40, 40, 280, 160), painted(240, 120, func(_, _ int) color.Color {
				return color.Gray{uint8(0xff - 0x30*random.IntN(2)*random.IntN(2))}
			}), image.Point{}, draw.Src)
			for y := 40; y < 160; y += 18 {
				box(m, image.Rect(0, y, 320, y+6), color.White)
			}
		},
	} {
		m := blankPage(color.White, 2)
		if paint(m); spoilt(t, m) > 0 {
			t.Errorf("%s has %d squares spoilt", name, spoilt(t, m))
		}
	}
}

func TestARowOfWindowsLeavesAWallItsTone(t *testing.T) {
	m, wall := blankPage(color.White, 1), image.Rect(8, 4, 152, 92)
	box(m, wall, color.Gray{120})
	for i := range 3 {
		frame := image.Rect(0, 0, 32, 40).Add(image.Pt(20+44*i, 12))
		box(m, frame, color.Black)
		box(m, frame.Inset(4), color.Gray{170})
	}
	if white := inkShare(drawn(t, asPNG(t, m), inks.BlackWhite), image.Rect(12, 64, 148, 88), inks.White); white < 0.4 || white > 0.55 {
		t.Errorf("the wall is %.2f white", white)
	}
}

func TestWordsOnAPhotographGetAMargin(t *testing.T) {
	for _, c := range []struct {
		words   string
		size    int
		letters color.RGBA
		margin  inks.Ink
	}{
		{"Rain at 14:20", 22, web["white"], inks.Black},
		{"28", 60, web["white"], inks.Black},
		{"Good", 40, color.RGBA{A: 255}, inks.White},
	} {
		random := rand.New(rand.NewPCG(1, 2))
		m := painted(page.X, page.Y, func(x, _ int) color.Color { return color.Gray{uint8(90 + x/4 + random.IntN(30))} })
		write(m, c.words, c.letters, c.size, 10, 70)
		mask := blankPage(color.White, 1)
		write(mask, c.words, color.Black, c.size, 10, 70)
		got, beside, inked := drawn(t, asPNG(t, m), inks.BlackWhite), 0, 0
		for i := 2; i < len(got.Pix); i++ {
			if mask.Pix[4*i] == 0xff && mask.Pix[4*(i-2)] == 0 {
				if beside++; inks.Ink(got.Pix[i]) == c.margin {
					inked++
				}
			}
		}
		if 100*inked < 95*beside {
			t.Errorf("%d of %d pixels beside %q are %v", inked, beside, c.words, c.margin)
		}
	}
}

func TestBroadCharcoalLettersOnAPhotographAreBlack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	m := painted(320, 192, func(x, _ int) color.Color { return color.Gray{uint8(140 + x/8 + random.IntN(30))} })
	write(m, "808", web["grey"], 160, 20, 150)
	got := shown(t, asPNG(t, m), m.Rect.Size(), inks.BlackWhite, frames.DitherAuto, inks.Looks{})
	if ink, share := inkWhere(got, m, m.Rect, web["grey"]); ink != inks.Black || share < 0.99 {
		t.Errorf("they are %.2f %v", share, ink)
	}
}

func TestALineOnAShapeGetsNoMarginFromALineOnPaper(t *testing.T) {
	m := blankPage(color.White, 1)
	ring(m, image.Rect(4, 4, 156, 92), 2, color.Black)
	for i := range 60 {
		box(m, image.Rect(20+i, 20+i, 140, 21+i), color.Gray{90})
	}
	box(m, image.Rect(90, 40, 130, 42), color.Black)
	if white := inkShare(drawn(t, asPNG(t, m), inks.BlackWhite), image.Rect(90, 42, 130, 43), inks.White); white > 0.7 {
		t.Errorf("the row below it is %.2f white", white)
	}
}

func TestShapesNearWordsAreNoLetters(t *testing.T) {
	tone := color.Gray{170}
	for name, paint := range map[string]func(m *image.RGBA){
		"a thick frame": func(m *image.RGBA) { ring(m, image.Rect(24, 24, 132, 132), 24, tone) },
		"a long frame":  func(m *image.RGBA) { ring(m, image.Rect(24, 24, 180, 72), 8, tone) },
		"a large frame": func(m *image.RGBA) { ring(m, image.Rect(24, 12, 252, 180), 12, tone) },
		"a disc":        func(m *image.RGBA) { disc(m, 30, 30, 12, tone) },
		"a frame with a bulge": func(m *image.RGBA) {
			ring(m, image.Rect(20, 20, 160, 160), 4, tone)
			box(m, image.Rect(20, 20, 60, 60), tone)
		},
	} {
		m := blankPage(color.White, 2)
		paint(m)
		for y := 20; y < 190; y += 20 {
			write(m, "words", color.Black, 16, 266, y)
		}
		if spoilt(t, m) > 0 {
			t.Errorf("%s has %d squares spoilt", name, spoilt(t, m))
		}
	}
}
