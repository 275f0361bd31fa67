// Package parallel shares work between cores.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Each calls work with every number below n, in any order. A panic reaches the caller.
func Each(n int, work func(i int)) {
	var next atomic.Int32
	var failure atomic.Pointer[any]
	drain := func() {
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			work(i)
		}
	}
	var helpers sync.WaitGroup
	defer helpers.Wait() // even if this goroutine panics
	for range min(n, runtime.GOMAXPROCS(0)) - 1 {
		helpers.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					failure.Store(&cause)
				}
			}()
			drain()
		})
	}
	drain()
	helpers.Wait()
	if cause := failure.Load(); cause != nil {
		panic(*cause)
	}
}
