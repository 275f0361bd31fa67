package hardware

import (
	"errors"
	"fmt"
	"os"
	"os/user"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"

	"epdfs/codec/fault"
)

// checkAccess opens a device file, and says how to get permission if that is refused.
func checkAccess(path string) error {
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	if err == nil {
		return file.Close()
	}
	if !errors.Is(err, os.ErrPermission) {
		return fault.Hardware.Errorf("%w", err)
	}
	var stat unix.Stat_t
	if unix.Stat(path, &stat) == nil && stat.Gid != 0 {
		if group, err := user.LookupGroupId(strconv.Itoa(int(stat.Gid))); err == nil {
			return fault.Forbidden.Errorf(`%s is for the group %s: run "sudo usermod -aG %s $USER" and log in again`, path, group.Name, group.Name)
		}
	}
	return fault.Forbidden.Errorf("%s is for root alone: run epdfs with sudo, or give the device a group with a udev rule", path)
}

// A holder is what has a line or a port, by the kernel's name for it: PROGRAM@PID, or a driver's.
type holder string

func (h holder) Error() string {
	if h == "" {
		return "another program or a driver"
	}
	return strconv.Quote(string(h))
}

// isHeldByEpdfs reports whether a failure is due to another epdfs, which may be ending.
func isHeldByEpdfs(err error) bool {
	h, _ := errors.AsType[holder](err)
	return h.isEpdfs()
}

func (h holder) isEpdfs() bool { return strings.HasPrefix(string(h), "epdfs@") }

// lockHolder names the process that has locked a file.
func lockHolder(file *os.File) holder {
	var stat unix.Stat_t
	locks, err := os.ReadFile("/proc/locks")
	if err == nil && unix.Fstat(int(file.Fd()), &stat) == nil {
		id := fmt.Sprintf("%02x:%02x:%d", unix.Major(stat.Dev), unix.Minor(stat.Dev), stat.Ino)
		for lock := range strings.Lines(string(locks)) {
			// "1: FLOCK ADVISORY WRITE pid major:minor:inode 0 EOF"
			if fields := strings.Fields(lock); len(fields) > 5 && fields[5] == id {
				name, _ := os.ReadFile("/proc/" + fields[4] + "/comm")
				return holder(strings.TrimSpace(string(name)) + "@" + fields[4])
			}
		}
	}
	return "epdfs"
}
