package format

import (
	"errors"
	"image"

	"epdfs/codec/internal/icc"
	"epdfs/codec/internal/jpeg"
	"epdfs/codec/internal/raster"
)

// A jpegParser waits for the end marker. It is the one parser that decodes no more than the part asked for.
type jpegParser struct{ jpeg.File }

func (p *jpegParser) scan(data []byte) (need, error) {
	length, err := p.Parse(data)
	if p.HasFrame() { // its memory depends on the part
		if err := extentOf(p.Size).checkLimits(0); err != nil {
			return nothing, err
		}
	}
	switch {
	case length > 0:
		return need{int64(length), "its end marker"}, nil
	case err == nil && !p.HasFrame():
		return nothing, errors.New("it ends before its frame header")
	}
	return nothing, err
}

func (p *jpegParser) mayEndHere(data []byte) bool { return p.LacksOnlyItsEnd(data, smallMemory) }

func (p *jpegParser) metadata(data []byte) raster.Picture {
	profile := icc.Parse(p.Profile(data, icc.MaxSize))
	return raster.Picture{Size: p.Size, Orientation: exifOrientation(p.EXIF), Correction: raster.Correction{Profile: profile}, Cropped: true, Lossy: true}
}

func (p *jpegParser) memory(part Part) float64 { return float64(p.Memory(part)) }

func (p *jpegParser) decode(data []byte, part Part) (image.Image, image.Point, error) {
	return p.Decode(data, part)
}
