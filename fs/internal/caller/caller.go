// Package caller tells about the process behind a FUSE request.
package caller

import (
	"context"
	"fmt"
	"os"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/hanwen/go-fuse/v2/fuse"
)

// An ID is the number of a thread, a process or a user.
type ID uint32

// Thread returns the calling thread.
func Thread(request context.Context) ID {
	if c, ok := fuse.FromContext(request); ok {
		return ID(c.Pid)
	}
	return 0
}

// User returns the calling user.
func User(request context.Context) ID {
	if c, ok := fuse.FromContext(request); ok {
		return ID(c.Uid)
	}
	return ID(os.Getuid())
}

// Process returns the process of the calling thread, or the thread if /proc does not tell.
func Process(request context.Context) ID {
	thread := Thread(request)
	if process, ok := statusField(thread, "Tgid:", 10); ok {
		return ID(process)
	}
	return thread
}

// IsOtherProcess reports whether the caller is known not to be in the process of a living thread.
func IsOtherProcess(request context.Context, thread ID) bool {
	if Thread(request) == thread {
		return false
	}
	own, ownIsKnown := statusField(Thread(request), "Tgid:", 10)
	other, otherIsKnown := statusField(thread, "Tgid:", 10)
	return ownIsKnown && otherIsKnown && own != other
}

func statusField(thread ID, key string, base int) (uint64, bool) {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", thread))
	for line := range strings.Lines(string(status)) {
		if value, found := strings.CutPrefix(line, key); found {
			n, err := strconv.ParseUint(strings.TrimSpace(value), base, 64)
			return n, err == nil
		}
	}
	return 0, false
}

// dying relies on the kernel's turning every fatal signal into a pending SIGKILL.
func dying(thread ID) bool {
	pending, _ := statusField(thread, "SigPnd:", 16)
	return pending&(1<<(syscall.SIGKILL-1)) != 0
}

// UntilKilled returns a context that outlasts the signals which the caller
// survives. A living client answered with EINTR would send its command again,
// but a dying one cannot die until it is answered.
func UntilKilled(request context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(context.WithoutCancel(request))
	interrupted, thread := request.Done(), Thread(request)
	go func() {
		defer cancel()
		// The kernel reports only the first signal, so after that we must look.
		for next := (<-chan time.Time)(nil); ; next, interrupted = time.After(100*time.Millisecond), nil {
			select {
			case <-ctx.Done():
				return
			case <-interrupted:
			case <-next:
			}
			if dying(thread) {
				return
			}
		}
	}()
	return ctx, cancel
}
