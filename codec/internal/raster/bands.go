package raster

import (
	"runtime"
	"sync"
)

// minBandPixels is enough work to be worth waking another core for.
const minBandPixels = 1 << 17

// inBands splits a range of rows among the cores. Pixels says how much work
// they are in all. A panic in any band becomes the caller's.
func inBands(rows, pixels int, work func(start, end int)) {
	bands := max(min(runtime.GOMAXPROCS(0), rows, pixels/minBandPixels), 1)
	var others sync.WaitGroup
	panics := make(chan any, bands)
	for i := 1; i < bands; i++ {
		others.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					panics <- cause
				}
			}()
			work(rows*i/bands, rows*(i+1)/bands)
		})
	}
	defer others.Wait() // even in a panic: the bands may be reading the caller's buffer
	work(0, rows/bands)
	if others.Wait(); len(panics) > 0 {
		panic(<-panics)
	}
}
