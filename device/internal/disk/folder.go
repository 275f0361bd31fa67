// Package disk changes files in the state folder so that a power cut leaves the
// old or the new, whole, and paces the writes to spare an SD card.
package disk

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"golang.org/x/sys/unix"
)

// A System is the calls that change a file system. Tests make each of them fail.
type System interface {
	OpenFile(path string, flags int) (File, error)
	Mkdir(path string) error
	Rename(from, to string) error
	Remove(path string) error
	Writable(path string) bool
}

// A File is an open file or folder.
type File interface {
	io.WriteCloser
	Sync() error
}

// OS is the real System. What it makes is for its owner alone.
type OS struct{}

//revive:disable:exported They are those of package os.

func (OS) OpenFile(path string, flags int) (File, error) { return os.OpenFile(path, flags, 0o600) }
func (OS) Mkdir(path string) error                       { return os.Mkdir(path, 0o700) }
func (OS) Rename(from, to string) error                  { return os.Rename(from, to) }
func (OS) Remove(path string) error                      { return os.Remove(path) }
func (OS) Writable(path string) bool                     { return unix.Access(path, unix.W_OK) == nil }

//revive:enable:exported

// A Folder has its changes on the disk when its methods return, but for Remove.
type Folder struct {
	Path   string
	System System
}

// Join returns the path of a name in the folder.
func (f Folder) Join(name string) string { return filepath.Join(f.Path, name) }

// Sub returns a folder within, which need not exist.
func (f Folder) Sub(name string) Folder { return Folder{f.Join(name), f.System} }

// Writable is false on a card that has turned read-only, and true on one that is full.
func (f Folder) Writable() bool { return f.System.Writable(f.Path) }

// Make creates the folder, if it is not there.
func (f Folder) Make() error {
	if err := f.System.Mkdir(f.Path); err != nil && !errors.Is(err, fs.ErrExist) {
		return err
	}
	return Folder{filepath.Dir(f.Path), f.System}.sync()
}

// Write replaces a file, whole or not at all.
func (f Folder) Write(name string, content []byte) error {
	temporary := name + ".tmp" // always the same, so that power cuts leave no heap of them
	file, err := f.System.OpenFile(f.Join(temporary), os.O_WRONLY|os.O_CREATE|os.O_TRUNC|syscall.O_NOFOLLOW|syscall.O_NONBLOCK)
	if err != nil {
		return err
	}
	if _, err = file.Write(content); err == nil {
		err = file.Sync()
	}
	if closeErr := file.Close(); err == nil {
		err = closeErr
	}
	if err == nil {
		err = f.Rename(temporary, name)
	}
	if err != nil {
		_ = f.Remove(temporary) // the next write takes its place
	}
	return err
}

// Rename gives a file another name in the folder.
func (f Folder) Rename(from, to string) error {
	if err := f.System.Rename(f.Join(from), f.Join(to)); err != nil {
		return err
	}
	return f.sync()
}

// Remove deletes a file, if it is there. A power cut may bring it back.
func (f Folder) Remove(name string) error {
	if err := f.System.Remove(f.Join(name)); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

func (f Folder) sync() error {
	folder, err := f.System.OpenFile(f.Path, os.O_RDONLY|syscall.O_DIRECTORY)
	if err != nil {
		return err
	}
	if err = folder.Sync(); errors.Is(err, syscall.EINVAL) { // some network file systems cannot
		err = nil
	}
	return errors.Join(err, folder.Close())
}

// MaxFile is more than any state needs. It bounds what a damaged one can make a reader allocate.
const MaxFile = 32 << 20

// Read returns a file's content.
func (f Folder) Read(name string) ([]byte, error) {
	switch info, err := os.Stat(f.Join(name)); {
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular() || info.Size() > MaxFile:
		return nil, fmt.Errorf("it is damaged: %s is not a regular file of at most %d MiB", name, MaxFile>>20)
	}
	return os.ReadFile(f.Join(name))
}

// SetAside renames a file or folder that cannot be used, so that nothing
// overwrites it, and returns an error that gives the cause and the new name.
func (f Folder) SetAside(name string, cause error) error {
	aside := name + ".bad"
	for n := 2; ; n++ {
		if _, err := os.Lstat(f.Join(aside)); err != nil {
			break
		}
		aside = fmt.Sprintf("%s.bad%d", name, n)
	}
	if err := f.Rename(name, aside); err != nil {
		return fmt.Errorf("%s: %w; it cannot be set aside: %w", f.Join(name), cause, err)
	}
	return fmt.Errorf("%s: %w; it is set aside as %s", f.Join(name), cause, f.Join(aside))
}
