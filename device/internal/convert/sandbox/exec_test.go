package sandbox

import (
	"errors"
	"path/filepath"
	"slices"
	"testing"

	"golang.org/x/sys/unix"
)

func TestNothingIsAllocatedOnceTheLimitsAreSet(t *testing.T) {
	e, err := Job{Program: filepath.Join(t.TempDir(), "absent"), Args: []string{"picture"}}.prepareExec()
	if err != nil {
		t.Fatal(err)
	}
	// The others would end this process.
	e.limits = slices.DeleteFunc(e.limits, func(l resourceLimit) bool { return l.resource != unix.RLIMIT_CORE })
	if allocations := testing.AllocsPerRun(10, func() { err = e.run() }); allocations > 0 || !errors.Is(err, unix.ENOENT) {
		t.Errorf("%v allocations, and %v", allocations, err)
	}
}
