package jpeg

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	standard "image/jpeg"
	"math/rand/v2"
	"os"
	"runtime"
	"slices"
	"testing"
)

var everywhere = image.Rect(0, 0, 1<<16, 1<<16)

func decode(file []byte, o Options) (image.Image, image.Point, error) {
	var f File
	if needed, err := f.Parse(file); err != nil {
		return nil, image.Point{}, err
	} else if needed > 0 {
		return nil, image.Point{}, fmt.Errorf("it needs %d bytes", needed)
	}
	return f.Decode(file, o)
}

func mustDecode(t *testing.T, file []byte, o Options) image.Image {
	t.Helper()
	if o.Area.Empty() {
		o.Area = everywhere
	}
	m, _, err := decode(file, o)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// samplesAt does not convert colours, which would magnify a difference.
func samplesAt(m image.Image, x, y int) [3]uint8 {
	switch m := m.(type) {
	case *image.Gray:
		return [3]uint8{m.GrayAt(x, y).Y}
	case *image.YCbCr:
		c := m.YCbCrAt(x, y)
		return [3]uint8{c.Y, c.Cb, c.Cr}
	}
	c := color.RGBAModel.Convert(m.At(x, y)).(color.RGBA)
	return [3]uint8{c.R, c.G, c.B}
}

func isNear(a, b [3]uint8, tolerance int) bool {
	return slices.EqualFunc(a[:], b[:], func(a, b uint8) bool { return int(max(a, b)-min(a, b)) <= tolerance })
}

// wantSame compares an area of got with want, in which got lies at origin.
func wantSame(t *testing.T, got, want image.Image, origin image.Point, area image.Rectangle, tolerance int) {
	t.Helper()
	if !area.In(got.Bounds().Add(origin)) {
		t.Fatalf("%v at %v does not cover %v", got.Bounds(), origin, area)
	}
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			if a, b := samplesAt(got, x-origin.X, y-origin.Y), samplesAt(want, x, y); !isNear(a, b, tolerance) {
				t.Fatalf("pixel %d,%d is %v, want %v", x, y, a, b)
			}
		}
	}
}

func wantAsStandard(t *testing.T, file, standardFile []byte, tolerance int) {
	t.Helper()
	want, err := standard.Decode(bytes.NewReader(standardFile))
	if err != nil {
		t.Fatal(err)
	}
	got := mustDecode(t, file, Options{})
	if got.Bounds() != want.Bounds() {
		t.Fatalf("the picture is %v, want %v", got.Bounds(), want.Bounds())
	}
	wantSame(t, got, want, image.Point{}, want.Bounds(), tolerance)
}

// randomPicture has runs of black, white and noise, whose edges clip.
func randomPicture(random *rand.Rand, size image.Point) *image.RGBA {
	m := image.NewRGBA(image.Rectangle{Max: size})
	for run := range slices.Chunk(m.Pix, 4*(1+random.IntN(300))) {
		kind := random.IntN(3)
		for i := range run {
			run[i] = []uint8{0, 0xff, uint8(random.Uint32())}[kind]
		}
	}
	return m
}

func encoded(t testing.TB, m image.Image, quality int) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := standard.Encode(&file, m, &standard.Options{Quality: quality}); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestRandomPicturesMatchTheStandardDecoder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 60 {
		colour := randomPicture(random, image.Pt(1+random.IntN(120), 1+random.IntN(80)))
		m := []image.Image{colour, &image.Gray{Pix: colour.Pix, Stride: colour.Stride, Rect: colour.Rect}}[i%2]
		file := encoded(t, m, min(1+random.IntN(120), 100))
		wantAsStandard(t, file, file, 1)
		withoutTables := bytes.Replace(file, []byte("\xff\xc4"), []byte("\xff\xfe"), 1) // they become a comment
		wantAsStandard(t, withoutTables, file, 1)
	}
}

func colourRecipe(size, lumaSampling image.Point, seed uint64) recipe {
	return recipe{size: size, samplings: []image.Point{lumaSampling, {1, 1}, {1, 1}}, names: "1234", coefficients: noise(seed)}
}

