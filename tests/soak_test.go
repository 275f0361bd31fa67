package tests

import (
	"bufio"
	"errors"
	"fmt"
	"image"
	"log"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime/pprof"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"

	"epdfs/device"
	"epdfs/fs"
)

// The soak's daemon is this test binary, so that it can count its own goroutines.
const soakDaemonVariable = "EPDFS_SOAK_DIR"

var soakModels = []struct {
	name string
	size image.Point
}{
	{"2in13", image.Pt(122, 250)}, {"1in54_v2", image.Pt(200, 200)}, {"2in13b_v4", image.Pt(122, 250)}, {"2in9_v2", image.Pt(128, 296)},
	{"2in13_v4", image.Pt(122, 250)}, {"2in13_v2", image.Pt(122, 250)}, {"4in2_v2", image.Pt(400, 300)}, {"7in5_v2", image.Pt(800, 480)},
}

// goFUSEsOwn matches the goroutines that wait for requests, whose number varies.
var goFUSEsOwn = regexp.MustCompile(`\.(readRequest|Serve)\(`)

// serveSoak answers each line of input with its counts, until the input ends.
func serveSoak(dir string) {
	var options fs.Options
	for _, text := range os.Args[1:] {
		spec, err := device.ParseSpec(text, true)
		if err != nil {
			log.Fatal(err)
		}
		options.Panels = append(options.Panels, spec)
	}
	m, err := fs.New(dir, options)
	if err != nil {
		log.Fatal(err)
	}
	for input := bufio.NewScanner(os.Stdin); input.Scan(); {
		var stacks strings.Builder
		_ = pprof.Lookup("goroutine").WriteTo(&stacks, 2)
		goroutines := slices.DeleteFunc(strings.Split(stacks.String(), "\n\n"), goFUSEsOwn.MatchString)
		descriptors, _ := os.ReadDir("/proc/self/fd")
		fmt.Println(len(goroutines), len(descriptors))
	}
	if err := m.Close(); err != nil {
		log.Fatal(err)
	}
}

// A soakPanel has a few pictures, and must never hold anything else.
type soakPanel struct {
	dir      string
	pictures [][]byte
	whole    []string // as epdfs encodes each of them, and white
}

func (p *soakPanel) write(name, content string) error {
	return os.WriteFile(filepath.Join(p.dir, name), []byte(content), 0)
}

// command accepts the errors that another client's injected fault may cause.
func (p *soakPanel) command(line string) error {
	if err := p.write("ctl", line+"\n"); !errors.Is(err, syscall.EIO) && !errors.Is(err, syscall.ETIMEDOUT) {
		return err
	}
	return nil
}

func (p *soakPanel) holdsAWholePicture(name string) error {
	content, err := os.ReadFile(filepath.Join(p.dir, name))
	if err == nil && !slices.Contains(p.whole, string(content)) {
		return fmt.Errorf("%s/%s is a mixed frame", p.dir, name)
	}
	return err
}

func (p *soakPanel) copyInPieces(picture []byte, piece int) error {
	file, err := os.OpenFile(filepath.Join(p.dir, "image.png"), os.O_WRONLY|os.O_TRUNC, 0)
	for part := range slices.Chunk(picture, piece) {
		if err == nil {
			_, err = file.Write(part)
		}
	}
	return errors.Join(err, file.Close())
}

func (p *soakPanel) dieHalfway(picture []byte) error {
	writer := exec.Command("sh", "-c", `exec 3> "$0/image.png"; cat >&3; kill -KILL $$`, p.dir)
	writer.Stdin = strings.NewReader(string(picture[:len(picture)/2]))
	if err := writer.Run(); writer.ProcessState == nil || writer.ProcessState.Exited() {
		return fmt.Errorf("the writer was not killed: %w", err)
	}
	return nil
}

