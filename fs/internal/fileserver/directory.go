package fileserver

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sync"

	"github.com/hanwen/go-fuse/v2/fuse"

	"epdfs/codec/fault"
)

// A directory is a Dir in its place.
type directory struct {
	Dir
	*metadata
	files []*file // of the table

	mu      sync.Mutex // guards the rest
	dirs    map[string]*directory
	scratch map[string]*file
}

func newDirectory(table Dir, parent *scope) *directory {
	s := &scope{resources: parent.resources, journal: table.Journal}
	if s.journal == nil {
		s.journal, s.prefix = parent.journal, parent.prefix+table.Name+"/"
	}
	d := &directory{Dir: table, metadata: newMetadata(s), dirs: map[string]*directory{}, scratch: map[string]*file{}}
	for _, f := range table.Files {
		d.files = append(d.files, &file{File: f, metadata: newMetadata(s)})
	}
	for _, child := range table.Dirs {
		d.addDir(child)
	}
	d.Files, d.Dirs = nil, nil // or they would outlive their removal
	return d
}

func (d *directory) addDir(table Dir) *directory {
	child := newDirectory(table, d.scope)
	d.mu.Lock()
	defer d.mu.Unlock()
	d.dirs[table.Name] = child
	return child
}

// removeDir does nothing if there is no such directory.
func (d *directory) removeDir(name string) {
	d.mu.Lock()
	child := d.dirs[name]
	delete(d.dirs, name)
	d.mu.Unlock()
	if child != nil {
		child.discard(fault.Gone.Errorf("%s", cmp.Or(child.Gone, "its directory has been removed")))
	}
}

// discard frees all beneath the directory, and has the files that are open fail.
func (d *directory) discard(reason error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.removal.Store(&reason)
	d.dropXattrs(true)
	for _, f := range slices.AppendSeq(slices.Clone(d.files), maps.Values(d.scratch)) {
		f.discard()
	}
	for _, child := range d.dirs {
		child.discard(reason)
	}
}

// pruneScratch forgets the scratch files that a sweep has discarded. The caller holds mu.
func (d *directory) pruneScratch() {
	maps.DeleteFunc(d.scratch, func(_ string, f *file) bool {
		_, _, discarded := f.scratch.state()
		if discarded {
			f.discard()
		}
		return discarded
	})
}

// findFile returns nil if there is no such file.
func (d *directory) findFile(name string) *file {
	if i := slices.IndexFunc(d.files, func(f *file) bool { return f.Name == name }); i >= 0 {
		return d.files[i]
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	d.pruneScratch()
	return d.scratch[name]
}

// findDir returns nil if there is no such directory.
func (d *directory) findDir(name string) *directory {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.dirs[name]
}

func (d *directory) list() (entries []fuse.DirEntry) {
	for _, f := range d.files {
		entries = append(entries, fuse.DirEntry{Name: f.Name, Ino: f.inode, Mode: fuse.S_IFREG})
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	for _, name := range slices.Sorted(maps.Keys(d.dirs)) {
		entries = append(entries, fuse.DirEntry{Name: name, Ino: d.dirs[name].inode, Mode: fuse.S_IFDIR})
	}
	d.pruneScratch()
	for _, name := range slices.Sorted(maps.Keys(d.scratch)) {
		entries = append(entries, fuse.DirEntry{Name: name, Ino: d.scratch[name].inode, Mode: fuse.S_IFREG})
	}
	return entries
}

func (d *directory) describe(ctx context.Context, out *fuse.Attr) {
	allowed := mayRead | maySearch
	if d.Scratch != nil || d.Mkdir != nil {
		allowed |= mayWrite
	}
	d.fill(ctx, out, allowed, false)
}
