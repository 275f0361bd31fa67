package codec

import (
	"bytes"
	"image/png"
	"math/rand/v2"
	"testing"
)

func TestRowsArePaddedAfterTurning(t *testing.T) {
	g := Geometry{Width: 122, Height: 250}
	for rotation, want := range map[Rotation]struct{ x, y int }{
		Rotate0: {0, 0}, Rotate90: {0, 249}, Rotate180: {121, 249}, Rotate270: {121, 0},
	} {
		canvas := newCanvas(g, rotation)
		canvas.SetColorIndex(0, 0, uint8(Black))
		plane := bytes.Repeat([]byte{0xff}, 16*250)
		plane[want.y*16+want.x/8] &^= 0x80 >> (want.x % 8)
		if got := pack(canvas, g, Layout{Rotate: rotation}); !bytes.Equal(got.Plane(PlaneBW), plane) {
			t.Errorf("rotate %d does not put the top left corner, alone, at %v", rotation, want)
		}
	}
}

func noisyFrame(g Geometry, random *rand.Rand) *Frame {
	frame := Solid(g, White)
	for _, plane := range g.Palette.Planes() {
		noise := make([]byte, g.PlaneSize())
		for i := range noise {
			noise[i] = byte(random.Uint32())
		}
		frame = frame.Patched(plane, 0, noise)
	}
	return frame
}

func TestFramesSurviveTheirPNG(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 60 {
		g := Geometry{1 + random.IntN(300), 1 + random.IntN(300), Palette(random.IntN(2))}
		layout := DefaultLayout(g)
		layout.Rotate = Rotation(90 * random.IntN(4))
		frame := noisyFrame(g, random)
		encoded := frame.PNG(layout.Rotate)
		config, err := png.DecodeConfig(bytes.NewReader(encoded))
		if err != nil || config.Width != g.Canvas(layout.Rotate).X || len(encoded) != g.PNGSize(layout.Rotate) {
			t.Fatalf("%v: a PNG of %d bytes, not %d, and %d wide: %v", g, len(encoded), g.PNGSize(layout.Rotate), config.Width, err)
		}
		if back, err := DecodePicture(encoded, g, layout); err != nil || back.Differences(frame) != 0 {
			t.Fatalf("%v at %d does not come back: %v", g, layout.Rotate, err)
		}
	}
}

func TestOnlyVisibleBitsDiffer(t *testing.T) {
	white := Solid(Geometry{Width: 10, Height: 1, Palette: BlackWhiteRed}, White)
	red := white.Patched(PlaneRed, 0, []byte{0x80})
	for name, c := range map[string]struct {
		a, b *Frame
		want int
	}{
		"padding":         {white, white.Patched(PlaneBW, 1, []byte{0xc0}).Patched(PlaneRed, 1, []byte{0x3f}), 0},
		"black under red": {red, red.Patched(PlaneBW, 0, []byte{0x7f}), 0},
		"one of each":     {white, red.Patched(PlaneBW, 1, []byte{0xbf}), 2},
	} {
		if got := c.a.Differences(c.b); got != c.want {
			t.Errorf("%s: %d differences; want %d", name, got, c.want)
		}
	}
}

func TestDifferencesAgreeWithThePixels(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 200 {
		g := Geometry{1 + random.IntN(40), 1 + random.IntN(10), Palette(random.IntN(2))}
		a, b, want := noisyFrame(g, random), noisyFrame(g, random), 0
		for i := range g.Width * g.Height {
			if x, y := i%g.Width, i/g.Width; a.At(x, y) != b.At(x, y) {
				want++
			}
		}
		if got := a.Differences(b); got != want {
			t.Fatalf("%v: %d differences; want %d", g, got, want)
		}
	}
}

func TestBlocks(t *testing.T) {
	frame := Solid(Geometry{Width: 8, Height: 4, Palette: BlackWhiteRed}, White).
		Patched(PlaneBW, 0, []byte{0b00_01_11_11, 0xff, 0xff, 0b00_11_11_11}).Patched(PlaneRed, 0, []byte{0b11})
	if got, want := frame.Blocks(Rotate0), "█▘ ▒\n"; got != want {
		t.Errorf("got %q; want %q", got, want)
	}
}
