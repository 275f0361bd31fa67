package pictures

import (
	"image"
	"image/color"
	"image/draw"
	"testing"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
)

func TestInksOfLettersOnABar(t *testing.T) {
	for name, c := range map[string]struct {
		letters, ground color.RGBA
		palette         inks.Palette
		ink, behind     inks.Ink
	}{
		"a nominal colour is meant, though it is pale": {inks.Yellow.Nominal(), web["white"], sixInks, inks.Yellow, inks.White},
		"a nominal ground is meant, though it is dark": {web["night"], inks.Green.Nominal(), sixInks, inks.Black, inks.Green},
		"a darker shade of the ground is no colour":    {color.RGBA{150, 110, 0, 255}, web["yellow"], sixInks, inks.Black, inks.Yellow},
		"any grey that can be read will do on colour":  {web["grey"], web["yellow"], fourInks | fourGreys, inks.Grey(5), inks.Yellow},
		"a nominal colour must show on another":        {inks.Red.Nominal(), inks.Blue.Nominal(), sixInks, inks.White, inks.Blue},
		"faint letters":                                {color.RGBA{110, 110, 110, 255}, color.RGBA{142, 142, 142, 255}, inks.BlackWhite, inks.Black, inks.White},
	} {
		m := label(c.letters, c.ground, 18, 1)
		got := drawn(t, asPNG(t, m), c.palette)
		for colour, want := range map[color.RGBA]inks.Ink{c.letters: c.ink, c.ground: c.behind} {
			if ink, share := inkWhere(got, m, bar.Inset(2), colour); ink != want || share < 0.98 {
				t.Errorf("%s: %v is %.2f %v, want %v", name, colour, share, ink, want)
			}
		}
	}
}

func TestDimmedLettersDoNotPassForLitOnes(t *testing.T) {
	dim := color.RGBA{0xcc, 0xcc, 0xcc, 255}
	for name, c := range map[string]struct {
		letters     color.RGBA
		size        int
		beside      string
		least, most float64 // of black
	}{
		"beside lit ones":            {dim, 30, "ONE", 0.1, 0.4},
		"alone":                      {dim, 30, "", 0.95, 1},
		"a word goes as one":         {dim, 15, "ONE", 0.1, 0.45},
		"too small to show diffused": {dim, 11, "ONE", 0.9, 1},
		"grey, but meant to be read": {web["silver"], 30, "ONE", 0.95, 1},
	} {
		m := blankPage(color.White, 1)
		write(m, c.beside, color.Black, 30, 10, 40)
		write(m, "House", c.letters, c.size, 10, 80)
		ink, black := inkWhere(drawn(t, asPNG(t, m), inks.BlackWhite), m, image.Rect(0, 48, 160, 96), c.letters)
		if ink != inks.Black {
			black = 1 - black
		}
		if black < c.least || black > c.most {
			t.Errorf("%s: they are %.2f black", name, black)
		}
	}
}

func TestBlackLettersAreNoDimmedFormOfWhiteOnes(t *testing.T) {
	m, black := blankPage(color.Gray{0x2a}, 1), color.RGBA{A: 255}
	write(m, "ONE", color.White, 30, 10, 40)
	write(m, "House", black, 30, 10, 80)
	if ink, share := inkWhere(drawn(t, asPNG(t, m), inks.BlackWhite), m, m.Rect, black); ink != inks.White || share < 0.95 {
		t.Errorf("they are %.2f %v on a page that has become black", share, ink)
	}
}

func TestFaintLinesAndHairlinesBesideBlackWordsAreSolid(t *testing.T) {
	m, dim := blankPage(color.White, 1), color.RGBA{0xcc, 0xcc, 0xcc, 255}
	write(m, "ONE", color.Black, 30, 10, 40)
	ring(m, image.Rect(10, 60, 150, 90), 2, dim)
	ring(m, image.Rect(100, 20, 112, 40), 1, dim)
	if ink, share := inkWhere(drawn(t, asPNG(t, m), inks.BlackWhite), m, m.Rect, dim); ink != inks.Black || share < 0.99 {
		t.Errorf("they are %.2f %v", share, ink)
	}
}

func TestInksOfLines(t *testing.T) {
	for name, c := range map[string]struct {
		colour  color.Color
		shrink  int
		palette inks.Palette
		want    inks.Ink
	}{
		"yellow":           {web["yellow"], 1, sixInks, inks.Yellow},
		"faint, in greys":  {color.Gray{0xef}, 1, allGreys, inks.Grey(14)},
		"faint and shrunk": {color.Gray{0xe7}, 3, inks.BlackWhite, inks.Black},
	} {
		m := blankPage(color.White, c.shrink)
		box(m, image.Rect(10*c.shrink, 48*c.shrink, 150*c.shrink, 48*c.shrink+1), c.colour)
		if got := inkShare(drawn(t, asPNG(t, m), c.palette), image.Rect(12, 48, 148, 49), c.want); got < 1 {
			t.Errorf("%s: the line is %.2f %v", name, got, c.want)
		}
	}
}

func TestGreyLinesKeepTheirOwnGreys(t *testing.T) {
	m := blankPage(color.White, 1)
	box(m, image.Rect(10, 20, 150, 21), color.Gray{0x72})
	box(m, image.Rect(10, 60, 150, 61), color.Gray{0x68})
	if got := drawn(t, asPNG(t, m), allGreys); got.ColorIndexAt(80, 20) == got.ColorIndexAt(80, 60) {
		t.Errorf("both are %v", inks.Ink(got.ColorIndexAt(80, 20)))
	}
}

