package pictures

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"math/rand/v2"
	"slices"
	"testing"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
)

// web has colours as pages really have them.
var web = map[string]color.RGBA{
	"white": {255, 255, 255, 255}, "cream": {250, 244, 228, 255}, "silver": {153, 153, 153, 255}, "grey": {51, 51, 51, 255}, "night": {24, 26, 32, 255},
	"red": {229, 57, 53, 255}, "orange": {251, 140, 0, 255}, "yellow": {253, 216, 53, 255}, "green": {46, 125, 50, 255},
	"amber": {255, 160, 0, 255}, "maroon": {128, 0, 0, 255}, "olive": {128, 128, 0, 255},
	"blue": {55, 136, 216, 255}, "sky": {179, 229, 252, 255},
}

var page = image.Pt(160, 96)

func blankPage(paper color.Color, scale int) *image.RGBA {
	m := image.NewRGBA(image.Rectangle{Max: page.Mul(scale)})
	box(m, m.Rect, paper)
	return m
}

func box(m *image.RGBA, r image.Rectangle, c color.Color) {
	draw.Draw(m, r, image.NewUniform(c), image.Point{}, draw.Src)
}

func write(m *image.RGBA, text string, c color.Color, size, x, y int) {
	bold, _ := opentype.Parse(gobold.TTF)
	face, _ := opentype.NewFace(bold, &opentype.FaceOptions{Size: float64(size), DPI: 72})
	(&font.Drawer{Dst: m, Src: image.NewUniform(c), Face: face, Dot: fixed.P(x, y)}).DrawString(text)
}

var bar = image.Rect(5, 13, 155, 83)

// label is letters on a bar, on a white page.
func label(letters, ground color.Color, size, scale int) *image.RGBA {
	m := blankPage(color.White, scale)
	box(m, image.Rectangle{bar.Min.Mul(scale), bar.Max.Mul(scale)}, ground)
	write(m, "Hill 8:4", letters, size*scale, 12*scale, 62*scale)
	return m
}

func drawn(t *testing.T, file []byte, p inks.Palette) *image.Paletted {
	t.Helper()
	return shown(t, file, page, p, frames.DitherAuto, inks.Looks{})
}

// inkWhere returns the commonest ink, and its share, in the part of an area where the source has a colour.
func inkWhere(got *image.Paletted, source *image.RGBA, area image.Rectangle, c color.RGBA) (ink inks.Ink, share float64) {
	var counts [inks.Count]int
	all := 0
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			if source.RGBAAt(x, y) == c {
				counts[got.ColorIndexAt(x, y)]++
				all++
			}
		}
	}
	most := slices.Max(counts[:])
	return inks.Ink(slices.Index(counts[:], most)), float64(most) / float64(max(all, 1))
}

