package jpeg

import "image"

// A plane is a component that is being decoded. Its measures are in blocks.
type plane struct {
	sampling image.Point
	grid     image.Point     // all its blocks
	kept     image.Rectangle // those that are wanted, which may be none
	side     int             // the samples along a block, once it is reduced

	folds     *folds
	transform transform
	pix       []uint8
	stride    int

	// A progressive file's blocks are built up over many scans.
	coefficients []int16   // side*side for each kept block
	histories    []history // for each block of the grid
	scratch      block     // for blocks that are not stored
}

// newPlane keeps the given units of a component, reduced to side samples a block.
func (f *Frame) newPlane(c component, units image.Rectangle, side int) *plane {
	p := &plane{sampling: c.sampling, grid: times(f.units(), c.sampling), side: side}
	p.kept = image.Rectangle{times(units.Min, c.sampling), times(units.Max, c.sampling)}
	return p
}

func (p *plane) allocate(q *quantisers, isProgressive bool) {
	p.folds, p.transform = newFolds(q, p.side), transforms[p.side]
	size := p.kept.Size().Mul(p.side)
	p.pix, p.stride = make([]uint8, area(size)), size.X
	if isProgressive {
		p.coefficients = make([]int16, area(size)+blockArea) // so that the last is as long as a block too
	}
}

// finerSide reduces a subsampled component less, as far as that brings it up to the others.
func (f *Frame) finerSide(c component, side int) int {
	for s := c.sampling.Mul(2); side < blockSide && f.finest.X%s.X == 0 && f.finest.Y%s.Y == 0; s = s.Mul(2) {
		side *= 2
	}
	return side
}

// samples is the plane's share of a unit.
func (p *plane) samples() image.Point { return p.sampling.Mul(p.side) }

// needsDetail reports whether any coefficient but the mean counts.
func (p *plane) needsDetail() bool { return p.side > 1 && !p.kept.Empty() }

// stored returns the block at a place. Only its first side*side coefficients are its own.
func (p *plane) stored(at image.Point) *block {
	if !at.In(p.kept) {
		return &p.scratch
	}
	at = at.Sub(p.kept.Min)
	return (*block)(p.coefficients[(at.Y*p.stride+at.X*p.side)*p.side:])
}

// paint turns a kept block into samples.
func (p *plane) paint(b *block, at image.Point) {
	p.transform(b, p.pix[((at.Y-p.kept.Min.Y)*p.stride+at.X-p.kept.Min.X)*p.side:], p.stride)
}

// paintStored paints what the scans of a progressive file have built up.
func (p *plane) paintStored() {
	for y := p.kept.Min.Y; y < p.kept.Max.Y; y++ {
		for at := image.Pt(p.kept.Min.X, y); at.X < p.kept.Max.X; at.X++ {
			p.paint(p.stored(at), at)
		}
	}
	p.coefficients, p.histories = nil, nil
}
