package glass

import (
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"strings"

	"epdfs/device/internal/disk"
	"epdfs/panels"
)

// The state is in NAME.json while nothing newer has gone to the glass, and is
// renamed before anything does. One rename thus covers any number of refreshes,
// and needs no room on a card that is full.
const (
	currentSuffix = ".json"
	staleSuffix   = ".json.stale"
)

// A File is the place of one panel's state.
type File struct {
	Folder disk.Folder
	Name   string // the panel's
	Model  *panels.Model
	Source Source
	// MarkStageStale, if there is one, is called before the first refresh.
	MarkStageStale func() error

	markedStale  bool // and not saved since
	markedOthers bool
}

// load returns the saved facts, or none. A file that it cannot use is set aside.
func (f *File) load() (Facts, error) {
	for _, suffix := range []string{currentSuffix, staleSuffix} {
		content, err := f.Folder.Read(f.Name + suffix)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		var facts Facts
		if err == nil {
			facts, err = decode(content, f.Model, f.Source)
		}
		if err != nil {
			return Facts{}, f.Folder.SetAside(f.Name+suffix, err)
		}
		// A folder that takes no rename now may have taken none in the last run either.
		facts.Stale = facts.Stale || suffix == staleSuffix || !f.Folder.Writable()
		facts.Certain = facts.Certain && !facts.Stale
		return facts, nil
	}
	return Facts{}, nil
}

// save replaces the file, whole or not at all.
func (f *File) save(facts Facts) (written int, err error) {
	content, err := encode(facts, f.Model, f.Source)
	if err != nil {
		return 0, err
	}
	if facts.Stale {
		if err := f.markStale(); err != nil {
			return 0, err
		}
		return len(content), f.Folder.Write(f.Name+staleSuffix, content)
	}
	f.markedStale = false // even after an error, which may come when the file is in place
	if err := f.Folder.Write(f.Name+currentSuffix, content); err != nil {
		return 0, err
	}
	return len(content), f.Folder.Remove(f.Name + staleSuffix)
}

// markStale records that the glass is about to change.
func (f *File) markStale() error {
	var own, others error
	if !f.markedStale {
		own = f.renameToStale(f.Name)
		f.markedStale = own == nil
	}
	if !f.markedOthers {
		if others = f.markOthersStale(); f.MarkStageStale != nil {
			others = errors.Join(others, f.MarkStageStale())
		}
		f.markedOthers = others == nil
	}
	return errors.Join(own, others)
}

func (f *File) renameToStale(name string) error {
	err := f.Folder.Rename(name+currentSuffix, name+staleSuffix)
	if err == nil || errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	_ = f.Folder.Remove(name + currentSuffix) // no state is better than one that misleads
	return err
}

// markOthersStale is for glass that was attached under another name, as when a user tries several models.
func (f *File) markOthersStale() (err error) {
	if f.Source.Port == "" {
		return nil
	}
	entries, _ := os.ReadDir(f.Folder.Path) // a folder that cannot be read fails the save
	for _, entry := range entries {
		name, isState := strings.CutSuffix(entry.Name(), currentSuffix)
		if !isState || name == f.Name {
			continue
		}
		var other Source
		if content, _ := f.Folder.Read(entry.Name()); json.Unmarshal(content, &other) == nil && other.Port == f.Source.Port {
			err = errors.Join(err, f.renameToStale(name))
		}
	}
	return err
}