func TestLettersAndWhatLiesBehindThemAreSolid(t *testing.T) {
	for _, c := range []struct {
		letters, ground string
		size            int
		palette         inks.Palette
		ink, behind     inks.Ink
	}{
		{"grey", "white", 36, inks.BlackWhite, inks.Black, inks.White},
		{"silver", "cream", 24, inks.BlackWhite, inks.Black, inks.White},
		{"white", "blue", 18, inks.BlackWhite, inks.White, inks.Black},
		{"grey", "sky", 18, inks.BlackWhiteRed, inks.Black, inks.White},
		{"white", "red", 24, inks.BlackWhiteRed, inks.White, inks.Red},
		{"maroon", "white", 36, inks.BlackWhiteRed, inks.Red, inks.White},
		{"white", "maroon", 24, inks.BlackWhiteRed, inks.White, inks.Red},
		{"olive", "white", 36, inks.Of(inks.Yellow), inks.Black, inks.White},
		{"white", "olive", 24, inks.Of(inks.Yellow), inks.White, inks.Black},
		{"grey", "orange", 24, inks.BlackWhiteRed, inks.Black, inks.White},
		{"grey", "yellow", 24, inks.Of(inks.Yellow), inks.Black, inks.Yellow},
		{"white", "green", 24, fourInks, inks.White, inks.Black},
		{"white", "blue", 24, sixInks, inks.White, inks.Blue},
		{"green", "cream", 36, sixInks, inks.Green, inks.White},
		{"sky", "green", 18, sevenInks, inks.White, inks.Green},
		{"sky", "night", 36, sixInks, inks.White, inks.Black},
		{"amber", "white", 24, sixInks, inks.Red, inks.White},
		{"yellow", "white", 24, inks.Of(inks.Yellow), inks.Black, inks.White},
		{"orange", "white", 36, sevenInks, inks.Orange, inks.White},
		{"grey", "cream", 36, fourGreys, inks.Black, inks.White},
		{"white", "blue", 24, allGreys, inks.White, inks.Grey(7)},
	} {
		letters, ground := web[c.letters], web[c.ground]
		source := label(letters, ground, c.size, 1)
		for kind, file := range map[string][]byte{"PNG": asPNG(t, source), "JPEG": asJPEG(t, source), "2x": asPNG(t, label(letters, ground, c.size, 2))} {
			got := drawn(t, file, c.palette)
			for colour, want := range map[color.RGBA]inks.Ink{letters: c.ink, ground: c.behind} {
				if ink, share := inkWhere(got, source, bar.Inset(2), colour); ink != want || share < 0.98 {
					t.Errorf("%s on %s, %s, in %v: %v is %.2f %v, want %v", c.letters, c.ground, kind, c.palette, colour, share, ink, want)
				}
			}
		}
	}
}

func TestLettersOnAGradientGetAMarginOfItsColour(t *testing.T) {
	m := painted(page.X, page.Y, func(_, y int) color.Color { return color.RGBA{uint8(30 + y/2), uint8(90 + y/2), 210, 255} })
	write(m, "18 Rain", color.White, 24, 20, 60)
	got := drawn(t, asPNG(t, m), sixInks)
	if ink, share := inkWhere(got, m, m.Rect, web["white"]); ink != inks.White || share < 1 || inkShare(got, image.Rect(50, 60, 100, 62), inks.Blue) < 0.9 {
		t.Errorf("%.3f is blue, and %.3f white", inkShare(got, got.Rect, inks.Blue), inkShare(got, got.Rect, inks.White))
	}
}

func TestAJPEGFullOfPrintIsSolid(t *testing.T) {
	m := blankPage(web["cream"], 1)
	for y := 20; y < page.Y-4; y += 12 {
		write(m, "The quick brown fox", web["green"], 12, y/4, y)
	}
	got := drawn(t, asJPEG(t, m), sixInks)
	if ink, share := inkWhere(got, m, m.Rect, web["cream"]); ink != inks.White || share < 0.99 {
		t.Errorf("the page is %.2f %v", share, ink)
	}
}

func TestModulesOfAColouredCodeAreSolid(t *testing.T) {
	const side = 4
	code := image.Rect(0, 0, modules*side, modules*side).Add(image.Pt(31, 6))
	for _, c := range [][2]string{{"grey", "white"}, {"blue", "cream"}, {"green", "sky"}, {"red", "white"}} {
		m := blankPage(web[c[1]], 1)
		qrCode(m, code.Min, side, web[c[0]])
		for kind, file := range map[string][]byte{"PNG": asPNG(t, m), "JPEG": asJPEG(t, m)} {
			for _, p := range []inks.Palette{inks.BlackWhite, inks.BlackWhiteRed, sixInks, fourGreys} {
				got := drawn(t, file, p)
				dark, darkShare := inkWhere(got, m, code, web[c[0]])
				pale, paleShare := inkWhere(got, m, code, web[c[1]])
				if !dark.Dark() || pale.Dark() || min(darkShare, paleShare) < 0.97 {
					t.Errorf("%v, %s, in %v: %.2f %v on %.2f %v", c, kind, p, darkShare, dark, paleShare, pale)
				}
			}
		}
	}
}

const modules = 21