func (p *soakPanel) operate(random *rand.Rand) error {
	pick := func(words ...string) string { return words[random.IntN(len(words))] }
	picture := p.pictures[random.IntN(len(p.pictures))]
	switch percent := random.IntN(100); {
	case percent < 25:
		return p.copyInPieces(picture, len(picture)/(1+random.IntN(5)))
	case percent < 55:
		return p.command(pick("refresh", "refresh partial", "refresh fast", "refresh nowait", "refresh partial nowait", "wait", "sleep", "reset"))
	case percent < 80:
		return p.holdsAWholePicture(pick("image.png", "screen.png"))
	case percent < 95:
		_, err := os.ReadFile(filepath.Join(p.dir, pick("status", "error", "temperature", "ctl")))
		return err
	case percent < 99:
		return errors.Join(p.write("sim/ctl", pick("stuck", "eio", "unplugged")), p.command("refresh full"), p.write("sim/ctl", "ok"))
	}
	return p.dieHalfway(picture)
}

func newSoakPanel(t testing.TB, dir string, size image.Point, first *soakPanel) *soakPanel {
	if first != nil {
		return &soakPanel{dir, first.pictures, first.whole}
	}
	p := &soakPanel{dir: dir, whole: []string{read(t, dir, "image.png")}}
	for seed := range uint64(3) {
		picture := encode(pattern(size, seed, false))
		must(t, p.copyInPieces(picture, len(picture)))
		p.pictures, p.whole = append(p.pictures, picture), append(p.whole, read(t, dir, "image.png"))
	}
	return p
}

// soak returns the daemon's peak memory, in MiB.
func soak(t testing.TB, panelCount, clients int, operations int64) float64 {
	dir, command := t.TempDir(), exec.Command(os.Args[0])
	for i := range panelCount {
		command.Args = append(command.Args, fmt.Sprintf("%s name=%d rotate=0 speed=2000 autosleep=50ms", soakModels[i%len(soakModels)].name, i))
	}
	command.Env = append(os.Environ(), soakDaemonVariable+"="+dir)
	ask, err := command.StdinPipe()
	must(t, err)
	daemon, err := startDaemon(command, dir)
	must(t, err)
	defer func() { must(t, errors.Join(ask.Close(), daemon.stop(0))) }()
	counts := func() (n struct{ goroutines, descriptors int }) {
		seen := len(daemon.output.String())
		fmt.Fprintln(ask)
		eventually(func() bool { return strings.HasSuffix(daemon.output.String()[seen:], "\n") })
		_, err := fmt.Sscan(daemon.output.String()[seen:], &n.goroutines, &n.descriptors)
		must(t, err)
		return n
	}

	firsts := make([]*soakPanel, len(soakModels))
	var panels []*soakPanel
	for i := range panelCount {
		kind := i % len(soakModels)
		firsts[kind] = newSoakPanel(t, filepath.Join(dir, fmt.Sprint(i)), soakModels[kind].size, firsts[kind])
		panels = append(panels, firsts[kind])
	}

	before := counts()
	var group sync.WaitGroup
	var begun atomic.Int64
	for client := range uint64(clients) {
		group.Go(func() {
			for random := rand.New(rand.NewPCG(client, 9)); begun.Add(1) <= operations && !t.Failed(); {
				if err := panels[random.IntN(len(panels))].operate(random); err != nil {
					t.Error(err)
				}
			}
		})
	}
	group.Wait()

	for _, p := range panels {
		must(t, p.write("ctl", "refresh full\n"))
		if read(t, p.dir, "sim/glass.png") != read(t, p.dir, "image.png") {
			t.Errorf("%s: the glass is not the staged frame", p.dir)
		}
	}
	if !eventually(func() bool {
		n := counts()
		return n.goroutines <= before.goroutines && n.descriptors <= before.descriptors
	}) {
		t.Errorf("the daemon had %+v, and has %+v", before, counts())
	}
	return daemon.memory(t, "VmHWM")
}

func TestShortSoak(t *testing.T) { soak(t, 6, 8, 1500) }

func BenchmarkSoak(b *testing.B) {
	for b.Loop() {
		peak := soak(b, 64, 32, 100_000)
		if b.ReportMetric(peak, "peak-MiB"); peak >= 64 {
			b.Errorf("the daemon took %.0f MiB", peak)
		}
	}
}
