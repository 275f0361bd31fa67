package format

import (
	"bytes"
	"compress/zlib"
	"image"
	"image/color"
	"image/gif"
	"io"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/tiff"

	"epdfs/codec/fault"
	"epdfs/codec/internal/raster"
)

func deflated(s string) string {
	var packed strings.Builder
	w := zlib.NewWriter(&packed)
	must(io.WriteString(w, s))
	return must(&packed, w.Close()).String()
}

// spoilt has a wrong last byte, which in a chunk is of its checksum.
func spoilt(s string) string { return s[:len(s)-1] + string([]byte{^s[len(s)-1]}) }

func patched(file string, at int, with string) string { return file[:at] + with + file[at+len(with):] }

// The parts of halves as a PNG with a palette.
var (
	pngHead    = pngHeader(16, 8, 1, pngPalette, 0)
	pngColours = chunk("PLTE", "\x00\x00\x00\xff\xff\xff")
	pngRows    = halvesRows("\x00\x00", "\xff")
	pngPacked  = deflated(pngRows)
	pngPixels  = chunk("IDAT", pngPacked)
	pngClear   = chunk("tRNS", "\x00") // would make the black half white
	pngNote    = chunk("tEXt", "a\x00b")
	pngEnd     = chunk("IEND", "")
)

// imperfectSpecimens break a rule of their format, and still hold halves.
func imperfectSpecimens() map[string]string {
	start, rest, grey := pngHead+pngColours, pngPixels+pngEnd, pngHeader(16, 8, 1, pngGrey, 0)
	// Interlaced, the passes have rows of 2, 2, 4, 4, 8, 8 and 16 pixels.
	passes := "\x00\x40\x00\x40\x00\x30" + strings.Repeat("\x00\x30", 2) + strings.Repeat("\x00\x0f", 2+4) + pngRows[:3*4]
	drawing := plainGIF()
	frame, tall := strings.IndexByte(drawing, gifFrame), image.NewPaletted(image.Rect(0, 0, 16, 9), halves().Palette)
	copy(tall.Pix, halves().Pix)
	taller := written(func(w io.Writer, _ image.Image) error { return gif.Encode(w, tall, nil) })
	bitmap := bmpHeader(16, 8, 1, bmpPlain) + halvesRows("\x00", "\xff\x00\x00")
	masks, clearAndBlack := le32(0xff0000)+le32(0xff00)+le32(0xff)+le32(0xff000000), halvesRows(eight("\x00\x00\x00\xff"), eight("\x00\x00\x00\x00"))
	withMasks := func(headerSize, compression int64) string {
		return patched(bmpHeader(16, 8, 32, compression)[:54], 10, le32(70)+le32(headerSize)) + masks
	}
	return map[string]string{
		"PNG bad checksum on a note":      start + spoilt(pngNote) + rest,
		"PNG bad checksum on tRNS":        start + spoilt(pngClear) + rest,
		"PNG bad checksum on IEND":        start + pngPixels + spoilt(pngEnd),
		"PNG note before the header":      pngSignature + pngNote + start[len(pngSignature):] + rest,
		"PNG note among the pixels":       start + chunk("IDAT", pngPacked[:5]) + pngNote + chunk("IDAT", pngPacked[5:]) + pngEnd,
		"PNG odd chunk name":              start + chunk("a1_b", "") + rest,
		"PNG tRNS too early":              pngHead + pngClear + pngColours + rest,
		"PNG tRNS too late":               start + pngPixels + pngClear + pngEnd,
		"PNG tRNS too long":               start + chunk("tRNS", strings.Repeat("\xff", 300)) + rest,
		"PNG tRNS of the wrong type":      grey + pngClear + rest,
		"PNG palette too late":            pngHead + pngPixels + pngColours + pngEnd,
		"PNG palette too long":            pngHead + chunk("PLTE", "\x00\x00\x00\xff\xff\xff....") + rest,
		"PNG palette for grey":            grey + pngColours + rest,
		"PNG chunks twice":                start + pngHead[len(pngSignature):] + chunk("PLTE", "......") + pngPixels + rest,
		"PNG surplus rows":                start + chunk("IDAT", deflated(pngRows+pngRows)) + pngEnd,
		"PNG surplus rows, interlaced":    pngHeader(16, 8, 1, pngGrey, 1) + chunk("IDAT", deflated(passes+"...")) + pngEnd,
		"PNG surplus bytes":               start + chunk("IDAT", pngPacked+"junk") + pngEnd,
		"PNG no closing checksum":         start + chunk("IDAT", pngPacked[:len(pngPacked)-4]) + pngEnd,
		"PNG no IEND":                     start + pngPixels,
		"PNG zeros for IEND":              start + pngPixels + eight("\x00"),
		"JPEG no end marker":              strings.TrimSuffix(plainJPEG(), "\xff\xd9"),
		"GIF no trailer":                  drawing[:len(drawing)-1],
		"GIF junk for a trailer":          drawing[:len(drawing)-1] + "junk",
		"GIF screen too small":            patched(drawing, 6, le16(3)+le16(3)),
		"GIF no screen":                   patched(drawing, 6, le32(0)),
		"GIF unknown extension":           drawing[:frame] + "!\x77\x02ab\x00" + drawing[frame:],
		"GIF padding":                     drawing[:frame] + "\x00" + drawing[frame:],
		"GIF surplus rows":                patched(patched(taller, 8, le16(8)), frame+7, le16(8)),
		"BMP last row unpadded":           bitmap[:len(bitmap)-2],
		"BMP no offset":                   patched(bitmap, 10, le32(0)),
		"BMP too many colours":            patched(bitmap, 46, le32(99999)),
		"BMP palette shorter than stated": patched(bmpHeader(16, 8, 8, bmpPlain), 46, le32(0)) + halvesRows(eight("\x07"), eight("\x01")),
		"BMP run outside the palette":     bmpHeader(16, 8, 8, bmpRLE8) + halvesRows("\x08\x07", "\x08\x01\x00\x00") + "\x00\x01",
		"BMP alpha after the header":      withMasks(40, bmpAlphaBitFields) + clearAndBlack,
		"BMP alpha without bit fields":    withMasks(56, bmpPlain) + clearAndBlack,
		"BMP alpha left zero":             withMasks(56, bmpBitFields) + halvesRows(eight("\x00\x00\x00\x00"), eight("\xff\xff\xff\x00")),
	}
}

