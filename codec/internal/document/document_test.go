package document

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"epdfs/codec/fault"
)

func be(size int, n uint64) string {
	return string(binary.BigEndian.AppendUint64(nil, n)[8-size:])
}

func boxed(kind string, content ...string) string {
	joined := strings.Join(content, "")
	return be(4, uint64(8+len(joined))) + kind + joined
}

// meta describes one image of 4000x3000, whose data ends at an offset.
func meta(dataEnd uint64, properties ...string) string {
	iloc := boxed("iloc", be(4, 1<<24), be(2, 0x4440), be(2, 2),
		be(2, 1), be(2, 1), be(2, 0), be(4, 0), be(2, 1), be(4, 1e6), be(4, 8), // in the box idat, so no offset in the file
		be(2, 2), be(2, 0), be(2, 0), be(4, dataEnd-4), be(2, 1), be(4, 1), be(4, 3))
	sizes := []string{boxed("ispe", be(4, 0), be(4, 4000), be(4, 3000)), boxed("ispe", be(4, 0), be(4, 512), be(4, 512))}
	return boxed("meta", be(4, 0), iloc, boxed("iprp", boxed("ipco", append(sizes, properties...)...)))
}

// heif puts meta before the boxes of data, the last of which holds the image.
func heif(brands, data string, properties ...string) string {
	ftyp := boxed("ftyp", brands)
	return ftyp + meta(uint64(len(ftyp+meta(0, properties...)+data)), properties...) + data
}

func inUTF16(text string, order binary.AppendByteOrder) string {
	var encoded []byte
	for _, unit := range utf16.Encode([]rune("\ufeff" + text)) {
		encoded = order.AppendUint16(encoded, unit)
	}
	return string(encoded)
}

const (
	iPhone    = "heic\x00\x00\x00\x00mif1heic"
	firstPage = "%%PDF-1.5\n1 0 obj <</Linearized 1/L %04d/O 3>> endobj\n%%%%EOF\nthe other pages\n%%%%EOF"
)

var (
	mdat       = boxed("mdat", "pixels")
	linearized = fmt.Sprintf(firstPage, len(fmt.Sprintf(firstPage, 0)))
	photograph = File{Format: HEIC, Pixels: 12e6}
)

var specimens = map[string]struct {
	content string
	want    File
}{
	"HEIC":                  {heif(iPhone, mdat), photograph},
	"two boxes of data":     {heif(iPhone, mdat+mdat), photograph},
	"a 64-bit size":         {heif(iPhone, be(4, 1)+"mdat"+be(8, 22)+"pixels"), photograph},
	"data without a size":   {heif(iPhone, be(4, 0)+"mdatpixels"), photograph},
	"meta last":             {boxed("ftyp", iPhone) + mdat + meta(30), photograph},
	"a depth map":           {heif(iPhone, mdat, boxed("auxC", be(4, 0), "urn:mpeg:hevc:2015:auxid:2\x00")), photograph},
	"HEIC with alpha":       {heif(iPhone, mdat, boxed("auxC", be(4, 0), "urn:mpeg:hevc:2015:auxid:1\x00")), File{Format: HEIC, Pixels: 12e6, HasAlpha: true}},
	"AVIF as a minor brand": {heif("mif1\x00\x00\x00\x00mif1avif", mdat), File{Format: AVIF, Pixels: 12e6}},
	"AVIF with alpha": {
		heif("avif\x00\x00\x00\x00", mdat, boxed("auxC", be(4, 0), "urn:mpeg:mpegB:cicp:systems:auxiliary:alpha\x00")),
		File{Format: AVIF, Pixels: 12e6, HasAlpha: true},
	},
	"SVG":                {"<svg><rect/></svg>", File{Format: SVG}},
	"an unclosed tag":    {"<svg><g><rect/></svg>", File{Format: SVG}},
	"a tag closed twice": {"<svg><g></g></g><rect/></svg>", File{Format: SVG}},
	"an empty SVG":       {"\n <svg width='1'/>", File{Format: SVG}},
	"Illustrator's": {
		"\ufeff<?xml version='1.0'?>\r\n<!-- it's <html> -->\r\n<!DOCTYPE svg PUBLIC \"a>\" [\n<!ENTITY ns \"<b>\">\n]>\n<s:svg xmlns:s='x'></s:svg >",
		File{Format: SVG},
	},
	"ends that are none": {`<svg a="/>"><svg></svg><!--</svg>--><style><![CDATA[</svg>]]></style><g b='></svg>'>it's</g></svg>`, File{Format: SVG}},
	"UTF-16":             {inUTF16("<svg><text>丼丯</text></svg>", binary.LittleEndian), File{Format: SVG}},
	"UTF-16, big-endian": {inUTF16("<svg><text>丼丯</text></svg>", binary.BigEndian), File{Format: SVG}},
	"PDF":                {"%PDF-1.4\nobjects\n%%EOF", File{Format: PDF}},
	"a template's PDF":   {"\ufeff\r\n%PDF-1.4\nobjects\n%%EOF", File{Format: PDF}},
	"linearized PDF":     {linearized, File{Format: PDF}},
}

