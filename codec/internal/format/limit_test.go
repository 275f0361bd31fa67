package format

import (
	"image"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"
	"runtime"
	"strings"
	"testing"

	"github.com/jsummers/gobmp"
	"golang.org/x/image/tiff"

	"epdfs/codec/fault"
	"epdfs/codec/internal/raster"
)

func TestMemoryIsJudgedFromTheHeader(t *testing.T) {
	greyTIFF := func(side int64, more tags) string {
		more[tagWidth], more[tagHeight] = []int64{side}, []int64{side}
		return tiffFile(more, ".")[:200]
	}
	lossless := func(side int64) string {
		return webpFile(riffChunk("VP8L", "/"+le32((side-1)<<14|(side-1))+eight(".")))[:25]
	}
	lossy := riffChunk("VP8 ", "......"+le16(8000)+le16(8000))
	for name, c := range map[string]struct{ within, over string }{
		"WebP with alpha":   {webpFile(lossy), webpFile(riffChunk("ALPH", ".."), lossy)},
		"PNG":               {pngHeader(8192, 8192, 16, 6, 1), pngHeader(8193, 8192, 8, 6, 0)},
		"PNG without alpha": {pngHeader(9400, 9400, 16, 2, 0), pngHeader(9500, 9500, 8, 2, 0)},
		"PNG transparent":   {pngHeader(9000, 9000, 8, 2, 0), pngHeader(9000, 9000, 8, 2, 0) + chunk("tRNS", "......")},
		"PNG overflow":      {pngHeader(1, 1, 16, 6, 1), pngHeader(1<<32-1, 1<<32-1, 16, 6, 1)},
		"PNG one long row":  {pngHeader(raster.MaxSide, 1, 8, 0, 0), pngHeader(raster.MaxSide+1, 1, 8, 0, 0)},
		"JPEG":              {jpegHeader(markerProgressive, 16384, "CMYK"), jpegHeader(markerBaseline, 16385, "Y")},
		"GIF":               {gifHeader(16384, "\x40"), gifHeader(65535, "")[:gifHeaderSize]},
		"BMP":               {bmpHeader(9000, 9000, 8, bmpRLE8), bmpHeader(9000, 9000, 24, bmpPlain)},
		"BMP overflow":      {bmpHeader(1, -1, 32, bmpPlain), bmpHeader(1<<31-1, -1<<31, 32, bmpPlain)},
		"TIFF":              {greyTIFF(9500, tags{}), greyTIFF(9500, tags{tagSamples: {3}})},
		"TIFF tiles":        {greyTIFF(16, tags{tagTileWidth: {512}, tagTileHeight: {512}}), greyTIFF(16, tags{tagTileWidth: {1 << 31}, tagTileHeight: {1 << 31}})},
		"WebP":              {lossless(6000), lossless(16384)},
		"Netpbm":            {"P5 9500 9500 255\n", "P6 9500 9500 255\n"},
		"Netpbm overflow":   {"P4 1 1\n", "P4 18446744073709551617 18446744073709551617\n"},
	} {
		t.Run(name, func(t *testing.T) {
			if _, err := new(Scanner).Scan([]byte(c.within)); err != nil {
				t.Error(err)
			}
			_, err := decodeAll(c.over)
			wantFault(t, err, fault.TooLarge, "scale it down")
		})
	}
}

// hollowJPEG has a scan without bits, so it fails as invalid if it gets past the limits.
func hollowJPEG(marker byte, side int) []byte {
	const markerTables = 0xdb
	file := jpegHeader(marker, side, "123") + jpegSegment(markerTables, "\x00"+eight(eight("\x01")))
	return []byte(file + jpegSegment(markerScan, "\x03"+"1\x002\x003\x00"+"\x00\x00\x00") + "\xff\xd9")
}

func TestAJPEGIsChargedForThePartThatIsDecoded(t *testing.T) {
	for name, c := range map[string]struct {
		marker byte
		side   int
		part   Part
	}{
		"200 megapixels reduced":     {markerBaseline, 14200, Part{Halvings: 3, Area: image.Rect(0, 0, 14200, 14200)}},
		"200 megapixels cropped":     {markerBaseline, 14200, Part{Area: image.Rect(7000, 7000, 7800, 7480)}},
		"progressive of 36, reduced": {markerProgressive, 6000, Part{Halvings: 3, Area: image.Rect(0, 0, 6000, 6000)}},
	} {
		t.Run(name, func(t *testing.T) {
			file := hollowJPEG(c.marker, c.side)
			_, err := Decode(file, func() int64 { return 40 * mebibyte }, func(raster.Picture) (Part, error) { return c.part, nil })
			wantFault(t, err, fault.Invalid, "pixels are missing")
			_, err = decodeAll(string(file))
			wantFault(t, err, fault.TooLarge, "the limit is 256 MiB")
		})
	}
}

