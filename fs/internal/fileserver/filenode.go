package fileserver

import (
	"context"
	"syscall"

	fusefs "github.com/hanwen/go-fuse/v2/fs"
	"github.com/hanwen/go-fuse/v2/fuse"
)

// A fileNode is a file as go-fuse sees it.
type fileNode struct {
	fusefs.Inode
	*xattrs
	file *file
}

// A method with a wrong signature would silently leave go-fuse's default.
type commonOperations interface {
	fusefs.NodeGetattrer
	fusefs.NodeSetattrer
	fusefs.NodeGetxattrer
	fusefs.NodeSetxattrer
	fusefs.NodeListxattrer
	fusefs.NodeRemovexattrer
}

var _ interface {
	commonOperations
	fusefs.NodeOpener
} = (*fileNode)(nil)

// newFileNode gives whoever comes during a write an inode of their own. The kernel
// lets one write into an inode at a time, and would keep them out, unkillable,
// for as long as another client's command takes.
func newFileNode(f *file) (*fileNode, fusefs.StableAttr) {
	generation := f.generation.Load()
	if f.writes.Load() > 0 {
		generation = f.generation.Add(1)
	}
	return &fileNode{xattrs: &f.xattrs, file: f}, fusefs.StableAttr{Mode: fuse.S_IFREG, Ino: f.inode, Gen: generation}
}

func (n *fileNode) Open(ctx context.Context, flags uint32) (fusefs.FileHandle, uint32, syscall.Errno) {
	h, errno := open(ctx, n.file, openFlags(flags))
	if errno != 0 {
		return nil, 0, errno
	}
	return h, h.fuseFlags(), 0
}

func (n *fileNode) Getattr(ctx context.Context, _ fusefs.FileHandle, out *fuse.AttrOut) syscall.Errno {
	n.file.describe(ctx, &out.Attr)
	return 0
}

// Setattr accepts modes, owners and times without keeping them, so that cp -p
// works. A size concerns only what the handle has written.
func (n *fileNode) Setattr(ctx context.Context, opened fusefs.FileHandle, in *fuse.SetAttrIn, out *fuse.AttrOut) (errno syscall.Errno) {
	size, truncates := in.GetSize()
	switch h, isOpen := opened.(*handle); {
	case truncates && isOpen:
		errno = h.truncate(ctx, int64(size))
	case truncates && n.file.scratch != nil:
		errno = n.file.answer(n.file.scratch.truncate(int64(size)))
	}
	n.file.describe(ctx, &out.Attr)
	return errno
}
