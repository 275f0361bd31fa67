package fs

import (
	"log/slog"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"epdfs/codec/fault"
	"epdfs/codec/words"
	"epdfs/device"
	"epdfs/fs/internal/fileserver"
)

// A panelSet is the attached panels, each with its directory.
type panelSet struct {
	server   *fileserver.Server
	stateDir string
	log      *slog.Logger
	changes  broadcast

	attaching sync.Mutex // held while a panel is opened, so that names stay unique
	mu        sync.Mutex // guards the rest
	byName    map[string]*attachment
	closed    bool
}

type attachment struct {
	name    string
	panel   *device.Panel
	journal *fileserver.Journal
}

// all returns the panels in order of name.
func (set *panelSet) all() []*attachment {
	set.mu.Lock()
	defer set.mu.Unlock()
	return slices.SortedFunc(maps.Values(set.byName), func(a, b *attachment) int { return strings.Compare(a.name, b.name) })
}

func (set *panelSet) checkIsFree(name string) error {
	set.mu.Lock()
	defer set.mu.Unlock()
	switch {
	case set.closed:
		return fault.Gone.Errorf("epdfs is stopping")
	case set.byName[name] != nil:
		return fault.Taken.Errorf("there is already a panel named %q: give this one another with name=", name)
	}
	return nil
}

// attach gives spidev the time of patience to appear.
func (set *panelSet) attach(spec device.Spec, patience time.Duration) error {
	set.attaching.Lock()
	defer set.attaching.Unlock()
	if err := set.checkIsFree(spec.Name()); err != nil {
		return err
	}
	journal := fileserver.NewJournal(set.changes.notify)
	p, err := device.Open(spec, device.Options{
		StateDir: set.stateDir, Patience: patience, Log: set.log, Changed: journal.Touch, Failed: journal.Record,
	})
	if err != nil {
		return err
	}
	defer set.changes.notify()
	set.mu.Lock()
	defer set.mu.Unlock()
	set.byName[spec.Name()] = &attachment{spec.Name(), p, journal}
	set.server.Add(panelDir(p, set.server.Path(), journal))
	set.log.Debug("attached", "panel", spec.Name(), "as", spec.String())
	return nil
}

func (set *panelSet) detach(name string) error {
	all := set.all()
	if len(all) == 0 {
		return fault.Invalid.Errorf("there is no panel to detach")
	}
	names := make([]string, len(all))
	for i, a := range all {
		names[i] = a.name
	}
	if i := slices.IndexFunc(names, func(n string) bool { return strings.EqualFold(n, name) }); i >= 0 && !slices.Contains(names, name) {
		name = names[i]
	}
	name, err := words.ChooseName("panel", name, names...)
	if err == nil {
		set.remove(all[slices.Index(names, name)])
	}
	return err
}

// remove keeps the name taken until the panel has finished and let go of its pins.
func (set *panelSet) remove(a *attachment) {
	if err := a.panel.Close(); err != nil {
		set.log.Warn("could not put the panel to sleep", "panel", a.name, "error", err)
	}
	defer set.changes.notify()
	set.mu.Lock()
	defer set.mu.Unlock()
	if set.byName[a.name] == a {
		delete(set.byName, a.name)
		set.server.Remove(a.name)
	}
}

// close closes all at once, so that their refreshes end together.
func (set *panelSet) close() {
	set.attaching.Lock()
	set.mu.Lock()
	set.closed = true
	set.mu.Unlock()
	set.attaching.Unlock()

	var group sync.WaitGroup
	for _, a := range set.all() {
		group.Go(func() { set.remove(a) })
	}
	group.Wait()
}
