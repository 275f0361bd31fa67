package icc

import (
	"encoding/binary"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"
)

// tags has the type and the body of each tag, by its name.
type tags map[string]string

func be32(v int) string { return string(binary.BigEndian.AppendUint32(nil, uint32(v))) }

func fixed(numbers ...float64) (body string) {
	for _, n := range numbers {
		body += be32(int(math.Round(n * (1 << 16))))
	}
	return body
}

func xyz(x, y, z float64) string { return "XYZ ...." + fixed(x, y, z) }

func para(functionType int, parameters ...float64) string {
	return "para...." + be32(functionType<<16) + fixed(parameters...)
}

func curv(points ...int) string {
	body := "curv...." + be32(len(points))
	for _, point := range points {
		body += be32(point)[2:]
	}
	return body
}

func (t tags) with(changes tags) tags {
	t = maps.Clone(t)
	maps.Copy(t, changes)
	return t
}

func (t tags) withCurve(c string) tags { return t.with(tags{"rTRC": c, "gTRC": c, "bTRC": c}) }

func (t tags) file() string {
	head, bodies := strings.Repeat(".", colourSpaceAt)+"RGB XYZ ............acsp", ""
	head += strings.Repeat(".", tagCountAt-len(head)) + be32(len(t))
	for _, name := range slices.Sorted(maps.Keys(t)) {
		head += name + be32(tagCountAt+4+tagEntrySize*len(t)+len(bodies)) + be32(len(t[name]))
		bodies += t[name]
	}
	return head + bodies
}

var (
	sRGBCurve = para(3, 2.4, 1/1.055, 0.055/1.055, 1/12.92, 0.04045)

	sRGB      = tags{"rXYZ": xyz(0.4361, 0.2225, 0.0139), "gXYZ": xyz(0.3851, 0.7169, 0.0971), "bXYZ": xyz(0.1431, 0.0606, 0.7141)}.withCurve(sRGBCurve)
	displayP3 = tags{"rXYZ": xyz(0.5151, 0.2412, -0.0011), "gXYZ": xyz(0.2920, 0.6922, 0.0419), "bXYZ": xyz(0.1571, 0.0666, 0.7841)}.withCurve(sRGBCurve)
	adobeRGB  = tags{"rXYZ": xyz(0.6097, 0.3111, 0.0195), "gXYZ": xyz(0.2053, 0.6257, 0.0609), "bXYZ": xyz(0.1492, 0.0632, 0.7446)}.withCurve(curv(563))
)

type colour [3]uint8

func (c colour) through(p *Profile) colour {
	p.Convert(c[0:1], c[1:2], c[2:3])
	return c
}

// The results are those of Little CMS.
func TestConvert(t *testing.T) {
	from := []colour{{200, 100, 50}, {60, 180, 120}, {128, 128, 128}, {0, 255, 0}}
	for name, c := range map[string]struct {
		profile tags
		want    []colour
	}{
		"Display P3": {displayP3, []colour{{215, 93, 31}, {0, 183, 114}, {128, 128, 128}, {0, 255, 0}}},
		"Adobe RGB":  {adobeRGB, []colour{{227, 100, 42}, {0, 181, 117}, {129, 129, 129}, {0, 255, 0}}},
	} {
		p := Parse([]byte(c.profile.file()))
		for i, want := range c.want {
			got := from[i].through(p)
			if !slices.EqualFunc(got[:], want[:], func(a, b uint8) bool { return max(a, b)-min(a, b) <= 1 }) {
				t.Errorf("%s: %v becomes %v, want %v", name, from[i], got, want)
			}
		}
	}
}

func TestEveryKindOfCurve(t *testing.T) {
	const fifth = 51
	for name, c := range map[string]struct {
		curve string
		light float64 // at a fifth of the way
	}{
		"identity":           {curv(), 0.2},
		"gamma":              {curv(2 << 8), 0.04},
		"points":             {curv(0, 0x4000, 0xffff), 0.1},
		"points above black": {curv(0x1000, 0xffff), 0.2},
		"type 0":             {para(0, 2), 0.04},
		"type 1":             {para(1, 1, 1.125, -0.125), 0.1},
		"type 2":             {para(2, 2, 0.9, 0, 0.1), 0.04},
		"type 3":             {para(3, 2, 1, 0, 0.5, 0.5), 0.1},
		"type 4":             {para(4, 1, 0.5, 0, 1.2, 0.5, 0.5, 0.1), 0.24 / 0.9},
	} {
		p := Parse([]byte(displayP3.withCurve(c.curve).file()))
		if got := float64(p.linear[0][fifth]) / fullLight; math.Abs(got-c.light) > 0.001 {
			t.Errorf("%s gives %.3f, want %.3f", name, got, c.light)
		}
		for _, pure := range []colour{{0, 0, 0}, {255, 255, 255}} {
			if got := pure.through(p); got != pure {
				t.Errorf("%s: %v becomes %v", name, pure, got)
			}
		}
	}
}

func TestBrokenAndOtherProfilesAreIgnored(t *testing.T) {
	good := displayP3.file()
	files := map[string]string{
		"sRGB itself":      sRGB.file(),
		"CMYK":             strings.Replace(good, "RGB ", "CMYK", 1),
		"through Lab":      strings.Replace(good, "RGB XYZ ", "RGB Lab ", 1),
		"no magic":         strings.Replace(good, "acsp", "....", 1),
		"a table alone":    tags{"A2B0": "mft2...."}.file(),
		"no green curve":   strings.Replace(good, "gTRC", "kTRC", 1),
		"a short primary":  displayP3.with(tags{"rXYZ": "XYZ ...." + fixed(1)}).file(),
		"no white":         displayP3.with(tags{"gXYZ": xyz(0, 0, 0)}).file(),
		"wild primaries":   sRGB.with(tags{"rXYZ": xyz(30.4361, 0.2225, 0.0139), "gXYZ": xyz(0.3851-30, 0.7169, 0.0971)}).file(),
		"a falling curve":  displayP3.withCurve(curv(0xffff, 0)).file(),
		"a flat curve":     displayP3.withCurve(curv(0)).file(),
		"too few points":   displayP3.withCurve("curv...." + be32(-1) + "....").file(),
		"an unknown curve": displayP3.withCurve(para(5, 1, 1, 1, 1, 1, 1, 1, 1)).file(),
		"few parameters":   displayP3.withCurve(para(3, 2.4)).file(),
	}
	for name, file := range files {
		if Parse([]byte(file)) != nil {
			t.Errorf("%s is taken", name)
		}
	}
	for length := range len(good) {
		if Parse([]byte(good[:length])) != nil {
			t.Errorf("its first %d bytes are taken", length)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(displayP3.file()))
	f.Add([]byte(adobeRGB.withCurve(curv(0, 0x4000, 0xffff)).file()))
	f.Fuzz(func(t *testing.T, file []byte) {
		p := Parse(file)
		for _, pure := range []colour{{0, 0, 0}, {255, 255, 255}} {
			if p != nil && pure.through(p) != pure {
				t.Errorf("%v becomes %v", pure, pure.through(p))
			}
		}
	})
}

func BenchmarkConvert(b *testing.B) {
	file, plane := []byte(displayP3.file()), make([]uint8, 3*800*480)
	for b.Loop() {
		for i := range plane {
			plane[i] = uint8(i * 7)
		}
		planes := slices.Collect(slices.Chunk(plane, 800*480))
		Parse(file).Convert(planes[0], planes[1], planes[2])
	}
}
