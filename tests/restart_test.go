package tests

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"image/png"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

func TestKilledAtRandomMoments(t *testing.T) {
	t.Parallel()
	killAtRandom(t, 4)
}

// BenchmarkKills is the long run, as in -benchtime 300x.
func BenchmarkKills(b *testing.B) {
	k := killAtRandom(b, b.N)
	b.ReportMetric(float64(k.inWrite), "in-a-write")
	b.ReportMetric(float64(k.certain), "then-certain")
}

// A killRun numbers what it stages, and knows how far each step has surely got.
type killRun struct {
	mount, state           string
	begun, refreshed, kept int // the latest numbers
	inWrite, certain       int // counts of kills
}

// The panel is large enough for its noise to go in a file of its own.
const killedPanel = "attach 4in2_v2 name=p resume=on speed=1000000"

var killedSize = image.Pt(400, 300)

func killAtRandom(t testing.TB, kills int) *killRun {
	k, random := &killRun{mount: t.TempDir(), state: t.TempDir()}, rand.New(rand.NewPCG(22, 1))
	start := func() *process {
		daemon, err := startDaemon(exec.Command("epdfs", "mount", "-sim", "-state", k.state, k.mount), k.mount)
		must(t, err)
		return daemon
	}
	daemon := start()
	defer func() { must(t, daemon.stop(syscall.SIGTERM)) }()
	began := time.Now()
	must(t, k.round())
	round := time.Since(began)

	for range kills {
		began, ended := time.Now(), make(chan error)
		go func() {
			var err error
			for err == nil {
				err = k.round()
			}
			ended <- err
		}()
		select {
		case err := <-ended:
			t.Fatal("before the kill:", err)
		case <-time.After(time.Duration(random.Float64() * 2 * float64(round))):
		}
		_ = daemon.stop(syscall.SIGKILL) // which it reports as an error
		if err := <-ended; errors.Is(err, syscall.EINVAL) {
			t.Fatal("a write was refused:", err)
		}
		if slices.ContainsFunc(k.find("*.tmp", "*/*.tmp"), func(path string) bool {
			info, err := os.Stat(path)
			return err == nil && info.ModTime().After(began)
		}) {
			k.inWrite++
		}
		daemon = start()
		k.check(t)
	}
	return k
}

func (k *killRun) find(patterns ...string) (paths []string) {
	for _, pattern := range patterns {
		found, _ := filepath.Glob(filepath.Join(k.state, pattern))
		paths = append(paths, found...)
	}
	return paths
}

func (k *killRun) write(name, content string) error {
	return overwrite(filepath.Join(k.mount, name), content)
}

// overwrite never creates a file, as it would in the bare folder of a daemon that has gone.
func overwrite(path, content string) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_TRUNC, 0)
	if err != nil {
		return err
	}
	_, err = file.WriteString(content)
	return errors.Join(err, file.Close())
}

// round attaches the panel, shows two pictures, of which the first is saved at once, and detaches it, which saves the second.
func (k *killRun) round() error {
	if err := k.write("ctl", killedPanel); err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Join(k.mount, "p/win/w"), 0o755); err != nil {
		return err
	}
	for range 2 {
		k.begun++
		number := strconv.Itoa(k.begun)
		for _, step := range [][2]string{
			{"p/win/w/ctl", "area 0 280 40 20"}, {"p/image.png", numberedPNG(k.begun)}, {"p/win/w/text", number}, {"p/ctl", "fullevery " + number}, {"p/ctl", "refresh"},
		} {
			if err := k.write(step[0], step[1]); err != nil {
				return err
			}
		}
		k.refreshed = k.begun
	}
	if err := k.write("ctl", "detach p"); err != nil {
		return err
	}
	k.kept = k.begun
	return nil
}

func (k *killRun) check(t testing.TB) {
	must(t, k.write("ctl", killedPanel))
	if aside := k.find("*.bad*"); len(aside) > 0 {
		t.Fatalf("%q were set aside", aside)
	}
	staged, shown := numberOf(t, read(t, k.mount, "p/image.png")), numberOf(t, read(t, k.mount, "p/screen.png"))
	text, _ := strconv.Atoi(read(t, k.mount, "p/win/w/text"))
	_, rest, _ := strings.Cut(read(t, k.mount, "p/ctl"), "fullevery ")
	setting, _ := strconv.Atoi(strings.Fields(rest)[0])
	if shown < k.kept || setting < shown || text < setting || staged < text || k.begun < staged {
		t.Fatalf("shown %d, setting %d, text %d, staged %d: %+v", shown, setting, text, staged, k)
	}
	if strings.Contains(read(t, k.mount, "p/status"), "dirty no") {
		if k.certain++; shown < k.refreshed {
			t.Fatalf("it is certain of picture %d, but %d is on the glass", shown, k.refreshed)
		}
	}
	must(t, k.write("ctl", "detach p"))
}

// numbered is noise, but for its number in the first 32 pixels.
func numbered(n int) *image.Paletted {
	picture := image.NewPaletted(image.Rectangle{Max: killedSize}, color.Palette{color.White, color.Black})
	random := rand.New(rand.NewPCG(uint64(n), 0))
	for i := range picture.Pix {
		if picture.Pix[i] = uint8(random.Uint32() & 1); i < 32 {
			picture.Pix[i] = uint8(n >> i & 1)
		}
	}
	return picture
}

func numberedPNG(n int) string {
	var file bytes.Buffer
	_ = (&png.Encoder{CompressionLevel: png.NoCompression}).Encode(&file, numbered(n)) // a buffer takes any write
	return file.String()
}

// numberOf fails unless all above the window is one numbered picture.
func numberOf(t testing.TB, file string) (n int) {
	decoded, err := png.Decode(strings.NewReader(file))
	must(t, err)
	pixels := decoded.(*image.Paletted).Pix[:280*killedSize.X] // white is 0 and black 1 here too
	for i, pixel := range pixels[:31] {
		n |= int(pixel) << i
	}
	if !bytes.Equal(pixels, numbered(n).Pix[:len(pixels)]) {
		t.Fatalf("picture %d is not whole", n)
	}
	return n
}
