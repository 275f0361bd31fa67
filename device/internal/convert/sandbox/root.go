package sandbox

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"golang.org/x/sys/unix"
)

// visible is all that a program sees of the machine, read only, beside its own file.
var visible = []string{
	"/bin", "/lib", "/lib64", "/usr/bin", "/usr/lib", "/usr/lib64", "/usr/local/lib", "/etc/alternatives", "/etc/ld.so.cache",
	"/etc/fonts", "/usr/share/fontconfig", "/usr/share/fonts", "/usr/local/share/fonts", "/var/cache/fontconfig",
	"/usr/share/mime", "/usr/share/poppler", "/dev/null", "/dev/urandom", "/dev/zero",
}

const (
	newRoot      = "/dev" // any folder will do to mount on, and a machine with FUSE has this one
	outputFolder = "/out"
)

// makeRoot replaces the root with one in memory, and moves into its output folder.
func (j Job) makeRoot() error {
	unix.Umask(0o022)
	if err := unix.Mount("", "/", "", unix.MS_REC|unix.MS_PRIVATE, ""); err != nil {
		return err
	}
	var sources []*os.File // opened before the new root covers any
	for _, path := range append(visible, j.Program) {
		source, err := os.OpenFile(path, unix.O_PATH, 0)
		if err == nil {
			sources = append(sources, source)
		} else if !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	if err := mountMemory(newRoot, "mode=755"); err != nil {
		return err
	}
	for _, source := range sources {
		if err := bindReadOnly(source, newRoot+source.Name()); err != nil {
			return fmt.Errorf("%s: %w", source.Name(), err)
		}
	}
	if err := saveInput(filepath.Join(newRoot, InputFolder, j.InputName)); err != nil {
		return err
	}
	if err := mountMemory(newRoot+outputFolder, fmt.Sprintf("mode=777,nr_inodes=1024,size=%d", j.Limits.Output)); err != nil {
		return err
	}
	return pivot()
}

func mountMemory(folder, options string) error {
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	return unix.Mount("epdfs", folder, "tmpfs", unix.MS_NOSUID|unix.MS_NODEV|unix.MS_NOEXEC, options)
}

func bindReadOnly(source *os.File, target string) error {
	info, err := source.Stat()
	if err != nil {
		return err
	}
	if _, err := os.Lstat(target); err == nil { // the program, in a folder that is visible already
		return nil
	}
	if info.IsDir() {
		err = os.MkdirAll(target, 0o755)
	} else if err = os.MkdirAll(filepath.Dir(target), 0o755); err == nil {
		err = os.WriteFile(target, nil, 0o644)
	}
	if err != nil {
		return err
	}
	if err := unix.Mount(fmt.Sprint("/proc/self/fd/", source.Fd()), target, "", unix.MS_BIND|unix.MS_REC, ""); err != nil {
		return err
	}
	return remountReadOnly(target)
}

// remountReadOnly keeps the flags that a user namespace may not drop.
func remountReadOnly(target string) error {
	var mounted unix.Statfs_t
	if err := unix.Statfs(target, &mounted); err != nil {
		return err
	}
	kept := uintptr(mounted.Flags) & (unix.MS_NODEV | unix.MS_NOEXEC)
	return unix.Mount("", target, "", unix.MS_REMOUNT|unix.MS_BIND|unix.MS_RDONLY|unix.MS_NOSUID|kept, "")
}

func saveInput(path string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	_, err = io.Copy(file, os.Stdin)
	return errors.Join(err, file.Close())
}

// pivot stacks the old root on the new one and detaches it, as pivot_root(2) describes.
func pivot() error {
	if err := unix.Chdir(newRoot); err != nil {
		return err
	}
	if err := unix.PivotRoot(".", "."); err != nil {
		return err
	}
	if err := unix.Unmount(".", unix.MNT_DETACH); err != nil {
		return err
	}
	if err := remountReadOnly("/"); err != nil {
		return err
	}
	return unix.Chdir(outputFolder)
}
