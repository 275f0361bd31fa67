package fileserver

import (
	"syscall"

	"epdfs/codec/fault"
)

// This file has a directory's dealings with its scratch files.

const maxScratchFiles = 16

func namingOf(flags openFlags, mode uint32) Naming {
	switch {
	case !flags.has(syscall.O_EXCL) || !flags.reads() || !flags.writes():
		return Plainly
	case mode&0o077 != 0:
		return Exclusively
	}
	return ByMkstemp
}

func (d *directory) addScratch(name string, how Naming) (*file, error) {
	if d.Scratch == nil {
		return nil, fault.Forbidden.Errorf("%.64q cannot be made here: %s", name, d.options.Advice.Create)
	}
	if err := d.Scratch.Check(name, how); err != nil {
		return nil, err
	}
	d.scratchFiles.sweep()
	d.mu.Lock()
	defer d.mu.Unlock()
	if err := d.gone(); err != nil {
		return nil, err
	}
	if d.pruneScratch(); len(d.scratch) >= maxScratchFiles {
		return nil, fault.NoSpace.Errorf("there are %d scratch files already: remove some (ls -a shows them)", len(d.scratch))
	}
	s := d.scratchFiles.add(d.budget.New())
	f := &file{metadata: newMetadata(d.scope), scratch: s}
	f.File = File{Name: "scratch file", Size: s.size, Writer: func(o Open) Writer {
		if o.flags.has(syscall.O_TRUNC) {
			_ = s.truncate(0) // if the file has gone, the first write will say so
		}
		return &scratchWriter{scratch: s, closed: func() { d.warnOf(f) }}
	}}
	d.scratch[name] = f
	return f, nil
}

// warnOf tells the journal of a scratch file that its writer may take for more than that.
func (d *directory) warnOf(f *file) {
	d.mu.Lock()
	defer d.mu.Unlock()
	for name, other := range d.scratch {
		if warning := d.Scratch.Warning(name); other == f && warning != nil {
			d.journal.Record(warning)
		}
	}
}

// takeScratch frees a name, and returns the scratch file that had it, or nil. The caller holds mu.
func (d *directory) takeScratch(name string) *file {
	f := d.scratch[name]
	delete(d.scratch, name)
	if warning := d.Scratch.Warning(name); warning != nil {
		d.journal.retract(warning)
	}
	return f
}

func (d *directory) removeScratch(name string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if f := d.takeScratch(name); f != nil {
		f.discard()
	}
}

func (d *directory) renameScratch(name, newName string) error {
	if err := d.Scratch.Check(newName, Plainly); err != nil {
		return err
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	f := d.takeScratch(name)
	if f == nil {
		return fault.Gone.Errorf("%.64q has been removed", name)
	}
	if replaced := d.takeScratch(newName); replaced != nil {
		replaced.discard()
	}
	d.scratch[newName] = f
	if warning := d.Scratch.Warning(newName); warning != nil {
		d.journal.Record(warning)
	}
	return nil
}
