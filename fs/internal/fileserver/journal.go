package fileserver

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"syscall"
	"time"
)

// A Journal keeps the latest error of a directory and all beneath it, since an
// errno cannot say what to do, and the time of their latest change.
type Journal struct {
	changed  func()
	failure  atomic.Pointer[string]
	modified atomic.Pointer[time.Time]
}

// NewJournal returns a journal that calls changed at every Touch and every change of its error.
func NewJournal(changed func()) *Journal {
	j := &Journal{changed: changed}
	j.modified.Store(new(time.Now()))
	return j
}

// Touch notes a change.
func (j *Journal) Touch() {
	j.modified.Store(new(time.Now()))
	j.changed()
}

// Record keeps an error, until the next write begins.
func (j *Journal) Record(err error) {
	j.failure.Store(new(err.Error() + "\n"))
	j.Touch()
}

// LastError returns the error as a line, or nothing.
func (j *Journal) LastError() string {
	if failure := j.failure.Load(); failure != nil {
		return *failure
	}
	return ""
}

// clear is called as a write begins and not as it ends, when it could wipe out
// the failure of work that the write has queued.
func (j *Journal) clear() {
	if j.failure.Swap(nil) != nil {
		j.Touch()
	}
}

// retract clears the error if it is still err.
func (j *Journal) retract(err error) {
	if failure := j.failure.Load(); failure != nil && *failure == err.Error()+"\n" && j.failure.CompareAndSwap(failure, nil) {
		j.Touch()
	}
}

// answer returns the errno for an operation, and keeps the reason under the name of its subject.
func (j *Journal) answer(subject string, err error) syscall.Errno {
	if err != nil && !errors.Is(err, context.Canceled) {
		j.Record(fmt.Errorf("%s: %w", subject, err))
	}
	return errnoOf(err)
}