// qrCode draws the finder and timing patterns of one, and random data.
func qrCode(m *image.RGBA, corner image.Point, side int, c color.Color) {
	random := rand.New(rand.NewPCG(11, 12))
	for i := range modules * modules {
		at, dark := image.Pt(i%modules, i/modules), random.IntN(2) == 0
		if at.X == 6 || at.Y == 6 {
			dark = i%2 == 0
		}
		for _, centre := range [...]image.Point{{3, 3}, {modules - 4, 3}, {3, modules - 4}} {
			if d := centre.Sub(at); max(d.X, -d.X, d.Y, -d.Y) <= 4 {
				dark = []bool{true, true, false, true, false}[max(d.X, -d.X, d.Y, -d.Y)]
			}
		}
		if dark {
			box(m, image.Rect(0, 0, side, side).Add(corner.Add(at.Mul(side))), c)
		}
	}
}

func TestBarsOfAChartCanBeToldApart(t *testing.T) {
	m := blankPage(color.White, 1)
	var feet []image.Rectangle
	for i, name := range []string{"grey", "green", "orange", "sky"} {
		column := image.Rect(6+38*i, 4+3*i, 36+38*i, 78)
		box(m, column, web[name])
		write(m, "Mo", web["grey"], 13, column.Min.X+4, 92)
		feet = append(feet, image.Rect(column.Min.X+3, 40, column.Max.X-3, 75))
	}
	write(m, "7", color.White, 14, 55, 24)
	for kind, file := range map[string][]byte{"PNG": asPNG(t, m), "JPEG": asJPEG(t, m)} {
		for _, p := range []inks.Palette{inks.BlackWhite, sixInks, fourGreys} {
			got, before := drawn(t, file, p), -1.0
			for i, foot := range feet {
				green := light(got, foot, p, inks.Looks{})[1]
				if green < before+0.05 {
					t.Errorf("%s in %v: bar %d gives light %.2f, after %.2f", kind, p, i, green, before)
				}
				before = green
			}
		}
	}
}

func TestPhotographInADashboardStaysDiffused(t *testing.T) {
	m, frame := blankPage(web["night"], 1), image.Rect(84, 10, 152, 86)
	draw.Draw(m, frame, photograph(300, 300), image.Pt(20, 20), draw.Src)
	write(m, "21:4", web["silver"], 30, 6, 56)
	file := asPNG(t, m)
	for _, p := range []inks.Palette{inks.BlackWhite, sixInks, fourGreys} {
		auto, floyd := drawn(t, file, p), shown(t, file, page, p, frames.DitherFloyd, inks.Looks{})
		for i := range 16 {
			area := image.Rect(0, 0, 16, 18).Add(frame.Min.Add(image.Pt(2+i%4*16, 2+i/4*18)))
			if miss := light(auto, area, p, inks.Looks{})[1] - light(floyd, area, p, inks.Looks{})[1]; max(miss, -miss) > 0.04 {
				t.Errorf("%v: the light of %v is off by %.2f", p, area, miss)
			}
		}
		if _, share := inkWhere(auto, m, image.Rect(0, 0, 80, 96), web["silver"]); share < 1 || inkShare(auto, image.Rect(0, 60, 80, 96), inks.Black) < 1 {
			t.Errorf("%v: the clock or its ground is not solid", p)
		}
	}
}

func TestLinesKeepTheirInksWhereTheyTouch(t *testing.T) {
	m := blankPage(web["cream"], 1)
	box(m, image.Rect(8, 40, 152, 42), web["red"])
	box(m, image.Rect(80, 4, 82, 92), web["blue"])
	got := drawn(t, asPNG(t, m), sixInks)
	if inkShare(got, image.Rect(8, 40, 72, 42), inks.Red) < 1 || inkShare(got, image.Rect(80, 48, 82, 92), inks.Blue) < 1 ||
		bytes.Count(got.Pix, []byte{byte(inks.White)}) != page.X*page.Y-2*144-2*88+4 {
		t.Errorf("%.3f is blue, and %.3f white", inkShare(got, got.Rect, inks.Blue), inkShare(got, got.Rect, inks.White))
	}
}

