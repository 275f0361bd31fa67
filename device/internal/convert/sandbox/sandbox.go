// Package sandbox runs a program that parses a stranger's file. The program gets
// namespaces of its own, and sees that file, the machine's programs, libraries and
// fonts, and an empty folder for its output. All of it is in memory, and goes with it.
package sandbox

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"syscall"
	"time"
	"unicode"

	"golang.org/x/sys/unix"
)

// InputFolder holds the input. The output folder is the program's working directory.
const InputFolder = "/in"

// Bytes is a size.
type Bytes = uint64

// Limits bound a run.
type Limits struct {
	Time           time.Duration
	Memory, Output Bytes
}

// A Job is one run of a program.
type Job struct {
	Program   string // its absolute path
	Args      []string
	InputName string
	Input     []byte   `json:"-"`
	Outputs   []string // the names under which it may leave its result
	Limits    Limits
}

// The ways in which a run fails, beside a Failure.
var (
	ErrUnavailable = errors.New("cannot confine it")
	ErrTime        = errors.New("over the limit of time")
	ErrOutput      = errors.New("over the limit of output")
)

// A Failure is a run that left no result.
type Failure struct {
	Killed    bool   // by a signal
	Complaint string // the start of what it printed, or else how it ended
}

func (f *Failure) Error() string { return f.Complaint }

// Run returns the first of the job's outputs that the program has made.
func (j Job) Run() ([]byte, error) {
	// The signal for a parent's death comes when the thread that forked ends.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	ctx, cancel := context.WithTimeout(context.Background(), j.Limits.Time)
	defer cancel()

	printed := &transcript{limit: j.Limits.Output, overflow: cancel}
	command, control, err := j.start(ctx, printed)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrUnavailable, err)
	}
	defer unix.Close(control)
	failure := command.Wait()
	folder, err := receiveFolder(control)
	if err == nil {
		defer folder.Close()
	}
	switch {
	case printed.total > j.Limits.Output || err == nil && isFull(folder):
		return nil, ErrOutput
	case failure != nil && ctx.Err() != nil:
		return nil, ErrTime
	case err != nil:
		return nil, fmt.Errorf("%w: %s", ErrUnavailable, printed.firstLines(err))
	case failure != nil:
		return nil, &Failure{Killed: !command.ProcessState.Exited(), Complaint: printed.firstLines(failure)}
	}
	for _, name := range j.Outputs {
		if output := readOutput(folder, name, j.Limits.Output); len(output) > 0 {
			return output, nil
		}
	}
	return nil, &Failure{Complaint: printed.firstLines(errors.New("it wrote no picture"))}
}

// start runs this program again in new namespaces, where enter takes over.
func (j Job) start(ctx context.Context, printed io.Writer) (command *exec.Cmd, control int, err error) {
	description, err := json.Marshal(j)
	if err != nil {
		return nil, 0, err
	}
	ends, err := unix.Socketpair(unix.AF_UNIX, unix.SOCK_STREAM|unix.SOCK_CLOEXEC, 0)
	if err != nil {
		return nil, 0, err
	}
	theirs := os.NewFile(uintptr(ends[1]), "control")
	defer theirs.Close()

	command = exec.CommandContext(ctx, "/proc/self/exe")
	command.Args, command.Env, command.Dir = []string{processName, string(description)}, environment, "/"
	command.Stdin, command.Stdout, command.Stderr, command.ExtraFiles = bytes.NewReader(j.Input), printed, printed, []*os.File{theirs}
	command.SysProcAttr, command.WaitDelay = namespaces(), time.Second
	if err := command.Start(); err != nil {
		_ = unix.Close(ends[0])
		return nil, 0, err
	}
	return command, ends[0], nil
}

// One arena, since each thread's own would count towards the limit of memory.
var environment = []string{"PATH=/usr/bin:/bin", "LANG=C.UTF-8", "MALLOC_ARENA_MAX=1"}

// namespaces makes the program the first process of its own, so that whatever it starts dies with it.
func namespaces() *syscall.SysProcAttr {
	attributes := &syscall.SysProcAttr{
		Cloneflags: unix.CLONE_NEWNS | unix.CLONE_NEWPID | unix.CLONE_NEWNET | unix.CLONE_NEWIPC, Setsid: true,
	}
	if user, group := os.Geteuid(), os.Getegid(); user != 0 {
		attributes.Cloneflags |= unix.CLONE_NEWUSER
		attributes.UidMappings = []syscall.SysProcIDMap{{ContainerID: user, HostID: user, Size: 1}}
		attributes.GidMappings = []syscall.SysProcIDMap{{ContainerID: group, HostID: group, Size: 1}}
		attributes.AmbientCaps = []uintptr{unix.CAP_SYS_ADMIN}
	}
	return attributes
}

// receiveFolder takes the output folder that enter has sent. It outlives the namespace while it is open.
func receiveFolder(control int) (*os.File, error) {
	ancillary := make([]byte, unix.CmsgSpace(4))
	_, length, _, _, err := unix.Recvmsg(control, make([]byte, 1), ancillary, unix.MSG_DONTWAIT|unix.MSG_CMSG_CLOEXEC)
	if err != nil {
		return nil, err
	}
	messages, err := unix.ParseSocketControlMessage(ancillary[:length])
	if err != nil || len(messages) == 0 {
		return nil, errors.New("it did not start")
	}
	descriptors, err := unix.ParseUnixRights(&messages[0])
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(descriptors[0]), "output"), nil
}

func isFull(folder *os.File) bool {
	var usage unix.Statfs_t
	return unix.Fstatfs(int(folder.Fd()), &usage) == nil && usage.Bfree == 0
}

// readOutput trusts nothing in the folder: a link would lead out of it, a pipe would block, and a sparse file has any size.
func readOutput(folder *os.File, name string, limit Bytes) []byte {
	descriptor, err := unix.Openat(int(folder.Fd()), name, unix.O_RDONLY|unix.O_NOFOLLOW|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
	if err != nil {
		return nil
	}
	file := os.NewFile(uintptr(descriptor), name)
	defer file.Close()
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() || Bytes(info.Size()) > limit {
		return nil
	}
	content := make([]byte, info.Size())
	if _, err := io.ReadFull(file, content); err != nil {
		return nil
	}
	return content
}

// A transcript keeps the start of what a program prints.
type transcript struct {
	start        []byte
	total, limit Bytes
	overflow     func()
}

func (t *transcript) Write(data []byte) (int, error) {
	const kept = 240
	t.start = append(t.start, data[:min(len(data), kept-len(t.start))]...)
	if t.total += Bytes(len(data)); t.total > t.limit {
		t.overflow()
	}
	return len(data), nil
}

// firstLines puts it on one line, without the control characters that a terminal would obey.
func (t *transcript) firstLines(otherwise error) string {
	words := strings.FieldsFunc(strings.ToValidUTF8(string(t.start), ""), func(r rune) bool { return !unicode.IsGraphic(r) || r == ' ' })
	if len(words) == 0 {
		return otherwise.Error()
	}
	return strings.Join(words, " ")
}
