package format

import (
	"bytes"
	"errors"
	"image"
	"io"
	"runtime"

	"epdfs/codec/internal/icc"
	"epdfs/codec/internal/inflate"
)

// The rows are decoded here, since package png refuses any file that breaks a
// rule, takes twice the time, and up to four times the memory.

// A pngPass takes the pixels at a step from a start.
type pngPass struct{ start, step extent }

var adam7 = []pngPass{
	{extent{0, 0}, extent{8, 8}}, {extent{4, 0}, extent{8, 8}}, {extent{0, 4}, extent{4, 8}}, {extent{2, 0}, extent{4, 4}},
	{extent{0, 2}, extent{2, 4}}, {extent{1, 0}, extent{2, 2}}, {extent{0, 1}, extent{1, 2}},
}

func (p *pngParser) passes() []pngPass {
	if p.interlaced {
		return adam7
	}
	return []pngPass{{step: extent{1, 1}}}
}

func (p *pngParser) passSize(pass pngPass) extent {
	size := extent{ceilDiv(p.size.width-pass.start.width, pass.step.width), ceilDiv(p.size.height-pass.start.height, pass.step.height)}
	if size.width == 0 { // its rows have no filter bytes either
		return extent{}
	}
	return size
}

func (p *pngParser) rowSize(width int64) int64 {
	return ceilDiv(width*int64(pngColourTypes[p.colourType].samples)*int64(p.depth), 8)
}

// filteredSize is the bytes of all rows, each with the byte that names its filter.
func (p *pngParser) filteredSize() (total int64) {
	for _, pass := range p.passes() {
		size := p.passSize(pass)
		total += (1 + p.rowSize(size.width)) * size.height
	}
	return total
}

func (p *pngParser) decode(data []byte, _ Part) (image.Image, image.Point, error) {
	const worthAnotherCore = 128 << 10 // bytes
	if p.colourType == pngPalette && len(p.palette) == 0 {
		return nil, image.Point{}, errors.New("it has no palette")
	}
	filtered := p.filteredRows(data)
	if runtime.GOMAXPROCS(0) > 1 && p.filteredSize() > worthAnotherCore {
		var stop func()
		filtered, stop = readAhead(filtered)
		defer stop()
	}
	m := p.newImage()
	for _, pass := range p.passes() {
		if err := p.readPass(m, pass, filtered); err != nil {
			return nil, image.Point{}, missingPixels(err)
		}
	}
	return m.Image, image.Point{}, p.checkEnd(filtered)
}

func (p *pngParser) readPass(m pngImage, pass pngPass, filtered io.Reader) error {
	size, filterStep := p.passSize(pass), int(p.rowSize(1))
	row, above := make([]byte, 1+p.rowSize(size.width)), make([]byte, 1+p.rowSize(size.width))
	spread, stride := make([]uint8, int(size.width)*m.pixelSize), int(p.size.width)*m.pixelSize
	for i := range size.height {
		if _, err := io.ReadFull(filtered, row); err != nil {
			return err
		}
		if err := unfilter(row[0], row[1:], above[1:], filterStep); err != nil {
			return err
		}
		pix := m.pix[int(pass.start.height+i*pass.step.height)*stride:][:stride]
		if pass.step.width == 1 {
			m.convert(pix, row[1:])
		} else {
			m.convert(spread, row[1:])
			for x := range int(size.width) {
				copy(pix[(int(pass.start.width)+x*int(pass.step.width))*m.pixelSize:], spread[x*m.pixelSize:][:m.pixelSize])
			}
		}
		row, above = above, row
	}
	return nil
}

// checkEnd passes over surplus rows and missing closing bytes. Damage can pass
// for surplus, so the checksum after it counts, if it is near.
func (p *pngParser) checkEnd(filtered io.Reader) error {
	if _, err := io.CopyN(io.Discard, filtered, p.filteredSize()+mebibyte); !isEnd(err) {
		return err
	}
	return nil
}

// mayEndHere forgives a missing IEND chunk.
func (p *pngParser) mayEndHere(data []byte) bool {
	if p.at != int64(len(data)) || p.pixels == (span{}) {
		return false
	}
	filtered := p.filteredRows(data)
	_, err := io.CopyN(io.Discard, filtered, p.filteredSize())
	return err == nil && p.checkEnd(filtered) == nil
}

// filteredRows inflates the IDAT chunks.
func (p *pngParser) filteredRows(data []byte) io.Reader {
	at := p.pixels.start
	nextBody := func() ([]byte, error) {
		if at == p.pixels.end {
			return nil, io.EOF
		}
		chunk := pngChunkAt(data, at)
		if at += int64(len(chunk)); chunk.name() != "IDAT" || len(chunk.body()) == 0 {
			return nil, nil
		}
		if !chunk.isIntact() {
			return nil, errors.New("its pixels do not match their checksum")
		}
		return chunk.body(), nil
	}
	return inflate.NewReader(&pieceReader{next: nextBody})
}

// pngProfile reads the body of an iCCP chunk: a name, a zero, the method, and the compressed profile.
func pngProfile(body []byte) *icc.Profile {
	_, compressed, ok := bytes.Cut(body, []byte("\x00\x00"))
	if !ok {
		return nil
	}
	profile, err := io.ReadAll(io.LimitReader(inflate.NewReader(bytes.NewReader(compressed)), icc.MaxSize))
	if err != nil {
		return nil
	}
	return icc.Parse(profile)
}
