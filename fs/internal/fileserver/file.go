package fileserver

import (
	"context"
	"sync/atomic"
	"syscall"

	"github.com/hanwen/go-fuse/v2/fuse"

	"epdfs/fs/internal/caller"
)

// A file is a File in its directory.
type file struct {
	File
	*metadata
	scratch *scratch // nil unless it is a scratch file

	generation atomic.Uint64
	opens      atomic.Uint64 // so far
	writes     atomic.Int32  // under way
	sampled    atomic.Bool   // by an open that the kernel is about to repeat
	removals   removals
	written    writtenSizes
}

func (f *file) length() int {
	switch {
	case f.Size != nil:
		return f.Size()
	case f.Stream != nil:
		return 0
	}
	return len(f.Content())
}

func (f *file) describe(ctx context.Context, out *fuse.Attr) {
	allowed := mayRead
	if f.Writer != nil {
		allowed |= mayWrite
	}
	f.fill(ctx, out, allowed, f.Private)
	size, isWriting := f.written.sizeFor(ctx)
	if !isWriting {
		size = f.length()
	}
	out.Size = uint64(size)
	if f.Modified != nil {
		at := f.Modified()
		out.SetTimes(&at, &at, &at)
	}
}

// answer returns the errno for an operation on the file, and keeps the reason.
func (f *file) answer(err error) syscall.Errno { return f.journal.answer(f.prefix+f.Name, err) }

// outgrowsItsSize samples the file. BusyBox's cat stops at the size seen before
// the open, so after a longer value the kernel must be told to look again.
func (f *file) outgrowsItsSize(ctx context.Context) bool {
	if f.Sample == nil || f.sampled.Swap(false) {
		return false
	}
	ctx, cancel := caller.UntilKilled(ctx)
	defer cancel()
	before := f.length()
	f.Sample(ctx)
	grew := f.length() > before
	f.sampled.Store(grew)
	return grew
}

// discard frees what the file holds, once it has gone.
func (f *file) discard() {
	f.dropXattrs(true)
	if f.scratch != nil {
		f.scratch.discard()
	}
}
