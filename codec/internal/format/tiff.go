package format

import (
	"bytes"

	"golang.org/x/image/tiff"

	"epdfs/codec/internal/raster"
)

// A tiffParser waits for the first directory and all that it points to.
type tiffParser struct{}

func (*tiffParser) scan(data []byte) (need, error) {
	d, table := readDirectory(data)
	if table != nothing {
		return table, nil
	}
	size := extent{d.first(tagWidth), d.first(tagHeight)}
	if err := size.afford(size.pixels() * 4); err != nil {
		return nothing, err
	}
	pixels := need{d.end, "its last row"}
	if !pixels.metBy(data) {
		return pixels, nil
	}
	for i := range d.fields[tagStripOffsets].count {
		pixels.length = max(pixels.length, d.value(tagStripOffsets, i)+d.value(tagStripLengths, i))
	}
	if !pixels.metBy(data) {
		return pixels, nil
	}
	return nothing, nil
}

func (*tiffParser) decode(data []byte) (raster.Picture, error) {
	pixels, err := tiff.Decode(bytes.NewReader(data))
	return still(pixels, exifOrientation(data), err)
}
