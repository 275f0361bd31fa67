package tests

import (
	"bufio"
	"bytes"
	"encoding/base64"
	"encoding/json"
	"image"
	"image/draw"
	"image/png"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// A viewedPanel is an element of the viewer's events.
type viewedPanel struct{ Name, Status, Error, Shown, Staged string }

// mountWithViewer starts a daemon on dir and returns its viewer's events.
func mountWithViewer(t *testing.T, dir string) io.Reader {
	daemon := mountOn(t, dir, "-http", ":0", "2in13_v4,speed=100")
	response, err := http.Get(viewerURL(t, daemon) + "events")
	must(t, err)
	return response.Body
}

func viewerURL(t *testing.T, p *process) string {
	announcement := regexp.MustCompile(`viewer at (http://127\.0\.0\.1:\d+/)\n`)
	if !eventually(func() bool { return announcement.MatchString(p.output.String()) }) {
		t.Fatalf("no viewer: %s", &p.output)
	}
	return announcement.FindStringSubmatch(p.output.String())[1]
}

func coloursOf(t *testing.T, file []byte) []byte {
	picture, err := png.Decode(bytes.NewReader(file))
	must(t, err)
	colours := image.NewRGBA(picture.Bounds())
	draw.Draw(colours, colours.Rect, picture, image.Point{}, draw.Src)
	return colours.Pix
}

func TestViewerFollowsTheFiles(t *testing.T) {
	dir := t.TempDir()
	events := bufio.NewReader(mountWithViewer(t, dir))
	holds := func(file, url string) bool {
		content, err := os.ReadFile(filepath.Join(dir, "2in13_v4", file))
		sent, _ := base64.StdEncoding.DecodeString(strings.TrimPrefix(url, "data:image/png;base64,"))
		return err == nil && url != "" && slices.Equal(coloursOf(t, sent), coloursOf(t, content))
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
