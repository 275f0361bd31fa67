package fileserver

import (
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"sync/atomic"
	"time"
)

const (
	// Go lets the heap double between collections. Beyond largeHeap that is dear on a
	// small machine, whereas collecting sooner is cheap: buffers have no pointers to follow.
	largeHeap                          = 16 << 20
	defaultGCPercent, loweredGCPercent = 100, 50

	freeMemoryAfter = 2 * time.Second
)

var gcIsLowered atomic.Bool

// tuneHeap is called when a client is done with a file. It leaves a GOGC of the user's alone.
func tuneHeap() {
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/gogc:percent"}}
	metrics.Read(samples)
	if live, percent := samples[0].Value.Uint64(), samples[1].Value.Uint64(); live > largeHeap && percent == defaultGCPercent {
		debug.SetGCPercent(loweredGCPercent)
		gcIsLowered.Store(true)
	}
	quietTimer().Reset(freeMemoryAfter)
}

var quietTimer = sync.OnceValue(func() *time.Timer { return time.AfterFunc(freeMemoryAfter, freeMemory) })

// freeMemory hands memory back to the system once clients have been quiet.
// Left alone, Go would keep it for many minutes.
func freeMemory() {
	if gcIsLowered.Swap(false) {
		debug.SetGCPercent(defaultGCPercent)
	}
	debug.FreeOSMemory()
	debug.FreeOSMemory() // pools give up their buffers only the second time
}
