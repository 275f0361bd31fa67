package format

import (
	"bytes"
	"slices"
	"unicode"

	"epdfs/codec/fault"
)

// A signature is how a file starts. A question mark stands for any byte.
type signature string

// allows reports whether data could be the start of such a file.
func (s signature) allows(data []byte) bool {
	for i := range min(len(s), len(data)) {
		if s[i] != '?' && s[i] != data[i] {
			return false
		}
	}
	return true
}

func (s signature) starts(data []byte) bool { return len(data) >= len(s) && s.allows(data) }

// A kind is a format that can be decoded.
type kind struct {
	name       string
	signatures []signature
	newParser  func() parser
}

var kinds = []*kind{
	{"PNG", []signature{pngSignature}, func() parser { return &pngParser{at: int64(len(pngSignature))} }},
	{"JPEG", []signature{"\xff\xd8\xff"}, func() parser { return new(jpegParser) }},
	{"GIF", []signature{"GIF87a", "GIF89a"}, func() parser { return new(gifParser) }},
	{"BMP", []signature{"BM"}, func() parser { return new(bmpParser) }},
	{"TIFF", []signature{"II*\x00", "MM\x00*"}, func() parser { return new(tiffParser) }},
	{"WebP", []signature{"RIFF????WEBP"}, func() parser { return &webpParser{at: riffHeaderSize} }},
	{"PBM", []signature{"P1", "P4"}, newNetpbmParser},
	{"PGM", []signature{"P2", "P5"}, newNetpbmParser},
	{"PPM", []signature{"P3", "P6"}, newNetpbmParser},
}

// needsConverter is for the formats that reach the daemon's decoder only once they are converted.
const needsConverter = "it must go through a converter before it is decoded"

// otherFormats are what people take for pictures, and what to do about each.
var otherFormats = []struct {
	name       string
	signatures []signature
	advice     string
}{
	{"an AVIF picture", []signature{"????ftypavi", "????ftypm?f1????????avif", "????ftypm?f1????avif"}, needsConverter},
	{"a HEIC picture", []signature{"????ftyphe", "????ftypm?f1"}, needsConverter},
	{"a video", []signature{"????ftyp", "RIFF????AVI ", "\x1aE\xdf\xa3"}, "take a frame from it: ffmpeg -i VIDEO -frames:v 1 out.png"},
	{"a PDF document", []signature{"%PDF"}, needsConverter},
	{"a JPEG XL picture", []signature{"\xff\x0a", "????JXL "}, "convert it first: djxl in.jxl out.png"},
	{"a JPEG 2000 picture", []signature{"????jP  ", "\xff\x4f\xff\x51"}, "convert it first: convert in.jp2 out.png"},
	{"a BigTIFF picture", []signature{"II+\x00", "MM\x00+"}, "convert it first: convert in.tiff out.png"},
	{"a PAM picture", []signature{"P7\n"}, "convert it first: pamtopng in.pam > out.png"},
	{"compressed with gzip", []signature{"\x1f\x8b"}, "unpack it first with zcat"},
	{"base64 text", []signature{"data:image/", "iVBORw0KGgo", "/9j/"}, "decode it first with base64 -d"},
}

// identify returns the kind of file that data starts, or nil if it is too early to tell.
func identify(data []byte) (*kind, error) {
	possible := false
	for _, k := range kinds {
		for _, s := range k.signatures {
			if s.starts(data) {
				return k, nil
			}
			possible = possible || s.allows(data)
		}
	}
	if possible {
		return nil, nil
	}
	name, advice := describe(data[:min(len(data), 1024)])
	if advice == needsConverter {
		return nil, fault.Invalid.Errorf("this is %s; %s", name, advice)
	}
	return nil, fault.Invalid.Errorf("this is %s, not a PNG, JPEG, GIF, BMP, TIFF, WebP, PBM/PGM/PPM, HEIC, AVIF, SVG or PDF file; %s", name, advice)
}

// describe names what was written instead of a picture.
func describe(head []byte) (name, advice string) {
	for _, other := range otherFormats {
		if slices.ContainsFunc(other.signatures, func(s signature) bool { return s.starts(head) }) {
			return other.name, other.advice
		}
	}
	text := bytes.ToLower(bytes.TrimLeft(head, "\ufeff \t\r\n"))
	mentions := func(word string) bool { return bytes.Contains(text, []byte(word)) }
	isMarkup := bytes.HasPrefix(text, []byte("<"))
	isControl := func(r rune) bool { return unicode.IsControl(r) && !unicode.IsSpace(r) }
	switch {
	case isMarkup && mentions("<svg") && !mentions("<html") && !mentions("<!doctype html"):
		return "an SVG drawing", needsConverter
	case isMarkup:
		return "an HTML or XML page", "if it was downloaded, the server may have sent an error instead of the picture"
	case !bytes.ContainsFunc(head, isControl):
		return "text", "write words to the file named text, and copy a picture here with cp"
	}
	return "data of an unknown kind", "convert it to one of these, or write a raw plane to bw"
}