func TestImperfectFilesAreShown(t *testing.T) {
	for name, file := range imperfectSpecimens() {
		t.Run(name, func(t *testing.T) { wantHalves(t, file) })
	}
}

func TestLostPixelsAreRefused(t *testing.T) {
	start := pngHead + pngColours
	drawing := plainGIF()
	for name, c := range map[string]struct{ file, words string }{
		"PNG header":                   {spoilt(pngHead) + pngColours + pngPixels + pngEnd, "header is damaged"},
		"PNG palette":                  {pngHead + spoilt(pngColours) + pngPixels + pngEnd, "palette is damaged"},
		"PNG without a palette":        {pngHead + pngPixels + pngEnd, "cannot be read"},
		"PNG without pixels":           {start + pngEnd, "missing"},
		"PNG chunk of pixels":          {start + spoilt(pngPixels) + pngEnd, "checksum"},
		"PNG stream of pixels":         {start + chunk("IDAT", spoilt(pngPacked)) + pngEnd, "checksum"},
		"PNG damage as surplus":        {start + chunk("IDAT", spoilt(deflated(pngRows+"..."))) + pngEnd, "checksum"},
		"PNG a row short":              {start + chunk("IDAT", deflated(pngRows[3:])) + pngEnd, "missing"},
		"PNG cut between chunks":       {start + chunk("IDAT", pngPacked[:5]), "write the whole file"},
		"PNG cut and filled with 0":    {start + chunk("IDAT", pngPacked[:5]) + eight("\x00"), "missing"},
		"GIF a row short":              {patched(drawing, strings.IndexByte(drawing, gifFrame)+7, le16(9)), "missing"},
		"GIF without a palette":        {gifHeader(1, "\x00") + "\x02\x00;", "no palette"},
		"TIFF with a taller JPEG":      {tiffFile(tags{tagHeight: {4}, tagDepth: {8}, tagCompression: {7}}, plainJPEG()), "does not match"},
		"TIFF with a progressive JPEG": {tiffFile(tags{tagDepth: {8}, tagCompression: {7}}, string(hollowJPEG(markerProgressive, 8))), "does not match"},
		"TIFF a unit short":            {tiffFile(yCbCrTags(2, 2), strings.Repeat(".", 8*4*6-6)), "missing"},
		"TIFF subsampled by 3":         {tiffFile(yCbCrTags(3, 1), "."), "subsampled by 1, 2 or 4"},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := decodeAll(c.file)
			wantFault(t, err, fault.Invalid, c.words)
		})
	}
}

