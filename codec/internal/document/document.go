// Package document knows the files that epdfs leaves to a converter: which
// format some bytes are, and where the file ends. It decodes none of them.
package document

import (
	"bytes"
	"slices"

	"epdfs/codec/fault"
)

// A Format is named as its users know it.
type Format string

// The formats.
const (
	HEIC Format = "HEIC"
	AVIF Format = "AVIF"
	SVG  Format = "SVG"
	PDF  Format = "PDF"
)

// IsDrawing reports whether the format can be rendered at any size.
func (f Format) IsDrawing() bool { return f == SVG || f == PDF }

// A File is what is known of one from the bytes so far.
type File struct {
	Format Format // "" until that is certain
	Length int    // without any trailer; 0 until the file is whole

	// Of HEIC and AVIF only.
	Pixels   uint64 // of the largest image
	HasAlpha bool
}

// A parser follows one file through ever longer prefixes.
type parser interface {
	// scan reports false if the file is not of the parser's format. With closed, no more is expected.
	scan(data []byte, closed bool) (file File, possible bool)
}

// A Scanner finds a file's format and its end. The zero value is ready.
type Scanner struct {
	candidates []parser
	started    bool
	closed     bool
	file       File
}

// Scan takes all the bytes so far. It reports false once they cannot be a document.
func (s *Scanner) Scan(data []byte) (file File, possible bool) {
	if !s.started {
		s.candidates, s.started = []parser{new(heifParser), new(svgParser), pdfParser{}}, true
	}
	if s.file.Length == 0 {
		s.candidates = slices.DeleteFunc(s.candidates, func(p parser) bool {
			found, possible := p.scan(data, s.closed)
			if found.Format != "" {
				s.file = found
			}
			return !possible
		})
	}
	return s.file, len(s.candidates) > 0
}

// Identify reads a file that ends with data. The format is "" if that is no
// document, and the error says if it is only the start of one.
func Identify(data []byte) (File, error) {
	file, _ := (&Scanner{closed: true}).Scan(data)
	if file.Format != "" && file.Length == 0 {
		return file, fault.Invalid.Errorf("the %s is cut short after %d bytes; write the whole file", file.Format, len(data))
	}
	return file, nil
}

// ForConverter returns the file's bytes in data, without what a converter would trip over.
func (f File) ForConverter(data []byte) []byte {
	if data = data[:f.Length]; f.Format.IsDrawing() {
		return withoutLead(data)
	}
	data = bytes.Clone(data)
	hideExif(data)
	brandAsStill(data)
	return data
}

const utf8Mark = "\xef\xbb\xbf"

// withoutLead drops the byte-order mark and blank lines that a template leaves before a file.
func withoutLead(data []byte) []byte {
	return bytes.TrimLeft(bytes.TrimPrefix(data, []byte(utf8Mark)), " \t\r\n")
}

// mayStartWith reports whether data agrees with the signature as far as both go.
func mayStartWith(data []byte, signature string) bool {
	n := min(len(data), len(signature))
	return bytes.Equal(data[:n], []byte(signature[:n]))
}
