package pictures

import (
	"image"
	"math/bits"

	"epdfs/codec/fault"
	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/codec/internal/format"
	"epdfs/codec/internal/jpeg"
	"epdfs/codec/internal/raster"
)

// pairedRotations swap the sides of the canvas as the vendor's library does.
var pairedRotations = map[frames.Rotation]frames.Rotation{
	frames.Rotate0: frames.Rotate90, frames.Rotate90: frames.Rotate0,
	frames.Rotate180: frames.Rotate270, frames.Rotate270: frames.Rotate180,
}

// rotationFor is r, unless the picture has the canvas's size with the sides swapped.
func rotationFor(size image.Point, g frames.Geometry, r frames.Rotation) frames.Rotation {
	if paired := pairedRotations[r]; size != g.Canvas(r) && size == g.Canvas(paired) {
		return paired
	}
	return r
}

// A placement says which part of a picture is shown at what scale, and where on
// the canvas its top left corner goes.
type placement struct {
	view           raster.View
	corner, canvas image.Point
}

func fitPicture(size, canvas image.Point, fit frames.Fit) (placement, error) {
	var view raster.View
	wider := int64(size.X)*int64(canvas.Y) > int64(size.Y)*int64(canvas.X)
	if fit == frames.FitAuto {
		fit = autoFit(size, canvas)
	}
	switch {
	case fit == frames.FitExact && size != canvas:
		return placement{}, fault.Invalid.Errorf(
			"the picture is %dx%d, and fit exact takes only %dx%d; resize it, or write \"fit contain\" to ctl",
			size.X, size.Y, canvas.X, canvas.Y)
	case fit == frames.FitCenter:
		view.Scaled = size
	case fit == frames.FitStretch:
		view.Scaled = canvas
	case wider == (fit == frames.FitCover):
		view.Scaled = image.Pt(scaledSide(size.X, canvas.Y, size.Y), canvas.Y)
	default:
		view.Scaled = image.Pt(canvas.X, scaledSide(size.Y, canvas.X, size.X))
	}
	margin := canvas.Sub(view.Scaled).Div(2)
	shown := image.Rectangle{Max: view.Scaled}.Add(margin).Intersect(image.Rectangle{Max: canvas})
	view.Window = shown.Sub(margin)
	return placement{view, shown.Min, canvas}, nil
}

// autoFit is cover, unless that would cut off too much of the picture.
func autoFit(size, canvas image.Point) frames.Fit {
	const leastKept = 70 // percent
	a, b := int64(size.X)*int64(canvas.Y), int64(size.Y)*int64(canvas.X)
	if 100*min(a, b) >= leastKept*max(a, b) {
		return frames.FitCover
	}
	return frames.FitContain
}

// part says how little of a picture the placement needs.
func (p placement) part(metadata raster.Picture, palette inks.Palette) format.Part {
	const surroundings = 32 // pixels beyond the view, by which its edges are judged
	size, scaled := metadata.UprightSize(), p.view.Scaled
	part := format.Part{Area: image.Rectangle{Max: metadata.Size}}
	shrink := min(size.X/scaled.X, size.Y/scaled.Y)
	if shrink > 0 { // how a picture is enlarged depends on all of it
		part.Area = metadata.Source(p.view).Inset(-surroundings)
	}
	if mayHoldLineArt(size, p.canvas) { // whose strokes and colours the decoder's own halving would blur
		shrink /= 2
	} else {
		part.Chroma = jpeg.CoarseChroma
	}
	if palette.Colours() == inks.BlackWhite {
		part.Chroma = jpeg.NoChroma
	}
	part.Halvings = uint8(min(max(bits.Len(uint(shrink))-1, 0), jpeg.MaxHalvings))
	return part
}

// mayHoldLineArt is false only for what must come from a camera: a picture that
// is larger than a 4K screen or a scanned page, and was not made for the canvas.
func mayHoldLineArt(size, canvas image.Point) bool {
	const cameraPixels = 9e6
	return size.X*size.Y < cameraPixels || size == canvas.Mul(size.X/canvas.X)
}

// scaledSide is side*to/from, rounded, and at least one pixel.
func scaledSide(side, to, from int) int {
	return int(max(1, (int64(side)*int64(to)+int64(from)/2)/int64(from)))
}
