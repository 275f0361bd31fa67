package format

import (
	"image"
	"image/color"
	"image/png"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"
)

// randomPNG has rows of every filter, of noise and of zeros, as the plain parts of a drawing are.
func randomPNG(random *rand.Rand, p pngParser, keyed bool) string {
	noise := func(length int) []byte {
		bytes := make([]byte, length)
		for i := range bytes {
			bytes[i] = byte(random.Uint32())
		}
		return bytes
	}
	var rows []byte
	for _, pass := range p.passes() {
		size := p.passSize(pass)
		for y := range size.height {
			row := noise(int(p.rowSize(size.width)))
			if y == 0 || random.IntN(2) == 0 {
				clear(row[:random.IntN(len(row)+1)])
			}
			rows = append(append(rows, byte(random.IntN(filterPaeth+1))), row...)
		}
	}
	file := pngHeader(p.size.width, p.size.height, p.depth, p.colourType, map[bool]byte{true: 1}[p.interlaced])
	switch {
	case p.colourType == pngPalette:
		if file += chunk("PLTE", string(noise(3<<p.depth))); keyed {
			file += chunk("tRNS", string(noise(1<<p.depth-1)))
		}
	case keyed && p.colourType < pngGreyAlpha:
		file += chunk("tRNS", strings.Repeat("\x00\x00", pngColourTypes[p.colourType].samples))
	}
	packed := deflated(string(rows))
	cut := random.IntN(len(packed))
	return file + chunk("IDAT", packed[:cut]) + chunk("IDAT", packed[cut:]) + pngEnd
}

func highBytes(c color.Color) color.NRGBA {
	if deep, ok := c.(color.NRGBA64); ok { // the model would multiply by alpha, and divide again
		return color.NRGBA{uint8(deep.R >> 8), uint8(deep.G >> 8), uint8(deep.B >> 8), uint8(deep.A >> 8)}
	}
	return color.NRGBAModel.Convert(c).(color.NRGBA)
}

func wantAsStandardPNG(t *testing.T, file string, step int) {
	t.Helper()
	got, want := must(decodeAll(file)).Pixels, must(png.Decode(strings.NewReader(file)))
	for i, size := 0, want.Bounds().Max; i < size.X*size.Y; i += step {
		at := image.Pt(i%size.X, i/size.X)
		if a, b := highBytes(got.At(at.X, at.Y)), highBytes(want.At(at.X, at.Y)); a != b {
			t.Fatalf("with the header %x, pixel %v is %v, want %v", file[16:29], at, a, b)
		}
	}
}

func TestPNGsMatchTheStandardDecoder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, colourType := range []pngColourType{pngGrey, pngColour, pngPalette, pngGreyAlpha, pngAlpha} {
		for _, depth := range pngColourTypes[colourType].depths {
			for i, size := range []extent{{67, 12}, {67, 12}, {3, 2}, {1, 9}} {
				p := pngParser{size: size, depth: depth, colourType: colourType, interlaced: i > 0}
				wantAsStandardPNG(t, randomPNG(random, p, random.IntN(2) == 0 || i == 0), 1)
			}
		}
	}
}

func TestALargePNGIsInflatedOnAnotherCore(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	p := pngParser{size: extent{400, 300}, depth: 8, colourType: pngColour}
	file := randomPNG(rand.New(rand.NewPCG(3, 4)), p, false)
	wantAsStandardPNG(t, file, 97)
	for name, header := range map[string]string{"missing": pngHeader(400, 301, 8, pngColour, 0), "unknown filter": pngHeader(399, 300, 8, pngColour, 0)} {
		if _, err := decodeAll(header + file[len(header):]); err == nil || !strings.Contains(err.Error(), name) {
			t.Errorf("got %v, want %q", err, name)
		}
	}
}

func TestPaethCarriesAToneAcrossAPlainRow(t *testing.T) {
	zeros := strings.Repeat("\x00", 199)
	wantAsStandardPNG(t, pngHeader(200, 1, 8, pngGrey, 0)+chunk("IDAT", deflated("\x04\x99"+zeros))+pngEnd, 1)
}

func TestOneColourMayBeTransparent(t *testing.T) {
	key, row := chunk("tRNS", be16(1)+be16(2)+be16(3)), "\x00"+"\x01\x02\x03"+"\x01\x02\x04"+"\x00\x00\x00"
	wantAsStandardPNG(t, pngHeader(3, 1, 8, pngColour, 0)+key+chunk("IDAT", deflated(row))+pngEnd, 1)
}
