package format

import (
	"bytes"
	"encoding/binary"

	"epdfs/codec/internal/raster"
)

// A tag names a field of a directory.
type tag uint16

const (
	tagWidth        tag = 256
	tagHeight       tag = 257
	tagDepth        tag = 258
	tagCompression  tag = 259
	tagPhotometric  tag = 262
	tagFillOrder    tag = 266
	tagStripOffsets tag = 273
	tagOrientation  tag = 274
	tagSamples      tag = 277
	tagStripRows    tag = 278
	tagStripLengths tag = 279
	tagPlanar       tag = 284
	tagT4Options    tag = 292
	tagPredictor    tag = 317
	tagColourMap    tag = 320
	tagTileWidth    tag = 322
	tagTileHeight   tag = 323
	tagTileOffsets  tag = 324
	tagTileLengths  tag = 325
	tagExtraSamples tag = 338
	tagSampleFormat tag = 339
	tagJPEGTables   tag = 347
	tagSubsampling  tag = 530
	tagReferences   tag = 532
	tagProfile      tag = 34675
)

const (
	exifPrefix = "Exif\x00\x00"
	entrySize  = 12
)

// valueSizes gives the bytes in one value of each field type.
var valueSizes = map[uint16]int64{1: 1, 2: 1, 3: 2, 4: 4, 5: 8, 6: 1, 7: 1, 8: 2, 9: 4, 10: 8, 11: 4, 12: 8, 13: 4}

// A field says where the values of one tag lie.
type field struct{ offset, count, valueSize int64 }

func (f field) end() int64 { return f.offset + f.count*f.valueSize }

// A directory is the first table of fields in a TIFF file or an EXIF block.
type directory struct {
	data   []byte
	order  binary.ByteOrder
	fields map[tag]field
	end    int64 // of the table and all its values
}

// readDirectory reads the table, whose values may lie beyond the end of data.
func readDirectory(data []byte) (directory, need) {
	d, table := directory{data: data, order: binary.BigEndian}, need{8, "the end of its directory"}
	if !table.metBy(data) {
		return d, table
	}
	if data[0] == 'I' {
		d.order = binary.LittleEndian
	}
	start := int64(d.order.Uint32(data[4:]))
	if start == 0 {
		return d, unwritten
	}
	if table.length = start + 2; !table.metBy(data) {
		return d, table
	}
	entries := int64(d.order.Uint16(data[start:]))
	if entries == 0 {
		return d, unwritten
	}
	if table.length += entries * entrySize; !table.metBy(data) {
		return d, table
	}
	const nextDirectoryLink = 4
	d.fields, d.end = map[tag]field{}, table.length+nextDirectoryLink
	for at := start + 2; at < table.length; at += entrySize {
		f := field{at + 8, int64(d.order.Uint32(data[at+4:])), valueSizes[d.order.Uint16(data[at+2:])]}
		if f.end() > at+entrySize { // too long to lie in the entry
			f.offset = int64(d.order.Uint32(data[at+8:]))
		}
		d.fields[tag(d.order.Uint16(data[at:]))], d.end = f, max(d.end, f.end())
	}
	return d, nothing
}

// value returns the i-th number of a field, or 0 if there is none.
func (d directory) value(t tag, i int64) int64 {
	f := d.fields[t]
	if i >= f.count || f.end() > int64(len(d.data)) {
		return 0
	}
	switch b := d.data[f.offset+i*f.valueSize:]; f.valueSize {
	case 1:
		return int64(b[0])
	case 2:
		return int64(d.order.Uint16(b))
	case 4:
		return int64(d.order.Uint32(b))
	}
	return 0
}

// fraction returns the i-th number of a field that may be rational.
func (d directory) fraction(t tag, i int64) float64 {
	f := d.fields[t]
	if f.valueSize != 8 || i >= f.count || f.end() > int64(len(d.data)) {
		return float64(d.value(t, i))
	}
	b := d.data[f.offset+i*f.valueSize:]
	return float64(d.order.Uint32(b)) / float64(max(d.order.Uint32(b[4:]), 1))
}

// bytes returns all values of a field as they are stored, or nil if there are none.
func (d directory) bytes(t tag) []byte {
	if f := d.fields[t]; f.end() <= int64(len(d.data)) {
		return d.data[f.offset:f.end()]
	}
	return nil
}

func (d directory) first(t tag) int64 { return d.value(t, 0) }

func (d directory) orientation() raster.Orientation {
	return raster.EXIFOrientation(d.first(tagOrientation))
}

// exifOrientation takes a damaged block as upright: the picture is still good.
func exifOrientation(block []byte) raster.Orientation {
	d, _ := readDirectory(bytes.TrimPrefix(block, []byte(exifPrefix)))
	return d.orientation()
}
