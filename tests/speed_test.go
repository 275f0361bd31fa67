package tests

import (
	"bytes"
	"fmt"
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

// BenchmarkTextByLines writes a line at a time, and then reads the picture.
func BenchmarkTextByLines(b *testing.B) {
	dir := b.TempDir()
	mountOn(b, dir, "7in5_v2")
	for _, way := range []struct {
		name  string
		flags int
	}{{"replace", os.O_TRUNC}, {"append", os.O_APPEND}} {
		for _, lines := range []int{1000, 10_000} {
			b.Run(fmt.Sprint(way.name, "/", lines), func(b *testing.B) {
				for b.Loop() {
					must(b, os.WriteFile(filepath.Join(dir, "7in5_v2/ctl"), []byte("clear"), 0))
					file := openForWriting(b, way.flags, dir, "7in5_v2/text")
					for n := range lines {
						_, err := fmt.Fprintln(file, n)
						must(b, err)
					}
					must(b, file.Close())
					read(b, dir, "7in5_v2/image.png")
				}
			})
		}
	}
}
