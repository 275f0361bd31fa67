package tests

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"os"
	"path/filepath"
	"testing"
	"time"
)

// BenchmarkMemory follows the daemon through a 12-megapixel photograph.
func BenchmarkMemory(b *testing.B) {
	photograph := image.NewRGBA(image.Rect(0, 0, 4000, 3000))
	for i := range photograph.Pix {
		photograph.Pix[i] = byte(i/4%4000/20 + i*i%23)
	}
	draw.Draw(photograph, image.Rect(500, 500, 1500, 1500), image.NewUniform(color.RGBA{200, 30, 30, 255}), image.Point{}, draw.Src)
	var file bytes.Buffer
	must(b, jpeg.Encode(&file, photograph, &jpeg.Options{Quality: 90}))

	dir := b.TempDir()
	daemon := mountOn(b, dir, "2in13b_v4")
	atStart := daemon.memory(b, "VmRSS")
	for b.Loop() {
		must(b, os.WriteFile(filepath.Join(dir, "2in13b_v4/image.png"), file.Bytes(), 0))
	}
	time.Sleep(3 * time.Second) // it tidies up after two
	b.ReportMetric(atStart, "start-MiB")
	b.ReportMetric(daemon.memory(b, "VmHWM"), "peak-MiB")
	b.ReportMetric(daemon.memory(b, "VmRSS"), "after-MiB")
}
