package fileserver

import (
	"context"
	"syscall"

	fusefs "github.com/hanwen/go-fuse/v2/fs"
	"github.com/hanwen/go-fuse/v2/fuse"
	"golang.org/x/sys/unix"

	"epdfs/codec/fault"
)

// This file serves the programs that replace a file instead of writing to it:
// mv and install remove it and create it anew, and rsync renames another onto it.

var _ interface {
	fusefs.NodeUnlinker // whose default is to succeed
	fusefs.NodeCreater
	fusefs.NodeRenamer
} = (*dirNode)(nil)

func (n *dirNode) Unlink(ctx context.Context, name string) syscall.Errno {
	switch d, f := n.dir, n.dir.findFile(name); {
	case f == nil:
		return syscall.ENOENT
	case f.scratch != nil:
		d.removeScratch(name)
	case d.Scratch == nil || f.Writer == nil:
		return f.answer(fault.Forbidden.Errorf("it cannot be removed"))
	default:
		f.removals.add(ctx)
		f.dropXattrs(false)
	}
	return 0
}

func (n *dirNode) Create(ctx context.Context, name string, flags, mode uint32, out *fuse.EntryOut) (*fusefs.Inode, fusefs.FileHandle, uint32, syscall.Errno) {
	f := n.dir.findFile(name)
	if f != nil {
		f.removals.drop(ctx)
	} else {
		var err error
		if f, err = n.dir.addScratch(name, namingOf(openFlags(flags), mode)); err != nil {
			return nil, nil, 0, n.dir.journal.answer("create", err)
		}
	}
	f.noteCreator(ctx)
	h, errno := open(ctx, f, openFlags(flags))
	if errno != 0 {
		return nil, nil, 0, errno
	}
	return n.enterFile(ctx, f, out), h, h.fuseFlags(), 0
}

func (n *dirNode) Rename(ctx context.Context, name string, newParent fusefs.InodeEmbedder, newName string, flags uint32) syscall.Errno {
	d, source, target := n.dir, n.dir.findFile(name), n.dir.findFile(newName)
	parent, _ := newParent.(*dirNode)
	switch {
	case source == nil || source.scratch == nil:
		return d.journal.answer(d.prefix+name, fault.Forbidden.Errorf("it cannot be renamed: only scratch files can"))
	case parent == nil || parent.dir != d:
		return syscall.EXDEV // mv then copies
	case flags&^unix.RENAME_NOREPLACE != 0:
		return syscall.EINVAL
	case target == nil || target.scratch != nil:
		return d.journal.answer("rename", d.renameScratch(name, newName))
	}
	errno := copyInto(ctx, target, source.scratch)
	if errno == 0 {
		d.removeScratch(name)
		target.removals.drop(ctx)
	}
	return errno
}

// copyInto writes a scratch file's content to a File, as cp would.
func copyInto(ctx context.Context, target *file, source *scratch) syscall.Errno {
	h, errno := open(ctx, target, syscall.O_WRONLY|syscall.O_TRUNC)
	if errno != 0 {
		return errno
	}
	defer h.close(ctx)
	piece := make([]byte, 128<<10)
	for offset := int64(0); ; {
		n, err := source.read(ctx, piece, offset)
		if err != nil {
			return target.answer(err)
		}
		if n == 0 {
			return h.Flush(ctx)
		}
		if _, errno := h.Write(ctx, piece[:n], offset); errno != 0 {
			return errno
		}
		offset += int64(n)
	}
}
