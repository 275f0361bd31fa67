package jpeg

import (
	"bytes"
	"image"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func TestJunkChangesNothing(t *testing.T) {
	r := colourRecipe(image.Pt(40, 30), image.Pt(2, 2), 13)
	r.restartInterval = 2
	file := string(r.encode())
	want := mustDecode(t, []byte(file), Options{})
	for _, c := range []struct{ before, junk string }{
		{"\xff\xc4", "junk\x00\xff\x00"}, {"\xff\xc4", "\xff\xff\xff"}, {"\xff\xc4", "\xff\xe5\x00\x00"}, {"\xff\xda", "\xff\x01"},
		{"\xff\xd1", "junk\xff\x00\xff"}, {"\xff\xd9", "\xff\xd2"}, {"\xff\xd9", strings.Repeat("\x00", 2*windowBytes)},
	} {
		if got := mustDecode(t, []byte(strings.Replace(file, c.before, c.junk+c.before, 1)), Options{}); !reflect.DeepEqual(got, want) {
			t.Errorf("%.10q before %q changes the picture", c.junk, c.before)
		}
	}
}

// shortened takes bytes from before the end marker.
func shortened(file []byte, by int) []byte {
	return slices.Concat(file[:len(file)-2-by], file[len(file)-2:])
}

func TestALastScanMayBeAFewBytesShort(t *testing.T) {
	r := colourRecipe(image.Pt(96, 64), image.Pt(2, 2), 14)
	for _, file := range [][]byte{r.encode(), r.refined(5).encode()} {
		want := mustDecode(t, file, Options{})
		for by := 1; by <= 12; by++ {
			wantSame(t, mustDecode(t, shortened(file, by), Options{}), want, image.Point{}, image.Rect(0, 0, 96, 48), 0)
		}
	}
	white := image.NewGray(image.Rect(0, 0, 128, 64))
	for i := range white.Pix {
		white.Pix[i] = 0xff
	}
	wantSame(t, mustDecode(t, shortened(encoded(t, white, 90), 10), Options{}), white, image.Point{}, white.Rect, 0)
}

func TestRefusals(t *testing.T) {
	r := colourRecipe(image.Pt(96, 96), image.Pt(1, 1), 15)
	whole, refined, oneScan, restarted := r.encode(), r.refined(5).encode(), r, r
	oneScan.passes, restarted.restartInterval = []pass{{[]int{0}, 0, last, 0, 0}}, 3
	replaced := func(file []byte, old, with string) []byte { return bytes.Replace(file, []byte(old), []byte(with), 1) }
	for name, c := range map[string]struct {
		file  []byte
		words string
	}{
		"cut":                   {shortened(whole, len(whole)/2), "missing"},
		"cut in an early scan":  {shortened(refined, len(refined)/2), "missing"},
		"cut in the last scan":  {shortened(refined, 500), "missing"},
		"without chroma":        {oneScan.encode(), "before its pixels"},
		"without a restart":     {replaced(restarted.encode(), "\xff\xd3", ""), "missing"},
		"with no code":          {slices.Concat(whole[:2000], bytes.Repeat([]byte{0xff, 0}, 6), whole[2000:]), "damaged at"},
		"without quantisers":    {replaced(whole, "\xff\xdb", "\xff\xe9"), "quantisation table is missing"},
		"without a frame":       {replaced(whole, "\xff\xc1", "\xff\xe9"), "header of a scan"},
		"with too many codes":   {replaced(whole, "\x00\x00\x02\x03\x04", "\x03\x00\x02\x00\x04"), "Huffman table is damaged"},
		"with a missing table":  {replaced(whole, "\x031\x00", "\x031\x22"), "Huffman table is missing"},
		"with no sampling":      {replaced(whole, "1\x11", "1\x01"), "frame header"},
		"of 12 bits":            {replaced(whole, "\xc1\x00\x11\x08", "\xc1\x00\x11\x0c"), "12 bits"},
		"with a backwards band": {replaced(refined, "1\x00\x01\x05", "1\x00\x06\x05"), "header of a scan"},
	} {
		if _, _, err := decode(c.file, Options{Area: everywhere}); err == nil || !strings.Contains(err.Error(), c.words) {
			t.Errorf("%s: got %v, want %q", name, err, c.words)
		}
	}
	if _, _, err := decode(shortened(refined, len(refined)/2), Options{MaxHalvings, NoChroma, everywhere}); err == nil {
		t.Error("a cut in a scan that is not needed goes unnoticed")
	}
}

func TestOnlyTheEndMarkerMayBeLacking(t *testing.T) {
	r := colourRecipe(image.Pt(16, 8), image.Pt(1, 1), 16)
	for _, file := range [][]byte{r.encode(), r.refined(5).encode()} {
		var f File
		for length := range file {
			if _, err := f.Parse(file[:length]); err != nil || f.LacksOnlyItsEnd(file[:length], 1<<20) != (length == len(file)-2) {
				t.Fatalf("the verdict on %d of %d bytes is wrong: %v", length, len(file), err)
			}
		}
	}
}

// FuzzDecode checks that nothing panics, and that the image has pixels to its far corner.
func FuzzDecode(f *testing.F) {
	random := rand.New(rand.NewPCG(17, 18))
	rare := recipe{size: image.Pt(9, 20), samplings: []image.Point{{1, 2}, {3, 1}, {1, 1}, {2, 2}}, names: "CMYK", coefficients: noise(19)}
	for i, r := range append(colourRecipe(image.Pt(20, 9), image.Pt(2, 2), 20).variants(random), rare) {
		f.Add(r.encode(), uint8(i), uint8(i/2), uint8(3*i))
	}
	f.Fuzz(func(t *testing.T, data []byte, halvings, chroma, corner uint8) {
		var file File
		if _, err := file.Parse(data); err != nil || !file.HasFrame() || file.Memory(Options{Area: everywhere}) > 1<<20 {
			return
		}
		file.LacksOnlyItsEnd(data, 1<<20)
		o := Options{halvings % (MaxHalvings + 1), Chroma(chroma), everywhere.Add(image.Pt(int(corner%16), int(corner/16)))}
		if m, origin, err := file.Decode(data, o); err == nil && !m.Bounds().Empty() {
			far := m.Bounds().Max
			if m.At(far.X-1, far.Y-1); far.Add(origin) != file.HalvedSize(o.Halvings) {
				t.Fatalf("%v at %v is not the end of %v", m.Bounds(), origin, file.Size)
			}
		}
	})
}
