package jpeg

import "image"

// A scanReader decodes one scan.
type scanReader struct {
	scan
	bits      *bitStream
	mcus      image.Point
	blocks    []mcuBlock // of an MCU
	readBlock func(r *scanReader, t *scanComponent, at image.Point) (ok bool)

	eobRun int32 // the blocks to come that have no new coefficient in the band
}

// A scanComponent is the state of one component in a scan.
type scanComponent struct {
	*plane
	dcTable, acTable *huffmanTable
	dc               int32 // of the previous block, which predicts the next
}

// An mcuBlock is one block of an MCU.
type mcuBlock struct {
	*scanComponent
	pitch, offset image.Point
}

func (p *mcuBlock) in(mcu image.Point) image.Point { return times(mcu, p.pitch).Add(p.offset) }

func (f *File) newScanReader(s scan, planes []*plane, bits *bitStream) *scanReader {
	r := &scanReader{scan: s, bits: bits, mcus: f.mcus()}
	acClass := classProgressiveAC
	switch {
	case !f.Progressive:
		r.readBlock, acClass = (*scanReader).readSequential, classAC
	case s.first == 0 && s.refines:
		r.readBlock = (*scanReader).refineDC
	case s.first == 0:
		r.readBlock = (*scanReader).readDC
	case s.refines:
		r.readBlock = (*scanReader).refineAC
	default:
		r.readBlock = (*scanReader).readAC
	}
	dcTables, acTables := map[huffmanSpec]*huffmanTable{}, map[huffmanSpec]*huffmanTable{} // shared, to spare a small cache
	for _, m := range s.selectors {
		if s.first == 0 && !s.refines && dcTables[m.dcSpec] == nil {
			dcTables[m.dcSpec] = newHuffmanTable(m.dcSpec, classDC)
		}
		if s.last > 0 && acTables[m.acSpec] == nil {
			acTables[m.acSpec] = newHuffmanTable(m.acSpec, acClass)
		}
		t := &scanComponent{plane: planes[m.component], dcTable: dcTables[m.dcSpec], acTable: acTables[m.acSpec]}
		if s.first > 0 && t.histories == nil {
			t.histories = make([]history, area(t.grid))
		}
		pitch := t.sampling
		if len(s.selectors) == 1 { // an MCU is then one block, and none lies wholly outside the picture
			pitch, r.mcus = image.Pt(1, 1), divideUp(times(f.Size, t.sampling), f.maxSampling.Mul(blockSide))
		}
		for i := range area(pitch) {
			r.blocks = append(r.blocks, mcuBlock{t, pitch, image.Pt(i%pitch.X, i/pitch.X)})
		}
	}
	return r
}

// An outcome is how the reading of a scan ended.
type outcome uint8

const (
	complete  outcome = iota
	exhausted         // the bits ran out
	corrupt
)

// read returns how many MCUs it has read whole.
func (r *scanReader) read() (done int, result outcome) {
	s, nextRestart := r.bits, r.restartInterval
	for y := range r.mcus.Y {
		for x := range r.mcus.X {
			if done == nextRestart && done > 0 {
				if result := r.restart(done/r.restartInterval - 1); result != complete {
					return done, result
				}
				nextRestart += r.restartInterval
			}
			for i := range r.blocks {
				p := &r.blocks[i]
				if ok := r.readBlock(r, p.scanComponent, p.in(image.Pt(x, y))); !ok || s.at > s.safe && !s.refill() {
					return done, r.failure()
				}
			}
			done++
		}
	}
	return done, complete
}

func (r *scanReader) restart(n int) outcome {
	if !r.bits.restart(n) {
		return exhausted
	}
	r.eobRun = 0
	for _, p := range r.blocks {
		p.dc = 0
	}
	return complete
}

// failure blames a bad code on the end of the bits, if that was within its reach.
func (r *scanReader) failure() outcome {
	if r.bits.atMarker && r.bits.at+longestCode > r.bits.safe {
		return exhausted
	}
	return corrupt
}

// lacksLittle reports whether the MCUs after those done could be a few bytes,
// as when an encoder fails to flush its last bits.
func (r *scanReader) lacksLittle(done int) bool {
	const fewBlocks, fewBits, smallShare = 48, 64, 4
	left := area(r.mcus) - done
	if r.first > 0 && r.refines { // any number of plain blocks fit in a few bits, but each known coefficient takes one
		t, owed := r.blocks[0].scanComponent, 0
		for i := done; i < area(r.mcus) && owed <= fewBits; i++ {
			owed += int((t.history(r.mcu(i)).nonzero & r.band()).count())
		}
		return owed <= fewBits
	}
	return left*len(r.blocks) <= fewBlocks && left <= area(r.mcus)/smallShare
}

func (r *scanReader) mcu(i int) image.Point { return image.Pt(i%r.mcus.X, i/r.mcus.X) }

// conceal gives the MCUs after those done the tone of the last block read.
// Those of a progressive file have what the earlier scans gave them.
func (r *scanReader) conceal(done int) {
	for i := done; i < area(r.mcus) && r.first == 0 && r.last == last; i++ {
		for _, p := range r.blocks {
			if at := p.in(r.mcu(i)); at.In(p.kept) {
				p.scratch = block{}
				p.scratch.add(p.folds[0], p.dc)
				p.reconstruct(&p.scratch, at)
			}
		}
	}
}
