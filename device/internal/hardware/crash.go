package hardware

import (
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"golang.org/x/sys/unix"
)

// A refreshNote is a file in memory that says, while a refresh runs, by when it
// will be over. A process that dies leaves it to the next. BUSY alone cannot
// tell that: sleeping and unpowered controllers assert it too.
//
// It is a precaution, so where the file cannot be had the panel goes without.
type refreshNote struct {
	file         *os.File  // or nil
	inheritedEnd time.Time // the end of a dead process's refresh, until that is known to be over
	inherited    bool      // from a process that had refreshed
}

// longestRefresh bounds what a note is believed to say.
const longestRefresh = 10 * time.Minute

// openNote names the note after the port's device file, of which a container has its own, and the panel's RST.
func (b *board) openNote(w Wiring) (n refreshNote) {
	var port, stat unix.Stat_t
	if unix.Stat(filepath.Join(b.devices, filepath.Base(w.Port.Path())), &port) != nil {
		return n
	}
	path := filepath.Join(b.devices, "shm", fmt.Sprintf("epdfs-%d-%d-%v", port.Dev, port.Ino, w.RST))
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|unix.O_NOFOLLOW, 0o600)
	if err != nil {
		return n
	}
	// Anyone may write in that folder.
	if unix.Fstat(int(file.Fd()), &stat) != nil || stat.Mode&unix.S_IFMT != unix.S_IFREG || stat.Nlink != 1 || int(stat.Uid) != os.Geteuid() {
		_ = file.Close()
		return n
	}
	n.file = file
	var end time.Duration
	// A note that is older than the port is of another one that had its number.
	n.inherited = stat.Mtim.Nano() >= port.Ctim.Nano() && binary.Read(file, binary.NativeEndian, &end) == nil
	if n.inherited && end > uptime() {
		n.inheritedEnd = time.Now().Add(min(end-uptime(), longestRefresh))
	}
	return n
}

// uptime is a clock that all processes share, and that setting the date does not move.
func uptime() time.Duration {
	var now unix.Timespec
	_ = unix.ClockGettime(unix.CLOCK_MONOTONIC, &now) // every kernel has it
	return time.Duration(now.Nano())
}

func (n *refreshNote) pending() bool { return time.Now().Before(n.inheritedEnd) }

// remove spares the note of a refresh that may still run.
func (n *refreshNote) remove() {
	if n.file != nil && !n.pending() {
		_ = os.Remove(n.file.Name())
	}
}

func (n *refreshNote) close() {
	if n.file != nil {
		_ = n.file.Close()
	}
}

// NoteRefresh implements bus.CrashGuard.
func (b *Bus) NoteRefresh(atMost time.Duration) {
	if b.note.file != nil {
		_, _ = b.note.file.WriteAt(binary.NativeEndian.AppendUint64(nil, uint64(uptime()+atMost)), 0)
	}
}

// awaitInheritedRefresh lets a dead process's refresh finish.
func (b *Bus) awaitInheritedRefresh() {
	const lookEvery = 20 * time.Millisecond
	for b.note.pending() && (!b.showsRefresh || b.Busy() != b.idle) {
		time.Sleep(lookEvery)
	}
	b.note.inheritedEnd = time.Time{}
}

// LeftCharged implements bus.CrashGuard. Open has lowered PWR, unless a refresh may have been running.
func (b *Bus) LeftCharged() bool {
	return b.note.inherited && (!b.HasPower() || !b.note.inheritedEnd.IsZero())
}
