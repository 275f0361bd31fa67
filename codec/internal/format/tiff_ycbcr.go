package format

import (
	"image"
	"io"
	"math"
	"slices"
)

// subsampling is the pixels of a YCbCr TIFF that share their chroma.
func (p *tiffParser) subsampling() extent {
	if p.fields[tagSubsampling].count < 2 {
		return extent{2, 2}
	}
	return extent{p.value(tagSubsampling, 0), p.value(tagSubsampling, 1)}
}

func (p *tiffParser) isYCbCr() bool {
	return p.photometric == yCbCr && p.compression != compressionJPEG
}

func (p *tiffParser) isPlainYCbCr() bool {
	unit, sides := p.subsampling(), []int64{1, 2, 4}
	return p.depth == 8 && p.samples == 3 && slices.Contains(sides, unit.width) && slices.Contains(sides, unit.height)
}

// componentLevels stretch the samples of luma, Cb or Cr, whose white may be 235, to their full range.
func (p *tiffParser) componentLevels(component int64) levels {
	l := levelsUpTo(0xff, false)
	zero, full := p.fraction(tagReferences, 2*component), p.fraction(tagReferences, 2*component+1)
	base, reach := 128.0, 127.0
	if component == 0 {
		base, reach = 0, 255
	}
	if full > zero {
		for sample := range l {
			l[sample] = uint8(min(max(math.Round(base+(float64(sample)-zero)*reach/(full-zero)), 0), 0xff))
		}
	}
	return l
}

// A yCbCrImage is filled from data units: the lumas of some pixels, and their one Cb and Cr.
type yCbCrImage struct {
	*image.YCbCr
	levels [3]levels
}

func (p *tiffParser) newYCbCrImage() yCbCrImage {
	m := image.NewYCbCr(image.Rectangle{Max: p.size.point()}, image.YCbCrSubsampleRatio444)
	return yCbCrImage{m, [3]levels{p.componentLevels(0), p.componentLevels(1), p.componentLevels(2)}}
}

// A unitSample says where one sample of each unit goes.
type unitSample struct {
	component int
	covers    image.Rectangle // within the unit
}

// dataUnit is the size of the units in a plane's blocks, and their samples.
func (p *tiffParser) dataUnit(plane int) (size image.Point, samples []unitSample) {
	size, one := p.subsampling().point(), image.Rect(0, 0, 1, 1)
	all := image.Rectangle{Max: size}
	switch {
	case p.planes > 1 && plane == 0:
		return one.Max, []unitSample{{0, one}}
	case p.planes > 1:
		return size, []unitSample{{plane, all}}
	}
	for i := range size.X * size.Y {
		samples = append(samples, unitSample{0, one.Add(image.Pt(i%size.X, i/size.X))})
	}
	return size, append(samples, unitSample{1, all}, unitSample{2, all})
}

func (p *tiffParser) drawYCbCr(m yCbCrImage, area image.Rectangle, plane int, block []byte) error {
	unpacked := p.unpack(block)
	size, unit := p.dataUnit(plane)
	row := make([]byte, int(ceilDiv(p.block.width, int64(size.X)))*len(unit))
	samples := make([]uint16, len(row))
	for top := area.Min.Y; top < area.Max.Y; top += size.Y {
		if _, err := io.ReadFull(unpacked, row); err != nil {
			return err
		}
		p.readSamples(samples, row, len(unit))
		for i, s := range unit {
			pix, levels := [][]uint8{m.Y, m.Cb, m.Cr}[s.component], m.levels[s.component]
			for y := top + s.covers.Min.Y; y < min(top+s.covers.Max.Y, area.Max.Y); y++ {
				for left := area.Min.X + s.covers.Min.X; left < area.Min.X+s.covers.Max.X; left++ {
					for x, from := left, i; x < area.Max.X; x, from = x+size.X, from+len(unit) {
						pix[y*m.YStride+x] = levels.of(samples[from])
					}
				}
			}
		}
	}
	return nil
}
