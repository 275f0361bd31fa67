// Package fileserver serves synthetic files over FUSE, in the manner of Plan 9.
// Its user describes them in tables of File and Dir, and it deals with the
// kernel and with the habits of real clients:
//
//   - A reader gets a snapshot taken at its open, or a stream.
//   - Writes are assembled into Lines or a Whole content, and fail in write.
//   - Truncating or removing a File changes nothing, and renaming a scratch file
//     onto one writes to it.
//   - The reason for each failure goes to a Journal.
//   - All handles and scratch files share one budget of memory.
package fileserver

import (
	"fmt"
	"log/slog"
	"os"
	"os/user"
	"runtime/debug"
	"strconv"
	"strings"
	"time"

	fusefs "github.com/hanwen/go-fuse/v2/fs"
	"github.com/hanwen/go-fuse/v2/fuse"

	"epdfs/fs/internal/mountpoint"
)

// A Server is a tree of files, and its mount.
type Server struct {
	path string
	root *directory
	done chan struct{}
}

// Check reports why this user cannot mount, and what to do.
func Check() error { return mountpoint.Check(false) }

// New gets dir ready for a mount whose root holds the files. Nothing shows until Mount.
func New(dir string, files []File, options Options) (*Server, error) {
	r := &resources{options: options, owner: fuse.Owner{Uid: uint32(os.Geteuid()), Gid: uint32(os.Getegid())}}
	var err error
	if r.shared() {
		if r.owner.Gid, err = groupID(options.Group); err != nil {
			return nil, err
		}
	}
	if err := mountpoint.Check(r.shared()); err != nil {
		return nil, err
	}
	path, err := mountpoint.Prepare(dir)
	if err != nil {
		return nil, err
	}
	root := newDirectory(Dir{Journal: NewJournal(func() {}), Files: files}, &scope{resources: r})
	return &Server{path: path, root: root, done: make(chan struct{})}, nil
}

func groupID(name string) (uint32, error) {
	number := name
	if group, err := user.LookupGroup(name); err == nil {
		number = group.Gid
	}
	id, err := strconv.ParseUint(number, 10, 32)
	if err != nil {
		return 0, fmt.Errorf("there is no group %q: make it with \"sudo groupadd %s\"", name, name)
	}
	return uint32(id), nil
}

// Path is the absolute path of the root, without links.
func (s *Server) Path() string { return s.path }

// Add puts a directory in the root, under a name that is free.
func (s *Server) Add(d Dir) {
	s.root.addDir(d)
	s.root.journal.Touch()
}

// Remove takes a directory from the root. Its open files fail from then on.
func (s *Server) Remove(name string) {
	s.root.removeDir(name)
	s.root.journal.Touch()
}

// Mount returns once the files are being served.
func (s *Server) Mount() error {
	var uncached time.Duration // sizes change, and readers trust them
	debugLog := slog.NewLogLogger(s.root.options.Log.Handler(), slog.LevelDebug)
	options := &fusefs.Options{
		EntryTimeout: &uncached, AttrTimeout: &uncached, RootStableAttr: &fusefs.StableAttr{Ino: s.root.inode}, Logger: debugLog,
		MountOptions: fuse.MountOptions{
			Name: mountpoint.Type, FsName: mountpoint.Source(), Logger: debugLog, PanicHandler: s.logPanic,
			DirectMount:        true,                    // root needs no fusermount3
			DisableReadDirPlus: true,                    // a plain ls needs no sizes
			DisableSplice:      true,                    // nothing here is backed by a descriptor
			ExtraCapabilities:  fuse.CAP_ATOMIC_O_TRUNC, // or > is a truncation without a handle
		},
	}
	if s.root.shared() {
		// allow_other alone would let everyone past the modes.
		options.AllowOther, options.Options = true, []string{"default_permissions"}
	}
	server, err := fusefs.Mount(s.path, newDirNode(s.root), options)
	if err != nil {
		return fmt.Errorf("cannot mount on %s (%s): own the directory, or be root with the right to mount", s.path, strings.TrimSpace(err.Error()))
	}
	go func() {
		server.Wait()
		close(s.done)
	}()
	return nil
}

// logPanic fails one request. The others are served as before.
func (s *Server) logPanic(cause any) fuse.Status {
	s.root.options.Log.Error("a request has hit a bug: please report this", "panic", cause, "stack", string(debug.Stack()))
	return fuse.EIO
}

// Done is closed when the directory has been unmounted, by Unmount or from outside.
func (s *Server) Done() <-chan struct{} { return s.done }

// Unmount does so even while files are open.
func (s *Server) Unmount() error {
	err := mountpoint.Release(s.path)
	select { // a client whose command has just ended should hear of it
	case <-s.done:
	case <-time.After(time.Second):
	}
	return err
}
