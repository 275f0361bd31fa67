package format

import (
	"bytes"
	"errors"
	"image"
	"image/png"
	"strings"
	"testing"

	"epdfs/codec/fault"
	"epdfs/codec/internal/raster"
)

// trickle scans a byte at a time, and returns how many it took to reach a verdict.
func trickle(file []byte) (length int, whole bool, err error) {
	var s Scanner
	for length = range len(file) + 1 {
		if whole, err = s.Scan(file[:length]); whole || err != nil {
			break
		}
	}
	return length, whole, err
}

func decodeAll(file string) (raster.Picture, error) {
	return Decode([]byte(file), nil, func(p raster.Picture) (Part, error) { return Part{Area: image.Rectangle{Max: p.Size}}, nil })
}

func lumaOf(p raster.Picture) *image.Gray {
	return p.Luma(raster.View{Scaled: p.UprightSize(), Window: image.Rectangle{Max: p.UprightSize()}})
}

func wantHalves(t *testing.T, file string) {
	t.Helper()
	picture, err := decodeAll(file)
	if err != nil {
		t.Fatal(err)
	}
	got := lumaOf(picture)
	if got.Rect != halves().Rect {
		t.Fatalf("the picture is %v", got.Rect)
	}
	const loss = 2
	for i, index := range halves().Pix {
		if miss := int(got.Pix[i]) - 0xff*int(index); max(miss, -miss) > loss {
			t.Fatalf("pixel %d,%d is %d", i%16, i/16, got.Pix[i])
		}
	}
}

func wantFault(t *testing.T, err error, kind fault.Kind, words string) {
	t.Helper()
	if !errors.Is(err, kind) || !strings.Contains(err.Error(), words) {
		t.Errorf("got %v, want %q that mentions %q", err, kind, words)
	}
}

func TestSpecimens(t *testing.T) {
	for name, file := range specimens() {
		t.Run(name, func(t *testing.T) {
			wantHalves(t, file)
			trailed := file + "\xff\xd8 and a trailer"
			wantHalves(t, trailed)
			if length, whole, err := trickle([]byte(trailed)); !whole || length != len(file) {
				t.Errorf("whole is %v after %d of %d bytes: %v", whole, length, len(file), err)
			}
		})
	}
}

func TestFinishRefusesAPrefixAndSpoilsNothing(t *testing.T) {
	for name, file := range specimens() {
		t.Run(name, func(t *testing.T) {
			const optionalEnd = len("255\n")
			var s Scanner
			for length := range len(file) - optionalEnd {
				if strings.HasPrefix(file[length:], chunk("IEND", "")) || name == "GIF animated" && strings.IndexAny(file[length:], "!,") == 0 {
					continue // no pixel of the first frame need be missing here
				}
				words := "the " + strings.Fields(name)[0] + " ends after"
				if length < riffHeaderSize {
					words = "write the whole file"
				}
				wantFault(t, s.Finish([]byte(file[:length])), fault.Invalid, words)
			}
			if whole, err := s.Scan([]byte(file)); !whole {
				t.Error("the rest did not complete it:", err)
			}
		})
	}
}

func TestEndsThatOnlyCloseReveals(t *testing.T) {
	for name, cut := range map[string]int{"PGM text": 1, "PPM text": 1, "BMP RLE8": 2} {
		file := specimens()[name]
		file = file[:len(file)-cut]
		if _, whole, err := trickle([]byte(file)); whole || err != nil {
			t.Errorf("%s: Scan gives %v, %v", name, whole, err)
		}
		wantHalves(t, file)
	}
}

func TestScanWaitsForAWriterToSeekBack(t *testing.T) {
	for name, file := range map[string]string{
		"no directory offset": "II*\x00" + le32(0) + eight("pixels"),
		"a hole for it":       "II*\x00" + le32(8) + eight("\x00\x00\x00"),
		"no RIFF length":      "RIFF" + le32(0) + "WEBP" + webpLossless,
		"no strip offsets":    tiffFile(tags{tagStripOffsets: {0}}, eight("..")),
	} {
		t.Run(name, func(t *testing.T) {
			if _, whole, err := trickle([]byte(file)); whole || err != nil {
				t.Errorf("Scan gives %v, %v", whole, err)
			}
			wantFault(t, new(Scanner).Finish([]byte(file)), fault.Invalid, "header is filled in")
		})
	}
}