func (r recipe) refined(split int) recipe {
	r.progressive, r.passes = true, refinement(len(r.samplings), split)
	return r
}

// variants hold the same coefficients in every arrangement.
func (r recipe) variants(random *rand.Rand) []recipe {
	apart := r
	for c := range r.samplings {
		apart.passes = append(apart.passes, pass{[]int{c}, 0, last, 0, 0})
	}
	all := []recipe{r, r.refined(1 + random.IntN(last-1)), apart}
	for _, restarted := range all[:3] {
		restarted.restartInterval = 1 + random.IntN(5)
		all = append(all, restarted)
	}
	return all
}

var commonSamplings = []image.Point{{1, 1}, {1, 2}, {2, 1}, {2, 2}, {4, 1}, {4, 2}}

func TestEveryArrangementMatchesTheStandardDecoder(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, sampling := range commonSamplings {
		r := colourRecipe(image.Pt(1+random.IntN(90), 1+random.IntN(60)), sampling, random.Uint64())
		wantAsStandard(t, r.refined(5).encode(), r.refined(5).encode(), 1)
		for _, variant := range r.variants(random) {
			wantAsStandard(t, variant.encode(), r.encode(), 1)
		}
	}
}

func TestHalvingAveragesPixels(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for halvings := range uint8(MaxHalvings + 1) {
		r, side := colourRecipe(image.Pt(43, 27), image.Pt(2, 2), random.Uint64()), 1<<halvings
		want, chromaSide := image.NewYCbCr(image.Rectangle{Max: divideUp(r.size, image.Pt(side, side))}, image.YCbCrSubsampleRatio444), max(side/2, 1)
		for i := range want.Y {
			at := image.Pt(i%want.YStride, i/want.YStride).Mul(side)
			want.Y[i], want.Cb[i], want.Cr[i] = r.average(0, at, side), r.average(1, at.Div(2), chromaSide), r.average(2, at.Div(2), chromaSide)
		}
		for _, variant := range r.variants(random) {
			file := variant.encode()
			wantSame(t, mustDecode(t, file, Options{Halvings: halvings}), want, image.Point{}, want.Rect, 1)
			luma := &image.Gray{Pix: want.Y, Stride: want.YStride, Rect: want.Rect}
			wantSame(t, mustDecode(t, file, Options{Halvings: halvings, Chroma: NoChroma}), luma, image.Point{}, want.Rect, 1)
			coarse := mustDecode(t, file, Options{Halvings: halvings, Chroma: CoarseChroma})
			if got := samplesAt(coarse, 3, 3); !isNear(got, [3]uint8{luma.GrayAt(3, 3).Y, r.average(1, image.Pt(side, side), side), r.average(2, image.Pt(side, side), side)}, 1) {
				t.Errorf("coarse chroma gives %v", got)
			}
		}
	}
}

func TestAnAreaIsAsInTheWholePicture(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for i, sampling := range commonSamplings {
		halvings, area := uint8(i%(MaxHalvings+1)), image.Rect(40, 24, 56, 40)
		for _, r := range colourRecipe(image.Pt(75, 50), sampling, random.Uint64()).variants(random)[:2] {
			file := r.encode()
			whole := mustDecode(t, file, Options{Halvings: halvings})
			part, origin, err := decode(file, Options{Halvings: halvings, Area: area})
			if err != nil || part.Bounds().Dx() >= whole.Bounds().Dx() {
				t.Fatal("nothing was left out:", err)
			}
			wantSame(t, part, whole, origin, image.Rectangle{area.Min.Div(1 << halvings), area.Max.Div(1 << halvings)}, 0)
		}
	}
}

func adobe(transform byte) string {
	return string(segment(markerAdobe, append([]byte("Adobe\x00\x64\x00\x00\x00\x00"), transform)...))
}

