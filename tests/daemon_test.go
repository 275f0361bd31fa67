// Package tests tries epdfs end to end: the built daemon, a real mount, real programs.
package tests

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"epdfs/fs"
)

// programs is the folder that has epdfs and the Go example; it leads PATH.
var programs string

func TestMain(m *testing.M) {
	if dir := os.Getenv(soakDaemonVariable); dir != "" {
		serveSoak(dir)
		return
	}
	err := fs.Check()
	if err == nil {
		programs, err = os.MkdirTemp("", "epdfs")
	}
	if err == nil {
		defer os.RemoveAll(programs)
		err = build()
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "these tests mount epdfs:", err)
		os.Exit(1) //nolint:gocritic // only a failed build leaves the folder
	}
	// Many tests wait for simulated glass, so more of them can run at once than there are cores.
	_ = flag.Set("test.parallel", fmt.Sprint(4*runtime.GOMAXPROCS(0))) // the command line is read later, and wins
	m.Run()
}

// build gives the daemon the race detector if the tests have it.
func build() error {
	info, _ := debug.ReadBuildInfo()
	race := slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"})
	command := exec.Command("go", "build", fmt.Sprint("-race=", race), "-o", programs, "-ldflags=-s", "../cmd/epdfs", "../examples/bars")
	if !race {
		command.Env = append(os.Environ(), "CGO_ENABLED=0")
	}
	if output, err := command.CombinedOutput(); err != nil {
		return fmt.Errorf("%w\n%s", err, output)
	}
	return errors.Join(os.Setenv("PATH", programs+":"+os.Getenv("PATH")+":/usr/sbin:/usr/lib/openssh"), os.Setenv("GORACE", "atexit_sleep_ms=0"))
}

// A transcript is output that may be read while it is written.
type transcript struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (t *transcript) Write(p []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.text.Write(p)
}

func (t *transcript) String() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.text.String()
}

// A process runs in the background, and its output is kept.
type process struct {
	*exec.Cmd
	output transcript
	exited chan struct{}
	err    error
}

func launch(command *exec.Cmd) (*process, error) {
	p := &process{Cmd: command, exited: make(chan struct{})}
	command.Stdout, command.Stderr = &p.output, &p.output
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if err := command.Start(); err != nil {
		return nil, err
	}
	go func() {
		p.err = command.Wait()
		close(p.exited)
	}()
	return p, nil
}

func (p *process) running() bool {
	select {
	case <-p.exited:
		return false
	default:
		return true
	}
}

// stop signals the process and its children, as a terminal would.
func (p *process) stop(signal syscall.Signal) error {
	if p.running() {
		_ = syscall.Kill(-p.Process.Pid, signal)
	}
	if !eventually(func() bool { return !p.running() }) {
		_ = syscall.Kill(-p.Process.Pid, syscall.SIGKILL)
		return fmt.Errorf("%v hangs:\n%s", p.Cmd, &p.output)
	}
	if p.err != nil {
		return fmt.Errorf("%v: %w\n%s", p.Cmd, p.err, &p.output)
	}
	return nil
}

// eventually has a deadline only so that a hang ends; no test measures time.
func eventually(holds func() bool) bool {
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
		if holds() {
			return true
		}
	}
	return false
}

// startDaemon returns when the daemon has mounted dir.
func startDaemon(command *exec.Cmd, dir string) (*process, error) {
	daemon, err := launch(command)
	if err != nil {
		return nil, err
	}
	mounted := func() bool { _, err := os.Stat(filepath.Join(dir, "ctl")); return err == nil }
	if eventually(func() bool { return !daemon.running() || mounted() }); !daemon.running() || !mounted() {
		return nil, errors.Join(errors.New("nothing was mounted"), daemon.stop(syscall.SIGTERM))
	}
	return daemon, nil
}

// mountOn runs "epdfs mount -sim" for the rest of the test.
func mountOn(t testing.TB, dir string, args ...string) *process {
	t.Helper()
	daemon, err := startDaemon(exec.Command("epdfs", append([]string{"mount", "-sim", dir}, args...)...), dir)
	must(t, err)
	t.Cleanup(func() { must(t, daemon.stop(syscall.SIGTERM)) })
	return daemon
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t testing.TB, path ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(path...))
	must(t, err)
	return string(content)
}

// memory returns a field of a process's status, in MiB.
func (p *process) memory(t testing.TB, field string) float64 {
	_, rest, _ := strings.Cut(read(t, "/proc", fmt.Sprint(p.Process.Pid), "status"), field+":")
	var kibibytes float64
	_, err := fmt.Sscan(rest, &kibibytes)
	must(t, err)
	return kibibytes / 1024
}
