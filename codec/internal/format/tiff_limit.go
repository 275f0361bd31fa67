package format

import "epdfs/codec/fault"

// The size of a TIFF does not bound the work of decoding it: its tiles may be far
// larger than the picture, its pixels very deep, and each block has a decompressor to set up.
const (
	maxOverhang   = 1 << 24 // pixels of tiles beside the picture, if that has fewer
	maxUnpacked   = 512 * mebibyte
	maxBlocks     = 1 << 18
	maxJPEGBlocks = 1 << 14
)

func (p *tiffParser) checkLimits() error {
	if p.offsets == tagTileOffsets {
		if err := p.block.checkLimits(0); err != nil {
			return p.absurdTiles()
		}
	}
	if err := p.size.checkLimits(p.memory(Part{})); err != nil {
		return err
	}
	unpacked, mostBlocks := p.size.padded(extent{p.block.width, 1}).pixels(), int64(maxBlocks)
	if p.compression == compressionJPEG {
		mostBlocks = maxJPEGBlocks
	}
	switch blocks, bytes := p.blocksInPlane()*min(p.planes, maxSamples), unpacked*float64(min(p.samples, maxSamples)*min(p.depth, 16))/8; {
	case unpacked-p.size.pixels() > max(p.size.pixels(), maxOverhang):
		return p.absurdTiles()
	case bytes > maxUnpacked:
		return fault.TooLarge.Errorf("its samples unpack to %.0f MiB, and the limit is %d MiB", bytes/mebibyte+0.5, maxUnpacked/mebibyte)
	case blocks > mostBlocks:
		return fault.TooLarge.Errorf("it has %d strips or tiles, and the limit is %d", blocks, mostBlocks)
	}
	return nil
}

func (p *tiffParser) absurdTiles() error {
	return fault.TooLarge.Errorf("its tiles of %v are out of all proportion to its %v pixels", p.block, p.size)
}

func (p *tiffParser) memory(Part) float64 {
	return p.size.pixels()*float64(p.pixelSize()) + p.blockMemory(p.longestBlock)
}

// blockMemory is the bytes that are garbage once a block of some length is drawn.
func (p *tiffParser) blockMemory(length int64) float64 {
	const decompressor, rowBuffers, jpegPlanesAndMix = 24 << 10, 4, 3 + 4
	memory := decompressor + float64(p.block.width)*float64(min(p.samples, maxSamples))*rowBuffers
	if p.compression == compressionJPEG { // the one kind of block that is not read row by row
		shown := extent{min(p.block.width, p.size.width), min(p.block.height, p.size.height)}
		return memory + float64(length) + shown.padded(extent{32, 32}).pixels()*jpegPlanesAndMix
	}
	if p.isLowBitFirst() {
		memory += float64(length)
	}
	return memory
}
