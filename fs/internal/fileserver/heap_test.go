package fileserver

import (
	"runtime"
	"runtime/debug"
	"testing"
)

func TestOnlyALargeHeapIsCollectedSooner(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(defaultGCPercent))
	for _, c := range []struct{ live, percent, want int }{
		{0, defaultGCPercent, defaultGCPercent}, {largeHeap, defaultGCPercent, loweredGCPercent}, {largeHeap, 300, 300},
	} {
		debug.SetGCPercent(c.percent)
		held := make([]byte, c.live)
		runtime.GC()
		tuneHeap()
		runtime.KeepAlive(held)
		busy := debug.SetGCPercent(c.want)
		freeMemory()
		if quiet := debug.SetGCPercent(defaultGCPercent); busy != c.want || quiet != c.percent {
			t.Errorf("%+v: GOGC is %d while busy, and %d afterwards", c, busy, quiet)
		}
	}
}
