package registers

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"epdfs/codec/fault"
)

// These tests stand on both sides of each limit that protects the glass.

func TestVCOMSpanEnds(t *testing.T) {
	span := VCOMSpan{Weakest: -200, Strongest: -5000}
	for text, want := range map[string]Millivolts{"-0.2": -200, "-1,48V": -1480, "-5": -5000} {
		if got, err := span.Parse(text); got != want || err != nil {
			t.Errorf("%q is %v, %v; want %v", text, got, err, want)
		}
	}
	for text, want := range map[string]fault.Kind{"-0.199": fault.OutOfRange, "-5.001": fault.OutOfRange, "1.48": fault.OutOfRange, "0x36": fault.Invalid} {
		if _, err := span.Parse(text); !errors.Is(err, want) {
			t.Errorf("%q gives %v; want %v", text, err, want)
		}
	}
}

func TestTheCodesThatATrailerTakes(t *testing.T) {
	const gate, high, red, low, vcom = "00-00 03-17", "23-4b 8e-ce", "00-00 23-4b 8e-ce", "0a-3a", "08-78"
	for _, c := range []struct {
		format      LUTFormat
		table, good []byte
		want        []string
	}{
		{LUTSSD1675, tableWith(70, map[int]byte{35: 1}), []byte{0x15, 0x41, 0xa8, 0x32, 0x30, 0x0a}, []string{gate, high, red, low, "00-7f", "00-0f"}},
		{LUTSSD1677, tableWith(105, map[int]byte{50: 1}), []byte{0x17, 0x41, 0xa8, 0x32, 0x30}, []string{gate, high, red, low, vcom}},
		{LUTSSD1680, tableWith(153, map[int]byte{60: 1}), []byte{0x22, 0x17, 0x41, 0x00, 0x32, 0x20}, []string{"02-02 07-07 22-22", gate, high, red, low, vcom}},
	} {
		for i, want := range c.want {
			takes := func(code int) bool {
				input := append(append([]byte{}, c.table...), c.good...)
				input[len(c.table)+i] = byte(code)
				_, err := c.format.Parse(input, ssdScale)
				return err == nil
			}
			if got := spansOf(takes); got != want {
				t.Errorf("format %d, byte %d of the trailer: takes %s, want %s", c.format, i+1, got, want)
			}
		}
	}
}

func spansOf(takes func(code int) bool) string {
	var spans []string
	for code := 0; code <= 0xff; code++ {
		first := code
		for code <= 0xff && takes(code) {
			code++
		}
		if code > first {
			spans = append(spans, fmt.Sprintf("%02x-%02x", first, code-1))
		}
	}
	return strings.Join(spans, " ")
}

func TestTheLongestWaveform(t *testing.T) {
	for extra, allowed := range []bool{true, false} {
		table := tableWith(70, map[int]byte{35: 200, 39: 29, 65: byte(extra)}) // 30 runs of 200 frames
		if _, err := LUTSSD1675.Parse(table, ssdScale); (err == nil) != allowed {
			t.Errorf("%d frames give %v", LUTSSD1675.Frames(table), err)
		}
	}
}

func TestAnSSD1683WaveformIsTimedInBothDisplayModes(t *testing.T) {
	// Groups 7 and 8 are in one row only in mode 2, and groups 5 and 6 only in mode 1.
	for _, group := range []int{5, 7} {
		at := 7 * group
		table := tableWith(227, map[int]byte{at: 1, at + 1: 10, at + 5: 1, at + 7: 1, at + 8: 20, at + 12: 1})
		if got := LUTSSD1683.Frames(table); got != 30 {
			t.Errorf("groups %d and %d last %d frames, want 30", group, group+1, got)
		}
	}
}

func TestLevelThreeIsRefusedInEveryPhase(t *testing.T) {
	for format, c := range map[LUTFormat]struct{ length, levels, timing int }{LUTIL3895: {29, 10, 16}, LUTIL3820: {30, 20, 20}} {
		for phase := range 4 * c.levels {
			table := tableWith(c.length, map[int]byte{phase / 4: 3 << (phase % 4 * 2), c.timing: 1})
			if _, err := format.Parse(table, il3895Scale); !errors.Is(err, fault.OutOfRange) {
				t.Errorf("format %d, byte %d as %#x: %v", format, phase/4+1, table[phase/4], err)
			}
		}
	}
}

func TestWithLeavesThePanelsOwnRegistersAlone(t *testing.T) {
	own := Registers{{0x2c, []byte{0x36}}}
	if changed := own.With(Register{0x2c, []byte{0x50}}); describe(own) != "[{2c 36}]" || describe(changed) != "[{2c 50}]" {
		t.Errorf("%s became %s", describe(own), describe(changed))
	}
}