func TestWhatTheMachineCannotSpareIsRefused(t *testing.T) {
	decode := func(side, spare int64) error {
		file := pngHeader(side, side, 8, pngGrey, 0) + pngEnd
		_, err := Decode([]byte(file), func() int64 { return spare }, func(raster.Picture) (Part, error) { return Part{}, nil })
		return err
	}
	wantFault(t, decode(5120, 25*mebibyte-1), fault.TooLarge, "this machine can spare 24 MiB")
	wantFault(t, decode(5120, -1), fault.TooLarge, "this machine can spare 0 MiB")
	wantFault(t, decode(5120, 25*mebibyte), fault.Invalid, "pixels are missing")
	wantFault(t, decode(4096, 0), fault.Invalid, "pixels are missing")
}

func TestDecodersKeepWithinTheirEstimates(t *testing.T) {
	const side, rowBuffers = 512, 200 << 10
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	bounds := image.Rect(0, 0, side, side)
	colour, indexed := image.NewNRGBA(bounds), image.NewPaletted(bounds, halves().Palette)
	for name, encode := range map[string]func(io.Writer) error{
		"PNG":  func(w io.Writer) error { return png.Encode(w, indexed) },
		"JPEG": func(w io.Writer) error { return jpeg.Encode(w, image.NewRGBA(bounds), nil) },
		"GIF":  func(w io.Writer) error { return gif.Encode(w, indexed, nil) },
		"BMP":  func(w io.Writer) error { return gobmp.Encode(w, indexed) },
		"TIFF": func(w io.Writer) error { return tiff.Encode(w, colour, nil) },
	} {
		var text strings.Builder
		file, part := []byte(must(&text, encode(&text)).String()), Part{Area: bounds}
		var s Scanner
		var before, after runtime.MemStats
		must(s.Scan(file))
		runtime.ReadMemStats(&before)
		_, _, err := s.parser.decode(file, part)
		runtime.ReadMemStats(&after)
		if used, estimate := float64(after.TotalAlloc-before.TotalAlloc), s.parser.memory(part); err != nil || used > estimate+rowBuffers || used < estimate*0.9 {
			t.Errorf("%s takes %.0f bytes, for an estimate of %.0f: %v", name, used, estimate, err)
		}
	}
}

func TestWorkOutOfProportionIsRefused(t *testing.T) {
	tiled := func(size, tile extent, more tags) string {
		more[tagWidth], more[tagHeight] = []int64{size.width}, []int64{size.height}
		more[tagTileWidth], more[tagTileHeight] = []int64{tile.width}, []int64{tile.height}
		return tiffFile(more, ".")
	}
	manyScans := jpegHeader(markerProgressive, 16384, "1") + jpegSegment(0xdb, "\x00"+eight(eight("\x01"))) +
		strings.Repeat(jpegSegment(markerScan, "\x011\x00\x01\x3f\x00"), 33)
	for name, c := range map[string]struct{ file, words string }{
		"tiles far wider than the picture": {tiled(extent{1, 8192}, extent{1 << 18, 1024}, tags{}), "out of all proportion"},
		"a tile beyond any picture":        {tiled(extent{16, 16}, extent{16, 1 << 30}, tags{}), "out of all proportion"},
		"tiny tiles":                       {tiled(extent{1000, 1000}, extent{1, 1}, tags{}), "1000000 strips or tiles"},
		"small JPEG tiles":                 {tiled(extent{4096, 4096}, extent{16, 16}, tags{tagCompression: {7}}), "65536 strips or tiles"},
		"deep pixels":                      {tiled(extent{8192, 8192}, extent{256, 256}, tags{tagSamples: {8}, tagDepth: {16}}), "unpack to 1024 MiB"},
		"a small frame on a vast canvas":   {webpFile(webpCanvas("\x02", 1<<15, 1<<15), webpLossless), "268 megapixels"},
		"many scans of a large JPEG":       {manyScans, "33 scans are too many"},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := new(Scanner).Scan([]byte(c.file))
			wantFault(t, err, fault.TooLarge, c.words)
		})
	}
}