func TestGIFsMatchTheStandardDecoder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	m := image.NewPaletted(image.Rect(0, 0, 90, 70), color.Palette{color.Black, color.Transparent, color.Gray{99}, color.RGBA{0xff, 0, 0, 0xff}})
	for i := range m.Pix {
		m.Pix[i] = uint8(random.IntN(len(m.Palette)))
	}
	file := written(func(w io.Writer, _ image.Image) error { return gif.Encode(w, m, nil) })
	descriptor := strings.Index(file, ",\x00\x00\x00\x00")
	for _, file := range []string{file, patched(file, descriptor+9, string([]byte{file[descriptor+9] | gifInterlaced}))} {
		want := raster.Picture{Pixels: must(gif.Decode(strings.NewReader(file))), Size: m.Rect.Max}
		if !bytes.Equal(lumaOf(must(decodeAll(file))).Pix, lumaOf(want).Pix) {
			t.Error("the pictures differ")
		}
	}
}

func TestDeepTIFFWithItsLowBytesFirst(t *testing.T) {
	m := &image.Gray16{Pix: []byte{0x20, 0xf0}, Stride: 2, Rect: image.Rect(0, 0, 1, 1)}
	file := written(func(w io.Writer, _ image.Image) error { return tiff.Encode(w, m, nil) })
	if got := lumaOf(must(decodeAll(file))).Pix[0]; !strings.HasPrefix(file, "II") || got != 0x21 {
		t.Errorf("%s gives %#x", file[:2], got)
	}
}

func yCbCrTags(across, down int64) tags {
	return tags{tagPhotometric: {int64(yCbCr)}, tagSamples: {3}, tagDepth: {8, 8, 8}, tagSubsampling: {across, down}}
}

func TestYCbCrTIFFInEverySubsampling(t *testing.T) {
	const width, height, stripRows = 7, 6, 4 // so that units hang over both edges
	for _, unit := range []image.Point{{1, 1}, {2, 1}, {1, 2}, {2, 2}, {4, 1}, {4, 4}} {
		at := func(x, y int) color.YCbCr {
			return color.YCbCr{Y: uint8(10*y + x), Cb: uint8(100 + x/unit.X), Cr: uint8(200 + y/unit.Y)}
		}
		var strips [2]string
		var planes [3][]byte
		for y := 0; y < height; y += unit.Y {
			for x := 0; x < width; x += unit.X {
				for i := range unit.X * unit.Y {
					strips[y/stripRows] += string([]byte{at(x+i%unit.X, y+i/unit.X).Y})
				}
				strips[y/stripRows] += string([]byte{at(x, y).Cb, at(x, y).Cr})
				planes[1], planes[2] = append(planes[1], at(x, y).Cb), append(planes[2], at(x, y).Cr)
			}
		}
		for i := range width * height {
			planes[0] = append(planes[0], at(i%width, i/width).Y)
		}
		fields := yCbCrTags(int64(unit.X), int64(unit.Y))
		fields[tagWidth], fields[tagHeight], fields[tagPlanar] = []int64{width}, []int64{height}, []int64{2}
		planar := tiffFile(fields, string(planes[0]), string(planes[1]), string(planes[2]))
		fields[tagPlanar], fields[tagStripRows], fields[tagCompression] = []int64{1}, []int64{stripRows}, []int64{int64(compressionDeflate)}
		for _, file := range []string{planar, tiffFile(fields, deflated(strips[0]), deflated(strips[1]))} {
			m := must(decodeAll(file)).Pixels
			for i := range width * height {
				if got, want := m.At(i%width, i/width), at(i%width, i/width); got != want {
					t.Fatalf("subsampled by %v, pixel %d is %v, want %v", unit, i, got, want)
				}
			}
		}
	}
}

// The file is a black, a white and a red bar: ffmpeg -i bars.png -pix_fmt yuv420p.
func TestYCbCrTIFFFromFFmpegHasItsFullRange(t *testing.T) {
	picture := must(decodeAll(string(must(os.ReadFile("testdata/ffmpeg-yuv420p.tiff")))))
	planes := picture.RGB(raster.View{Scaled: picture.Size, Window: image.Rectangle{Max: picture.Size}})
	for bar, want := range [][]uint8{{0, 0, 0}, {255, 255, 255}, {255, 0, 0}} {
		got := []uint8{planes[0].Pix[16*bar+8], planes[1].Pix[16*bar+8], planes[2].Pix[16*bar+8]}
		if !slices.EqualFunc(got, want, func(a, b uint8) bool { return max(a, b)-min(a, b) <= 2 }) {
			t.Errorf("bar %d is %v, want %v", bar, got, want)
		}
	}
}
