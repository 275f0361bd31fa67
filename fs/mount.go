// Package fs serves panels as directories, over FUSE:
//
//	cp logo.png /mnt/epd/2in13/image.png
//	echo refresh > /mnt/epd/2in13/ctl
//
// The manual page, docs/epdfs.md, describes every file. They depart from POSIX
// in that truncating or removing one changes nothing, and that a write can fail
// for its content.
package fs

import (
	"cmp"
	"fmt"
	"log/slog"
	"os"
	"os/user"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	fusefs "github.com/hanwen/go-fuse/v2/fs"
	"github.com/hanwen/go-fuse/v2/fuse"

	"epdfs/device"
	"epdfs/fs/internal/buffer"
	"epdfs/fs/internal/mountpoint"
)

// Options describe a mount. All are optional.
type Options struct {
	Panels   []device.Spec
	Simulate bool   // the default for panels attached later
	StateDir string // where shown frames outlive a restart
	Group    string // whose members may use the panels
	Log      *slog.Logger
}

// A Mount is a directory of panels.
type Mount struct {
	options Options
	path    string
	log     *slog.Logger
	owner   fuse.Owner
	done    chan struct{}

	inodes  atomic.Uint64
	handles atomic.Int32
	budget  buffer.Budget
	changes changes

	attaching sync.Mutex // held while a panel is opened, so that names stay unique
	mu        sync.Mutex // guards the rest
	panels    map[string]*panelDir
	closed    bool
}

// bootPatience is how long spidev may take to appear when epdfs starts at boot.
const bootPatience = 3 * time.Second

// Check reports why this user cannot mount, and what to do.
func Check() error { return mountpoint.Check(false) }

// New opens the panels and only then mounts dir, so a panel that shows is ready.
func New(dir string, options Options) (*Mount, error) {
	m := &Mount{
		options: options, log: cmp.Or(options.Log, slog.New(slog.DiscardHandler)),
		owner:  fuse.Owner{Uid: uint32(os.Geteuid()), Gid: uint32(os.Getegid())},
		panels: map[string]*panelDir{}, done: make(chan struct{}),
	}
	err := m.prepare(dir)
	for _, spec := range options.Panels {
		if err == nil {
			err = m.attach(spec, bootPatience)
		}
	}
	if err == nil {
		err = m.serve()
	}
	if err != nil {
		m.closePanels()
		return nil, err
	}
	return m, nil
}

func (m *Mount) prepare(dir string) (err error) {
	if m.shared() {
		if m.owner.Gid, err = groupID(m.options.Group); err != nil {
			return err
		}
	}
	if err := mountpoint.Check(m.shared()); err != nil {
		return err
	}
	m.path, err = mountpoint.Prepare(dir)
	return err
}

func (m *Mount) shared() bool { return m.options.Group != "" }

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

func (m *Mount) serve() error {
	var uncached time.Duration // sizes change, and readers trust them
	options := &fusefs.Options{
		EntryTimeout: &uncached, AttrTimeout: &uncached, RootStableAttr: &fusefs.StableAttr{Ino: m.inodes.Add(1)},
		Logger: slog.NewLogLogger(m.log.Handler(), slog.LevelDebug),
		MountOptions: fuse.MountOptions{
			Name: mountpoint.Type, FsName: mountpoint.Source(),
			Logger:             slog.NewLogLogger(m.log.Handler(), slog.LevelDebug),
			DirectMount:        true,                    // root needs no fusermount3
			DisableXAttrs:      true,                    // or cp -p fails
			DisableReadDirPlus: true,                    // a plain ls needs no sizes
			DisableSplice:      true,                    // nothing here is backed by a descriptor
			ExtraCapabilities:  fuse.CAP_ATOMIC_O_TRUNC, // or > is a truncation without a handle
		},
	}
	if m.shared() {
		// allow_other alone would let everyone past the modes.
		options.AllowOther, options.Options = true, []string{"default_permissions"}
	}
	server, err := fusefs.Mount(m.path, &dirNode{directory: m.rootDirectory()}, options)
	if err != nil {
		return fmt.Errorf("cannot mount on %s (%s): own the directory, or be root with the right to mount", m.path, strings.TrimSpace(err.Error()))
	}
	go func() {
		server.Wait()
		close(m.done)
	}()
	return nil
}

// Done is closed when the directory has been unmounted, by Close or from outside.
func (m *Mount) Done() <-chan struct{} { return m.done }

// Close lets the refreshes finish, puts the panels to sleep and unmounts.
func (m *Mount) Close() error {
	m.closePanels()
	err := mountpoint.Release(m.path)
	select { // a client whose refresh has just ended should hear of it
	case <-m.done:
	case <-time.After(time.Second):
	}
	return err
}
