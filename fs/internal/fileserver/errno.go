package fileserver

import (
	"context"
	"errors"
	"syscall"

	"epdfs/codec/fault"
)

var errWouldBlock = errors.New("there is nothing to read yet")

// Errnos gives the errno of each kind of error. Any other error is EIO.
var Errnos = []struct {
	Kind  error
	Errno syscall.Errno
}{
	{fault.Invalid, syscall.EINVAL},
	{fault.Incomplete, syscall.EINVAL},
	{fault.OutOfRange, syscall.ERANGE},
	{fault.TooLarge, syscall.EFBIG},
	{fault.NoSpace, syscall.ENOSPC},
	{fault.Unsupported, syscall.ENOTSUP},
	{fault.Forbidden, syscall.EPERM},
	{fault.Taken, syscall.EBUSY},
	{fault.TimedOut, syscall.ETIMEDOUT},
	{fault.Gone, syscall.ENODEV},
	{errWouldBlock, syscall.EAGAIN},
	{context.Canceled, syscall.EINTR}, // only ever for a reader of a stream, or a client that is dying
}

// errnoOf is the one place where errors become errnos.
func errnoOf(err error) syscall.Errno {
	if err == nil {
		return 0
	}
	for _, e := range Errnos {
		if errors.Is(err, e.Kind) {
			return e.Errno
		}
	}
	return syscall.EIO
}
