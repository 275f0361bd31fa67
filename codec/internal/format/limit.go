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
)

// An extent is a size that a header claims. Its sides may not fit an int.
type extent struct{ width, height int64 }

func (e extent) String() string { return fmt.Sprintf("%dx%d", e.width, e.height) }

// point is for an extent that has been afforded.
func (e extent) point() image.Point { return image.Pt(int(e.width), int(e.height)) }

// pixels is a float so that no header can make a cost overflow.
func (e extent) pixels() float64 { return float64(e.width) * float64(e.height) }

// padded rounds the sides up to whole blocks.
func (e extent) padded(block extent) extent {
	return extent{ceilDiv(e.width, block.width) * block.width, ceilDiv(e.height, block.height) * block.height}
}

// afford refuses a picture that is empty, or whose decoder would allocate too
// many bytes.
func (e extent) afford(bytes float64) error {
	switch {
	case e.width <= 0 || e.height <= 0:
		return fmt.Errorf("its header gives a size of %v", e)
	case bytes > memoryLimit:
		return fault.TooLarge.Errorf("its %v pixels would take %.0f MiB to decode, and the limit is %d MiB",
			e, bytes/mebibyte+0.5, memoryLimit/mebibyte)
	case max(e.width, e.height) > raster.MaxSide:
		return fault.TooLarge.Errorf("it is %v pixels, and the limit is %d a side", e, raster.MaxSide)
	}
	return nil
}

func ceilDiv(a, b int64) int64 { return (a + b - 1) / b }
