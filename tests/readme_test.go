package tests

import (
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
)

func inProject(name string, args ...string) *exec.Cmd {
	command := exec.Command(name, args...)
	command.Dir, command.Env = "..", append(os.Environ(), "MAKEFLAGS=", "HTTP=:0", "PROGRAM="+filepath.Join(programs, "epdfs"))
	return command
}

// TestREADME pastes the README's shell blocks, with a simulated panel for the real one.
// .ci/first-minute tries those that need a package.
func TestREADME(t *testing.T) {
	t.Parallel()
	dir, script := filepath.Join(t.TempDir(), "epd"), ""
	for _, block := range regexp.MustCompile("(?s)```sh\n(.*?)```").FindAllStringSubmatch(read(t, "../README.md"), -1) {
		for line := range strings.Lines(strings.NewReplacer("~/epd", dir, "cp logo.png", "cp examples/logo.png").Replace(block[1])) {
			line, _, _ = strings.Cut(line, "#")
			switch line = strings.TrimSpace(line); {
			case line == "make demo":
				tryDemo(t)
			case line == "make play":
				tryPlay(t)
			case strings.HasPrefix(line, "sudo"):
			case strings.HasPrefix(line, "make"): // these test, or build for minutes
				script += "make -n " + strings.Fields(line)[1] + "\n"
			case strings.HasPrefix(line, "epdfs mount"):
				script += line + ",speed=100 -sim\n"
			default:
				script += line + "\n"
			}
		}
	}
	defer func() { must(t, exec.Command("sh", "-c", `umount "$0" || fusermount3 -u "$0"`, dir).Run()) }()
	if output, err := inProject("sh", "-exc", script).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	shown, _ := filepath.Glob(dir + "/*/status")
	if len(shown) != 1 || !strings.Contains(read(t, shown[0]), "\nrefreshes 1\n") || !strings.Contains(read(t, shown[0]), "dirty no") {
		t.Errorf("nothing was shown by:\n%s", script)
	}
}

func leavesNothing(t *testing.T, output string) {
	dir := regexp.MustCompile(`epdfs mount -background -sim (\S+)`).FindStringSubmatch(output)
	if dir == nil || !eventually(func() bool { _, err := os.Stat(dir[1]); return os.IsNotExist(err) }) {
		t.Errorf("something is left behind:\n%s", output)
	}
}

func tryDemo(t *testing.T) {
	output, err := inProject("make", "demo").CombinedOutput()
	if err != nil || strings.Count(string(output), "█") < 100 {
		t.Fatalf("make demo: %v\n%s", err, output)
	}
	leavesNothing(t, string(output))
}

func tryPlay(t *testing.T) {
	play, err := launch(inProject("make", "play"))
	must(t, err)
	defer func() {
		_ = play.stop(syscall.SIGINT) // make reports the interrupt
		leavesNothing(t, play.output.String())
	}()
	page, err := http.Get(viewerURL(t, play))
	must(t, err)
	defer page.Body.Close()
	if html, _ := io.ReadAll(page.Body); !strings.Contains(string(html), "<title>") {
		t.Errorf("the viewer serves %q", html)
	}
	eventually(func() bool { return strings.Contains(play.output.String(), "status\n") })
	_, suggestions, _ := strings.Cut(play.output.String(), "ends it all.")
	if output, err := exec.Command("sh", "-ec", suggestions).CombinedOutput(); err != nil || !strings.Contains(string(output), "dirty no") {
		t.Errorf("its suggestions give %v\n%s", err, output)
	}
}

func TestTheManualHasEveryFlagAndCommand(t *testing.T) {
	help, err := exec.Command("epdfs", "help").Output()
	must(t, err)
	manual, terms := read(t, "../docs/epdfs.md"), regexp.MustCompile(`(?m)^  (-\w+|epdfs \w+)`).FindAllSubmatch(help, -1)
	for _, term := range terms {
		if !strings.Contains(manual, fmt.Sprintf("\n`%s", term[1])) {
			t.Errorf("docs/epdfs.md has no entry for %s", term[1])
		}
	}
	if len(terms) < 10 {
		t.Errorf("the help has only %q", terms)
	}
}

func TestSystemdIsToldWhenThePanelsAreReady(t *testing.T) {
	dir, name := t.TempDir(), fmt.Sprint("@epdfs-test-", os.Getpid())
	socket, err := net.ListenPacket("unixgram", name)
	must(t, err)
	defer socket.Close()
	command := exec.Command("epdfs", "mount", "-sim", "-config", "../cmd/epdfs/packaging/epdfs.conf", dir, "2in9")
	command.Env = append(os.Environ(), "NOTIFY_SOCKET="+name)
	daemon, err := launch(command)
	must(t, err)
	defer func() { must(t, daemon.stop(syscall.SIGTERM)) }()
	go func() { <-daemon.exited; socket.Close() }()

	message := make([]byte, 100)
	n, _, err := socket.ReadFrom(message)
	if must(t, err); string(message[:n]) != "READY=1" || !strings.HasPrefix(read(t, dir, "2in9/status"), "model 2in9") {
		t.Errorf("it said %q", message[:n])
	}
}