func TestAFileIsWholeAtItsLastByteAndNoSooner(t *testing.T) {
	for name, c := range specimens {
		c.want.Length = len(c.content)
		var s Scanner
		for n := range len(c.content) {
			if file, possible := s.Scan([]byte(c.content[:n])); !possible || file.Length > 0 {
				t.Fatalf("%s: after %d bytes it is %+v, possible: %v", name, n, file, possible)
			}
		}
		if file, _ := s.Scan([]byte(c.content)); file != c.want {
			t.Errorf("%s: %+v; want %+v", name, file, c.want)
		}
		if file, err := Identify([]byte(c.content)); file != c.want || err != nil {
			t.Errorf("%s at once: %+v, %v", name, file, err)
		}
		if name == "an empty SVG" {
			continue // it is not known for one before its end
		}
		if _, err := Identify([]byte(c.content[:len(c.content)-2])); !errors.Is(err, fault.Invalid) || !strings.Contains(err.Error(), "cut short") {
			t.Errorf("%s, cut short: %v", name, err)
		}
	}
}

func TestATrailerIsLeftOff(t *testing.T) {
	for _, name := range []string{"HEIC", "SVG"} {
		content := specimens[name].content
		if file, _ := Identify([]byte(content + be(4, 1e6) + "mpvd half a video")); file.Length != len(content) {
			t.Errorf("%s: %d bytes; want %d", name, file.Length, len(content))
		}
	}
}

func TestAConverterGetsWhatItCanRead(t *testing.T) {
	for written, want := range map[string]string{
		"\ufeff\n  <?xml version='1.0'?><svg/>\n": "<?xml version='1.0'?><svg/>",
		"\n%PDF-1.4\n%%EOF":                       "%PDF-1.4\n%%EOF",
		heif("avis\x00\x00\x00\x00avif", mdat):    heif("avif\x00\x00\x00\x00avif", mdat),
		heif(iPhone, mdat):                        heif(iPhone, mdat),
	} {
		data := []byte(written)
		file, _ := Identify(data)
		if got := file.ForConverter(data); string(got) != want || string(data) != written {
			t.Errorf("%.40q becomes %.40q, and is left as %.40q", written, got, data)
		}
	}
}

func TestAPDFOfDoubtfulEndWaitsForTheClose(t *testing.T) {
	for _, content := range []string{"%PDF-" + strings.Repeat(" ", 4096-10) + "%%EOF", "%PDF-1.4\n%%EOF\n<html>a server's footer"} {
		early, _ := new(Scanner).Scan([]byte(content))
		if late, err := Identify([]byte(content)); early.Length != 0 || late.Length != len(content) || err != nil {
			t.Errorf("%.20q: %+v, then %+v, %v", content, early, late, err)
		}
	}
}

func TestOtherFilesAreLeftAlone(t *testing.T) {
	for _, content := range []string{
		"\x89PNG", "\xff\xd8", "P6", "hello <svg>", "%!PS", "</svg>", "<!DOCTYPE html><html><svg></svg></html>", "<?xml version='1.0'?><Error>",
		boxed("ftyp", "isom\x00\x00\x02\x00mp41"), "<!--" + strings.Repeat(" ", longestProlog),
	} {
		if file, possible := new(Scanner).Scan([]byte(content)); possible || file.Format != "" {
			t.Errorf("%.30q may be a document: %+v", content, file)
		}
	}
}

func FuzzScan(f *testing.F) {
	for _, c := range specimens {
		f.Add([]byte(c.content), uint8(7))
	}
	f.Fuzz(func(t *testing.T, data []byte, step uint8) {
		var s Scanner
		n := 0
		for piece := range slices.Chunk(data, int(step)+1) {
			n += len(piece)
			if file, _ := s.Scan(data[:n]); file.Length < 0 || file.Length > n {
				t.Fatalf("%+v in %d bytes", file, n)
			}
		}
	})
}
