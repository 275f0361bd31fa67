package fileserver

import (
	"context"
	"maps"
	"sync"
	"time"

	"epdfs/fs/internal/caller"
)

// This file has the two ways in which a File looks different to one client.

// removals are the processes that have just removed a file. Nothing is really
// removed, but they go on to create it exclusively, so to them it must seem gone.
type removals struct {
	mu    sync.Mutex
	until map[caller.ID]time.Time
}

const seemsRemovedFor = time.Second

func (r *removals) add(ctx context.Context) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.until == nil {
		r.until = map[caller.ID]time.Time{}
	}
	r.until[caller.Process(ctx)] = time.Now().Add(seemsRemovedFor)
}

func (r *removals) drop(ctx context.Context) {
	r.mu.Lock()
	defer r.mu.Unlock()
	delete(r.until, caller.Process(ctx))
}

func (r *removals) hideFrom(ctx context.Context) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	maps.DeleteFunc(r.until, func(_ caller.ID, until time.Time) bool { return time.Now().After(until) })
	return len(r.until) > 0 && !r.until[caller.Process(ctx)].IsZero()
}

// writtenSizes are the lengths of Writer.Written. To its writer, a file's size
// must be what it has written: libtiff finds its place by seeking to the end.
type writtenSizes struct {
	mu       sync.Mutex
	byHandle map[handleID]writtenSize
}

type handleID uint64

type writtenSize struct {
	thread caller.ID
	size   int
}

// note forgets the handle if size is 0.
func (w *writtenSizes) note(ctx context.Context, handle handleID, size int) {
	w.mu.Lock()
	defer w.mu.Unlock()
	switch {
	case size == 0:
		delete(w.byHandle, handle)
		return
	case w.byHandle == nil:
		w.byHandle = map[handleID]writtenSize{}
	}
	w.byHandle[handle] = writtenSize{caller.Thread(ctx), size}
}

func (w *writtenSizes) sizeFor(ctx context.Context) (size int, found bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, written := range w.byHandle {
		if thread := caller.Thread(ctx); written.thread == thread && thread != 0 { // 0 is anyone outside our PID namespace
			return written.size, true
		}
	}
	return 0, false
}
