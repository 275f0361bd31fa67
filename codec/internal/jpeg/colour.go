package jpeg

import (
	"image"
	"image/color"
)

// A model says what the components mean.
type model uint8

const (
	grey model = iota
	yCbCr
	rgb
	cmyk // with 0 for full ink, as Adobe writes it
	ycck // cmyk whose first three inks are stored as luma and chroma
)

// model follows libjpeg, and so the browsers: no header has to state it.
func (f *Frame) model() model {
	switch c := f.components; {
	case len(c) == 1:
		return grey
	case len(c) == 4 && f.adobeTransformed:
		return ycck
	case len(c) == 4:
		return cmyk
	case !f.jfif && (f.adobe && !f.adobeTransformed || c[0].name == 'R' && c[1].name == 'G' && c[2].name == 'B'):
		return rgb
	}
	return yCbCr
}

// subsamplings are those that image.YCbCr has, by the pixels that share a chroma sample.
var subsamplings = map[image.Point]image.YCbCrSubsampleRatio{
	{1, 1}: image.YCbCrSubsampleRatio444, {1, 2}: image.YCbCrSubsampleRatio440,
	{2, 1}: image.YCbCrSubsampleRatio422, {2, 2}: image.YCbCrSubsampleRatio420,
	{4, 1}: image.YCbCrSubsampleRatio411, {4, 2}: image.YCbCrSubsampleRatio410,
}

// subsampling is false if the planes cannot be those of an image.YCbCr.
func (s selection) subsampling() (ratio image.YCbCrSubsampleRatio, ok bool) {
	if s.model != yCbCr {
		return ratio, false
	}
	luma, blue, red := s.planes[0].samples(), s.planes[1].samples(), s.planes[2].samples()
	shared := divideUp(s.mcu, blue)
	ratio, ok = subsamplings[shared]
	return ratio, ok && luma == s.mcu && blue == red && times(shared, blue) == s.mcu
}

// copySize is the bytes a pixel of the image that assemble makes, or 0 if the planes serve as they are.
func (s selection) copySize() int64 {
	switch _, isYCbCr := s.subsampling(); {
	case isYCbCr, s.model == grey && s.planes[0].samples() == s.mcu:
		return 0
	case s.model == grey:
		return 1
	}
	return 4
}

// assemble makes an image of the planes.
func (s selection) assemble() image.Image {
	m, planes, mcu, size := s.model, s.planes, s.mcu, s.pixels.Size()
	first, bounds := planes[0], image.Rectangle{Max: size}
	switch ratio, isYCbCr := s.subsampling(); {
	case isYCbCr:
		return &image.YCbCr{Y: first.pix, Cb: planes[1].pix, Cr: planes[2].pix,
			YStride: first.stride, CStride: planes[1].stride, SubsampleRatio: ratio, Rect: bounds}
	case s.copySize() == 0:
		return &image.Gray{Pix: first.pix, Stride: first.stride, Rect: bounds}
	case m == grey:
		full := image.NewGray(bounds)
		first.upsample(full.Pix, 1, mcu, size)
		return full
	}
	mixed := image.NewRGBA(bounds)
	if bounds.Empty() {
		return mixed
	}
	for i, p := range planes {
		p.upsample(mixed.Pix[i:], 4, mcu, size)
	}
	for pix := mixed.Pix; len(pix) >= 4; pix = pix[4:] {
		m.toRGBA((*[4]uint8)(pix))
	}
	return mixed
}

// An interpolation is a pixel's place between two samples.
type interpolation struct {
	before, after int
	share         uint32 // of the one after, in interpolationSteps
}

const interpolationSteps = 256

// interpolations places a line of pixels among samples, of which an MCU of pixels has so many.
func interpolations(pixels, samples, mcu int) []interpolation {
	all, final := make([]interpolation, pixels), (pixels*samples-1)/mcu
	for i := range all {
		at := max(int(int64(2*i+1)*int64(samples)*interpolationSteps/int64(2*mcu))-interpolationSteps/2, 0)
		all[i] = interpolation{at / interpolationSteps, min(at/interpolationSteps+1, final), uint32(at % interpolationSteps)}
	}
	return all
}

func (i interpolation) of(before, after uint32) uint32 {
	return before*(interpolationSteps-i.share) + after*i.share
}

// upsample fills every pitch-th byte of an image. It interpolates, since a
// subsampled plane may hold the letters, as black does in CMYK.
func (p *plane) upsample(pix []uint8, pitch int, mcu, size image.Point) {
	samples := p.samples()
	columns := interpolations(size.X, samples.X, mcu.X)
	for y, down := range interpolations(size.Y, samples.Y, mcu.Y) {
		upper, lower, row := p.pix[down.before*p.stride:], p.pix[down.after*p.stride:], pix[y*size.X*pitch:]
		if samples == mcu {
			for x, v := range upper[:size.X] {
				row[x*pitch] = v
			}
			continue
		}
		for x, across := range columns {
			above := across.of(uint32(upper[across.before]), uint32(upper[across.after]))
			below := across.of(uint32(lower[across.before]), uint32(lower[across.after]))
			row[x*pitch] = uint8((down.of(above, below) + interpolationSteps*interpolationSteps/2) / (interpolationSteps * interpolationSteps))
		}
	}
}

func (m model) toRGBA(p *[4]uint8) {
	if m == yCbCr || m == ycck {
		p[0], p[1], p[2] = color.YCbCrToRGB(p[0], p[1], p[2])
	}
	switch m {
	case cmyk:
		p[0], p[1], p[2] = color.CMYKToRGB(^p[0], ^p[1], ^p[2], ^p[3])
	case ycck:
		p[0], p[1], p[2] = color.CMYKToRGB(p[0], p[1], p[2], ^p[3])
	}
	p[3] = 0xff
}
