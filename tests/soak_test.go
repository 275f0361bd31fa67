package tests

import (
	"bufio"
	"errors"
	"flag"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"runtime/pprof"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"epdfs/device"
	"epdfs/fs"
)

// The soak's daemon is this test binary, so that it can count its own goroutines.
const soakDaemonVariable = "EPDFS_SOAK_DIR"

var soakOperations = flag.Int64("operations", 1_000_000, "how many operations the soak has: with too few, traces that are still filling look like growth")

// The soak has one panel of each large model, and the small ones in turn.
var (
	smallSoakModels = []string{"2in13", "2in13b_v4", "2in9_v2 greys=4", "2in13g", "2in13_v4", "2in13d", "1in54_v2"}
	largeSoakModels = []string{"7in5_v2", "7in3e", "it8951_6in0"}
)

func soakModel(i int) string {
	if n := i - len(smallSoakModels); n >= 0 && n < len(largeSoakModels) {
		return largeSoakModels[n]
	}
	return smallSoakModels[i%len(smallSoakModels)]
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
		var memory runtime.MemStats
		runtime.GC()
		runtime.GC() // pools give up their buffers only the second time
		runtime.ReadMemStats(&memory)
		fmt.Println(len(goroutines), len(descriptors), memory.HeapAlloc>>10)
	}
	if err := m.Close(); err != nil {
		log.Fatal(err)
	}
}

// A footprint is the daemon's at one moment, after a collection.
type footprint struct{ goroutines, descriptors, liveKiB int }

// soak returns the daemon's peak memory in MiB, and how many KiB more it keeps
// at the end than after a quarter of the operations, when the simulators' traces are full.
func soak(t testing.TB, panelCount, clients int, operations int64) (peak float64, growth int) {
	dir, command := t.TempDir(), exec.Command(os.Args[0])
	for i := range panelCount {
		command.Args = append(command.Args, fmt.Sprintf("%s name=%d rotate=0 speed=2000 autosleep=50ms", soakModel(i), i))
	}
	command.Env = append(os.Environ(), soakDaemonVariable+"="+dir)
	ask, err := command.StdinPipe()
	must(t, err)
	daemon, err := startDaemon(command, dir)
	must(t, err)
	defer func() { must(t, errors.Join(ask.Close(), daemon.stop(0))) }()
	counts := func() (n footprint) {
		seen := len(daemon.output.String())
		fmt.Fprintln(ask)
		eventually(func() bool { return strings.HasSuffix(daemon.output.String()[seen:], "\n") })
		_, err := fmt.Sscan(daemon.output.String()[seen:], &n.goroutines, &n.descriptors, &n.liveKiB)
		must(t, err)
		return n
	}

	firsts := map[string]*soakPanel{}
	var panels []*soakPanel
	for i := range panelCount {
		kind := soakModel(i)
		firsts[kind] = newSoakPanel(t, filepath.Join(dir, fmt.Sprint(i)), firsts[kind])
		panels = append(panels, firsts[kind])
	}

	before := counts()
	run := func(round uint64, operations int64) footprint {
		var group sync.WaitGroup
		var begun atomic.Int64
		for client := range uint64(clients) {
			group.Go(func() {
				for random := rand.New(rand.NewPCG(client, round)); begun.Add(1) <= operations && !t.Failed(); {
					if err := panels[random.IntN(len(panels))].operate(random); err != nil {
						t.Error(err)
					}
				}
			})
		}
		group.Wait()
		for _, p := range panels {
			p.settle(t)
		}
		return counts()
	}
	early, late := run(1, operations/4), run(2, operations-operations/4)
	if !eventually(func() bool {
		n := counts()
		return n.goroutines <= before.goroutines && n.descriptors <= before.descriptors
	}) {
		t.Errorf("the daemon had %+v, and has %+v", before, counts())
	}
	return daemon.memory(t, "VmHWM"), late.liveKiB - early.liveKiB
}

func TestShortSoak(t *testing.T) {
	t.Parallel()
	soak(t, 4, 8, 500)
}

func BenchmarkSoak(b *testing.B) {
	for b.Loop() {
		peak, growth := soak(b, 64, 32, *soakOperations)
		b.ReportMetric(peak, "peak-MiB")
		if b.ReportMetric(float64(growth), "growth-KiB"); peak >= 96 || growth >= 1024 {
			b.Errorf("the daemon took %.0f MiB, and grew by %d KiB", peak, growth)
		}
	}
}
