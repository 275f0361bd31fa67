// Package bitmap compresses frames, for the state folder and for the memory of windows.
package bitmap

import (
	"bytes"
	"compress/zlib"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
)

// A Bitmap is a frame in few bytes. Its fields are part of stored formats.
type Bitmap struct {
	Width  int      `json:"width"`
	Height int      `json:"height"`
	Inks   []string `json:"inks"`
	// Pixels are places in Inks, packed in the fewest of 1, 2, 4 or 8 bits, with
	// each row filled up to a byte, as a zlib stream.
	Pixels []byte `json:"pixels,omitempty"`
}

// compressors hold a megabyte each.
var compressors = sync.Pool{New: func() any {
	writer, _ := zlib.NewWriterLevel(nil, zlib.BestSpeed) // a valid level
	return writer
}}

// Of compresses a frame.
func Of(f *frames.Frame) Bitmap {
	pack := packOpaque
	if f.Transparent() {
		pack = packTransparent
	}
	names, packed := pack(f)

	var out bytes.Buffer // which takes any write
	writer := compressors.Get().(*zlib.Writer)
	writer.Reset(&out)
	_, _ = writer.Write(packed)
	_ = writer.Close()
	writer.Reset(nil)
	compressors.Put(writer)
	return Bitmap{f.Geometry().Width, f.Geometry().Height, names, bytes.Clone(out.Bytes())}
}

func packOpaque(f *frames.Frame) (names []string, packed []byte) {
	used := f.Geometry().Palette
	if !f.HasGrey() {
		used = used.Colours()
	}
	return strings.Fields(used.String()), encodingOf(used.Inks()).Append(nil, f, f.Geometry().Bounds())
}

func encodingOf(list []inks.Ink) frames.Encoding {
	e := frames.Encoding{Bits: uint8(bitsFor(len(list)))}
	for code, ink := range list {
		e.Codes[ink] = uint8(code)
	}
	return e
}

// A decoder makes a frame of packed pixels, which must have its size.
type decoder struct {
	size   int
	decode func(packed []byte) *frames.Frame
}

func (b Bitmap) decoder(g frames.Geometry) (d decoder, err error) {
	switch {
	case b.Width != g.Width || b.Height != g.Height:
		return d, fmt.Errorf("it has %dx%d pixels, in place of %dx%d", b.Width, b.Height, g.Width, g.Height)
	case len(b.Inks) > maxInks:
		return d, errors.New("it is damaged: there are too many inks")
	case b.Transparent():
		return b.transparentDecoder(g)
	}
	list := make([]inks.Ink, len(b.Inks))
	for i, name := range b.Inks {
		if list[i], err = inkOf(name, g.Palette); err != nil {
			return d, err
		}
	}
	e := encodingOf(list)
	return decoder{e.Stride(g.Width) * g.Height, func(packed []byte) *frames.Frame { return e.Decode(packed, g) }}, nil
}

func inkOf(name string, p inks.Palette) (inks.Ink, error) {
	ink, err := p.Parse(name)
	if err != nil || !p.Has(ink) {
		return ink, fmt.Errorf("it is of glass with the ink %.32q", name)
	}
	return ink, nil
}

// Frame returns the frame, or says why the bitmap is not one of that geometry.
func (b Bitmap) Frame(g frames.Geometry) (*frames.Frame, error) {
	packed, err := b.inflate(g)
	if err != nil {
		return nil, err
	}
	b.Pixels = packed
	return b.UncompressedFrame(g)
}

// Check is Frame without the work of making one.
func (b Bitmap) Check(g frames.Geometry) error {
	_, err := b.inflate(g)
	return err
}

var errSize = errors.New("it is damaged: the pixels have the wrong size")

func (b Bitmap) inflate(g frames.Geometry) ([]byte, error) {
	d, err := b.decoder(g)
	if err != nil {
		return nil, err
	}
	packed := bytes.NewBuffer(make([]byte, 0, d.size+bytes.MinRead))
	reader, err := zlib.NewReader(bytes.NewReader(b.Pixels))
	if err == nil {
		_, err = packed.ReadFrom(io.LimitReader(reader, int64(d.size)+1))
	}
	switch {
	case err != nil:
		return nil, fmt.Errorf("it is damaged: %w", err)
	case packed.Len() != d.size:
		return nil, errSize
	}
	return packed.Bytes(), nil
}

// UncompressedFrame is Frame for pixels that are only packed.
func (b Bitmap) UncompressedFrame(g frames.Geometry) (*frames.Frame, error) {
	d, err := b.decoder(g)
	if err != nil {
		return nil, err
	}
	if len(b.Pixels) != d.size {
		return nil, errSize
	}
	return d.decode(b.Pixels), nil
}
