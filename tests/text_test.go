package tests

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/go-fonts/dejavu/dejavumathtexgyre"
)

func TestFontsNeedNoRestart(t *testing.T) {
	dir, data := t.TempDir(), t.TempDir()
	t.Setenv("XDG_DATA_DIRS", data)
	t.Setenv("XDG_DATA_HOME", data)
	t.Setenv("HOME", "/nonexistent")
	mountOn(t, dir, "2in13")
	write := func(name, content string) error {
		return os.WriteFile(filepath.Join(dir, "2in13", name), []byte(content), 0)
	}
	show := func() (picture string, missing bool) {
		must(t, write("text", "Hamburg 𝔄"))
		return read(t, dir, "2in13/image.png"), strings.Contains(read(t, dir, "2in13/status"), "\nmissing U+1D504 install fonts-symbola\n")
	}
	const face = "face DejaVu Math TeX Gyre\n"
	plain, missing := show()
	if err := write("ctl", face); !missing || !errors.Is(err, syscall.EINVAL) {
		t.Fatalf("without the font: missing is %v, and its face gives %v", missing, err)
	}

	font := filepath.Join(data, "fonts/math.ttf")
	must(t, errors.Join(os.Mkdir(filepath.Dir(font), 0o755), os.WriteFile(font, dejavumathtexgyre.TTF, 0o644)))
	filledIn, missing := show()
	must(t, write("ctl", strings.ToLower(face)))
	if inFace, _ := show(); missing || filledIn == plain || inFace == filledIn || !strings.Contains(read(t, dir, "2in13/ctl"), face) {
		t.Error("a font that has been installed is not used")
	}

	must(t, os.Truncate(font, 5000))
	if picture, missing := show(); picture != plain || !missing {
		t.Error("a font that has been damaged is still used")
	}
}

// BenchmarkTextOnAMount times a whole write to text: the first of a daemon's
// life, and then later ones, whose characters keep changing.
func BenchmarkTextOnAMount(b *testing.B) {
	for _, c := range []struct {
		name string
		line func(n int) string
	}{
		{"clock", func(n int) string { return time.Unix(int64(60*n), 0).Format("15:04") }},
		{"Vietnamese", func(n int) string { return "Tiếng Việt: " + letters('Ạ', 90, n, 6) }},
		{"CJK", func(n int) string { return "今日は" + letters('一', 5000, n, 20) }},
	} {
		b.Run(c.name, func(b *testing.B) {
			dir := b.TempDir()
			daemon, text := mountOn(b, dir, "2in13_v4"), filepath.Join(dir, "2in13_v4/text")
			draw := func(n int) (status string) { // text is drawn when something asks for the result
				must(b, os.WriteFile(text, []byte(c.line(n)), 0))
				return read(b, dir, "2in13_v4/status")
			}
			began := time.Now()
			status := draw(0)
			first := time.Since(began)
			if strings.Contains(status, "missing") {
				b.Skip("install fonts-wqy-microhei")
			}
			for n := 1; b.Loop(); n++ {
				draw(n)
			}
			time.Sleep(3 * time.Second) // it tidies up after two
			b.ReportMetric(first.Seconds()*1000, "first-ms")
			b.ReportMetric(daemon.memory(b, "VmHWM"), "peak-MiB")
			b.ReportMetric(daemon.memory(b, "VmRSS"), "idle-MiB")
		})
	}
}

// letters returns the nth group of a length from an alphabet.
func letters(first rune, alphabet, n, length int) string {
	group := make([]rune, length)
	for i := range group {
		group[i] = first + rune((n*length+i)%alphabet)
	}
	return string(group)
}
