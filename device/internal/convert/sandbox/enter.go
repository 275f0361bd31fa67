package sandbox

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"strconv"
	"syscall"

	"golang.org/x/sys/unix"
)

const (
	processName       = "epdfs-sandbox"
	controlDescriptor = 3
	nobody            = 65534
)

// Go can run no code between fork and exec, so the child is this program again.
// Taking over here makes that work in any program that imports the package.
func init() {
	if len(os.Args) == 2 && os.Args[0] == processName {
		fmt.Fprintln(os.Stderr, enter(os.Args[1]))
		os.Exit(1)
	}
}

// enter confines this process and becomes the job's program. It returns only if that fails.
func enter(description string) error {
	var j Job
	if err := json.Unmarshal([]byte(description), &j); err != nil {
		return err
	}
	if os.Getpid() != 1 {
		return errors.New("it has no namespaces of its own")
	}
	steps := []struct {
		name string
		run  func() error
	}{
		{"closing descriptors", closeDescriptorsOnExec},
		{"lowering its priority", lowerPriority},
		{"hiding the machine's files", j.makeRoot},
		{"giving up privileges", dropPrivileges},
		{"handing over the output folder", sendFolder},
	}
	for _, step := range steps {
		if err := step.run(); err != nil {
			return fmt.Errorf("%s: %w", step.name, err)
		}
	}
	e, err := j.prepareExec()
	if err != nil {
		return fmt.Errorf("preparing its limits and arguments: %w", err)
	}
	debug.SetGCPercent(-1) // a collection takes memory too
	return e.run()
}

// closeDescriptorsOnExec is for those that the daemon has itself inherited.
func closeDescriptorsOnExec() error {
	entries, err := os.ReadDir("/proc/self/fd")
	for _, entry := range entries {
		if descriptor, _ := strconv.Atoi(entry.Name()); descriptor > unix.Stderr {
			unix.CloseOnExec(descriptor)
		}
	}
	return err
}

// lowerPriority lets the panels have the processor first, and the kernel kill the program first when memory runs out.
func lowerPriority() error {
	const lowest = 19
	_ = os.WriteFile("/proc/self/oom_score_adj", []byte("1000"), 0) // a container may forbid it
	current, err := unix.Getpriority(unix.PRIO_PROCESS, 0)          // the system call gives 20 less the niceness
	if err != nil {
		return err
	}
	return unix.Setpriority(unix.PRIO_PROCESS, 0, min(20-current+5, lowest))
}

func dropPrivileges() error {
	if os.Geteuid() == 0 {
		const mostThreads = 256
		err := errors.Join(syscall.Setgroups(nil), syscall.Setgid(nobody), syscall.Setuid(nobody),
			unix.Setrlimit(unix.RLIMIT_NPROC, &unix.Rlimit{Cur: mostThreads, Max: mostThreads}))
		if err != nil {
			return err
		}
	}
	return errors.Join(
		unix.Prctl(unix.PR_CAP_AMBIENT, unix.PR_CAP_AMBIENT_CLEAR_ALL, 0, 0, 0),
		unix.Prctl(unix.PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0),
		unix.Prctl(unix.PR_SET_PDEATHSIG, uintptr(unix.SIGKILL), 0, 0, 0), // a change of user would clear it
	)
}

// sendFolder also fails if the daemon has died too early for the signal.
func sendFolder() error {
	folder, err := unix.Open(".", unix.O_RDONLY|unix.O_DIRECTORY|unix.O_CLOEXEC, 0)
	if err != nil {
		return err
	}
	return unix.Sendmsg(controlDescriptor, []byte{0}, unix.UnixRights(folder), nil, unix.MSG_NOSIGNAL)
}