func TestScanRefuses(t *testing.T) {
	for _, c := range []struct{ file, words string }{
		{"hi\n", "is text"},
		{"Please\n", "is text"},
		{"\n", "is text"},
		{"P1 is the first\n", "where a number belongs"},
		{"BMW makes motor cars\n", "header of"},
		{"\x00\x01\x02", "unknown kind"},
		{"\ufeff\n<!DOCTYPE html><body><svg>", "HTML"},
		{`<?xml version="1.0"?><svg/>`, "SVG"},
		{"%PDF-1.7", "a PDF document; it must go through a converter"},
		{"\x00\x00\x00\x18ftypheic", "HEIC"},
		{"\x00\x00\x00\x1cftypavif", "AVIF"},
		{"\x00\x00\x00\x1cftypmif1\x00\x00\x00\x00mif1avif", "AVIF"},
		{"RIFF....WAVEfmt ", "not a PNG"},
		{pngSignature + chunk("IDAT", ""), "IHDR"},
		{pngHeader(0, 5, 8, 0, 0), "0x5"},
		{pngHeader(5, 5, 8, 0, 0) + eight("\x00"), "damaged"},
		{"\xff\xd8\xff\xd9", "before its frame header"},
		{jpegHeader(0xc9, 8, "Y"), "arithmetic"},
		{plainJPEG()[:len(plainJPEG())-2] + plainJPEG(), "damaged"},
		{strings.TrimSuffix(plainJPEG(), "\xff\xd9") + strings.Repeat(jpegSegment(markerScan, "\x01\x01\x00\x00\x3f\x00"), 100), "scans"},
		{gifHeader(8, "")[:gifHeaderSize] + ";", "no frame"},
		{bmpHeader(8, 8, 24, 4), "compression 4"},
		{bmpHeader(-8, 8, 24, bmpPlain), "-8x8"},
		{tiffFile(tags{tagCompression: {50000}}, "."), "compression 50000"},
		{tiffFile(tags{tagCompression: {3}, tagDepth: {8}}, "."), "only for pixels of one bit"},
		{tiffFile(tags{tagStripRows: {1}}, "."), "too few strips"},
		{tiffFile(tags{tagStripRows: {4}, tagStripOffsets: {8, 8}, tagStripLengths: {99, 99}}), "overlap"},
		{webpFile(riffChunk("EXIF", "")), "no pixels"},
		{"P2 1 1 9 10\n", "above the maximum"},
		{"P5 1 1 0\n", "between 1 and 65535"},
	} {
		_, err := new(Scanner).Scan([]byte(c.file))
		wantFault(t, err, fault.Invalid, c.words)
	}
}

func TestOrientationIsFoundInEveryFormat(t *testing.T) {
	turned := tags{tagOrientation: {6}}
	exif, photo, drawing := tiffFile(turned), plainJPEG(), written(png.Encode)
	afterHeader := len(pngHeader(1, 1, 1, 0, 0))
	for name, file := range map[string]string{
		"JPEG": photo[:2] + jpegSegment(markerEXIF, "XMP") + jpegSegment(markerEXIF, exifPrefix+exif) + photo[2:],
		"PNG":  drawing[:afterHeader] + chunk("eXIf", exif) + drawing[afterHeader:],
		"TIFF": tiffFile(turned, halvesRows("\x00", "\xff")),
		"WebP": webpFile(webpCanvas("\x08", 16, 8), webpLossless, riffChunk("EXIF", exif)),
	} {
		if picture, err := decodeAll(file); err != nil || picture.Orientation != raster.EXIFOrientation(6) {
			t.Errorf("%s: orientation %v, %v", name, picture.Orientation, err)
		}
	}
}

func TestFirstFrameLiesOnWhite(t *testing.T) {
	offset := "\x01\x00\x00\x01\x00\x00" + strings.Repeat("\x00", 10)
	drawing := plainGIF()
	for name, file := range map[string]string{
		"GIF":  "GIF89a" + le16(20) + le16(12) + strings.Replace(drawing[10:], ",\x00\x00\x00\x00", ",\x02\x00\x02\x00", 1),
		"WebP": webpFile(webpCanvas("\x02", 20, 12), riffChunk("ANMF", offset+webpLossless)),
	} {
		picture, err := decodeAll(file)
		if err != nil {
			t.Fatal(err)
		}
		blank := strings.Repeat("\xff", 2*20)
		want := blank + halvesRows("\xff\xff"+eight("\x00"), eight("\xff")+"\xff\xff") + blank
		if got := lumaOf(picture).Pix; !bytes.Equal(got, []byte(want)) {
			t.Errorf("%s gives %v", name, got)
		}
	}
}

type panicking struct{ pngParser }

func (*panicking) decode([]byte, Part) (image.Image, image.Point, error) { panic("index out of range") }

func TestDecoderPanicIsInvalid(t *testing.T) {
	usual := kinds[0].newParser
	t.Cleanup(func() { kinds[0].newParser = usual })
	kinds[0].newParser = func() parser { return &panicking{*usual().(*pngParser)} }
	_, err := decodeAll(written(png.Encode))
	wantFault(t, err, fault.Invalid, "index out of range")
}
