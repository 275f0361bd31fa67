package fileserver

import (
	"context"
	"sync/atomic"

	"github.com/hanwen/go-fuse/v2/fuse"

	"epdfs/fs/internal/caller"
)

// metadata is what files and directories have alike. They hold all state; the
// nodes that go-fuse sees are made for each lookup, and the kernel may forget them.
type metadata struct {
	*scope
	xattrs
	inode uint64
	// To its creator an entry seems their own, since install and rsync set the
	// mode of what they create, which only an owner may.
	creator atomic.Pointer[caller.ID]
}

func newMetadata(s *scope) *metadata {
	return &metadata{scope: s, xattrs: xattrs{charged: &s.budget}, inode: s.inodes.Add(1)}
}

func (m *metadata) noteCreator(ctx context.Context) { m.creator.Store(new(caller.User(ctx))) }

// An access is the permission bits of one class of user.
type access uint32

const (
	maySearch access = 1 << iota
	mayWrite
	mayRead
)

// fill sets all but the size.
func (m *metadata) fill(ctx context.Context, out *fuse.Attr, allowed access, private bool) {
	out.Owner, out.Nlink, out.Mode = m.owner, 1, uint32(allowed)<<6
	if m.shared() && !private {
		out.Mode |= uint32(allowed) << 3
	}
	if user := m.creator.Load(); user != nil && *user == caller.User(ctx) {
		out.Uid = uint32(*user)
	}
	modified := m.journal.modified.Load()
	out.SetTimes(modified, modified, modified)
}
