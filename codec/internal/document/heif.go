package document

import (
	"bytes"
	"iter"
	"math"
	"slices"
)

// brands are those of an ftyp box that mean a still picture, the most telling first.
var brands = []struct {
	names  []string
	format Format
}{
	{[]string{"avif", "avis"}, AVIF},
	{[]string{"heic", "heix", "heim", "heis", "hevc", "hevx", "mif1", "msf1"}, HEIC},
}

// A heifParser walks the top-level boxes of ISO 23008-12 to the one that holds the last image data.
type heifParser struct {
	at      uint64
	file    File
	hasMeta bool
	dataEnd uint64
}

func (p *heifParser) scan(data []byte, _ bool) (File, bool) {
	if !mayStartWith(data, "\x00\x00") || !mayStartWith(data[min(len(data), 4):], "ftyp") {
		return File{}, false
	}
	for b := range boxes(data[p.at:]) {
		switch {
		case p.at == 0:
			if p.file.Format = formatOfBrands(b.content); p.file.Format == "" {
				return File{}, false
			}
		case b.runsToEnd: // so only the meta box can tell when it is whole
			if p.hasMeta && p.dataEnd <= uint64(len(data)) {
				p.file.Length = len(data)
			}
			return p.file, true
		case b.kind == "meta":
			p.readMeta(b.content)
		}
		if p.at += b.size; p.hasMeta && p.at >= p.dataEnd {
			p.file.Length = int(p.at)
			break
		}
	}
	return p.file, true
}

func formatOfBrands(ftyp []byte) Format {
	for _, b := range brands {
		for name := range slices.Chunk(ftyp, 4) {
			if slices.Contains(b.names, string(name)) {
				return b.format
			}
		}
	}
	return ""
}

const versionAndFlags = 4

func (p *heifParser) readMeta(meta []byte) {
	p.hasMeta = true
	meta = meta[min(len(meta), versionAndFlags):]
	p.dataEnd = endOfItems(child(meta, "iloc"))
	for property := range boxes(child(child(meta, "iprp"), "ipco")) {
		switch r := (reader{data: property.content}); property.kind {
		case "ispe":
			r.number(versionAndFlags)
			p.file.Pixels = max(p.file.Pixels, r.number(4)*r.number(4))
		case "auxC":
			p.file.HasAlpha = p.file.HasAlpha || bytes.Contains(r.data, []byte(":alpha\x00")) || bytes.Contains(r.data, []byte(":auxid:1\x00"))
		}
	}
}

// hideExif makes the Exif items of a HEIC or an AVIF of no known type. The
// file's own boxes turn its picture, and some releases of libheif then pass on
// the Exif orientation too, which would turn it a second time.
func hideExif(file []byte) {
	meta := child(file, "meta")
	items := child(meta[min(len(meta), versionAndFlags):], "iinf")
	copy(items, bytes.ReplaceAll(items, []byte("Exif"), []byte("skip")))
}

// stillBrands are for those of animations, which libheif refuses though they hold a still picture too.
var stillBrands = map[string]string{"avis": "avif", "hevc": "heic", "hevx": "heix", "msf1": "mif1"}

func brandAsStill(file []byte) {
	if ftyp := child(file, "ftyp"); len(ftyp) >= 4 {
		copy(ftyp, stillBrands[string(ftyp[:4])])
	}
}

// endOfItems returns the offset past the last byte that an iloc box points to.
func endOfItems(iloc []byte) (end uint64) {
	r := reader{data: iloc}
	version, sizes := r.number(versionAndFlags)>>24, r.number(2)
	offsetSize, lengthSize, baseSize, indexSize := sizes>>12, sizes>>8&15, sizes>>4&15, sizes&15
	idSize, methodSize := uint64(2), uint64(2)
	switch version {
	case 0:
		indexSize, methodSize = 0, 0
	case 2:
		idSize = 4
	}
	if lengthSize == 0 {
		return 0
	}
	for items := r.number(idSize); items > 0 && len(r.data) > 0; items-- {
		r.number(idSize)
		method, reference, base := r.number(methodSize)&15, r.number(2), r.number(baseSize)
		for extents := r.number(2); extents > 0 && len(r.data) > 0; extents-- {
			r.number(indexSize)
			if extentEnd := base + r.number(offsetSize) + r.number(lengthSize); method == 0 && reference == 0 { // an offset in this file
				end = max(end, extentEnd)
			}
		}
	}
	return end
}

type box struct {
	kind      string
	size      uint64
	content   []byte
	runsToEnd bool
}

// boxes yields those that are whole at the start of data.
func boxes(data []byte) iter.Seq[box] {
	const headerSize = 8
	return func(yield func(box) bool) {
		for len(data) >= headerSize {
			r := reader{data: data}
			b := box{size: r.number(4), kind: string(data[4:headerSize])}
			r.number(4)
			switch b.size {
			case 0:
				b.size, b.runsToEnd = uint64(len(data)), true
			case 1:
				b.size = r.number(8)
			}
			header := uint64(len(data) - len(r.data))
			if b.size < header || b.size > uint64(len(data)) {
				return
			}
			if b.content, data = data[header:b.size], data[b.size:]; !yield(b) {
				return
			}
		}
	}
}

func child(parent []byte, kind string) []byte {
	for b := range boxes(parent) {
		if b.kind == kind {
			return b.content
		}
	}
	return nil
}

// A reader takes big-endian numbers off the front of some bytes.
type reader struct{ data []byte }

// number is beyond any limit if the bytes run out.
func (r *reader) number(size uint64) (n uint64) {
	if size > uint64(len(r.data)) {
		r.data = nil
		return math.MaxUint32
	}
	for _, b := range r.data[:size] {
		n = n<<8 | uint64(b)
	}
	r.data = r.data[size:]
	return n
}
