package format

import (
	"fmt"
	"image"

	"epdfs/codec/fault"
	"epdfs/codec/internal/raster"
)

const (
	mebibyte    = 1 << 20
	memoryLimit = 256 * mebibyte
	// smallMemory is granted without asking the machine. It holds a picture made for the largest glass.
	smallMemory = 16 * mebibyte
	// maxPixels bounds the time that a picture takes, which its memory does not if it is reduced or mostly blank.
	maxPixels = 1 << 28
)

// An extent is a size that a header claims. Its sides may not fit an int.
type extent struct{ width, height int64 }

func extentOf(size image.Point) extent { return extent{int64(size.X), int64(size.Y)} }

func (e extent) String() string { return fmt.Sprintf("%dx%d", e.width, e.height) }

// point is for an extent that is within the limits.
func (e extent) point() image.Point { return image.Pt(int(e.width), int(e.height)) }

// pixels is a float so that no header can make a product overflow.
func (e extent) pixels() float64 { return float64(e.width) * float64(e.height) }

// padded rounds the sides up to whole blocks.
func (e extent) padded(block extent) extent {
	return extent{ceilDiv(e.width, block.width) * block.width, ceilDiv(e.height, block.height) * block.height}
}

// checkLimits refuses a picture that is empty or too large, or whose decoder
// would need too many bytes of memory.
func (e extent) checkLimits(memory float64) error {
	switch {
	case e.width <= 0 || e.height <= 0:
		return fmt.Errorf("its header gives a size of %v", e)
	case memory > memoryLimit:
		return e.needsTooMuch(memory, "the limit is", memoryLimit)
	case max(e.width, e.height) > raster.MaxSide:
		return fault.TooLarge.Errorf("it is %v pixels, and the limit is %d a side", e, raster.MaxSide)
	case e.pixels() > maxPixels:
		return fault.TooLarge.Errorf("it is %v pixels, and the limit is %d megapixels", e, maxPixels/1_000_000)
	}
	return nil
}

// checkMemory is checkLimits on a machine that may have less to spare.
func (e extent) checkMemory(memory float64, spare func() int64) error {
	if err := e.checkLimits(memory); err != nil || spare == nil || memory <= smallMemory {
		return err
	}
	if available := max(spare(), 0); memory > float64(available) {
		return e.needsTooMuch(memory, "this machine can spare", available)
	}
	return nil
}

func (e extent) needsTooMuch(memory float64, bound string, available int64) error {
	return fault.TooLarge.Errorf("its %v pixels would take %.0f MiB to decode, and %s %d MiB",
		e, memory/mebibyte+0.5, bound, available/mebibyte)
}

func ceilDiv(a, b int64) int64 { return (a + b - 1) / b }
