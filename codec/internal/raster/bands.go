package raster

import (
	"runtime"

	"epdfs/codec/internal/parallel"
)

// minBandPixels is enough work to be worth waking another core for.
const minBandPixels = 1 << 17

// inBands splits a range of rows among the cores. Pixels says how much work they are in all.
func inBands(rows, pixels int, work func(start, end int)) {
	bands := max(min(runtime.GOMAXPROCS(0), rows, pixels/minBandPixels), 1)
	parallel.Each(bands, func(i int) { work(rows*i/bands, rows*(i+1)/bands) })
}
