package fileserver

import (
	"context"
	"syscall"

	"epdfs/fs/internal/buffer"
)

// A Writer takes what one handle writes, one call at a time. It acts in Write
// whenever it can, since shells ignore errors from close. Its contexts end only
// when the client is being killed.
type Writer interface {
	Write(ctx context.Context, data []byte, offset int64) error
	Truncate(size int64) error
	// Flush is called at every close of a descriptor, which need not be the last.
	Flush(ctx context.Context) error
	// Release is called after the last, when the client no longer waits.
	Release()
	// Written returns what its client should read back in place of the file's content, if anything.
	Written() []byte
}

// A WriteFunc is a Writer that keeps nothing, and ignores truncation.
type WriteFunc func(data []byte, offset int64) error

func (f WriteFunc) Write(_ context.Context, data []byte, offset int64) error { return f(data, offset) }

// Truncate does nothing.
func (WriteFunc) Truncate(int64) error { return nil }

// Flush does nothing.
func (WriteFunc) Flush(context.Context) error { return nil }

// Release does nothing.
func (WriteFunc) Release() {}

// Written returns nothing.
func (WriteFunc) Written() []byte { return nil }

// An Open is one open of a file, from which its Writer is made.
type Open struct {
	// Budget counts the memory of all handles.
	Budget *buffer.Budget
	// Report keeps an error that no request can return. It ignores nil.
	Report func(error)

	flags openFlags
}

// Appends reports whether the file was opened as by >>.
func (o Open) Appends() bool { return o.flags.has(syscall.O_APPEND) }

// Reads and lines up to freeOfCharge bytes are outside the budget, so that
// small files and commands work when it is spent.
const freeOfCharge = 4096

type openFlags uint32

func (f openFlags) reads() bool             { return f&syscall.O_ACCMODE != syscall.O_WRONLY }
func (f openFlags) writes() bool            { return f&syscall.O_ACCMODE != syscall.O_RDONLY }
func (f openFlags) has(flag openFlags) bool { return f&flag != 0 }
