package fileserver

import (
	"context"
	"slices"
	"sync"
	"time"

	"epdfs/codec/fault"
	"epdfs/fs/internal/buffer"
)

// abandonedAfter is when a scratch file may go to make room, so that years of
// killed writers cannot use it all up.
const abandonedAfter = time.Hour

// A scratch is the content of a scratch file, and the reader of all its handles.
type scratch struct {
	mu      sync.Mutex
	content *buffer.Buffer // nil once discarded
	used    time.Time
}

func (s *scratch) use(operation func(*buffer.Buffer) error) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.content == nil {
		return fault.Gone.Errorf("it has been renamed or removed: finish writing it first")
	}
	s.used = time.Now()
	return operation(s.content)
}

// state is no use of the file.
func (s *scratch) state() (size int, used time.Time, discarded bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.content == nil {
		return 0, s.used, true
	}
	return len(s.content.Bytes()), s.used, false
}

func (s *scratch) size() int {
	size, _, _ := s.state()
	return size
}

func (s *scratch) discard() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.content != nil {
		s.content.Free()
		s.content = nil
	}
}

func (s *scratch) truncate(size int64) error {
	return s.use(func(b *buffer.Buffer) error { return b.Truncate(size) })
}

func (s *scratch) read(_ context.Context, dest []byte, offset int64) (n int, err error) {
	err = s.use(func(b *buffer.Buffer) error { n = copyAt(dest, b.Bytes(), offset); return nil })
	return n, err
}

func (*scratch) release() {}

// A scratchWriter is one handle's.
type scratchWriter struct {
	scratch *scratch
	closed  func() // is called at a close that follows a write
	wrote   bool
}

func (w *scratchWriter) Write(_ context.Context, data []byte, offset int64) error {
	return w.scratch.use(func(b *buffer.Buffer) error {
		defer b.CloseGaps() // they mean nothing here
		err := b.WriteAt(data, offset)
		w.wrote = err == nil
		return err
	})
}

func (w *scratchWriter) Flush(context.Context) error {
	if w.wrote && w.scratch.size() > 0 {
		w.closed()
	}
	w.wrote = false
	return nil
}

func (w *scratchWriter) Truncate(size int64) error { return w.scratch.truncate(size) }
func (*scratchWriter) Release()                    {}
func (*scratchWriter) Written() []byte             { return nil }

// A scratchPool is the scratch files of all directories.
type scratchPool struct {
	mu  sync.Mutex
	all []*scratch
}

func (p *scratchPool) add(content *buffer.Buffer) *scratch {
	p.mu.Lock()
	defer p.mu.Unlock()
	s := &scratch{content: content, used: time.Now()}
	p.all = append(p.all, s)
	return s
}

// sweep discards those that seem abandoned.
func (p *scratchPool) sweep() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.all = slices.DeleteFunc(p.all, func(s *scratch) bool {
		_, used, discarded := s.state()
		if discarded = discarded || time.Since(used) > abandonedAfter; discarded {
			s.discard()
		}
		return discarded
	})
}