func TestMarksOnPaperAreBlack(t *testing.T) {
	ink := web["silver"]
	for name, paint := range map[string]func(m *image.RGBA){
		"a barcode": func(m *image.RGBA) {
			for i := range 12 {
				box(m, image.Rect(8+12*i, 20, 8+12*i+4+i%3*2, 70), ink)
			}
		},
		"a lone letter": func(m *image.RGBA) { write(m, "8", ink, 40, 20, 70) },
		"a bold one, where there are words": func(m *image.RGBA) {
			ring(m, image.Rect(4, 4, 44, 74), 7, ink)
			box(m, image.Rect(90, 50, 158, 80), web["sky"])
			write(m, "degrees", web["grey"], 16, 94, 70)
		},
		"a large one, by words": func(m *image.RGBA) { ring(m, image.Rect(4, 4, 54, 84), 12, ink); write(m, "degrees", ink, 16, 70, 70) },
		"punctuation":           func(m *image.RGBA) { write(m, "28:5.", ink, 56, 4, 70) },
		"a dot, far from words": func(m *image.RGBA) { write(m, "degrees", ink, 16, 70, 70); box(m, image.Rect(9, 9, 12, 12), ink) },
		"a line across it all":  func(m *image.RGBA) { draw.Draw(m, m.Rect, lineChart(page.X, page.Y, ink), image.Point{}, draw.Src) },
	} {
		m := blankPage(color.White, 1)
		paint(m)
		if got, share := inkWhere(drawn(t, asPNG(t, m), inks.BlackWhite), m, m.Rect, ink); got != inks.Black || share < 0.99 {
			t.Errorf("%s is %.2f %v", name, share, got)
		}
	}
}

func TestAPageLooksTheSameAsAJPEG(t *testing.T) {
	part := image.Rect(0, 0, 456, 304)
	m := image.NewRGBA(part)
	draw.Draw(m, part, decoded(t, readFile(t, "testdata/calendar.png")), image.Point{}, draw.Src)
	var file bytes.Buffer
	if err := jpeg.Encode(&file, m, &jpeg.Options{Quality: 70}); err != nil {
		t.Fatal(err)
	}
	for p, perThousand := range map[inks.Palette]int{inks.BlackWhite: 10, sixInks: 60} {
		want, changed := shown(t, asPNG(t, m), part.Max, p, frames.DitherAuto, inks.Looks{}), 0
		for i, ink := range shown(t, file.Bytes(), part.Max, p, frames.DitherAuto, inks.Looks{}).Pix {
			if ink != want.Pix[i] {
				changed++
			}
		}
		if 1000*changed > perThousand*len(want.Pix) {
			t.Errorf("%v: %d of %d pixels differ", p, changed, len(want.Pix))
		}
	}
}

func FuzzDrawings(f *testing.F) {
	f.Add(uint8(4), []byte("\x00\x00\x40\x40\x07\x05\x09\x20\x03\x00\x0b\x02\x04\x19\x01"))
	f.Fuzz(func(t *testing.T, palette uint8, boxes []byte) {
		p, m := everyPalette[int(palette)%len(everyPalette)], image.NewRGBA(image.Rect(0, 0, 1+int(palette), 41))
		for b := range slices.Chunk(boxes[:len(boxes)/5*5], 5) {
			box(m, image.Rect(0, 0, int(b[2]), int(b[3])).Add(image.Pt(int(b[0]), int(b[1]%41))), color.RGBA{b[4], b[4] * 3, b[4] * 7, 255})
		}
		for _, file := range [][]byte{asPNG(t, m), asJPEG(t, m)} {
			for _, ink := range shown(t, file, m.Rect.Size(), p, frames.DitherAuto, inks.Looks{}).Pix {
				if int(ink) >= inks.Count || !p.Has(inks.Ink(ink)) {
					t.Fatalf("%v has no ink %d", p, ink)
				}
			}
		}
	})
}
