package format

import (
	"errors"
	"fmt"
	"io"
)

func isEnd(err error) bool { return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) }

// missingPixels rewords the error of a decompressor whose input has run out.
func missingPixels(err error) error {
	if isEnd(err) {
		return errors.New("some of its pixels are missing")
	}
	return err
}

// A pieceReader joins the pieces that next returns, up to its first error.
type pieceReader struct {
	next func() ([]byte, error)
	rest []byte // of the latest piece
	err  error
}

func (r *pieceReader) Read(buffer []byte) (int, error) {
	for len(r.rest) == 0 {
		if r.err != nil {
			return 0, r.err
		}
		r.rest, r.err = r.next()
	}
	n := copy(buffer, r.rest)
	r.rest = r.rest[n:]
	return n, nil
}

// readAhead has another core read from source while the caller works on what
// came before. Once stop has returned, source is no longer in use.
func readAhead(source io.Reader) (r io.Reader, stop func()) {
	const pieceSize, queued = 32 << 10, 6
	type piece struct {
		bytes []byte
		err   error
	}
	pieces, stopping := make(chan piece, queued), make(chan struct{})
	go func() {
		defer close(pieces)
		defer func() {
			if cause := recover(); cause != nil {
				pieces <- piece{err: fmt.Errorf("it broke its decompressor (%v)", cause)}
			}
		}()
		buffers := new([queued + 2][pieceSize]byte) // and one in the hands of each side
		for i := 0; ; i = (i + 1) % len(buffers) {
			n, err := source.Read(buffers[i][:])
			select {
			case pieces <- piece{buffers[i][:n], err}:
				if err != nil {
					return
				}
			case <-stopping:
				return
			}
		}
	}()
	next := func() ([]byte, error) {
		p := <-pieces
		return p.bytes, p.err
	}
	return &pieceReader{next: next}, func() {
		close(stopping)
		for range pieces { //nolint:revive // waits for the goroutine to end
		}
	}
}
