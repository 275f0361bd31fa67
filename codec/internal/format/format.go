// Package format knows picture files: which kind some bytes are, where the
// file ends, what decoding it would cost, and how to decode it.
package format

import (
	"errors"
	"image"
	"math"

	"epdfs/codec/fault"
	"epdfs/codec/internal/jpeg"
	"epdfs/codec/internal/raster"
)

// A parser follows the structure of one file.
type parser interface {
	// scan is given ever longer prefixes of the file. It is not called again
	// until the need that it returned is met.
	scan(data []byte) (need, error)

	// The rest are for when scan needs nothing more.

	// metadata is the picture without its pixels.
	metadata(data []byte) raster.Picture
	// memory is the most bytes that decode holds at a time, but for buffers of a few rows.
	memory(part Part) float64
	// decode returns at least that part, and where its top left corner lies in the picture.
	decode(data []byte, part Part) (pixels image.Image, origin image.Point, err error)
}

// An openEnded parser knows files whose end only the writer's close reveals.
type openEnded interface {
	mayEndHere(data []byte) bool
}

// A reducing parser halves the picture as often as the Part says.
type reducing interface {
	HalvedSize(halvings uint8) image.Point
}

// A Part is as much of a picture as is needed. Decode may give more.
type Part = jpeg.Options

// A Plan is told a picture's size and orientation before it is decoded.
type Plan func(metadata raster.Picture) (Part, error)

// A need is what a parser waits for.
type need struct {
	length int64  // of the shortest prefix worth looking at
	part   string // completes "the file ends before ..."
}

// nothing is the need of a whole picture.
var nothing need

// unwritten is the need of a file whose writer has left zeros where an offset
// or a length belongs, and will seek back to fill it in. Appending cannot meet it.
var unwritten = need{math.MaxInt64, "its header is filled in"}

func (n need) metBy(data []byte) bool { return int64(len(data)) >= n.length }

// A span is a range of bytes in a file.
type span struct{ start, end int64 }

func (s span) of(data []byte) []byte { return data[s.start:s.end] }

// A Scanner finds where a picture ends. The zero value is ready.
type Scanner struct {
	kind   *kind
	parser parser
	need   need
	err    error
}

// Scan takes all the bytes so far and reports whether they hold a whole picture.
func (s *Scanner) Scan(data []byte) (whole bool, err error) {
	if s.kind == nil && s.err == nil {
		if s.kind, s.err = identify(data); s.kind != nil {
			s.parser, s.need = s.kind.newParser(), need{part: "its header"}
		}
	}
	if s.kind == nil || s.err != nil {
		return false, s.err
	}
	if s.need != nothing && s.need.metBy(data) {
		if s.need, err = s.parser.scan(data); err != nil {
			s.err = s.kind.explain(err)
			return false, s.err
		}
	}
	return s.need == nothing, nil
}

// Finish says what is missing if the file ends with data.
func (s *Scanner) Finish(data []byte) error {
	if whole, err := s.Scan(data); whole || err != nil {
		return err
	}
	if s.kind == nil {
		return fault.Invalid.Errorf("%q is too short to be a picture; write the whole file", data)
	}
	if p, ok := s.parser.(openEnded); ok && p.mayEndHere(data) {
		return nil
	}
	return fault.Invalid.Errorf("the %s ends after %d bytes, before %s; write the whole file",
		s.kind.name, len(data), s.need.part)
}

// Decode decodes a whole file, if that keeps within the limits. It calls plan
// once, and passes on its error. Spare, unless it is nil, is asked how many bytes
// a large picture may take. The pixels may share data's memory.
func Decode(data []byte, spare func() int64, plan Plan) (picture raster.Picture, err error) {
	var s Scanner
	if err := s.Finish(data); err != nil {
		return picture, err
	}
	defer func() {
		if cause := recover(); cause != nil {
			err = fault.Invalid.Errorf("the %s broke its decoder (%v); %s", s.kind.name, cause, saveAgain)
		}
	}()
	picture = s.parser.metadata(data)
	part, err := plan(picture)
	if err != nil {
		return picture, err
	}
	if err := extentOf(picture.Size).checkMemory(s.parser.memory(part), spare); err != nil {
		return picture, s.kind.explain(err)
	}
	if p, ok := s.parser.(reducing); ok {
		picture.Size, picture.Halvings = p.HalvedSize(part.Halvings), part.Halvings
	}
	picture.Pixels, picture.Origin, err = s.parser.decode(data, part)
	return picture, s.kind.explain(err)
}

const saveAgain = "copy it afresh, or convert it to a plain PNG"

// explain turns the complaint of a parser or a library into a sentence.
func (k *kind) explain(err error) error {
	if err == nil {
		return nil
	}
	if errors.Is(err, fault.TooLarge) {
		return fault.TooLarge.Errorf("the %s is too large: %w; scale it down, or save it afresh", k.name, err)
	}
	return fault.Invalid.Errorf("the %s cannot be read: %w; %s", k.name, err, saveAgain)
}
