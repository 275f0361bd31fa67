package device

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"epdfs/codec/frames"
)

var wholeDay = flag.Bool("day", false, "run TestADayOfAClock, which takes minutes")

// bytesWritten is what this process has had the kernel send to disks, in whole pages.
func bytesWritten(t *testing.T) (n int) {
	content, err := os.ReadFile("/proc/self/io")
	_, rest, _ := strings.Cut(string(content), "\nwrite_bytes:")
	if _, scanErr := fmt.Sscan(rest, &n); err != nil || scanErr != nil {
		t.Fatal(err, scanErr)
	}
	return n
}

// stageNoise stages the picture that compresses worst.
func (f *fixture) stageNoise() {
	g := f.model.Frames()
	canvas, all := frames.NewCanvas(g, frames.Rotate0), g.Palette.Inks()
	for i := range canvas.Pix {
		canvas.Pix[i] = uint8(all[f.random.IntN(len(all))])
	}
	f.must(f.StagePicture(frames.Pack(canvas, g, frames.Layout{}).PNG(frames.Rotate0)))
}

// TestADayOfAClock measures the figures in docs/restarts.md. TestAClockIsSavedSeldom guards them.
func TestADayOfAClock(t *testing.T) {
	if !*wholeDay {
		t.Skip("it runs with -day")
	}
	for name, c := range map[string]struct {
		area, setting string
		noise         bool
	}{
		"whole glass": {"0 0 100% 100%", "transparent off", false},
		"over noise":  {"0 0 600 200", "transparent off", true},
		"transparent": {"0 0 100% 100%", "transparent on", true},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				spec, _ := ParseSpec("it8951_10in3,resume=on", true)
				before := bytesWritten(t)
				panel, err := Open(spec, Options{StateDir: t.TempDir()})
				f := &fixture{Panel: panel, t: t, random: newRandom(name)}
				if f.must(err); c.noise {
					f.stageNoise()
				}
				clock, midnight := f.window("clock", c.area, "", c.setting), time.Now()
				for minute := range 24 * 60 {
					time.Sleep(time.Until(midnight.Add(time.Duration(minute) * time.Minute)))
					_, err := clock.StageText(time.Now().Format("15:04"))
					f.must(err)
					f.must(f.Refresh(t.Context(), Auto))
				}
				f.statusIs("refreshes", "1440")
				f.must(f.Close())
				written := bytesWritten(t) - before
				if t.Logf("%.2f MB written", float64(written)/1e6); written == 0 || written > 10e6 {
					t.Error("that is over 10 MB, or else TMPDIR is not on a disk")
				}
			})
		})
	}
}
