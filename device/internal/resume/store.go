package resume

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"regexp"
	"sync/atomic"
	"time"

	"epdfs/codec/frames"
	"epdfs/device/internal/disk"
	"epdfs/device/internal/stage"
)

// State is what resume=on keeps of a panel.
type State struct {
	Rotate     frames.Rotation // of the canvas that the windows lie on
	Settings   []string        // lines for ctl
	Palette    []string        // lines for palette
	Background stage.Saved
	Windows    []Window // from the bottom up
}

// A Window is what is kept of one.
type Window struct {
	Name, Area string
	Settings   []string
	Content    stage.Saved
}

// pace lets a script finish its writes, and saves a clock every ten minutes.
var pace = disk.Pace{Delay: 2 * time.Second, Shortest: 10 * time.Minute, Advance: 30 * time.Minute, BytesPerDay: 32 << 20}

const (
	folderSuffix = ".resume"
	indexName    = "index.json.gz"
	staleName    = indexName + ".stale" // the glass has been refreshed since, without resume=on
	// largestInline keeps a photograph out of the index, which a clock over it changes all day.
	largestInline = 8 << 10
)

// pixelFile matches the names of files of pixels, and of what is left of writing one.
var pixelFile = regexp.MustCompile(`^[0-9a-f]{64}(\.tmp)?$`)

// A Store is one panel's folder. Load and Save are for one goroutine at a time.
type Store struct {
	disk.Schedule
	parent      disk.Folder
	name, model string
	current     func() State
	newPicture  atomic.Bool // since the last save

	index []byte          // as it is on the disk, or nil if that is not known
	files map[string]bool // those known to be whole on the disk
}

// In returns the store of the named panel, whose Save asks current for the state.
func In(folder disk.Folder, panel, model string, current func() State) *Store {
	return &Store{Schedule: disk.Schedule{Pace: pace}, parent: folder, name: panel + folderSuffix, model: model, current: current, files: map[string]bool{}}
}

func (s *Store) folder() disk.Folder { return s.parent.Sub(s.name) }

// MarkStale is for a run without resume=on, before it refreshes. The pictures that an
// earlier run kept are then older than the glass's, and must not come back over it.
func MarkStale(folder disk.Folder, panel string) error {
	kept := folder.Sub(panel + folderSuffix)
	if _, err := os.Lstat(kept.Join(indexName)); err != nil {
		return nil //nolint:nilerr // nothing is kept that could be loaded
	}
	return kept.Rename(indexName, staleName)
}

// Load passes the saved state, if there is one, to restore. State that either cannot use is set aside.
func (s *Store) Load(restore func(State) error) error {
	content, err := s.folder().Read(indexName)
	stale := errors.Is(err, fs.ErrNotExist)
	if stale {
		content, err = s.folder().Read(staleName)
	}
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	var state State
	if err == nil {
		state, err = s.decode(content)
	}
	if stale {
		state, content = State{Settings: state.Settings, Palette: state.Palette}, nil
	}
	if err == nil {
		err = restore(state)
	}
	if err != nil {
		clear(s.files)
		return s.parent.SetAside(s.name, err)
	}
	s.index = content
	return nil
}

func (s *Store) decode(content []byte) (State, error) {
	x, err := decodeIndex(content, s.model)
	if err != nil {
		return State{}, err
	}
	state := State{Rotate: x.Rotate, Settings: x.Settings, Palette: x.Palette}
	if state.Background, err = s.readLayer(x.Background); err != nil {
		return State{}, err
	}
	for _, w := range x.Windows {
		saved, err := s.readLayer(w.storedLayer)
		if err != nil {
			return State{}, err
		}
		state.Windows = append(state.Windows, Window{string(w.Name), w.Area, w.Settings, saved})
	}
	return state, nil
}

func (s *Store) readLayer(l storedLayer) (saved stage.Saved, err error) {
	if l.File != "" {
		if l.Picture == nil || !pixelFile.MatchString(l.File) {
			return saved, fmt.Errorf("it is damaged: %.64q names no picture", l.File)
		}
		if l.Picture.Pixels, err = s.folder().Read(l.File); err != nil {
			return saved, err
		}
		if digest(l.Picture.Pixels) != l.File {
			return saved, fmt.Errorf("it is damaged: the checksum of %s is wrong", l.File)
		}
		s.files[l.File] = true
	}
	return stage.Saved{Picture: l.Picture, Text: string(l.Text), Missing: l.Missing, Written: l.Written, Mirrored: l.Mirrored}, nil
}

func digest(pixels []byte) string { return fmt.Sprintf("%x", sha256.Sum256(pixels)) }

// PictureChanged notes a change of the staged frame that is more than a window's text.
func (s *Store) PictureChanged() { s.newPicture.Store(true) }

// Refreshed hastens the save of a new picture, lest a refresh after a power cut put the one before back.
func (s *Store) Refreshed() {
	if s.newPicture.Load() {
		s.Hasten()
	}
}

// Save writes what has changed. The index goes last, so the state is replaced whole or not at all.
func (s *Store) Save() error { return s.Run(s.save) }

func (s *Store) save() (written int, err error) {
	s.newPicture.Store(false)
	x, files := s.split(s.current())
	content, err := x.encode()
	if err != nil {
		return 0, err
	}
	folder := s.folder()
	if _, err := os.Stat(folder.Join(indexName)); err != nil {
		s.index, s.files = nil, map[string]bool{}
	}
	if bytes.Equal(content, s.index) {
		return 0, s.removeAllBut(files)
	}
	if s.index == nil {
		if err := folder.Make(); err != nil {
			return 0, err
		}
	}
	for name, pixels := range files {
		if s.files[name] {
			continue
		}
		if err := folder.Write(name, pixels); err != nil {
			return written, err
		}
		s.files[name], written = true, written+len(pixels)
	}
	s.index = nil
	if err := folder.Write(indexName, content); err != nil {
		return written, err
	}
	s.index = content
	return written + len(content), s.removeAllBut(files)
}

// split returns the index of a state, and the pixels that go in files of their own.
func (s *Store) split(state State) (index, map[string][]byte) {
	files := map[string][]byte{}
	layer := func(saved stage.Saved) storedLayer {
		l := storedLayer{Picture: saved.Picture, Text: []byte(saved.Text), Missing: saved.Missing, Written: saved.Written.UTC(), Mirrored: saved.Mirrored}
		if l.Picture != nil && len(l.Picture.Pixels) > largestInline {
			l.File, l.Picture = digest(l.Picture.Pixels), new(*l.Picture)
			files[l.File], l.Picture.Pixels = l.Picture.Pixels, nil
		}
		return l
	}
	x := index{Version: version, Model: s.model, Rotate: state.Rotate, Settings: state.Settings, Palette: state.Palette, Background: layer(state.Background)}
	for _, w := range state.Windows {
		x.Windows = append(x.Windows, storedWindow{[]byte(w.Name), w.Area, w.Settings, layer(w.Content)})
	}
	return x, files
}

func (s *Store) removeAllBut(needed map[string][]byte) error {
	entries, err := os.ReadDir(s.folder().Path)
	for _, entry := range entries {
		if name := entry.Name(); name == staleName || pixelFile.MatchString(name) && needed[name] == nil {
			delete(s.files, name)
			err = errors.Join(err, s.folder().Remove(name))
		}
	}
	return err
}
