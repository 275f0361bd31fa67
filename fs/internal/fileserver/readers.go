package fileserver

import (
	"context"
	"errors"
	"io"
	"sync"

	"epdfs/fs/internal/buffer"
)

// A reader serves one handle's reads.
type reader interface {
	read(ctx context.Context, dest []byte, offset int64) (int, error)
	release()
}

func copyAt(dest, content []byte, offset int64) int {
	return copy(dest, content[min(offset, int64(len(content))):])
}

// A snapshot keeps a file's content for one handle.
type snapshot struct {
	file   *File
	budget *buffer.Budget

	mu           sync.Mutex // guards the rest
	content      *buffer.Buffer
	taken, begun bool
}

func newSnapshot(file *File, budget *buffer.Budget) *snapshot {
	return &snapshot{file: file, budget: budget, content: budget.New()}
}

func (s *snapshot) take() error {
	s.content.Free()
	content, budget := s.file.Content(), s.budget
	if len(content) <= freeOfCharge {
		budget = new(buffer.Budget)
	}
	s.content = budget.New()
	err := s.content.WriteAt(content, 0)
	s.taken = err == nil
	return err
}

func (s *snapshot) invalidate() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.taken = false
}

func (s *snapshot) read(ctx context.Context, dest []byte, offset int64) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.taken || s.file.Rereads && s.begun && offset == 0 {
		if s.file.Sample != nil {
			s.file.Sample(context.WithoutCancel(ctx))
		}
		if err := s.take(); err != nil {
			return 0, err
		}
	}
	s.begun = true
	return copyAt(dest, s.content.Bytes(), offset), nil
}

func (s *snapshot) release() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.content.Free()
}

// A streamReader blocks until there is something to read.
type streamReader struct {
	next Stream
	// Only the flag of the open counts: Go sets it later on every file, and would then poll for ever.
	nonBlocking bool

	mu     sync.Mutex
	unread []byte
}

// read gives way to any signal, since nothing has been done that a second try would repeat.
func (r *streamReader) read(ctx context.Context, dest []byte, _ int64) (int, error) {
	if n := r.deliver(dest, nil); n > 0 {
		return n, nil
	}
	if r.nonBlocking {
		var giveUp context.CancelFunc
		ctx, giveUp = context.WithCancel(ctx)
		giveUp()
	}
	more, err := r.next(ctx)
	switch {
	case errors.Is(err, io.EOF):
		return 0, nil
	case err != nil && r.nonBlocking:
		return 0, errWouldBlock
	}
	return r.deliver(dest, more), err
}

func (r *streamReader) deliver(dest, more []byte) int {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.unread = append(r.unread, more...)
	n := copy(dest, r.unread)
	r.unread = r.unread[n:]
	return n
}

func (*streamReader) release() {}
