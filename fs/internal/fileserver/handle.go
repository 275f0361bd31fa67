package fileserver

import (
	"context"
	"errors"
	"sync"
	"syscall"

	fusefs "github.com/hanwen/go-fuse/v2/fs"
	"github.com/hanwen/go-fuse/v2/fuse"

	"epdfs/codec/fault"
	"epdfs/fs/internal/buffer"
	"epdfs/fs/internal/caller"
)

// maxHandles bounds the memory of the handles themselves; the budget bounds their buffers.
const maxHandles = 4096

// A handle is one open file.
type handle struct {
	file   *file
	id     handleID
	reader reader // nil if it is write-only

	mu     sync.Mutex // held during the writer's calls
	writer Writer     // nil if it is read-only
}

var _ interface {
	fusefs.FileReader
	fusefs.FileWriter
	fusefs.FileFlusher
	fusefs.FileFsyncer
	fusefs.FileReleaser
} = (*handle)(nil)

func open(ctx context.Context, f *file, flags openFlags) (*handle, syscall.Errno) {
	switch {
	case flags.writes() && f.Writer == nil:
		return nil, f.answer(fault.Forbidden.Errorf("it is read only: %s", f.options.Advice.ReadOnly))
	case !flags.writes() && f.outgrowsItsSize(ctx):
		return nil, syscall.ESTALE
	case f.budget.Available() < buffer.MaxFile:
		f.scratchFiles.sweep()
	}
	h := &handle{file: f, id: handleID(f.opens.Add(1))}
	err := h.start(flags)
	if f.handles.Add(1) > maxHandles {
		err = fault.TooLarge.Errorf("%d files are open already: close some", maxHandles)
	}
	if err != nil {
		h.close(ctx)
		return nil, f.answer(err)
	}
	return h, 0
}

func (h *handle) start(flags openFlags) error {
	f := h.file
	if flags.writes() {
		h.writer = f.Writer(Open{Budget: &f.budget, Report: func(err error) { _ = f.answer(err) }, flags: flags})
	}
	switch {
	case !flags.reads():
	case f.scratch != nil:
		h.reader = f.scratch
	case f.Stream != nil:
		h.reader = &streamReader{next: f.Stream(), nonBlocking: flags.has(syscall.O_NONBLOCK)}
	default:
		s := newSnapshot(&f.File, &f.budget)
		if h.reader = s; !flags.writes() { // few who open both ways ever read
			return s.take()
		}
	}
	return nil
}

// fuseFlags tell the kernel how to treat the handle.
func (h *handle) fuseFlags() uint32 {
	if h.file.Stream != nil {
		return fuse.FOPEN_DIRECT_IO | fuse.FOPEN_NONSEEKABLE | fuse.FOPEN_STREAM
	}
	return fuse.FOPEN_DIRECT_IO
}

func (h *handle) Read(ctx context.Context, dest []byte, offset int64) (fuse.ReadResult, syscall.Errno) {
	n, err := h.read(ctx, dest, offset)
	if err != nil { // go-fuse drops an errno that comes with a result
		return nil, errnoOf(err)
	}
	return fuse.ReadResultData(dest[:n]), 0
}

func (h *handle) read(ctx context.Context, dest []byte, offset int64) (int, error) {
	if n, isOwn := h.readBack(dest, offset); isOwn {
		return n, nil
	}
	if err := h.file.gone(); err != nil && h.file.Stream == nil { // a stream ends by itself
		return 0, err
	}
	return h.reader.read(ctx, dest, offset)
}

func (h *handle) readBack(dest []byte, offset int64) (n int, isOwn bool) {
	if h.writer == nil {
		return 0, false
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	written := h.writer.Written()
	return copyAt(dest, written, offset), len(written) > 0
}

func (h *handle) Write(request context.Context, data []byte, offset int64) (uint32, syscall.Errno) {
	f := h.file
	f.writes.Add(1)
	defer f.writes.Add(-1)
	errno := h.perform(request, func(ctx context.Context) error {
		if err := f.gone(); err != nil {
			return err
		}
		f.journal.clear()
		if s, isSnapshot := h.reader.(*snapshot); isSnapshot {
			s.invalidate()
		}
		err := h.writer.Write(ctx, data, offset)
		f.written.note(ctx, h.id, len(h.writer.Written()))
		return err
	})
	if errno != 0 {
		return 0, errno
	}
	return uint32(len(data)), 0
}

var errPanicked = errors.New("this has hit a bug: please report it, with the daemon's log")

// perform runs an operation of the writer, which no signal but a fatal one cuts short.
func (h *handle) perform(request context.Context, operation func(context.Context) error) (errno syscall.Errno) {
	ctx, cancel := caller.UntilKilled(request)
	defer cancel()
	h.mu.Lock()
	defer h.mu.Unlock()
	err := errPanicked // unless the operation returns
	defer func() { errno = h.file.answer(err) }()
	err = operation(ctx)
	return 0
}

func (h *handle) Flush(request context.Context) syscall.Errno {
	if h.writer == nil || h.file.gone() != nil {
		return 0
	}
	return h.perform(request, func(ctx context.Context) error {
		h.file.written.note(ctx, h.id, 0)
		return h.writer.Flush(ctx)
	})
}

func (h *handle) Fsync(context.Context, uint32) syscall.Errno { return 0 }

func (h *handle) truncate(request context.Context, size int64) syscall.Errno {
	if h.writer == nil {
		return 0
	}
	return h.perform(request, func(ctx context.Context) error {
		err := h.writer.Truncate(size)
		h.file.written.note(ctx, h.id, len(h.writer.Written()))
		return err
	})
}

func (h *handle) Release(ctx context.Context) syscall.Errno {
	h.close(ctx)
	return 0
}

func (h *handle) close(ctx context.Context) {
	h.mu.Lock()
	defer h.mu.Unlock()
	defer h.file.handles.Add(-1)
	if h.reader != nil {
		h.reader.release()
	}
	if h.writer != nil {
		h.file.written.note(ctx, h.id, 0)
		h.writer.Release()
	}
	tuneHeap()
}
