// Package fs serves panels as directories, over FUSE:
//
//	cp logo.png /mnt/epd/2in13/image.png
//	echo refresh > /mnt/epd/2in13/ctl
//
// The manual page, docs/epdfs.md, describes every file. They depart from POSIX
// in that truncating or removing one changes nothing, and that a write can fail
// for its content.
//
// A mount looks after the whole process's memory: it has a large heap collected
// sooner, unless GOGC has been changed, and frees what it can when clients are quiet.
package fs

import (
	"cmp"
	"log/slog"
	"time"

	"epdfs/device"
	"epdfs/fs/internal/fileserver"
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
type Mount struct{ panels panelSet }

// bootPatience is how long spidev may take to appear when epdfs starts at boot.
const bootPatience = 3 * time.Second

// Check reports why this user cannot mount, and what to do.
func Check() error { return fileserver.Check() }

// New opens the panels and only then mounts dir, so a panel that shows is ready.
func New(dir string, options Options) (*Mount, error) {
	log := cmp.Or(options.Log, slog.New(slog.DiscardHandler))
	m := &Mount{panelSet{stateDir: options.StateDir, log: log, byName: map[string]*attachment{}}}
	set := &m.panels
	var err error
	set.server, err = fileserver.New(dir, rootFiles(set, options.Simulate), fileserver.Options{Group: options.Group, Log: log, Advice: advice})
	for _, spec := range options.Panels {
		if err == nil {
			err = set.attach(spec, bootPatience)
		}
	}
	if err == nil {
		err = set.server.Mount()
	}
	if err != nil {
		set.close()
		return nil, err
	}
	return m, nil
}

// Done is closed when the directory has been unmounted, by Close or from outside.
func (m *Mount) Done() <-chan struct{} { return m.panels.server.Done() }

// Close lets the refreshes finish, puts the panels to sleep and unmounts.
func (m *Mount) Close() error {
	m.panels.close()
	return m.panels.server.Unmount()
}
