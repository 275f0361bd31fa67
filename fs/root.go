package fs

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"epdfs/codec/fault"
	"epdfs/codec/words"
	"epdfs/device"
)

// rootDirectory has the mount's own ctl, and a directory for each panel.
func (m *Mount) rootDirectory() *directory {
	root := m.newDirectory("", &journal{})
	root.journal.touch()
	ctl := root.adopt(&file{name: "ctl", private: true, content: text(m.attachLines), newWriter: lines(m.control)})
	root.list = func() []entry {
		entries := []entry{ctl}
		for _, d := range m.attached() {
			entries = append(entries, d.directory)
		}
		return entries
	}
	return root
}

// attached returns the panels in order of name.
func (m *Mount) attached() []*panelDir {
	m.mu.Lock()
	defer m.mu.Unlock()
	return slices.SortedFunc(maps.Values(m.panels), func(a, b *panelDir) int { return strings.Compare(a.name, b.name) })
}

func (m *Mount) attachLines() string {
	var lines strings.Builder
	for _, d := range m.attached() {
		fmt.Fprintln(&lines, "attach", d.panel.Spec())
	}
	return lines.String()
}

// control runs a line of the root's ctl. The root has no error file, so it logs.
func (m *Mount) control(_ context.Context, line string) (effect, error) {
	first, rest, _ := strings.Cut(words.Plain(line), " ")
	verb, err := words.Choose("command", strings.ToLower(first), "attach", "detach")
	switch verb {
	case "attach":
		var spec device.Spec
		if spec, err = device.ParseSpec(rest, m.options.Simulate); err == nil {
			err = m.attach(spec, 0)
		}
	case "detach":
		err = m.detach(rest)
	}
	if err != nil {
		m.log.Warn("ctl refused a line", "line", line, "error", err)
	}
	return nothingStaged, err
}

func (m *Mount) find(name string) (d *panelDir, closed bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.panels[name], m.closed
}

func (m *Mount) attach(spec device.Spec, patience time.Duration) error {
	m.attaching.Lock()
	defer m.attaching.Unlock()
	switch taken, closed := m.find(spec.Name()); {
	case closed:
		return fault.Gone.Errorf("epdfs is stopping")
	case taken != nil:
		return fault.Taken.Errorf("there is already a panel named %q: give this one another with name=", spec.Name())
	}
	d, err := m.openPanel(spec, patience)
	if err != nil {
		return err
	}
	m.mu.Lock()
	m.panels[d.name] = d
	m.mu.Unlock()
	m.changes.notify()
	m.log.Debug("attached", "panel", d.name, "as", spec.String())
	return nil
}

func (m *Mount) detach(name string) error {
	all := m.attached()
	if len(all) == 0 {
		return fault.Invalid.Errorf("there is no panel to detach")
	}
	names := make([]string, len(all))
	for i, d := range all {
		names[i] = d.name
	}
	if i := slices.IndexFunc(names, func(n string) bool { return strings.EqualFold(n, name) }); i >= 0 && !slices.Contains(names, name) {
		name = names[i]
	}
	name, err := words.Choose("panel", name, names...)
	if err == nil {
		m.remove(all[slices.Index(names, name)])
	}
	return err
}

// remove keeps the name taken until the panel has finished and let go of its pins.
func (m *Mount) remove(d *panelDir) {
	if err := d.close(); err != nil {
		m.log.Warn("could not put the panel to sleep", "panel", d.name, "error", err)
	}
	m.mu.Lock()
	if m.panels[d.name] == d {
		delete(m.panels, d.name)
	}
	m.mu.Unlock()
	m.changes.notify()
}

// closePanels closes all at once, so that their refreshes end together.
func (m *Mount) closePanels() {
	m.attaching.Lock()
	m.mu.Lock()
	m.closed = true
	m.mu.Unlock()
	m.attaching.Unlock()

	var group sync.WaitGroup
	for _, d := range m.attached() {
		group.Go(func() { m.remove(d) })
	}
	group.Wait()
}
