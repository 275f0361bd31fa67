// Package memory tells how much the machine can spare.
package memory

import (
	"io/fs"
	"math"
	"os"
	"path"
	"strconv"
	"strings"
)

// reserve is kept back for the dithering that follows a decoding, and for everybody else.
const reserve = 32 << 20

// Spare returns the bytes that can be taken without swapping, and without waking the OOM killer.
func Spare() int64 { return spare(os.DirFS("/")) }

func spare(root fs.FS) int64 {
	available := int64(math.MaxInt64)
	if kibibytes, found := number(root, "proc/meminfo", "MemAvailable:"); found {
		available = kibibytes << 10
	}
	for group := ownGroup(root); group != ""; group = parent(group) {
		available = min(available, roomIn(root, path.Join("sys/fs/cgroup", group)))
	}
	return max(available-reserve, 0)
}

// ownGroup is the process's place in cgroup v2, or "".
func ownGroup(root fs.FS) string { return after(root, "proc/self/cgroup", "0::") }

func parent(group string) string {
	if path.Dir(group) == group {
		return ""
	}
	return path.Dir(group)
}

// roomIn counts the cache of files as room, since the kernel drops it on demand.
func roomIn(root fs.FS, group string) int64 {
	limit, limited := number(root, group+"/memory.max", "")
	if !limited {
		return math.MaxInt64
	}
	used, _ := number(root, group+"/memory.current", "")
	inactive, _ := number(root, group+"/memory.stat", "inactive_file ")
	active, _ := number(root, group+"/memory.stat", "active_file ")
	return limit - used + inactive + active
}

func number(root fs.FS, file, prefix string) (n int64, found bool) {
	n, err := strconv.ParseInt(strings.TrimSuffix(after(root, file, prefix), " kB"), 10, 64)
	return n, err == nil
}

// after returns the rest of the file's first line that has the prefix.
func after(root fs.FS, file, prefix string) string {
	content, _ := fs.ReadFile(root, file) // a kernel without the file has no such limit
	for line := range strings.Lines(string(content)) {
		if rest, found := strings.CutPrefix(line, prefix); found {
			return strings.TrimSpace(rest)
		}
	}
	return ""
}
