package format

import (
	"bytes"
	"encoding/binary"
	"image"
	"io"

	"github.com/jsummers/gobmp"

	"epdfs/codec/internal/raster"
)

// Where the fields of the info header are.
const (
	bmpWidthAt, bmpHeightAt, bmpDepthAt = 4, 8, 14
	bmpCompressionAt, bmpColoursAt      = 16, 32
	bmpMasksAt, bmpAlphaMaskAt          = 40, 52
)

func (p *bmpParser) metadata([]byte) raster.Picture { return raster.Picture{Size: p.size.point()} }

func (p *bmpParser) memory(Part) float64 {
	if p.depth <= 8 {
		return p.size.pixels()
	}
	return 4 * p.size.pixels()
}

// decode gives the library a header of the latest version and a full palette,
// since it refuses odd counts and offsets that browsers pass over.
func (p *bmpParser) decode(data []byte, _ Part) (image.Image, image.Point, error) {
	le, palette, info := binary.LittleEndian, p.fullPalette(data), p.info
	le.PutUint32(info[:], bmpMaxHeaderSize)
	le.PutUint32(info[bmpColoursAt:], 0)
	switch {
	case p.compression == bmpAlphaBitFields:
		le.PutUint32(info[bmpCompressionAt:], bmpBitFields)
	case p.compression == bmpPlain && p.depth == 32 && le.Uint32(info[bmpAlphaMaskAt:]) == 0xff000000:
		le.PutUint32(info[bmpCompressionAt:], bmpBitFields)
		for i, mask := range []uint32{0xff0000, 0xff00, 0xff} {
			le.PutUint32(info[bmpMasksAt+4*i:], mask)
		}
	}
	head := le.AppendUint32([]byte("BM\x00\x00\x00\x00\x00\x00\x00\x00"), uint32(bmpFileHeaderSize+len(info)+len(palette)))
	head = append(append(head, info[:]...), palette...)
	pixels, err := gobmp.Decode(io.MultiReader(bytes.NewReader(head), bytes.NewReader(data[p.palette.end:]), bytes.NewReader(make([]byte, p.padding()))))
	if m, ok := pixels.(*image.NRGBA); ok {
		ignoreUnsetAlpha(m)
	}
	return pixels, image.Point{}, err
}

// fullPalette has a colour for every index: black, where the file has none.
func (p *bmpParser) fullPalette(data []byte) []byte {
	if p.depth > 8 {
		return nil
	}
	full, given := make([]byte, 4<<p.depth), p.palette.of(data)
	for i := range min(p.colours(), int64(len(given))/p.colourSize) {
		copy(full[4*i:][:3], given[i*p.colourSize:])
	}
	return full
}

// ignoreUnsetAlpha is for writers that declare an alpha channel and leave it zero.
func ignoreUnsetAlpha(m *image.NRGBA) {
	for i := 3; i < len(m.Pix); i += 4 {
		if m.Pix[i] != 0 {
			return
		}
	}
	for i := 3; i < len(m.Pix); i += 4 {
		m.Pix[i] = 0xff
	}
}
