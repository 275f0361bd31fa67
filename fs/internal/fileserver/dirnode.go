package fileserver

import (
	"context"
	"syscall"
	"time"

	fusefs "github.com/hanwen/go-fuse/v2/fs"
	"github.com/hanwen/go-fuse/v2/fuse"

	"epdfs/codec/fault"
	"epdfs/fs/internal/buffer"
)

// A dirNode is a directory as go-fuse sees it.
type dirNode struct {
	fusefs.Inode
	*xattrs
	dir *directory
}

var _ interface {
	commonOperations
	fusefs.NodeLookuper
	fusefs.NodeReaddirer
	fusefs.NodeStatfser
	fusefs.NodeMkdirer
	fusefs.NodeRmdirer // whose default is to succeed
	fusefs.NodeFsyncer
} = (*dirNode)(nil)

func newDirNode(d *directory) *dirNode { return &dirNode{xattrs: &d.xattrs, dir: d} }

func (n *dirNode) Lookup(ctx context.Context, name string, out *fuse.EntryOut) (*fusefs.Inode, syscall.Errno) {
	if d := n.dir.findDir(name); d != nil {
		return n.enterDir(ctx, d, out), 0
	}
	if f := n.dir.findFile(name); f != nil && !f.removals.hideFrom(ctx) {
		return n.enterFile(ctx, f, out), 0
	}
	return nil, syscall.ENOENT
}

func (n *dirNode) enterDir(ctx context.Context, d *directory, out *fuse.EntryOut) *fusefs.Inode {
	d.describe(ctx, &out.Attr)
	return n.NewInode(ctx, newDirNode(d), fusefs.StableAttr{Mode: fuse.S_IFDIR, Ino: d.inode})
}

func (n *dirNode) enterFile(ctx context.Context, f *file, out *fuse.EntryOut) *fusefs.Inode {
	f.describe(ctx, &out.Attr)
	node, id := newFileNode(f)
	return n.NewInode(ctx, node, id)
}

func (n *dirNode) Readdir(context.Context) (fusefs.DirStream, syscall.Errno) {
	return fusefs.NewListDirStream(n.dir.list()), 0
}

func (n *dirNode) Getattr(ctx context.Context, _ fusefs.FileHandle, out *fuse.AttrOut) syscall.Errno {
	n.dir.describe(ctx, &out.Attr)
	return 0
}

func (n *dirNode) Setattr(ctx context.Context, _ fusefs.FileHandle, _ *fuse.SetAttrIn, out *fuse.AttrOut) syscall.Errno {
	return n.Getattr(ctx, nil, out)
}

// Fsync is the last step of a careful write-then-rename.
func (n *dirNode) Fsync(context.Context, fusefs.FileHandle, uint32) syscall.Errno { return 0 }

// Statfs shows the buffers as the disk, for programs that look for room first.
func (n *dirNode) Statfs(_ context.Context, out *fuse.StatfsOut) syscall.Errno {
	const block = 4096
	free := uint64(n.dir.budget.Available()) / block
	*out = fuse.StatfsOut{Bsize: block, Frsize: block, Blocks: buffer.MaxTotal / block, Bfree: free, Bavail: free, NameLen: 255}
	return 0
}

// Mkdir relies on the kernel, which has seen that the name is free, and holds the directory's lock.
func (n *dirNode) Mkdir(ctx context.Context, name string, _ uint32, out *fuse.EntryOut) (*fusefs.Inode, syscall.Errno) {
	d := n.dir
	if d.Mkdir == nil {
		return nil, d.journal.answer("mkdir", fault.Forbidden.Errorf("%.64q cannot be made here: %s", name, d.options.Advice.Mkdir))
	}
	d.journal.clear()
	table, err := d.Mkdir(name)
	if err != nil {
		return nil, d.journal.answer("mkdir", err)
	}
	child := d.addDir(table)
	child.noteCreator(ctx)
	return n.enterDir(ctx, child, out), 0
}

// Rmdir takes a directory with its files, since those cannot be removed one by one.
func (n *dirNode) Rmdir(_ context.Context, name string) syscall.Errno {
	d, child := n.dir, n.dir.findDir(name)
	switch {
	case child == nil:
		return syscall.ENOENT
	case child.Rmdir == nil:
		return d.journal.answer("rmdir", fault.Forbidden.Errorf("%.64q cannot be removed: %s", name, d.options.Advice.Rmdir))
	}
	d.removeDir(name)
	defer forgetSoon(n.GetChild(name))
	_ = d.journal.answer("rmdir", child.Rmdir()) // it has gone all the same
	return 0
}

// forgetSoon has the kernel drop the files of a removed directory. It would cache
// those that were in use until it is short of memory, and we all that they refer to.
func forgetSoon(dir *fusefs.Inode) {
	const afterRmdir = 100 * time.Millisecond // which holds a lock that this needs
	if dir == nil {
		return
	}
	time.AfterFunc(afterRmdir, func() {
		for name := range dir.Children() {
			_ = dir.NotifyEntry(name) // it may have gone meanwhile
		}
	})
}
