package fs

import (
	"context"
	"slices"
	"syscall"

	fusefs "github.com/hanwen/go-fuse/v2/fs"
	"github.com/hanwen/go-fuse/v2/fuse"

	"epdfs/codec/fault"
	"epdfs/fs/internal/buffer"
)

// An entry is a file or a directory. Entries hold all state; the nodes that
// go-fuse sees are made for each lookup, and the kernel may forget them.
type entry interface {
	dirEntry() fuse.DirEntry
	newNode() (fusefs.InodeEmbedder, fusefs.StableAttr)
	describe(ctx context.Context, out *fuse.Attr)
}

type directory struct {
	name    string
	inode   uint64
	mount   *Mount
	journal *journal
	list    func() []entry
	scratch *scratchSpace // nil where no file can be made
}

func (m *Mount) newDirectory(name string, j *journal) *directory {
	return &directory{name: name, inode: m.inodes.Add(1), mount: m, journal: j}
}

func (d *directory) adopt(f *file) *file {
	f.directory, f.inode = d, d.mount.inodes.Add(1)
	return f
}

func (d *directory) adoptAll(files []*file) []entry {
	entries := make([]entry, len(files))
	for i, f := range files {
		entries[i] = d.adopt(f)
	}
	return entries
}

// find returns nil if there is no such entry.
func (d *directory) find(name string) entry {
	entries := d.list()
	if i := slices.IndexFunc(entries, func(e entry) bool { return e.dirEntry().Name == name }); i >= 0 {
		return entries[i]
	}
	return nil
}

func (d *directory) dirEntry() fuse.DirEntry {
	return fuse.DirEntry{Name: d.name, Ino: d.inode, Mode: fuse.S_IFDIR}
}

func (d *directory) newNode() (fusefs.InodeEmbedder, fusefs.StableAttr) {
	return &dirNode{directory: d}, fusefs.StableAttr{Mode: fuse.S_IFDIR, Ino: d.inode}
}

// An access is the permission bits of one class of user.
type access uint32

const (
	maySearch access = 1 << iota
	mayWrite
	mayRead
)

func (d *directory) describe(_ context.Context, out *fuse.Attr) {
	allowed := mayRead | maySearch
	if d.scratch != nil {
		allowed |= mayWrite
	}
	d.fill(out, allowed, d.mount.shared())
}

func (d *directory) fill(out *fuse.Attr, allowed access, groupToo bool) {
	out.Owner, out.Nlink, out.Mode = d.mount.owner, 1, uint32(allowed)<<6
	if groupToo {
		out.Mode |= uint32(allowed) << 3
	}
	modified := d.journal.modified.Load()
	out.SetTimes(modified, modified, modified)
}

type dirNode struct {
	fusefs.Inode
	*directory
}

// A method with a wrong signature would silently leave go-fuse's default, which
// for Unlink and Rmdir is to succeed.
var _ interface {
	fusefs.NodeLookuper
	fusefs.NodeReaddirer
	fusefs.NodeGetattrer
	fusefs.NodeSetattrer
	fusefs.NodeStatfser
	fusefs.NodeCreater
	fusefs.NodeUnlinker
	fusefs.NodeRenamer
	fusefs.NodeMkdirer
	fusefs.NodeRmdirer
	fusefs.NodeFsyncer
} = (*dirNode)(nil)

func (n *dirNode) Lookup(ctx context.Context, name string, out *fuse.EntryOut) (*fusefs.Inode, syscall.Errno) {
	e := n.find(name)
	if f, isFile := e.(*file); e == nil || isFile && f.removals.hideFrom(ctx) {
		return nil, syscall.ENOENT
	}
	return n.enter(ctx, e, out), 0
}

func (n *dirNode) enter(ctx context.Context, e entry, out *fuse.EntryOut) *fusefs.Inode {
	e.describe(ctx, &out.Attr)
	node, id := e.newNode()
	return n.NewInode(ctx, node, id)
}

func (n *dirNode) Readdir(context.Context) (fusefs.DirStream, syscall.Errno) {
	var listing []fuse.DirEntry
	for _, e := range n.list() {
		listing = append(listing, e.dirEntry())
	}
	return fusefs.NewListDirStream(listing), 0
}

func (n *dirNode) Getattr(ctx context.Context, _ fusefs.FileHandle, out *fuse.AttrOut) syscall.Errno {
	n.describe(ctx, &out.Attr)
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
	free := uint64(n.mount.budget.Free()) / block
	*out = fuse.StatfsOut{Bsize: block, Frsize: block, Blocks: buffer.MaxTotal / block, Bfree: free, Bavail: free, NameLen: 255}
	return 0
}

func (n *dirNode) Mkdir(_ context.Context, name string, _ uint32, _ *fuse.EntryOut) (*fusefs.Inode, syscall.Errno) {
	return nil, n.journal.answer("mkdir", fault.Forbidden.Errorf("%q cannot be made: directories come from attaching panels", name))
}

func (n *dirNode) Rmdir(_ context.Context, name string) syscall.Errno {
	return n.journal.answer("rmdir", fault.Forbidden.Errorf("%q cannot be removed: directories go by detaching panels", name))
}
