package format

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"io"

	"golang.org/x/image/webp"

	"epdfs/codec/internal/icc"
	"epdfs/codec/internal/raster"
)

const (
	riffHeaderSize  = 12
	riffChunkHead   = 8
	webpFrameHeader = 16 // of an animation's frame, before its own chunks
	webpHasAlpha    = 0x10
)

// The names of the chunks that matter.
const (
	chunkCanvas   = "VP8X"
	chunkFrame    = "ANMF"
	chunkAlpha    = "ALPH"
	chunkLossy    = "VP8 "
	chunkLossless = "VP8L"
	chunkEXIF     = "EXIF"
	chunkProfile  = "ICCP"
)

// webpHeaderSizes gives the bytes at the start of a chunk that say how large a picture is.
var webpHeaderSizes = map[string]int64{chunkCanvas: 10, chunkFrame: webpFrameHeader, chunkLossy: 10, chunkLossless: 5}

// A webpParser steps through the chunks that the RIFF header promises, and
// remembers those of the first frame.
type webpParser struct {
	at            int64
	canvas, frame extent
	origin        image.Point // of the frame on the canvas
	alpha, pixels span
	isLossless    bool
	exif, profile span // the bodies of those chunks
}

func (p *webpParser) scan(data []byte) (need, error) {
	file := need{riffChunkHead + int64(binary.LittleEndian.Uint32(data[4:])), "the end of its last chunk"}
	if file.length == riffChunkHead {
		return unwritten, nil
	}
	for p.at+riffChunkHead <= file.length {
		head := need{p.at + riffChunkHead, file.part}
		if !head.metBy(data) {
			return head, nil
		}
		name, length := string(data[p.at:p.at+4]), int64(binary.LittleEndian.Uint32(data[p.at+4:]))
		if head.length+length > file.length || length < webpHeaderSizes[name] {
			return nothing, fmt.Errorf("it is damaged at or before byte %d", p.at)
		}
		header := need{head.length + webpHeaderSizes[name], file.part}
		if !header.metBy(data) {
			return header, nil
		}
		chunk := span{p.at, min(head.length+length+length%2, file.length)}
		p.at = chunk.end
		if err := p.note(name, chunk, data[head.length:header.length]); err != nil {
			return nothing, err
		}
	}
	if p.pixels == (span{}) {
		return nothing, errors.New("it has no pixels")
	}
	if !file.metBy(data) {
		return file, nil
	}
	return nothing, nil
}

func (p *webpParser) note(name string, chunk span, header []byte) error {
	const sideMask = 1<<14 - 1
	switch {
	case name == chunkEXIF:
		p.exif = span{chunk.start + riffChunkHead, chunk.end}
	case name == chunkProfile:
		p.profile = span{chunk.start + riffChunkHead, chunk.end}
	case p.pixels != span{}: // the first frame is known
	case name == chunkCanvas:
		p.canvas = extent{uint24(header[4:]) + 1, uint24(header[7:]) + 1}
		return p.canvas.checkLimits(0)
	case name == chunkFrame:
		p.origin = image.Pt(2*int(uint24(header)), 2*int(uint24(header[3:])))
		p.at = chunk.start + riffChunkHead + webpFrameHeader
	case name == chunkAlpha:
		p.alpha = chunk
	case name == chunkLossy:
		sides := int64(binary.LittleEndian.Uint32(header[6:]))
		p.pixels, p.frame = chunk, extent{sides & sideMask, sides >> 16 & sideMask}
		return p.frame.checkLimits(p.memory(Part{}))
	case name == chunkLossless:
		sides := int64(binary.LittleEndian.Uint32(header[1:]))
		p.pixels, p.alpha, p.isLossless, p.frame = chunk, span{}, true, extent{sides&sideMask + 1, sides>>14&sideMask + 1}
		return p.frame.checkLimits(p.memory(Part{}))
	}
	return nil
}

func uint24(b []byte) int64 { return int64(b[0]) | int64(b[1])<<8 | int64(b[2])<<16 }

func (p *webpParser) metadata(data []byte) raster.Picture {
	picture := raster.Picture{Size: cmp.Or(p.canvas, p.frame).point(), Orientation: exifOrientation(p.exif.of(data))}
	picture.Correction.Profile = icc.Parse(p.profile.of(data))
	return picture
}

func (p *webpParser) memory(Part) float64 {
	const (
		lossless = 4 + 2 + 0.75 // bytes a pixel: the image, its packed palette indexes, and three images of 4x4 tiles
		lossy    = 1.5 + 4.0/256
	)
	if p.isLossless {
		return p.frame.pixels() * lossless
	}
	perPixel := lossy
	if p.alpha != (span{}) { // it is decoded as a lossless picture, then copied
		perPixel += lossless + 1
	}
	return p.frame.padded(extent{16, 16}).pixels()*perPixel + float64(p.pixels.end-p.pixels.start)
}

func (p *webpParser) decode(data []byte, _ Part) (image.Image, image.Point, error) {
	pixels, err := webp.Decode(p.firstFrame(data))
	switch lossy := pixels.(type) {
	case *image.YCbCr:
		widenRange(lossy)
	case *image.NYCbCrA:
		widenRange(&lossy.YCbCr)
	}
	if p.canvas == (extent{}) {
		return pixels, image.Point{}, err
	}
	return pixels, p.origin, err
}

// firstFrame makes a file of that frame alone, as package webp knows no animations.
func (p *webpParser) firstFrame(data []byte) io.Reader {
	alpha, pixels := p.alpha.of(data), p.pixels.of(data)
	head := []byte("RIFF....WEBP")
	if len(alpha) > 0 {
		head = append(append(head, chunkCanvas+"\x0a\x00\x00\x00"...), webpHasAlpha, 0, 0, 0)
		for _, side := range []int64{p.frame.width - 1, p.frame.height - 1} {
			head = append(head, byte(side), byte(side>>8), 0)
		}
	}
	binary.LittleEndian.PutUint32(head[4:], uint32(len(head)-riffChunkHead+len(alpha)+len(pixels)))
	return io.MultiReader(bytes.NewReader(head), bytes.NewReader(alpha), bytes.NewReader(pixels))
}

// widenRange turns video levels, where white is 235, into the full range that
// image.YCbCr stands for. Package webp does not, which would make paper grey.
func widenRange(m *image.YCbCr) {
	var luma, chroma [256]uint8
	for v := range 256 {
		luma[v] = uint8(min(max((v-16)*255/219, 0), 255))
		chroma[v] = uint8(min(max(128+(v-128)*255/224, 0), 255))
	}
	for i, v := range m.Y {
		m.Y[i] = luma[v]
	}
	for i := range m.Cb {
		m.Cb[i], m.Cr[i] = chroma[m.Cb[i]], chroma[m.Cr[i]]
	}
}
