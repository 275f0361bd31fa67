package format

import (
	"compress/lzw"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"hash/crc32"
	"image"
	"image/color"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/jsummers/gobmp"
	"golang.org/x/image/tiff"
)

// halves is the picture in every specimen: 16x8, black on the left and white on the right.
func halves() *image.Paletted {
	m := image.NewPaletted(image.Rect(0, 0, 16, 8), color.Palette{color.Black, color.White})
	for i := range m.Pix {
		m.Pix[i] = uint8(i / 8 % 2)
	}
	return m
}

// halvesRows spells the picture, given how a format spells each half of a row.
func halvesRows(black, white string) string { return strings.Repeat(black+white, 8) }

func eight(pixel string) string { return strings.Repeat(pixel, 8) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func written(encode func(io.Writer, image.Image) error) string {
	var file strings.Builder
	return must(&file, encode(&file, halves())).String()
}

func le16(v int) string   { return string(binary.LittleEndian.AppendUint16(nil, uint16(v))) }
func le32(v int64) string { return string(binary.LittleEndian.AppendUint32(nil, uint32(v))) }
func be16(v int) string   { return string(binary.BigEndian.AppendUint16(nil, uint16(v))) }
func be32(v int64) string { return string(binary.BigEndian.AppendUint32(nil, uint32(v))) }

func unhex(s string) string { return string(must(hex.DecodeString(s))) }

func chunk(name, body string) string {
	return be32(int64(len(body))) + name + body + be32(int64(crc32.ChecksumIEEE([]byte(name+body))))
}

func pngHeader(width, height int64, depth byte, colourType pngColourType, interlace byte) string {
	return pngSignature + chunk("IHDR", be32(width)+be32(height)+string([]byte{depth, byte(colourType), 0, 0, interlace}))
}

const markerBaseline, markerProgressive, markerScan, markerEXIF = 0xc0, 0xc2, 0xda, 0xe1

func jpegSegment(marker byte, body string) string {
	return string([]byte{0xff, marker}) + be16(2+len(body)) + body
}

// jpegHeader has one component for each letter of names, none of them subsampled.
func jpegHeader(marker byte, side int, names string) string {
	body := []byte("\x08" + be16(side) + be16(side) + string(rune(len(names))))
	for _, name := range []byte(names) {
		body = append(body, name, 0x11, 0)
	}
	return "\xff\xd8" + jpegSegment(marker, string(body))
}

func gifHeader(side int, frameFlags string) string {
	return "GIF89a" + le16(side) + le16(side) + "\x00\x00\x00" + ",\x00\x00\x00\x00" + le16(side) + le16(side) + frameFlags
}

// bmpHeader leaves both length fields zero, and has a palette of black and white.
func bmpHeader(width, height int64, depth int, compression int64) string {
	return "BM" + le32(0) + le32(0) + le32(62) + le32(40) + le32(width) + le32(height) + le16(1) + le16(depth) +
		le32(compression) + le32(0) + le32(0) + le32(0) + le32(2) + le32(0) + "\x00\x00\x00\x00\xff\xff\xff\x00"
}

func riffChunk(name, body string) string {
	return name + le32(int64(len(body))) + body + strings.Repeat("\x00", len(body)%2)
}

func webpFile(chunks ...string) string { return riffChunk("RIFF", "WEBP"+strings.Join(chunks, "")) }

func webpCanvas(flags string, width, height int64) string {
	return riffChunk("VP8X", flags+"\x00\x00\x00"+le32(width - 1)[:3]+le32(height - 1)[:3])
}

// Go has no encoder for these, so they are what cwebp and libtiff make of halves.
var (
	webpLossless = riffChunk("VP8L", unhex("2f0fc001000f30fff33ffff31f78100b26f397ee4c21a2ffa103"))
	webpLossy    = riffChunk("VP8 ", unhex("5001009d012a1000080000000025a40004740000fed89fffffdf38ac0000"))
	webpMasked   = riffChunk("ALPH", unhex("010f30ff1111422c98cc5fba338588fe470e")) +
		riffChunk("VP8 ", unhex("3001009d012a1000080000000025a400037000feffdf6ed40000"))
	fax4Strip = unhex("26a2fffffe002002")
)

type tags map[tag][]int64

// tiffFile puts the directory first, and the blocks last. The size defaults to that of halves.
func tiffFile(given tags, blocks ...string) string {
	fields := tags{tagWidth: {16}, tagHeight: {8}, tagPhotometric: {int64(blackIsZero)}}
	offsets, lengths := tagStripOffsets, tagStripLengths
	if given[tagTileWidth] != nil {
		offsets, lengths = tagTileOffsets, tagTileLengths
	}
	const pixelsAt = 512
	at := int64(pixelsAt)
	for _, block := range blocks {
		fields[offsets], fields[lengths] = append(fields[offsets], at), append(fields[lengths], int64(len(block)))
		at += int64(len(block))
	}
	maps.Copy(fields, given)
	table, values := []byte("MM\x00*"+be32(8)+be16(len(fields))), []byte(be32(0))
	valuesAt := len(table) + entrySize*len(fields)
	for _, t := range slices.Sorted(maps.Keys(fields)) {
		const long = 4
		table = append(table, be16(int(t))+be16(long)+be32(int64(len(fields[t])))...)
		if len(fields[t]) == 1 {
			table = append(table, be32(fields[t][0])...)
			continue
		}
		table = append(table, be32(int64(valuesAt+len(values)))...)
		for _, v := range fields[t] {
			values = append(values, be32(v)...)
		}
	}
	return fmt.Sprintf("%s%s%s%s", table, values, make([]byte, pixelsAt-valuesAt-len(values)), strings.Join(blocks, ""))
}

// lzwPacked is TIFF's LZW only while the codes have 9 bits.
func lzwPacked(s string) string {
	var packed strings.Builder
	w := lzw.NewWriter(&packed, lzw.MSB, 8)
	must(io.WriteString(w, s))
	return must(&packed, w.Close()).String()
}

func plainJPEG() string {
	return written(func(w io.Writer, m image.Image) error { return jpeg.Encode(w, m, &jpeg.Options{Quality: 100}) })
}

func plainGIF() string {
	return written(func(w io.Writer, m image.Image) error { return gif.Encode(w, m, nil) })
}

// specimens are whole files, named by their kind and what is special about them.
func specimens() map[string]string {
	photo, black, white := plainJPEG(), eight("\x00"), eight("\xff")
	grey := halvesRows(black, white)
	frame := func(chunks string) string { return riffChunk("ANMF", strings.Repeat("\x00", webpFrameHeader)+chunks) }
	return map[string]string{
		"PNG": written(png.Encode),

		"JPEG":             photo,
		"JPEG thumbnail":   photo[:2] + jpegSegment(markerEXIF, exifPrefix+photo) + photo[2:],
		"JPEG fill bytes":  photo[:len(photo)-2] + "\xff\xff\xff\xd9",
		"JPEG from webcam": strings.Replace(photo, "\xff\xc4", "\xff\xfe", 1), // its tables become a comment

		"GIF": plainGIF(),
		"GIF animated": written(func(w io.Writer, _ image.Image) error {
			blank := image.NewPaletted(halves().Rect, halves().Palette)
			return gif.EncodeAll(w, &gif.GIF{Image: []*image.Paletted{halves(), blank}, Delay: []int{';', ';'}})
		}),

		"BMP":               written(gobmp.Encode),
		"BMP top row first": bmpHeader(16, -8, 1, bmpPlain) + halvesRows("\x00", "\xff\x00\x00"),
		"BMP RLE8":          bmpHeader(16, 8, 8, bmpRLE8) + halvesRows("\x00\x03\x00\x00\x00\x00\x05\x00", "\x08\x01\x00\x00") + "\x00\x01",
		"BMP RLE4 jumps":    bmpHeader(16, 8, 4, bmpRLE4) + halvesRows("\x00\x02\x08\x00", "\x00\x08\x11\x11\x11\x11\x00\x00") + "\x00\x01",

		"TIFF directory last": written(func(w io.Writer, m image.Image) error {
			return tiff.Encode(w, m, &tiff.Options{Compression: tiff.Deflate})
		}),
		"TIFF strips":        tiffFile(tags{tagDepth: {8}, tagStripRows: {5}}, grey[:80], grey[80:]),
		"TIFF tiles":         tiffFile(tags{tagTileWidth: {8}, tagTileHeight: {16}}, black+black, white+white),
		"TIFF white is zero": tiffFile(tags{tagPhotometric: {0}}, halvesRows("\xff", "\x00")),
		"TIFF low bit first": tiffFile(tags{tagFillOrder: {2}, tagDepth: {2}, tagPhotometric: {3}, tagColourMap: slices.Repeat([]int64{0, 0xffff, 0, 0}, 3)}, halvesRows("\x00\x00", "\xaa\xaa")),
		"TIFF grey alpha":    tiffFile(tags{tagDepth: {4, 4}, tagSamples: {2}, tagExtraSamples: {2}}, halvesRows(eight("\x0f"), black)),
		"TIFF planes":        tiffFile(tags{tagDepth: {8, 8, 8}, tagSamples: {3}, tagPhotometric: {2}, tagPlanar: {2}}, grey, grey, grey),
		"TIFF CMYK":          tiffFile(tags{tagDepth: {8}, tagSamples: {4}, tagPhotometric: {5}}, halvesRows(eight("\x00\x00\x00\xff"), eight("\x00\x00\x00\x00"))),
		"TIFF differences":   tiffFile(tags{tagDepth: {16}, tagPredictor: {2}}, halvesRows(black+black, "\xff\xff"+black+black[2:])),
		"TIFF PackBits":      tiffFile(tags{tagDepth: {8}, tagCompression: {32773}}, halvesRows("\xf9\x00", "\x80\x07"+white)),
		"TIFF LZW":           tiffFile(tags{tagDepth: {8}, tagCompression: {5}}, lzwPacked(grey)),
		"TIFF fax":           tiffFile(tags{tagCompression: {4}, tagPhotometric: {0}}, fax4Strip),
		"TIFF YCbCr":         tiffFile(yCbCrTags(2, 1), halvesRows(strings.Repeat("\x00\x00\x80\x80", 4), strings.Repeat("\xff\xff\x80\x80", 4))),
		"TIFF JPEG":          tiffFile(tags{tagDepth: {8}, tagSamples: {3}, tagPhotometric: {6}, tagCompression: {7}}, photo),

		"WebP lossless": webpFile(webpLossless),
		"WebP lossy":    webpFile(webpLossy),
		"WebP alpha":    webpFile(webpCanvas("\x10", 16, 8), webpMasked),
		"WebP animated": webpFile(webpCanvas("\x12", 16, 8), riffChunk("ANIM", "......"), frame(webpLossy), frame(webpLossless)),

		"PBM text":    "P1 16 8\n" + halvesRows("11111111", "0 0 0 0\n0000"),
		"PBM":         "P4\n# 1 1\n16 8\n" + halvesRows("\xff", "\x00"),
		"PGM text":    "P2\r\n16 8 # a comment\r\n15\r\n" + halvesRows(eight("0 "), eight("15\n")),
		"PGM":         "P5 16 8 255\n" + grey,
		"PGM 16 bits": "P5 16 8 1000\n" + halvesRows(black+black, eight(be16(1000))),
		"PPM text":    "P3 16 8 255\n" + halvesRows(eight("0 0 0\t"), eight("255 255 255\n")),
		"PPM":         "P6 16 8 255\n" + halvesRows(eight("\x00\x00\x00"), eight("\xff\xff\xff")),
	}
}
