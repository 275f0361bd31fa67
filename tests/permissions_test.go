package tests

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
)

// sharedTempDir is one that other users can enter.
func sharedTempDir(t *testing.T) string {
	if os.Geteuid() != 0 {
		t.Skip("only root can act as other users")
	}
	home, err := os.MkdirTemp("", "epdfs")
	must(t, err)
	t.Cleanup(func() { must(t, os.RemoveAll(home)) })
	must(t, os.Chmod(home, 0o755))
	return home
}

func TestPermissions(t *testing.T) {
	t.Parallel()
	home := sharedTempDir(t)
	must(t, os.WriteFile(filepath.Join(home, "a.png"), []byte(read(t, "../examples/logo.png")), 0o644))
	mountOn(t, filepath.Join(home, "private"), "2in9")
	mountOn(t, filepath.Join(home, "shared"), "-group", "4242", "2in9,speed=100")

	member, stranger := &syscall.Credential{Uid: 65534, Gid: 65534, Groups: []uint32{4242}}, &syscall.Credential{Uid: 65534, Gid: 65534}
	for _, c := range []struct {
		user    *syscall.Credential
		script  string
		allowed bool
	}{
		{member, "cp a.png shared/2in9/image.png && echo refresh > shared/2in9/ctl && cat shared/2in9/screen.png", true},
		{member, "install a.png shared/2in9/image.png", true},
		{member, "cd shared/2in9 && cp -p ../../a.png .a && mv .a image.png", true},
		{member, "cd shared/2in9/win && mkdir -m 770 w && echo area 0 0 9 9 > w/ctl && install ../../../a.png w/image.png && rm -r w && mkdir v", true},
		{stranger, "mkdir shared/2in9/win/w", false},
		{stranger, "rmdir shared/2in9/win/v", false},
		{member, "echo attach 2in13 > shared/ctl", false},
		{member, "cat shared/ctl", false},
		{member, "rm -f shared/ctl", false},
		{member, "cat private/2in9/status", false},
		{stranger, "cat shared/2in9/screen.png", false},
		{stranger, "echo clear > shared/2in9/ctl", false},
		{stranger, "cp a.png shared/2in9/image.png", false},
	} {
		shell := exec.Command("sh", "-c", c.script)
		shell.Dir, shell.SysProcAttr = home, &syscall.SysProcAttr{Credential: c.user}
		if output, err := shell.CombinedOutput(); (err == nil) != c.allowed {
			t.Errorf("%s, in the groups %v: %v %.200s", c.script, c.user.Groups, err, output)
		}
	}
}

func TestEventHonoursOnlyTheNonBlockingFlagOfItsOpen(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	mountOn(t, dir, "2in9,speed=1000")
	eager, err := syscall.Open(filepath.Join(dir, "2in9/event"), syscall.O_RDONLY|syscall.O_NONBLOCK|syscall.O_CLOEXEC, 0)
	must(t, err)
	defer syscall.Close(eager)
	patient, err := os.Open(filepath.Join(dir, "2in9/event")) // Go sets the flag afterwards
	must(t, err)
	defer patient.Close()

	line := make([]byte, len("refreshing"))
	if _, err := syscall.Read(eager, line); !errors.Is(err, syscall.EAGAIN) {
		t.Errorf("with no event: %v", err)
	}
	must(t, exec.Command("sh", "-c", `(sleep 0.1; echo refresh > "$0/2in9/ctl") > /dev/null 2>&1 &`, dir).Run())
	if _, err := patient.Read(line); err != nil || string(line) != "refreshing" {
		t.Errorf("Go reads %q, %v", line, err)
	}
	if n, err := syscall.Read(eager, line); err != nil || string(line[:n]) != "refreshing" {
		t.Errorf("after an event: %v", err)
	}
}

func TestFramesThatTextHandlesKeepAreCounted(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	mountOn(t, dir, "it8951_13in3,font=13")
	var open []*os.File
	var err error
	for err == nil && len(open) < 100 {
		file, openError := os.OpenFile(filepath.Join(dir, "it8951_13in3/text"), os.O_WRONLY, 0)
		must(t, openError)
		open = append(open, file)
		_, err = file.WriteString("a")
	}
	for _, file := range open {
		must(t, file.Close())
	}
	if !errors.Is(err, syscall.EFBIG) {
		t.Errorf("%d were written, then: %v", len(open), err)
	}
	if !eventually(func() bool { return os.WriteFile(open[0].Name(), []byte("b"), 0) == nil }) {
		t.Error("closing them made no room")
	}
}
