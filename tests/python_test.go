package tests

import (
	"cmp"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

var (
	everyPanel    = flag.Bool("every-panel", false, "run TestPython on every module and model, in place of one of each kind")
	waveshareCopy = flag.String("waveshare", "", "a checkout of waveshareteam/e-Paper, for TestMakersLibraries")
	inkyCopy      = flag.String("inky", "", "a checkout of pimoroni/inky, for TestMakersLibraries")
)

// runPython runs $PYTHON, or else the system's, in the folder python, with the python.zip of a new mount.
func runPython(t testing.TB, panel string, args ...string) string {
	t.Helper()
	interpreter := cmp.Or(os.Getenv("PYTHON"), "/usr/bin/python3")
	if err := exec.Command(interpreter, "-c", "import PIL").Run(); err != nil && os.Getenv("CI") == "" {
		t.Skipf("%s has no Pillow: %v", interpreter, err)
	}
	dir := t.TempDir()
	mountOn(t, dir, panel+",name=panel,speed=1000000")
	command := exec.Command(interpreter, append([]string{"-B"}, args...)...)
	command.Dir = "python"
	command.Env = append(os.Environ(), "PYTHONPATH="+filepath.Join(dir, "panel/python.zip"), fmt.Sprint("EVERY_PANEL=", *everyPanel))
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return string(output)
}

// TestPython runs python/test_*.py.
func TestPython(t *testing.T) {
	t.Parallel()
	files, err := filepath.Glob("python/*.py")
	must(t, err)
	for _, file := range files {
		read(t, file) // so that go test's cache notices a change
		if name := filepath.Base(file); strings.HasPrefix(name, "test_") {
			t.Run(name, func(t *testing.T) {
				t.Parallel()
				t.Log(runPython(t, "2in13_v4", "-m", "unittest", name))
			})
		}
	}
}

// TestMakersLibraries runs the makers' own code beside the stand-ins, which takes minutes.
func TestMakersLibraries(t *testing.T) {
	for library, checkout := range map[string]string{"waveshare": *waveshareCopy, "inky": *inkyCopy} {
		t.Run(library, func(t *testing.T) {
			if checkout == "" {
				t.Skipf("give the absolute path of a checkout with -%s", library)
			}
			t.Log(runPython(t, "2in13_v4", "compare_"+library+".py", checkout))
		})
	}
}

// BenchmarkPythonHostTime times getbuffer and the partial call for a small change.
// The simulator's bus takes no time: device's BenchmarkHostTime has that of the wire.
func BenchmarkPythonHostTime(b *testing.B) {
	for _, module := range []string{"epd2in13_V4", "epd7in5_V2"} {
		b.Run(module, func(b *testing.B) {
			output := runPython(b, module+",fullevery=0", "time_partial.py", module, strconv.Itoa(b.N))
			var elapsed, inPython float64
			_, err := fmt.Sscan(output, &elapsed, &inPython)
			must(b, err)
			b.ReportMetric(elapsed, "ns/op")
			b.ReportMetric(inPython, "python-cpu-ns/op")
		})
	}
}
