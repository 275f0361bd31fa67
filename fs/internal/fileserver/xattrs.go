package fileserver

import (
	"context"
	"maps"
	"slices"
	"strings"
	"sync"
	"syscall"

	"golang.org/x/sys/unix"

	"epdfs/fs/internal/buffer"
)

// maxXattrs bounds the bytes in one entry's extended attributes.
const maxXattrs = 64 << 10

// xattrs are an entry's extended attributes. They mean nothing here, but Samba
// keeps its streams in them, and reads back what it has set.
type xattrs struct {
	charged *buffer.Budget

	mu     sync.Mutex // guards the rest
	values map[string]string
	size   int
	closed bool
}

// isUserXattr leaves out ACLs and labels, which would not be enforced.
func isUserXattr(name string) bool { return strings.HasPrefix(name, "user.") }

// xattrSize counts the entry in the map too.
func xattrSize(name, value string) int { return len(name) + len(value) + 64 }

// copyXattr answers a client that may only be asking for the size.
func copyXattr(dest []byte, value string) (uint32, syscall.Errno) {
	if copy(dest, value) < len(value) {
		return uint32(len(value)), syscall.ERANGE
	}
	return uint32(len(value)), 0
}

func (x *xattrs) Getxattr(_ context.Context, name string, dest []byte) (uint32, syscall.Errno) {
	x.mu.Lock()
	defer x.mu.Unlock()
	value, exists := x.values[name]
	switch {
	case !isUserXattr(name):
		return 0, syscall.ENOTSUP
	case !exists:
		return 0, syscall.ENODATA
	}
	return copyXattr(dest, value)
}

func (x *xattrs) Listxattr(_ context.Context, dest []byte) (uint32, syscall.Errno) {
	x.mu.Lock()
	defer x.mu.Unlock()
	return copyXattr(dest, strings.Join(append(slices.Sorted(maps.Keys(x.values)), ""), "\x00"))
}

func (x *xattrs) Setxattr(_ context.Context, name string, data []byte, flags uint32) syscall.Errno {
	x.mu.Lock()
	defer x.mu.Unlock()
	value := string(data)
	more := xattrSize(name, value)
	old, exists := x.values[name]
	if exists {
		more -= xattrSize(name, old)
	}
	switch {
	case !isUserXattr(name):
		return syscall.ENOTSUP
	case exists && flags&unix.XATTR_CREATE != 0:
		return syscall.EEXIST
	case !exists && flags&unix.XATTR_REPLACE != 0:
		return syscall.ENODATA
	case x.closed || x.size+more > maxXattrs || x.charged.Take(int64(more)) != nil:
		return syscall.ENOSPC
	case x.values == nil:
		x.values = map[string]string{}
	}
	x.values[name], x.size = value, x.size+more
	return 0
}

func (x *xattrs) Removexattr(_ context.Context, name string) syscall.Errno {
	x.mu.Lock()
	defer x.mu.Unlock()
	value, exists := x.values[name]
	switch {
	case !isUserXattr(name):
		return syscall.ENOTSUP
	case !exists:
		return syscall.ENODATA
	}
	delete(x.values, name)
	x.size -= xattrSize(name, value)
	x.charged.Give(int64(xattrSize(name, value)))
	return 0
}

// dropXattrs removes them all, and for good if their entry has gone.
func (x *xattrs) dropXattrs(forGood bool) {
	x.mu.Lock()
	defer x.mu.Unlock()
	x.charged.Give(int64(x.size))
	x.values, x.size, x.closed = nil, 0, x.closed || forGood
}