func TestColourModelsMatchTheStandardDecoder(t *testing.T) {
	jfif := string(segment(markerJFIF, []byte("JFIF\x00\x01\x01\x00\x00\x01\x00\x01\x00\x00")...))
	for _, c := range []struct{ names, preamble string }{
		{"RGB", ""}, {"RGB", jfif}, {"123", adobe(0)}, {"123", adobe(1)}, {"CMYK", adobe(0)}, {"1234", adobe(2)},
	} {
		r := recipe{size: image.Pt(20, 12), names: c.names, preamble: c.preamble, coefficients: noise(9)}
		r.samplings = slices.Repeat([]image.Point{{1, 1}}, len(c.names))
		wantAsStandard(t, r.encode(), r.encode(), 3)
	}
}

func TestAnySamplingPutsColoursInTheirPlaces(t *testing.T) {
	random := rand.New(rand.NewPCG(10, 11))
	for i := range 24 {
		model := []struct{ names, preamble string }{{"123", ""}, {"RGB", ""}, {"CMYK", ""}, {"1234", adobe(2)}}[i%4]
		// Every MCU has one colour, so that the sampling must not matter in its middle.
		r := recipe{names: model.names, preamble: model.preamble}
		for range model.names {
			r.samplings = append(r.samplings, image.Pt(1+random.IntN(maxSamplingFactor), 1+random.IntN(maxSamplingFactor)))
		}
		plain, mcu := r, r.maxSampling().Mul(blockSide)
		plain.size, plain.samplings = image.Pt(16, 16), slices.Repeat([]image.Point{{1, 1}}, len(r.names))
		plain.coefficients = func(c int, at image.Point) [blockArea]int { return [blockArea]int{4 * noise(12)(c, at)[0]} }
		r.size = mcu.Mul(2).Sub(image.Pt(1, 3))
		r.coefficients = func(c int, at image.Point) [blockArea]int {
			return plain.coefficients(c, image.Pt(at.X/r.samplings[c].X, at.Y/r.samplings[c].Y))
		}
		want, halvings := mustDecode(t, plain.encode(), Options{Halvings: MaxHalvings}), uint8(random.IntN(2))
		got := mustDecode(t, r.variants(random)[random.IntN(6)].encode(), Options{Halvings: halvings})
		for n := range 4 {
			middle := times(image.Pt(1+n%2*2, 1+n/2*2), mcu).Div(2 << halvings)
			if a, b := color.RGBAModel.Convert(got.At(middle.X, middle.Y)), color.RGBAModel.Convert(want.At(n%2, n/2)); a != b {
				t.Fatalf("%s sampled %v: MCU %d is %v, want %v", r.names, r.samplings, n, a, b)
			}
		}
	}
}

// The files are of one picture: cjpeg -sample 2x2, and that through jpegtran -progressive -restart 2B.
func TestProgressiveWithRestartsFromLibjpeg(t *testing.T) {
	var files [2][]byte
	for i, name := range []string{"progressive-restarts.jpg", "baseline.jpg"} {
		var err error
		if files[i], err = os.ReadFile("testdata/" + name); err != nil {
			t.Fatal(err)
		}
	}
	wantAsStandard(t, files[0], files[1], 1)
}

func TestMemoryIsWhatAProgressiveFileTakes(t *testing.T) {
	const tables = 100 << 10 // bytes
	plain := func(int, image.Point) [blockArea]int { return [blockArea]int{} }
	file := recipe{size: image.Pt(1024, 1024), samplings: []image.Point{{1, 1}}, names: "Y",
		progressive: true, passes: refinement(1, 5), coefficients: plain}.encode()
	var f File
	if _, err := f.Parse(file); err != nil {
		t.Fatal(err)
	}
	for _, halvings := range []uint8{1, MaxHalvings} {
		o := Options{Halvings: halvings, Area: everywhere}
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, _, err := f.Decode(file, o)
		runtime.ReadMemStats(&after)
		if used, estimate := int64(after.TotalAlloc-before.TotalAlloc), f.Memory(o); err != nil || used < estimate || used > estimate+tables {
			t.Errorf("halved %d times it takes %d bytes, for an estimate of %d: %v", halvings, used, estimate, err)
		}
	}
}
