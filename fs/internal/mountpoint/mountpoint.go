// Package mountpoint gets a directory ready for a mount, and clears it afterwards.
package mountpoint

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"

	"github.com/moby/sys/mountinfo"
	"golang.org/x/sys/unix"

	"epdfs/codec/fault"
)

// Type is the name of the file system, after "fuse.".
const Type = "epdfs"

// Source names this process in the table of mounts.
func Source() string { return fmt.Sprintf("%s@%d", Type, os.Getpid()) }

// Prepare makes the directory if need be, clears a mount that a crash has left
// there, refuses one that is alive, and returns the directory's true path.
func Prepare(dir string) (string, error) {
	path, err := resolve(dir)
	if errors.Is(err, os.ErrNotExist) {
		if err = os.MkdirAll(dir, 0o755); err == nil {
			path, err = resolve(dir)
		}
	}
	if err != nil {
		return "", fmt.Errorf("cannot mount on %s: %w; choose a directory that you own", dir, err)
	}
	for top := topMount(path); top != nil; top = topMount(path) {
		// stat can still succeed on a dead mount, from the kernel's cache.
		if top.FSType != "fuse."+Type || !errors.Is(unix.Statfs(path, &unix.Statfs_t{}), unix.ENOTCONN) {
			return "", fault.Taken.Errorf("%s is already mounted by %q: stop that, or choose another directory", path, top.Source)
		}
		if err := detach(path); err != nil {
			return "", err
		}
	}
	return path, nil
}

// resolve follows links without asking the file system at the end, which may be dead.
func resolve(dir string) (string, error) {
	fd, err := unix.Open(dir, unix.O_PATH|unix.O_DIRECTORY|unix.O_CLOEXEC, 0)
	if err != nil {
		return "", err
	}
	defer unix.Close(fd)
	return os.Readlink(fmt.Sprintf("/proc/self/fd/%d", fd))
}

func topMount(path string) *mountinfo.Info {
	mounts, _ := mountinfo.GetMounts(func(m *mountinfo.Info) (skip, stop bool) { return m.Mountpoint != path, false })
	if len(mounts) == 0 {
		return nil
	}
	return mounts[len(mounts)-1]
}

// Release unmounts what this process mounted at path, if that is still there.
func Release(path string) error {
	if top := topMount(path); top == nil || top.Source != Source() {
		return nil
	}
	return detach(path)
}

// detach unmounts lazily, so that open files are no obstacle.
func detach(path string) error {
	if unix.Unmount(path, unix.MNT_DETACH) == nil {
		return nil
	}
	helper, err := fusermount()
	if err != nil {
		return err
	}
	if output, err := exec.Command(helper, "-u", "-z", path).CombinedOutput(); err != nil {
		return fmt.Errorf("cannot unmount %s (%w: %s): run \"sudo umount -l %s\"", path, err, strings.TrimSpace(string(output)), path)
	}
	return nil
}

func fusermount() (string, error) {
	for _, name := range []string{"fusermount3", "fusermount"} {
		if path, err := exec.LookPath(name); err == nil {
			return path, nil
		}
	}
	return "", errors.New(`fusermount3 is missing, which all but root need: run "sudo apt-get install fuse3"`)
}

// Check reports why this user cannot mount, or share a mount with others, and what to do.
func Check(shared bool) error {
	device, err := os.OpenFile("/dev/fuse", os.O_RDWR, 0)
	switch {
	case errors.Is(err, os.ErrPermission):
		return errors.New(`/dev/fuse is closed to you: run "sudo chmod 666 /dev/fuse", as the fuse3 package does at boot`)
	case err != nil:
		return fmt.Errorf(`%w: run "sudo modprobe fuse", or start the container with --device /dev/fuse --cap-add SYS_ADMIN`, err)
	}
	defer device.Close()
	if os.Geteuid() == 0 {
		return nil
	}
	if _, err := fusermount(); err != nil || !shared {
		return err
	}
	config, _ := os.ReadFile("/etc/fuse.conf")
	for line := range strings.Lines(string(config)) {
		if strings.HasPrefix(strings.TrimSpace(line), "user_allow_other") {
			return nil
		}
	}
	return errors.New(`only root may share a mount: run "echo user_allow_other | sudo tee -a /etc/fuse.conf"`)
}
