package parallel

import (
	"runtime"
	"sync"
	"testing"
)

func TestAPanicOnAnotherCoreReachesTheCaller(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	defer func() {
		if cause := recover(); cause != "broken" {
			t.Errorf("recovered %v", cause)
		}
	}()
	var started sync.WaitGroup
	started.Add(2)
	Each(2, func(int) {
		started.Done()
		started.Wait()
		panic("broken")
	})
}
