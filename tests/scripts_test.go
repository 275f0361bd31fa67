package tests

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"image"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"golang.org/x/sys/unix"
)

// TestScripts runs scripts/*.txtar. Beside testscript's own commands they have:
//
//	mount ARG...              epdfs mount -sim $WORK/epd ARG..., whose pid is $DAEMON
//	halt [SIGNAL]             end the daemon, which must exit 0; its log is stdout
//	sh SCRIPT                 run sh -c
//	until SCRIPT              wait until sh -c succeeds
//	picture FILE SEED WxH [red] [uncompressed]
//	same PNG PNG              compare pixels
//	refuses ERRNO FILE TEXT   write TEXT, with Go's escapes, or the file @NAME
//
// The condition [has:PROGRAM] is like [exec:PROGRAM], but in CI nothing may be missing. [root] is for what only root can do.
func TestScripts(t *testing.T) {
	t.Parallel()
	project, err := filepath.Abs("..")
	must(t, err)
	testscript.Run(t, testscript.Params{
		Dir: "scripts", RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("PROJECT", project)
			env.Setenv("GORACE", os.Getenv("GORACE"))
			env.Values[daemonKey{}] = new(*process)
			return nil
		},
		Condition: has,
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"mount": cmdMount, "halt": cmdHalt, "sh": cmdShell, "until": cmdUntil,
			"picture": cmdPicture, "same": cmdSame, "refuses": cmdRefuses,
		},
	})
}

// probes are for what takes more than a program on PATH.
var probes = map[string]string{
	"pillow":     `/usr/bin/python3 -c 'import PIL'`,
	"namespaces": `unshare --mount --pid --net --fork $([ $(id -u) = 0 ] || echo --map-root-user) true`,
	// Root's sshd needs its folder, and any needs an account that may log in.
	"sshd": `command -v sshd && { [ $(id -u) != 0 ] || [ -d /run/sshd ]; } && ! getent passwd $(id -u) | grep -E 'nologin$|false$'`,
}

func has(condition string) (bool, error) {
	if condition == "root" {
		return os.Geteuid() == 0, nil
	}
	program, ok := strings.CutPrefix(condition, "has:")
	if !ok {
		return false, fmt.Errorf("unknown condition %q", condition)
	}
	err := exec.Command("sh", "-c", cmp.Or(probes[program], "command -v "+program)).Run()
	if err != nil && os.Getenv("CI") != "" {
		return false, fmt.Errorf("CI lacks %s: %w", program, err)
	}
	return err == nil, nil
}

type daemonKey struct{}

func cmdMount(ts *testscript.TestScript, _ bool, args []string) {
	dir, current := filepath.Join(ts.Getenv("WORK"), "epd"), ts.Value(daemonKey{}).(**process)
	command := exec.Command("epdfs", append([]string{"mount", "-sim", dir}, args...)...)
	command.Dir = ts.Getenv("WORK")
	daemon, err := startDaemon(command, dir)
	ts.Check(err)
	*current = daemon
	ts.Setenv("DAEMON", strconv.Itoa(daemon.Process.Pid))
	ts.Defer(func() {
		if *current == daemon {
			ts.Check(daemon.stop(syscall.SIGTERM))
		}
	})
}

func cmdHalt(ts *testscript.TestScript, neg bool, args []string) {
	current := ts.Value(daemonKey{}).(**process)
	daemon := *current
	*current = nil
	// An unknown name is signal 0, which only waits.
	if err := daemon.stop(unix.SignalNum(append(args, "SIGTERM")[0])); (err != nil) != neg {
		ts.Fatalf("the daemon ended with: %v", err)
	}
	fmt.Fprint(ts.Stdout(), &daemon.output)
}

func cmdShell(ts *testscript.TestScript, neg bool, args []string) {
	if err := ts.Exec("sh", append([]string{"-c"}, args...)...); (err != nil) != neg {
		ts.Fatalf("the shell ended with: %v", err)
	}
}

func cmdUntil(ts *testscript.TestScript, _ bool, args []string) {
	if !eventually(func() bool { return ts.Exec("sh", "-c", args[0]) == nil }) {
		ts.Fatalf("it never came true")
	}
}

func cmdPicture(ts *testscript.TestScript, _ bool, args []string) {
	var size image.Point
	var seed uint64
	_, err := fmt.Sscanf(args[1]+" "+args[2], "%d %dx%d", &seed, &size.X, &size.Y)
	ts.Check(err)
	var encoder png.Encoder
	if slices.Contains(args[3:], "uncompressed") {
		encoder.CompressionLevel = png.NoCompression
	}
	var file bytes.Buffer
	ts.Check(encoder.Encode(&file, pattern(size, seed, slices.Contains(args[3:], "red"))))
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), file.Bytes(), 0o644))
}

func cmdSame(ts *testscript.TestScript, neg bool, args []string) {
	a, errA := loadPNG(ts.MkAbs(args[0]))
	b, errB := loadPNG(ts.MkAbs(args[1]))
	if ts.Check(errors.Join(errA, errB)); samePixels(a, b) == neg {
		ts.Fatalf("same pixels: %v (%v and %v)", neg, a.Rect.Max, b.Rect.Max)
	}
}

func cmdRefuses(ts *testscript.TestScript, _ bool, args []string) {
	content, err := strconv.Unquote(`"` + args[2] + `"`)
	ts.Check(err)
	if name, isFile := strings.CutPrefix(content, "@"); isFile {
		content = ts.ReadFile(name)
	}
	var errno syscall.Errno
	if err := os.WriteFile(ts.MkAbs(args[1]), []byte(content), 0o644); !errors.As(err, &errno) || unix.ErrnoName(errno) != args[0] {
		ts.Fatalf("got %v (%s); want %s", err, unix.ErrnoName(errno), args[0])
	}
}