func TestGreysSmoothTheEdgesOfALine(t *testing.T) {
	m := blankPage(color.White, 1)
	box(m, image.Rect(10, 20, 150, 22), color.Black)
	box(m, image.Rect(10, 22, 150, 23), color.Gray{0xba})
	if got := inkShare(drawn(t, asPNG(t, m), allGreys), image.Rect(12, 22, 148, 23), inks.Grey(11)); got < 1 {
		t.Errorf("%.2f of the edge is grey", got)
	}
}

func TestABoxInAGreyOfTheGlassHasACleanEdge(t *testing.T) {
	m, swatch := blankPage(color.White, 1), image.Rect(10, 10, 60, 40)
	box(m, swatch, color.Gray{0xaa})
	write(m, "Grey", color.Black, 18, 80, 70)
	if got := inkShare(drawn(t, asPNG(t, m), fourGreys), swatch, inks.Grey(10)); got < 1 {
		t.Errorf("%.3f of it is that grey", got)
	}
}

func TestALineInAJPEGKeepsOneInk(t *testing.T) {
	got := drawn(t, asJPEG(t, lineChart(page.X, page.Y, color.RGBA{44, 160, 44, 255})), sixInks)
	if green, white := inkShare(got, got.Rect, inks.Green), inkShare(got, got.Rect, inks.White); green < 0.97*(1-white) {
		t.Errorf("%.2f of the line is green", green/(1-white))
	}
}

func TestAShadowIsNoPartOfALetter(t *testing.T) {
	m := label(web["blue"], web["blue"], 18, 1)
	write(m, "Hill 8:4", web["grey"], 18, 14, 64)
	write(m, "Hill 8:4", color.White, 18, 12, 62)
	if ink, share := inkWhere(drawn(t, asPNG(t, m), inks.BlackWhite), m, bar, web["grey"]); ink != inks.Black || share < 0.9 {
		t.Errorf("the shadow is %.2f %v", share, ink)
	}
}

func TestWhatLiesBetweenCodesIsDiffused(t *testing.T) {
	m, between := plainPicture(240, 240, color.White), image.Rect(90, 90, 150, 150)
	for _, corner := range []image.Point{{8, 8}, {168, 8}, {8, 168}} {
		qrCode(m, corner, 3, web["grey"])
	}
	box(m, between, color.Gray{0x60})
	got := shown(t, asPNG(t, m), m.Rect.Size(), inks.BlackWhite, frames.DitherAuto, inks.Looks{})
	if white := inkShare(got, between, inks.White); white < 0.3 || white > 0.45 {
		t.Errorf("it is %.2f white", white)
	}
}

func TestSmallBarsWithWordsAreNoLetters(t *testing.T) {
	m, chip := blankPage(color.White, 1), image.Rect(20, 40, 76, 52)
	box(m, chip, web["sky"])
	write(m, "Yoga 18:00", web["grey"], 10, 22, 49)
	if ink, share := inkWhere(drawn(t, asPNG(t, m), inks.BlackWhite), m, chip.Inset(1), web["sky"]); ink != inks.White || share < 0.9 {
		t.Errorf("the bar is %.2f %v", share, ink)
	}
}

func TestAnyNumberOfColoursLeavesABoxSolid(t *testing.T) {
	m := plainPicture(320, 300, color.White)
	for i := range 300 {
		corner := image.Pt(8+i%20*16, 2+i/20*13)
		for row := range 11 {
			box(m, image.Rect(-7, row, row-3, row+1).Add(corner), color.RGBA{uint8(i % 7 * 30), uint8(i / 7 % 7 * 30), uint8(i / 49 * 30), 255})
		}
	}
	below := image.Pt(0, 200)
	draw.Draw(m, m.Rect.Add(below), label(color.White, web["blue"], 18, 1), image.Point{}, draw.Src)
	got := shown(t, asPNG(t, m), m.Rect.Size(), sixInks, frames.DitherAuto, inks.Looks{})
	if ink, share := inkWhere(got, m, bar.Add(below), web["blue"]); ink != inks.Blue || share < 0.99 {
		t.Errorf("the bar is %.2f %v", share, ink)
	}
}

func TestPaleCardsAreToldFromAPageThatTheyRunOff(t *testing.T) {
	paper, card := color.RGBA{0xf0, 0xf0, 0xec, 255}, color.RGBA{0xe3, 0xf0, 0xf9, 255}
	m := blankPage(paper, 1)
	box(m, image.Rect(6, 10, 154, 96), card)
	write(m, "Kitchen", web["grey"], 18, 14, 60)
	got := drawn(t, asPNG(t, m), sixInks)
	if inkShare(got, image.Rect(0, 0, 160, 10), inks.White) < 1 || inkShare(got, image.Rect(8, 10, 150, 11), inks.Black) < 1 {
		t.Error("the page is not white, or the card has no outline")
	}
}

func TestAColouredPageThatALineCutsIsABox(t *testing.T) {
	m := lineChart(page.X, page.Y, color.White)
	chart := lineChart(page.X, page.Y, color.Black)
	for i := 0; i < len(m.Pix); i += 4 {
		if chart.Pix[i] != 0 {
			m.Pix[i], m.Pix[i+1] = 55, 136
		}
	}
	write(m, "Power", color.White, 16, 100, 80)
	if ink, share := inkWhere(drawn(t, asPNG(t, m), inks.BlackWhite), m, m.Rect, color.RGBA{55, 136, 255, 255}); ink != inks.Black || share < 0.99 {
		t.Errorf("the page is %.2f %v", share, ink)
	}
}
