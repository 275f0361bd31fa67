package viewer

import (
	"bufio"
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"image"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
	"time"
)

const browserTimeout = time.Minute

// A browser is headless Chromium, driven by the DevTools protocol over a pair
// of pipes: JSON messages, each ended by a NUL.
type browser struct {
	commands, replies *os.File
	reader            *bufio.Reader
	density           float64
	lastID            int
	session           string
	complaints        []string // exceptions, policy violations and failed requests
}

// params are the arguments of a DevTools method, whose types vary.
type params map[string]any

func findChromium(t *testing.T) string {
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	if os.Getenv("CI") != "" {
		t.Fatal("chromium is not on PATH")
	}
	t.Skip("chromium is not on PATH")
	return ""
}

// startBrowser takes the screen's density, since DevTools' emulation of it
// snaps pictures to CSS pixels as no real screen does.
func startBrowser(t *testing.T, density float64) *browser {
	cmd := exec.Command(findChromium(t), "--headless", "--remote-debugging-pipe", "--user-data-dir="+t.TempDir(),
		"--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
		"--disable-sync", "--hide-scrollbars", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
		fmt.Sprint("--force-device-scale-factor=", density))
	if os.Geteuid() == 0 {
		cmd.Args = append(cmd.Args, "--no-sandbox")
	}
	theirInput, commands, err := os.Pipe()
	check(t, err)
	defer theirInput.Close()
	replies, theirOutput, err := os.Pipe()
	check(t, err)
	defer theirOutput.Close()
	cmd.ExtraFiles = []*os.File{theirInput, theirOutput}
	// Wait then also waits for the child processes, which share this output and
	// write to the profile until they end.
	var output bytes.Buffer
	cmd.Stderr, cmd.WaitDelay = &output, browserTimeout
	check(t, cmd.Start())
	t.Cleanup(func() {
		commands.Close() // which makes Chromium quit
		defer replies.Close()
		defer time.AfterFunc(browserTimeout, func() { _ = cmd.Process.Kill() }).Stop()
		if err := cmd.Wait(); err != nil {
			t.Logf("chromium: %v\n%s", err, &output)
		}
	})

	b := &browser{commands: commands, replies: replies, reader: bufio.NewReader(replies), density: density}
	tab := b.call(t, "Target.createTarget", params{"url": "about:blank"}).TargetID
	b.session = b.call(t, "Target.attachToTarget", params{"targetId": tab, "flatten": true}).SessionID
	b.call(t, "Runtime.enable", params{})
	b.call(t, "Log.enable", params{})
	return b
}

// A result has the fields of all the methods that these tests call.
type result struct {
	TargetID, SessionID string
	Data                []byte
	Result              struct{ Value, Description string }
}

func (b *browser) call(t *testing.T, method string, args params) result {
	t.Helper()
	b.lastID++
	command, err := json.Marshal(params{"id": b.lastID, "sessionId": b.session, "method": method, "params": args})
	check(t, err)
	_, err = b.commands.Write(append(command, 0))
	check(t, err)
	check(t, b.replies.SetReadDeadline(time.Now().Add(browserTimeout)))
	for {
		message, err := b.reader.ReadBytes(0)
		check(t, err)
		var reply struct {
			ID            int
			Method        string
			Params, Error json.RawMessage
			Result        result
		}
		check(t, json.Unmarshal(message[:len(message)-1], &reply))
		switch {
		case reply.Error != nil:
			t.Fatalf("%s: %s", method, reply.Error)
		case reply.ID == b.lastID:
			return reply.Result
		case slices.Contains([]string{"Runtime.exceptionThrown", "Log.entryAdded"}, reply.Method):
			b.complaints = append(b.complaints, string(reply.Params))
		}
	}
}

// eval returns the value of a JavaScript expression as a string, or what it throws.
// In it, all(selector) is an array of elements.
func (b *browser) eval(t *testing.T, expression string) string {
	t.Helper()
	script := fmt.Sprintf("(all => String(%s))(selector => [...document.querySelectorAll(selector)])", expression)
	r := b.call(t, "Runtime.evaluate", params{"expression": script}).Result
	return r.Value + r.Description
}

// expect waits until an expression has the wanted value.
func (b *browser) expect(t *testing.T, expression, want string) {
	t.Helper()
	for deadline := time.Now().Add(browserTimeout); ; time.Sleep(20 * time.Millisecond) {
		got := b.eval(t, expression)
		if got == want {
			return
		}
		if time.Now().After(deadline) {
			t.Fatalf("%s is %q, want %q\n%s", expression, got, want, b.complaints)
		}
	}
}

// screenshot returns a picture with an area of the page, in device pixels, and where that starts in it.
// Decoding the whole page would take seconds under the race detector.
func (b *browser) screenshot(t *testing.T, area image.Rectangle) (_ image.Image, corner image.Point) {
	t.Helper()
	const grid = 8 // CSS pixels, which are a whole number of the device's at the densities in use
	step := int(grid * b.density)
	from, to := area.Min.Div(step), area.Max.Div(step).Add(image.Pt(1, 1))
	clip := params{"x": from.X * grid, "y": from.Y * grid, "width": (to.X - from.X) * grid, "height": (to.Y - from.Y) * grid, "scale": 1}
	data := b.call(t, "Page.captureScreenshot", params{"clip": clip, "captureBeyondViewport": true, "optimizeForSpeed": true}).Data
	return decodePNG(t, data), area.Min.Sub(from.Mul(step))
}

// savePage keeps a screenshot of the whole page, under go test -artifacts.
func (b *browser) savePage(t *testing.T) {
	if flag.Lookup("test.artifacts").Value.String() == "true" {
		data := b.call(t, "Page.captureScreenshot", params{"captureBeyondViewport": true}).Data
		check(t, os.WriteFile(filepath.Join(t.ArtifactDir(), "page.png"), data, 0o644))
	}
}

func decodePNG(t *testing.T, data []byte) image.Image {
	t.Helper()
	picture, err := png.Decode(bytes.NewReader(data))
	check(t, err)
	return picture
}
