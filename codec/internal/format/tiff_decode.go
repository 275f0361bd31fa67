package format

import (
	"encoding/binary"
	"errors"
	"image"
	"image/draw"
	"io"
	"math/bits"
	"runtime"
	"slices"

	"epdfs/codec/internal/icc"
	"epdfs/codec/internal/raster"
)

// The pixels are assembled here, and only the decompressors come from x/image.
// Its tiff package refuses what ImageMagick writes for a logo (palettes of 2
// and 4 bits, grey with alpha) or a photograph (JPEG), and misreads planes.

// A route takes one sample of each pixel to one byte of the image's pixel.
type route struct {
	sample, offset int
	levels         levels
}

// A tiffImage is an image that is being filled.
type tiffImage struct {
	image.Image
	pix    []uint8
	routes []route
}

func (p *tiffParser) metadata([]byte) raster.Picture {
	profile := icc.Parse(p.bytes(tagProfile))
	return raster.Picture{Size: p.size.point(), Orientation: p.orientation(), Correction: raster.Correction{Profile: profile}}
}

func (p *tiffParser) decode(data []byte, _ Part) (image.Image, image.Point, error) {
	m, drawBlock := p.newCanvas()
	var garbage float64
	for i := range p.blocksInPlane() * p.planes {
		plane, n, block := i/p.blocksInPlane(), i%p.blocksInPlane(), p.blockSpan(i).of(data)
		corner := image.Pt(int(n%p.blocksAcross()*p.block.width), int(n/p.blocksAcross()*p.block.height))
		area := image.Rectangle{corner, corner.Add(p.block.point())}.Intersect(m.Bounds())
		// Left alone, the collector would wait for as much garbage as the image is large.
		if garbage > smallMemory/2 && p.memory(Part{}) > smallMemory {
			garbage = 0
			runtime.GC()
		}
		if err := drawBlock(area, int(plane), block); err != nil {
			return nil, image.Point{}, missingPixels(err)
		}
		garbage += p.blockMemory(int64(len(block)))
	}
	return m, image.Point{}, nil
}

// A blockDrawer draws a strip or a tile, which holds all samples or just those of one plane.
type blockDrawer func(area image.Rectangle, plane int, block []byte) error

func (p *tiffParser) newCanvas() (image.Image, blockDrawer) {
	if p.isYCbCr() {
		m := p.newYCbCrImage()
		return m.YCbCr, func(area image.Rectangle, plane int, block []byte) error { return p.drawYCbCr(m, area, plane, block) }
	}
	if p.compression == compressionJPEG {
		m := image.NewRGBA(image.Rectangle{Max: p.size.point()})
		draw.Draw(m, m.Rect, image.White, image.Point{}, draw.Src) // a block may be short of its area
		return m, func(area image.Rectangle, _ int, block []byte) error { return p.drawJPEG(m, area, block) }
	}
	m := p.newImage()
	return m.Image, func(area image.Rectangle, plane int, block []byte) error { return p.drawBlock(m, area, plane, block) }
}

func (p *tiffParser) newImage() tiffImage {
	bounds, routes := image.Rectangle{Max: p.size.point()}, p.colourRoutes()
	switch {
	case p.isGrey():
		m := image.NewGray(bounds)
		return tiffImage{m, m.Pix, routes[:1]}
	case p.photometric == cmyk:
		m := image.NewCMYK(bounds)
		return tiffImage{m, m.Pix, routes}
	case !p.hasAlpha():
		m := raster.NewRGBImage(bounds.Max)
		return tiffImage{m, m.Pix, routes}
	}
	routes = append(routes, route{int(colourSamples[p.photometric]), 3, levelsUpTo(1<<p.depth-1, false)})
	if p.first(tagExtraSamples) == straightAlpha {
		m := image.NewNRGBA(bounds)
		return tiffImage{m, m.Pix, routes}
	}
	m := image.NewRGBA(bounds)
	return tiffImage{m, m.Pix, routes}
}

func (p *tiffParser) colourRoutes() []route {
	colours, count := int(colourSamples[p.photometric]), int64(1)<<p.depth
	routes := make([]route, max(colours, 3))
	for i := range routes {
		routes[i] = route{i % colours, i, levelsUpTo(count-1, p.photometric == whiteIsZero)}
		if p.photometric == palette {
			for index := range count {
				routes[i].levels[index] = uint8(p.value(tagColourMap, int64(i)*count+index) >> 8)
			}
		}
	}
	return routes
}

func (p *tiffParser) drawBlock(m tiffImage, area image.Rectangle, plane int, block []byte) error {
	unpacked := p.unpack(block)
	perPixel, pixelSize := int(p.samples/p.planes), p.pixelSize()
	samples := make([]uint16, area.Dx()*perPixel)
	row := make([]byte, ceilDiv(p.block.width*int64(perPixel)*p.depth, 8))
	for y := area.Min.Y; y < area.Max.Y; y++ {
		if _, err := io.ReadFull(unpacked, row); err != nil {
			return err
		}
		p.readSamples(samples, row, perPixel)
		pix := m.pix[(y*m.Bounds().Dx()+area.Min.X)*pixelSize:]
		for _, r := range m.routes {
			if r.sample/perPixel != plane {
				continue
			}
			for x, from := 0, r.sample%perPixel; x < area.Dx(); x, from = x+1, from+perPixel {
				pix[x*pixelSize+r.offset] = r.levels.of(samples[from])
			}
		}
	}
	return nil
}

func (p *tiffParser) readSamples(samples []uint16, row []byte, perPixel int) {
	unpackSamples(samples, row, p.depth)
	if p.depth == 16 && p.order == binary.LittleEndian {
		for i, sample := range samples {
			samples[i] = bits.ReverseBytes16(sample)
		}
	}
	if p.first(tagPredictor) == predictorDifferences {
		for i := perPixel; i < len(samples); i++ {
			samples[i] = (samples[i] + samples[i-perPixel]) & (1<<p.depth - 1)
		}
	}
}

// drawJPEG decodes a block that is a JPEG, less the tables that all blocks share.
func (p *tiffParser) drawJPEG(m draw.Image, area image.Rectangle, block []byte) error {
	const markerSize, maxTables = 2, 4096
	if tables := p.bytes(tagJPEGTables); len(tables) > 2*markerSize && len(tables) <= maxTables && len(block) > markerSize {
		block = slices.Concat(tables[:len(tables)-markerSize], block[markerSize:])
	}
	var inner jpegParser
	missing, err := inner.scan(block)
	if err != nil {
		return err
	}
	if missing != nothing || inner.Progressive || int64(inner.Size.X) > p.block.width || int64(inner.Size.Y) > p.block.height {
		return errors.New("the JPEG in one of its strips does not match its directory")
	}
	pixels, _, err := inner.Decode(block, Part{Area: image.Rectangle{Max: area.Size()}})
	if err == nil {
		draw.Draw(m, area, pixels, image.Point{}, draw.Src)
	}
	return err
}
