package jpeg

import "image"

// A plane is a component that is being decoded. Its measures are in blocks.
type plane struct {
	sampling image.Point
	grid     image.Point     // all its blocks
	kept     image.Rectangle // those that are wanted, which may be none
	side     int             // the samples along a block, once it is reduced

	folds  *folds
	idct   idct
	pix    []uint8
	stride int

	// A progressive file's blocks are built up over many scans.
	coefficients []int16   // side*side for each kept block
	histories    []history // for each block of the grid
	scratch      block     // for blocks that are not stored
}

// newPlane keeps the given MCUs of a component, reduced to side samples a block.
func (f *Frame) newPlane(c component, mcus image.Rectangle, side int) *plane {
	p := &plane{sampling: c.sampling, grid: times(f.mcus(), c.sampling), side: side}
	p.kept = image.Rectangle{times(mcus.Min, c.sampling), times(mcus.Max, c.sampling)}
	return p
}

func (p *plane) allocate(q *quantTable, isProgressive bool) {
	p.folds, p.idct = newFolds(q, p.side), idcts[p.side]
	size := p.kept.Size().Mul(p.side)
	p.pix, p.stride = make([]uint8, area(size)), size.X
	if isProgressive {
		p.coefficients = make([]int16, area(size)+blockArea) // so that the last is as long as a block too
	}
}

// finerSide reduces a subsampled component less, as far as that brings it up to the others.
func (f *Frame) finerSide(c component, side int) int {
	for s := c.sampling.Mul(2); side < blockSide && f.maxSampling.X%s.X == 0 && f.maxSampling.Y%s.Y == 0; s = s.Mul(2) {
		side *= 2
	}
	return side
}

// samples is the plane's share of an MCU.
func (p *plane) samples() image.Point { return p.sampling.Mul(p.side) }

// needsAC reports whether any coefficient but the DC counts.
func (p *plane) needsAC() bool { return p.side > 1 && !p.kept.Empty() }

// stored returns the block at a place. Only its first side*side coefficients are its own.
func (p *plane) stored(at image.Point) *block {
	if !at.In(p.kept) {
		return &p.scratch
	}
	at = at.Sub(p.kept.Min)
	return (*block)(p.coefficients[(at.Y*p.stride+at.X*p.side)*p.side:])
}

// reconstruct turns a kept block into samples.
func (p *plane) reconstruct(b *block, at image.Point) {
	p.idct(b, p.pix[((at.Y-p.kept.Min.Y)*p.stride+at.X-p.kept.Min.X)*p.side:], p.stride)
}

// reconstructStored turns into samples what the scans of a progressive file have built up.
func (p *plane) reconstructStored() {
	for y := p.kept.Min.Y; y < p.kept.Max.Y; y++ {
		for at := image.Pt(p.kept.Min.X, y); at.X < p.kept.Max.X; at.X++ {
			p.reconstruct(p.stored(at), at)
		}
	}
	p.coefficients, p.histories = nil, nil
}
