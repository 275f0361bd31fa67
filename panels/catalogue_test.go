package panels

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"epdfs/codec/inks"
	"epdfs/codec/registers"
)

func TestEveryEntryIsConsistent(t *testing.T) {
	for i, m := range All() {
		c, hasRed := m.Controller, m.Glass.Palette.Has(inks.Red)
		hasDriver := !m.Sequenced() && c.Family != IT8951
		for claim, holds := range map[string]bool{
			"its file has its name":            m.Name == names()[i],
			"it has a size in inches":          m.label().size != "",
			"three colours have no partial":    !hasRed || !m.Has(Partial),
			"it works at room temperature":     m.Coldest < 20 && m.Hottest > 25,
			"narrow glass selects its sources": (m.FirstSource == 8) == slices.Equal(m.Init.Get(0x21), []byte{0x00, 0x80}),
			"each ink has a border":            !hasDriver || len(c.Borders[m.Glass.Palette]) > len(m.Glass.Palette.Inks()),
		} {
			if !holds {
				t.Errorf("%s: it is not true that %s", m.Name, claim)
			}
		}
		for _, problem := range inconsistencies(m) {
			t.Errorf("%s: %s", m.Name, problem)
		}

		for mode, program := range m.Programs {
			registers := m.Registers(mode)
			if program.Takes > m.Programs[Full].Takes {
				t.Errorf("%s %s takes %v", m.Name, mode, program.Takes)
			}
			if vcom := registers.Get(c.VCOM.Op); c.VCOM.Step != 0 && vcom != nil && !c.VCOM.Defines(vcom[0]) {
				t.Errorf("%s %s has the undefined VCOM %x", m.Name, mode, vcom)
			}
			if text := c.LUT.Text(registers); text != "" && c.LUT != 0 && (mode != Grey || c.Family == Solomon) {
				if _, err := c.LUT.Parse([]byte(text), c.VCOM); err != nil {
					t.Errorf("%s %s: its own waveform is refused: %v", m.Name, mode, err)
				}
			}
		}
	}
}

// The checksums are of what Waveshare's library sends, so no byte changes by accident.
func TestWaveformsAreTheVendors(t *testing.T) {
	want := map[string]uint32{
		"1in54 full": 0x6e472808, "1in54 partial": 0xb5c73367, "2in9 full": 0x37a39ef6, "2in9 partial": 0xb5c73367,
		"2in13 full": 0xee80f7e8, "2in13 partial": 0x9f9514db, "1in54_v2 full": 0x2ea1cbec, "1in54_v2 partial": 0x1ebb3bf4,
		"2in13_v2 full": 0x63fe2697, "2in13_v2 partial": 0x2dff18fb, "2in13_v3 full": 0x1472439d, "2in13_v3 partial": 0x53c4d653,
		"2in66 partial": 0x13cf9ab1, "2in9_v2 full": 0x332f8f17, "2in9_v2 fast": 0x88ac2c98, "2in9_v2 partial": 0x3eb9d86c,
		"2in7_v2 grey": 0x629a5ee9, "2in9_v2 grey": 0x02b09686, "4in26 grey": 0xcec6ae08, "4in2_v2 grey": 0xe20428c4,
	}
	for _, m := range All() {
		for mode := range m.Programs {
			if m.Sequenced() {
				continue
			}
			name := fmt.Sprint(m.Name, " ", mode)
			if got := crc32.ChecksumIEEE(m.Registers(mode).Get(registers.OpLUT)); got != want[name] {
				t.Errorf("%s has the checksum %#08x; want %#08x", name, got, want[name])
			}
		}
	}
}

func TestWaveformsLastAsMeasured(t *testing.T) {
	for name, want := range map[string][2]int{"2in13": {241, 16}, "2in9": {76, 20}, "1in54_v2": {74, 17}} {
		m, _ := Find(name)
		for i, mode := range []Mode{Full, Partial} {
			if got := m.Controller.LUT.Frames(m.Registers(mode).Get(registers.OpLUT)); got != want[i] {
				t.Errorf("%s %s lasts %d frames; want %d", name, mode, got, want[i])
			}
		}
	}
}

func TestVCOMScalesMatchTheirSources(t *testing.T) {
	for name, points := range map[string]map[byte]registers.Millivolts{
		"2in13":    {0x0f: -200, 0x37: -1000, 0x50: -1500, 0x9b: -3000},
		"2in13_v4": {0x08: -200, 0x36: -1350, 0x78: -3000},
		"4in26":    {0xa0: -4000},
		"7in5_v2":  {0x1c: -1500, 0x26: -2000, 0x2c: -2300},
	} {
		c := must(Find(name)).Controller
		for code, want := range points {
			if got := c.VCOM.Volts(code); got != want || !c.VCOM.Defines(code) {
				t.Errorf("%s: %#x is %v V; want %v", c.Name, code, got, want)
			}
		}
	}
}

// A border replaces its whole register, which on these chips also holds the planes' polarity.
func TestBordersKeepThePolarity(t *testing.T) {
	for _, m := range All() {
		polarity := map[string]byte{"UC8179": 0x03, "UC8159": 0x10}[m.Controller.Name]
		for border, r := range m.Controller.Borders[m.Glass.Palette] {
			for _, mode := range m.Modes() {
				stock := m.Registers(mode).Get(r.Op)
				if m.Sequenced() && m.Controller.Family != Solomon && (len(stock) != len(r.Data) || (stock[0]^r.Data[0])&cmp.Or(polarity, 0x30) != 0) {
					t.Errorf("%s %s: the %s border turns % x into % x", m.Name, mode, border, stock, r.Data)
				}
			}
		}
	}
}

func TestColourTakesItsTime(t *testing.T) {
	for _, m := range All() {
		for mode, program := range m.Programs {
			if takes := program.Takes.Seconds(); len(m.Glass.Palette.Inks()) > 3 && (takes < 12 || takes > 40) {
				t.Errorf("%s %s takes %v", m.Name, mode, program.Takes)
			}
		}
	}
}

func TestEverySharedTextIsIncluded(t *testing.T) {
	var all strings.Builder
	shared := must(fs.Glob(catalogue, "catalogue/*/*"))
	for _, file := range append(must(fs.Glob(catalogue, "catalogue/*"+extension)), shared...) {
		all.Write(must(catalogue.ReadFile(file)))
	}
	for _, file := range shared {
		if strings.HasPrefix(file, "catalogue/names/") {
			continue
		}
		if line := "include " + strings.TrimSuffix(strings.TrimPrefix(file, "catalogue/"), ".txt") + "\n"; !strings.Contains(all.String(), line) {
			t.Errorf("nothing includes %s", file)
		}
	}
}
