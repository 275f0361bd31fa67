package format

import (
	"errors"
	"fmt"
	"slices"

	"epdfs/codec/internal/inflate"
)

// A photometric says what the samples of a pixel mean.
type photometric int64

const (
	whiteIsZero photometric = 0
	blackIsZero photometric = 1
	rgb         photometric = 2
	palette     photometric = 3
	cmyk        photometric = 5
	yCbCr       photometric = 6
)

// colourSamples is how many samples of a pixel are colour. Any more are extras.
var colourSamples = map[photometric]int64{whiteIsZero: 1, blackIsZero: 1, palette: 1, rgb: 3, yCbCr: 3, cmyk: 4}

const (
	maxSamples           = 8
	predictorDifferences = 2 // each sample is stored less the one to its left

	// What the first extra sample is.
	premultipliedAlpha, straightAlpha = 1, 2
)

// A tiffParser waits for the first directory and all that it points to. The
// pixels lie in blocks: strips as wide as the picture, or tiles.
type tiffParser struct {
	directory
	size, block      extent
	offsets, lengths tag // of the blocks
	depth, samples   int64
	planes           int64 // 1, unless each sample has blocks of its own
	photometric      photometric
	compression      compression
	longestBlock     int64           // in bytes
	inflater         *inflate.Reader // shared by the blocks
}

func (p *tiffParser) scan(data []byte) (need, error) {
	var table need
	if p.directory, table = readDirectory(data); table != nothing {
		return table, nil
	}
	if p.fields[tagWidth].count != 1 || p.fields[tagHeight].count != 1 {
		return nothing, errors.New("its directory does not give one width and one height")
	}
	p.readLayout()
	if values := (need{p.end, "the end of its directory"}); !values.metBy(data) {
		if p.size.pixels() > maxPixels { // too large whatever the values turn out to be
			return nothing, p.size.checkLimits(0)
		}
		return values, nil
	}
	if err := p.checkLimits(); err != nil {
		return nothing, err
	}
	if err := p.checkLayout(); err != nil {
		return nothing, err
	}
	pixels, total := need{part: "its last row"}, int64(0)
	for i := range p.blocksInPlane() * p.planes {
		block := p.blockSpan(i)
		if block.start == 0 || block.end == block.start {
			return unwritten, nil
		}
		pixels.length, total = max(pixels.length, block.end), total+block.end-block.start
		p.longestBlock = max(p.longestBlock, block.end-block.start)
	}
	if total > pixels.length { // else a small file could have its bytes unpacked without end
		return nothing, errors.New("its strips overlap")
	}
	if !pixels.metBy(data) {
		return pixels, nil
	}
	return nothing, nil
}

func (p *tiffParser) readLayout() {
	p.size = extent{p.first(tagWidth), p.first(tagHeight)}
	p.depth, p.samples, p.planes = max(p.first(tagDepth), 1), max(p.first(tagSamples), 1), 1
	p.photometric, p.compression = photometric(p.first(tagPhotometric)), compression(max(p.first(tagCompression), 1))
	const separatePlanes = 2
	if p.first(tagPlanar) == separatePlanes {
		p.planes = p.samples
	}
	p.block, p.offsets, p.lengths = p.size, tagStripOffsets, tagStripLengths
	if tile := (extent{p.first(tagTileWidth), p.first(tagTileHeight)}); tile.pixels() > 0 {
		p.block, p.offsets, p.lengths = tile, tagTileOffsets, tagTileLengths
	} else if rows := p.first(tagStripRows); rows > 0 {
		p.block.height = min(rows, p.size.height)
	}
}

func (p *tiffParser) isGrey() bool {
	return p.samples == 1 && p.photometric <= blackIsZero && p.compression != compressionJPEG
}

func (p *tiffParser) hasAlpha() bool {
	extra := p.first(tagExtraSamples)
	return (extra == premultipliedAlpha || extra == straightAlpha) && p.samples > colourSamples[p.photometric]
}

// pixelSize is the bytes of a pixel once it is decoded.
func (p *tiffParser) pixelSize() int {
	switch {
	case p.isGrey():
		return 1
	case p.hasAlpha(), p.photometric == cmyk, p.compression == compressionJPEG:
		return 4
	}
	return 3
}

func (p *tiffParser) checkLayout() error {
	const unsigned = 1
	colours, isJPEG := colourSamples[p.photometric], p.compression == compressionJPEG
	switch {
	case unpackers[p.compression] == nil && !isJPEG && !p.isFax():
		return fmt.Errorf("compression %d is not supported", p.compression)
	case colours == 0:
		return fmt.Errorf("colour model %d is not supported", p.photometric)
	case p.isYCbCr() && !p.isPlainYCbCr():
		return errors.New("YCbCr is supported only as three samples of 8 bits, subsampled by 1, 2 or 4")
	case p.samples < colours, p.samples > maxSamples, !slices.Contains([]int64{1, 2, 4, 8, 16}, p.depth):
		return fmt.Errorf("pixels of %d samples of %d bits are not supported", p.samples, p.depth)
	case p.isFax() && (p.depth > 1 || p.samples > p.planes):
		return errors.New("fax compression is only for pixels of one bit")
	case isJPEG && (p.samples != colours || p.planes > 1 || p.photometric == cmyk):
		return errors.New("JPEG compression is supported only for plain grey and RGB")
	case p.first(tagSampleFormat) > unsigned, p.first(tagPredictor) > predictorDifferences:
		return errors.New("signed and floating-point samples are not supported")
	case p.photometric == palette && p.fields[tagColourMap].count != 3<<p.depth:
		return errors.New("its palette has the wrong length")
	case min(p.fields[p.offsets].count, p.fields[p.lengths].count) < p.blocksInPlane()*p.planes:
		return errors.New("its directory lists too few strips")
	}
	return nil
}

func (p *tiffParser) blocksAcross() int64 { return ceilDiv(p.size.width, p.block.width) }

func (p *tiffParser) blocksInPlane() int64 {
	return p.blocksAcross() * ceilDiv(p.size.height, p.block.height)
}

func (p *tiffParser) blockSpan(i int64) span {
	start := p.value(p.offsets, i)
	return span{start, start + p.value(p.lengths, i)}
}
