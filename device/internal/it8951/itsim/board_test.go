package itsim

import (
	"encoding/binary"
	"image"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"epdfs/codec/inks"
	"epdfs/device/internal/bus"
)

// A host speaks to a board of 8x2 pixels in bare words.
type host struct{ *Board }

func (h host) transfer(words ...uint16) {
	out, _ := binary.Append(nil, binary.BigEndian, words)
	_ = h.Exchange(out, make([]byte, len(out)))
}

// say sends each line, a command and its data, and waits for HRDY.
func (h host) say(lines ...[]uint16) {
	for _, line := range lines {
		h.transfer(0x6000, line[0])
		h.Pause(commandTime)
		for _, w := range line[1:] {
			h.transfer(0, w)
		}
	}
}

func (h host) reset(low time.Duration) {
	_ = h.SetReset(bus.Low)
	h.Pause(low)
	_ = h.SetReset(bus.High)
	h.Pause(bootTime)
}

var (
	address     = [][]uint16{{0x11, 0x20a, 0x11}, {0x11, 0x208, 0x9f00}}
	vcom        = []uint16{0x39, 1, 1500}
	whiten, end = []uint16{0x34, 0, 0, 8, 2, 0}, []uint16{0x22}
)

func withHost(t *testing.T, mirrored bool, test func(*testing.T, host)) {
	synctest.Test(t, func(t *testing.T) {
		h := host{New(Module{Size: image.Pt(8, 2), Mirrored: mirrored, Full: time.Second, Partial: time.Second}, Options{})}
		h.say(address...)
		h.say(vcom, whiten)
		h.Pause(time.Second)
		test(t, h)
	})
}

func TestWordsBecomePixels(t *testing.T) {
	for name, c := range map[string]struct {
		format, mode uint16
		mirrored     bool
		want         [8]level
	}{
		"high first": {0x120, 2, false, [8]level{15, 15, 15, 15, 0, 1, 2, 14}},
		"low first":  {0x020, 3, false, [8]level{15, 15, 15, 15, 14, 2, 1, 0}},
		"mirrored":   {0x120, 2, true, [8]level{14, 2, 1, 0, 15, 15, 15, 15}},
		"DU":         {0x120, 1, false, [8]level{15, 15, 15, 15, 0, 15, 15, 15}},
	} {
		withHost(t, c.mirrored, func(t *testing.T, h host) {
			h.say([]uint16{0x21, c.format, 4, 1, 4, 1, 0x012e}, end, []uint16{0x34, 4, 1, 4, 1, c.mode})
			h.Pause(time.Second)
			same := func(ink uint8, l level) bool { return inks.Ink(ink) == inks.Grey(l) }
			if got := h.Glass().Pix[8:]; !slices.EqualFunc(got, c.want[:], same) || h.Report().Complaints != nil {
				t.Errorf("%s: the row has inks %v; want levels %v\n%s", name, got, c.want, h.Trace())
			}
		})
	}
}

func TestBreachesAreNamed(t *testing.T) {
	begin := []uint16{0x21, 0x120, 0, 0, 4, 1}
	for want, breach := range map[string]func(host){
		"HRDY is low":            func(h host) { h.transfer(0x6000, 1); h.transfer(0x6000, 1) },
		"at the full clock":      func(h host) { _ = h.Write(bus.Low, []byte{0x60, 0, 0, 1}) },
		"whole words":            func(h host) { h.transfer(0x6000) },
		"unknown preamble":       func(h host) { h.transfer(0x0060, 1) },
		"several commands":       func(h host) { h.transfer(0x6000, 1, 1) },
		"without register 0004":  func(h host) { h.say([]uint16{0x11}); h.transfer(0, 8, 1) },
		"with 0 to give":         func(h host) { h.transfer(0x1000, 0, 0) },
		"unknown command":        func(h host) { h.say([]uint16{0x99}) },
		"had its arguments":      func(h host) { h.say([]uint16{0x11, 4}, vcom) },
		"does not take":          func(h host) { h.say([]uint16{1, 1}) },
		"the state is standby":   func(h host) { h.say([]uint16{2}, []uint16{3}) },
		"flash":                  func(h host) { h.say([]uint16{0x39, 2, 1500}) },
		"not on the glass":       func(h host) { h.say([]uint16{0x34, 4, 0, 8, 1, 2}) },
		"multiples of 4":         func(h host) { h.say([]uint16{0x21, 0x120, 2, 0, 4, 1}) },
		"format":                 func(h host) { h.say([]uint16{0x21, 0x130, 0, 0, 4, 1}) },
		"buffer's address":       func(h host) { h.say([]uint16{0x11, 0x208, 0}, begin) },
		"with 2 words, not 1":    func(h host) { h.say(append(begin, 0, 0), end) },
		"did not begin":          func(h host) { h.say(end) },
		"middle of a load":       func(h host) { h.say(begin, whiten) },
		"mode 6":                 func(h host) { h.say([]uint16{0x34, 0, 0, 8, 2, 6}) },
		"load during a refresh":  func(h host) { h.say(whiten, begin) },
		"asleep during":          func(h host) { h.say(whiten, []uint16{3}) },
		"reset during a refresh": func(h host) { h.say(whiten); h.reset(shortestReset) },
		"pulse shorter":          func(h host) { h.reset(2 * time.Millisecond) },
		"board's own VCOM":       func(h host) { h.reset(shortestReset); h.say(whiten) },
		"no INIT":                func(h host) { h.reset(shortestReset); h.say(vcom, []uint16{0x34, 0, 0, 8, 2, 1}) },
	} {
		withHost(t, false, func(t *testing.T, h host) {
			breach(h)
			if got := h.Report().Complaints; len(got) != 1 || !strings.Contains(got[0], want) {
				t.Errorf("got %q; want one that says %q", got, want)
			}
		})
	}
}

func TestTraceReadsAsCommands(t *testing.T) {
	withHost(t, false, func(t *testing.T, h host) {
		h.say([]uint16{0x10, engines})
		const want = "0039 0001 05dc  # VCOM\n0034 0000 0000 0008 0002 0000  # display\n# refresh INIT area=0,0,8,2 vcom=1500\n"
		if got := string(h.Trace()); !strings.HasSuffix(got, want) {
			t.Errorf("got\n%swant it to end with\n%s", got, want)
		}
	})
}
