package format

import (
	"compress/lzw"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/color"
	"io"
	"slices"

	"epdfs/codec/internal/raster"
)

const (
	gifHeaderSize     = 13
	gifDescriptorSize = 10

	gifExtension = '!'
	gifFrame     = ','
	gifTrailer   = ';'

	gifHasColours = 0x80
	gifInterlaced = 0x40
)

// A gifParser steps from block to block until the trailer, and remembers the first frame.
type gifParser struct {
	at      int64
	inBlock bool // at is the length byte of a sub-block

	screen, origin, frame extent
	interlaced            bool
	colours               span
	control               int64 // where the extension that governs the frame starts, or 0
	pixels                int64 // where its code size is, or 0
}

func (p *gifParser) scan(data []byte) (need, error) {
	if p.at == 0 {
		if header := (need{gifHeaderSize, "the end of its header"}); !header.metBy(data) {
			return header, nil
		}
		p.screen, p.at = gifExtent(data[6:]), gifHeaderSize+gifColourBytes(data[10])
		p.colours = span{gifHeaderSize, p.at}
		if err := p.screen.checkLimits(0); err != nil && p.screen.pixels() > 0 {
			return nothing, err
		}
	}
	for {
		if next := (need{p.at + 1, "its trailer"}); !next.metBy(data) {
			return next, nil
		}
		switch b := data[p.at]; {
		case p.inBlock:
			p.at, p.inBlock = p.at+1+int64(b), b != 0
		case b == gifExtension:
			const controlLabel = 0xf9
			if label := (need{p.at + 2, "its trailer"}); !label.metBy(data) {
				return label, nil
			}
			if data[p.at+1] == controlLabel && p.pixels == 0 {
				p.control = p.at
			}
			p.at, p.inBlock = p.at+2, true
		case b == gifFrame:
			descriptor := need{p.at + gifDescriptorSize, "the pixels of a frame"}
			if !descriptor.metBy(data) {
				return descriptor, nil
			}
			if err := p.enterFrame(data[p.at:descriptor.length]); err != nil {
				return nothing, err
			}
		case b == 0: // some encoders pad between blocks
			p.at++
		case p.pixels > 0: // to a browser, any other byte is as good as the trailer
			return nothing, nil
		case b == gifTrailer:
			return nothing, errors.New("it has no frame")
		default:
			return nothing, fmt.Errorf("it is damaged at or before byte %d", p.at)
		}
	}
}

// mayEndHere forgives a missing trailer.
func (p *gifParser) mayEndHere(data []byte) bool {
	return p.pixels > 0 && !p.inBlock && p.at == int64(len(data))
}

func (p *gifParser) enterFrame(descriptor []byte) error {
	const codeSizeByte = 1
	flags := descriptor[9]
	colours := span{p.at + gifDescriptorSize, p.at + gifDescriptorSize + gifColourBytes(flags)}
	p.at, p.inBlock = colours.end+codeSizeByte, true
	if p.pixels > 0 { // only the first is decoded
		return nil
	}
	if flags&gifHasColours != 0 {
		p.colours = colours
	}
	p.origin, p.frame, p.interlaced, p.pixels = gifExtent(descriptor[1:]), gifExtent(descriptor[5:]), flags&gifInterlaced != 0, colours.end
	// Browsers widen a screen that is too small for the first frame.
	p.screen = extent{max(p.screen.width, p.origin.width+p.frame.width), max(p.screen.height, p.origin.height+p.frame.height)}
	if err := p.frame.checkLimits(p.memory(Part{})); err != nil {
		return err
	}
	return p.screen.checkLimits(0)
}

func gifExtent(b []byte) extent {
	return extent{int64(binary.LittleEndian.Uint16(b)), int64(binary.LittleEndian.Uint16(b[2:]))}
}

func gifColourBytes(flags byte) int64 {
	if flags&gifHasColours == 0 {
		return 0
	}
	return 3 * (2 << (flags & 7))
}

func (p *gifParser) metadata([]byte) raster.Picture { return raster.Picture{Size: p.screen.point()} }

func (p *gifParser) memory(Part) float64 { return p.frame.pixels() }

// decode unpacks the frame itself, as package gif refuses surplus pixels,
// unknown extensions and much else that browsers pass over.
func (p *gifParser) decode(data []byte, _ Part) (image.Image, image.Point, error) {
	if p.colours.start == p.colours.end {
		return nil, image.Point{}, errors.New("it has no palette")
	}
	rest := data[p.pixels+1:]
	nextSubBlock := func() (body []byte, err error) {
		if rest[0] == 0 {
			return nil, io.EOF
		}
		body, rest = rest[1:][:rest[0]], rest[1:][rest[0]:]
		return body, nil
	}
	indexes := lzw.NewReader(&pieceReader{next: nextSubBlock}, lzw.LSB, int(data[p.pixels]))
	defer indexes.Close()
	m := image.NewPaletted(image.Rectangle{Max: p.frame.point()}, p.palette(data))
	passes := []struct{ start, step int }{{0, 8}, {4, 8}, {2, 4}, {1, 2}}
	if !p.interlaced {
		passes = []struct{ start, step int }{{0, 1}}
	}
	for _, pass := range passes {
		for y := pass.start; y < m.Rect.Dy(); y += pass.step {
			if _, err := io.ReadFull(indexes, m.Pix[y*m.Stride:][:m.Stride]); err != nil {
				return nil, image.Point{}, missingPixels(err)
			}
		}
	}
	return m, p.origin.point(), nil
}

// palette makes black the indexes that the file gives no colour.
func (p *gifParser) palette(data []byte) color.Palette {
	const controlSize, hasTransparency = 4, 1
	palette := slices.Repeat(color.Palette{color.Black}, 256)
	for i, c := 0, p.colours.of(data); len(c) > 0; i, c = i+1, c[3:] {
		palette[i] = color.RGBA{c[0], c[1], c[2], 0xff}
	}
	if control := data[p.control+2:]; p.control > 0 && control[0] >= controlSize && control[1]&hasTransparency != 0 {
		palette[control[4]] = color.Transparent
	}
	return palette
}
