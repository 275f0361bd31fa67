package sandbox

import (
	"errors"
	"runtime"
	"syscall"
	"unsafe"

	"golang.org/x/sys/unix"
)

// An execution is the last step, made ready beforehand. Go has mapped more than
// the program's limits allow, so once they are set any allocation may be fatal.
type execution struct {
	limits    []resourceLimit
	args, env []*byte // as execve takes them; the first argument is the program
}

type resourceLimit struct {
	resource int
	limit    unix.Rlimit
}

func (j Job) prepareExec() (*execution, error) {
	limits, limitsErr := j.Limits.resources()
	args, argsErr := syscall.SlicePtrFromStrings(append([]string{j.Program}, j.Args...))
	env, envErr := syscall.SlicePtrFromStrings(environment)
	return &execution{limits, args, env}, errors.Join(limitsErr, argsErr, envErr)
}

// resources raises no limit that is lower already.
func (l Limits) resources() (limits []resourceLimit, err error) {
	// Stacks count as data though they are hardly touched, and a decoder starts a few threads for each core.
	const stack, libraries, descriptors = 8 << 20, 1 << 30, 1024
	data := l.Memory + stack*Bytes(8+runtime.NumCPU())
	for resource, most := range map[int]uint64{
		unix.RLIMIT_STACK: stack, unix.RLIMIT_DATA: data, unix.RLIMIT_AS: data + libraries, unix.RLIMIT_CORE: 0, unix.RLIMIT_NOFILE: descriptors,
	} {
		var current unix.Rlimit
		if err := unix.Getrlimit(resource, &current); err != nil {
			return nil, err
		}
		most = min(most, current.Max)
		limits = append(limits, resourceLimit{resource, unix.Rlimit{Cur: most, Max: most}})
	}
	return limits, nil
}

// run returns only if it fails. It avoids syscall.Exec, which allocates.
func (e *execution) run() error {
	for i := range e.limits {
		if err := unix.Setrlimit(e.limits[i].resource, &e.limits[i].limit); err != nil {
			return err
		}
	}
	_, _, errno := unix.RawSyscall(unix.SYS_EXECVE, uintptr(unsafe.Pointer(e.args[0])), uintptr(unsafe.Pointer(&e.args[0])), uintptr(unsafe.Pointer(&e.env[0])))
	return errno
}
