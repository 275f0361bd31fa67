package hardware

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"periph.io/x/conn/v3/gpio"

	"epdfs/device/internal/bus"
)

// afterACrash returns a bench on which a process has died, after it noted refreshes of these lengths.
func afterACrash(t *testing.T, notes ...time.Duration) *bench {
	b := newBench(t, piLabel)
	b.lines[24].noInterrupt = true
	b.must(os.Mkdir(filepath.Join(b.devices, "shm"), 0o700))
	dead := Bus{note: b.openNote(Wiring{RST: HeaderPin(17)})}
	for _, atMost := range notes {
		dead.NoteRefresh(atMost)
	}
	dead.note.close()
	b.lines[17].level, b.lines[18].level, b.lines[24].level = gpio.High, gpio.High, gpio.High
	return b
}

func TestAStartLetsADeadProcessesRefreshFinish(t *testing.T) {
	const long = 30 * time.Second
	for name, c := range map[string]struct {
		keys     string
		notes    []time.Duration
		readings []gpio.Level // of BUSY, which is high after them
		want     time.Duration
	}{
		"BUSY falls":             {"", []time.Duration{long}, append(slices.Repeat([]gpio.Level{gpio.High}, 100), gpio.Low), 2 * time.Second},
		"BUSY stays":             {"", []time.Duration{long}, nil, long},
		"BUSY is not wired":      {"busy=none", []time.Duration{long}, nil, long},
		"the refresh was over":   {"", []time.Duration{long, 0}, nil, 0},
		"the controller sleeps":  {"", nil, nil, 0},
		"the note is far off":    {"", []time.Duration{1000 * time.Hour}, nil, longestRefresh},
		"it was another panel's": {"rst=5", []time.Duration{long}, nil, 0},
	} {
		synctest.Test(t, func(t *testing.T) {
			b := afterACrash(t, c.notes...)
			wires, began := b.connect(c.keys), time.Now()
			if spared := !b.lines[17].claimed && b.lines[18].level == gpio.High; spared != (c.want > 0) {
				t.Errorf("%s: RST and PWR were left alone: %v", name, spared)
			}
			b.lines[24].readings = c.readings
			b.must(wires.SetReset(bus.Low))
			// The note's own clock is not the fake one.
			if took := time.Since(began); (took - c.want).Abs() > time.Second {
				t.Errorf("%s: the reset came after %v; want %v", name, took, c.want)
			}
		})
	}
}

// periph starts every output low, so even raising PWR would cut the supply for a moment.
func TestPWRIsNotTakenUntilADeadProcessesRefreshIsOver(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b := afterACrash(t, time.Minute)
		wires, raised := b.connect(""), make(chan error)
		taken := func() bool {
			claims.Lock()
			defer claims.Unlock()
			return b.lines[18].claimed
		}
		go func() { raised <- wires.SetPower(bus.High) }()
		if synctest.Wait(); taken() {
			t.Error("it was taken during the refresh")
		}
		if b.must(<-raised); !taken() {
			t.Error("it was never taken")
		}
	})
}

func TestTheHighVoltageMayBeOnAfterACrash(t *testing.T) {
	for name, c := range map[string]struct {
		keys    string
		notes   []time.Duration
		newPort bool
		want    bool
	}{
		"in a refresh":         {"", []time.Duration{time.Minute}, false, true},
		"PWR has been lowered": {"", []time.Duration{0}, false, false},
		"there is no PWR":      {"pwr=none", []time.Duration{0}, false, true},
		"nothing was shown":    {"pwr=none", nil, false, false},
		"on an earlier port":   {"pwr=none", []time.Duration{time.Minute}, true, false},
	} {
		b := afterACrash(t, c.notes...)
		if notes, _ := filepath.Glob(filepath.Join(b.devices, "shm", "*")); c.newPort {
			b.must(os.Chtimes(notes[0], time.Time{}, time.Unix(1, 0)))
		}
		if got := b.connect(c.keys).LeftCharged(); got != c.want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func TestPWRFallsAfterADeadProcessesRefreshUnlessItIsNeeded(t *testing.T) {
	for _, needed := range []gpio.Level{false, true} {
		synctest.Test(t, func(t *testing.T) {
			b := afterACrash(t, time.Minute)
			wires := b.connect("")
			b.lines[24].level = gpio.Low
			b.must(wires.SetPower(bus.Level(needed)))
			time.Sleep(2 * time.Minute)
			if synctest.Wait(); b.lines[18].level != needed {
				t.Errorf("PWR is %v; want %v", b.lines[18].level, needed)
			}
		})
	}
}

func TestOnlyTheNoteOfARunningRefreshOutlastsAClose(t *testing.T) {
	for atMost, want := range map[time.Duration]int{0: 0, time.Minute: 1} {
		var b *bench
		synctest.Test(t, func(t *testing.T) {
			b = afterACrash(t, atMost)
			t.Cleanup(func() { // which follows the bus's own
				if left, _ := os.ReadDir(filepath.Join(b.devices, "shm")); len(left) != want {
					t.Errorf("a note of %v leaves %v", atMost, left)
				}
			})
			b.connect("")
		})
	}
}

func TestANoteIsNotWrittenThroughALink(t *testing.T) {
	for _, link := range []func(string, string) error{os.Symlink, os.Link} {
		b := afterACrash(t)
		notes, _ := filepath.Glob(filepath.Join(b.devices, "shm", "*"))
		other := filepath.Join(b.devices, "gpiochip0")
		b.must(os.Remove(notes[0]))
		b.must(link(other, notes[0]))
		wires := Bus{note: b.openNote(Wiring{RST: HeaderPin(17)})}
		wires.NoteRefresh(time.Minute)
		if content, err := os.ReadFile(other); err != nil || len(content) > 0 {
			t.Errorf("the other file holds %q, %v", content, err)
		}
	}
}
