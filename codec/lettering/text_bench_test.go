package lettering

import (
	"fmt"
	"strings"
	"testing"

	"epdfs/codec/frames"
)

func BenchmarkRenderText(b *testing.B) {
	for _, g := range []frames.Geometry{textGlass, {Width: 800, Height: 480}} {
		for _, c := range []struct{ name, text string }{
			{"clock", "12:34"},
			{"log", logLines(1, 2400)},
			{"progress", "Copying\n" + strings.Repeat("\r 42% [=====>     ]  3.1 MB/s", MaxText/32)},
			{"table", strings.Repeat("/dev/mmcblk0p2   29G  3.1G   25G  12% /\n", 8)},
			{"one-line", strings.Repeat("no line end ", MaxText/12)},
			{"arabic", "مرحبا بالعالم، درجة الحرارة 21 اليوم"},
		} {
			b.Run(fmt.Sprintf("%dx%d/%s", g.Width, g.Height, c.name), func(b *testing.B) {
				for b.Loop() {
					rendered(c.text, g, frames.DefaultLayout(g))
				}
			})
		}
	}
}
