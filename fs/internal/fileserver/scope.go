package fileserver

import (
	"sync/atomic"

	"github.com/hanwen/go-fuse/v2/fuse"

	"epdfs/fs/internal/buffer"
)

// resources are what all of a server's files share.
type resources struct {
	options      Options
	owner        fuse.Owner
	inodes       atomic.Uint64
	handles      atomic.Int32
	budget       buffer.Budget
	scratchFiles scratchPool
}

func (r *resources) shared() bool { return r.options.Group != "" }

// A scope is what a directory shares with its files.
type scope struct {
	*resources
	journal *Journal
	prefix  string // of its files' names in the journal
	removal atomic.Pointer[error]
}

// gone returns an error once the directory has been removed.
func (s *scope) gone() error {
	if err := s.removal.Load(); err != nil {
		return *err
	}
	return nil
}
