package pictures

import (
	"epdfs/codec/internal/document"
	"epdfs/codec/internal/format"
)

// A PictureScanner finds where a picture ends, whether Decode reads its format
// or it needs Convert first. The zero value is ready.
type PictureScanner struct {
	documents *document.Scanner // a pointer, so that the struct stays comparable
	pictures  format.Scanner
}

// Scan gets all the bytes so far, each time a longer prefix of the same file,
// and resumes where it stopped. It reports true once the picture is whole;
// later bytes are not its business. It fails as soon as the bytes cannot start
// a picture, or a header is over the limits.
func (s *PictureScanner) Scan(data []byte) (whole bool, err error) {
	if s.documents == nil {
		s.documents = new(document.Scanner)
	}
	if file, possible := s.documents.Scan(data); possible {
		return file.Length > 0, nil
	}
	return s.pictures.Scan(data)
}

// Finish is for when the writer closes before Scan has reported true. It
// returns nil if the picture is whole after all, or else says what is missing.
// The scanner stays good for more bytes.
func (s *PictureScanner) Finish(data []byte) error {
	if file, err := document.Identify(data); file.Format != "" {
		return err
	}
	return s.pictures.Finish(data)
}
