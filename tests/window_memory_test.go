package tests

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

// BenchmarkMemoryOfWindows fills the largest glass with windows of its full size, until it has 64 or refuses one.
func BenchmarkMemoryOfWindows(b *testing.B) {
	const width, height = 1872, 1404
	noise := bytes.NewBufferString(fmt.Sprintf("P5 %d %d 255\n", width, height))
	random := rand.New(rand.NewPCG(22, 2))
	for range width * height {
		noise.WriteByte(byte(random.IntN(16) * 0x11))
	}
	for _, c := range []struct{ name, transparent, file, content string }{
		{"text", "off", "text", "21:45"}, {"clear-text", "on", "text", "21:45"}, {"noise", "off", "image.png", noise.String()}, {"clear-noise", "on", "image.png", noise.String()},
	} {
		b.Run(c.name, func(b *testing.B) {
			dir, filled := b.TempDir(), 0
			daemon := mountOn(b, dir, "it8951_10in3,name=p")
			for b.Loop() {
				for ; filled < 64; filled++ {
					window := filepath.Join(dir, fmt.Sprint("p/win/", filled))
					must(b, errors.Join(os.MkdirAll(window, 0o755), overwrite(window+"/ctl", "transparent "+c.transparent)))
					err := overwrite(filepath.Join(window, c.file), c.content)
					if errors.Is(err, syscall.ENOSPC) {
						break
					}
					must(b, err)
				}
				read(b, dir, "p/image.png")
			}
			b.ReportMetric(float64(filled), "windows")
			b.ReportMetric(daemon.memory(b, "VmHWM"), "peak-MiB")
		})
	}
}
