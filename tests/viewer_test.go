package tests

import (
	"bufio"
	"context"
	"encoding/base64"
	"encoding/json"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// A viewedPanel is an element of the viewer's events.
type viewedPanel struct{ Name, Status, Error, Shown, Staged string }

// mountWithViewer starts a daemon on dir and returns its viewer's events.
func mountWithViewer(t *testing.T, dir string) io.Reader {
	binary := filepath.Join(t.TempDir(), "epdfs")
	if output, err := exec.Command("go", "build", "-o", binary, "epdfs/cmd/epdfs").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	ctx, stop := context.WithTimeout(context.Background(), time.Minute)
	t.Cleanup(stop)
	daemon := exec.CommandContext(ctx, binary, "mount", "-sim", "-http", ":0", dir, "2in13_v4,speed=100")
	daemon.Cancel = func() error { return daemon.Process.Signal(syscall.SIGTERM) }
	stderr, err := daemon.StderrPipe()
	if err == nil {
		err = daemon.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		stop()
		if _ = daemon.Wait(); !daemon.ProcessState.Success() {
			t.Errorf("stopped with a stream open: %v", daemon.ProcessState)
		}
	})

	line, _ := bufio.NewReader(stderr).ReadString('\n')
	url, ok := strings.CutPrefix(strings.TrimSpace(line), "epdfs: viewer at ")
	if !ok || !strings.HasPrefix(url, "http://127.0.0.1:") {
		t.Fatalf("the daemon says %q", line)
	}
	response, err := http.Get(url + "events")
	if err != nil {
		t.Fatal(err)
	}
	return response.Body
}

func TestViewerFollowsTheFiles(t *testing.T) {
	dir := t.TempDir()
	events := bufio.NewReader(mountWithViewer(t, dir))
	holds := func(file, url string) bool {
		content, err := os.ReadFile(filepath.Join(dir, "2in13_v4", file))
		return err == nil && url == "data:image/png;base64,"+base64.StdEncoding.EncodeToString(content)
	}
	for _, step := range []struct {
		script string
		seen   func([]viewedPanel) bool
	}{
		{"true", func(p []viewedPanel) bool { return len(p) == 1 && holds("screen.png", p[0].Shown) }},
		{"echo hello > 2in13_v4/text", func(p []viewedPanel) bool { return holds("image.png", p[0].Staged) }},
		{"echo refresh > 2in13_v4/ctl", func(p []viewedPanel) bool { return holds("screen.png", p[0].Shown) }},
		{"echo rotate 0 > 2in13_v4/ctl", func(p []viewedPanel) bool { return strings.Contains(p[0].Status, "size 122 250\n") }},
		{"! echo refrsh > 2in13_v4/ctl", func(p []viewedPanel) bool { return strings.Contains(p[0].Error, "refrsh") }},
		{"echo fit cover > 2in13_v4/ctl", func(p []viewedPanel) bool { return p[0].Error == "" }},
		{"echo attach 2in9,name=hall,sim=on > ctl", func(p []viewedPanel) bool { return len(p) == 2 && p[1].Name == "hall" }},
		{"echo detach 2in13_v4 > ctl", func(p []viewedPanel) bool { return len(p) == 1 && p[0].Name == "hall" }},
	} {
		if output, err := exec.Command("sh", "-c", `cd "$0" && `+step.script, dir).CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", step.script, err, output)
		}
		for seen := false; !seen; {
			line, err := events.ReadString('\n')
			if err != nil {
				t.Fatalf("%s: no event shows it: %v", step.script, err)
			}
			if data, ok := strings.CutPrefix(line, "data: "); ok {
				var panels []viewedPanel
				seen = json.Unmarshal([]byte(data), &panels) == nil && step.seen(panels)
			}
		}
	}
}
