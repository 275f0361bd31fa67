package device

import (
	"testing"
	"time"

	"epdfs/codec/frames"
	"epdfs/device/internal/sim"
)

// BenchmarkHostTime measures epdfs's own share of a refresh, from a PNG to the
// last byte, on a simulator whose delays are too short to count.
func BenchmarkHostTime(b *testing.B) {
	for _, name := range []string{"2in13", "1in54_v2", "2in13b_v4", "7in5_v2"} {
		for _, asleep := range []bool{true, false} {
			b.Run(name+map[bool]string{true: "/from-sleep", false: "/small-change"}[asleep], func(b *testing.B) {
				f := newFixture(b, name+",fullevery=0", rigging{sim: sim.Options{Speed: fastest}})
				var pictures [2][]byte
				for i := range pictures {
					if asleep {
						f.scribble()
					}
					f.nudge()
					pictures[i] = f.Staged().Frame().PNG(frames.Rotate0)
				}
				f.must(f.Refresh(b.Context(), Auto))
				before := f.far.Report()
				for i := 0; b.Loop(); i++ {
					if asleep {
						f.must(f.Sleep(b.Context()))
					}
					f.must(f.StagePicture(pictures[i%2]))
					f.must(f.Refresh(b.Context(), Auto))
				}
				after := f.far.Report()
				bytes := float64(after.WireBytes-before.WireBytes) / float64(b.N)
				b.ReportMetric(bytes, "wire-B/op")
				b.ReportMetric(float64(after.Transfers-before.Transfers)/float64(b.N), "transfers/op")
				b.ReportMetric(bytes*8*float64(f.spec.wiring.Clock.Period())/float64(time.Millisecond), "wire-ms/op")
			})
		}
	}
}
