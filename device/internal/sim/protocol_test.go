package sim_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"
	"time"

	"epdfs/device/internal/sim"
)

func TestComplaints(t *testing.T) {
	const ssd, uc = "SSD1680", "UC8179"
	tests := []struct{ controller, script, want string }{
		{ssd, start + "30", "OTP"},
		{ssd, start + "inject stuck; 39 03", "OTP"},
		{uc, boot + "a1", "OTP"},
		{ssd, start + "20; 24 00", "24 write RAM during a refresh"},
		{ssd, start + "20; reset", "reset during a refresh"},
		{ssd, start + "20; inject eio; reset", "reset during a refresh"},
		{ssd, start + "20; off", "power cut during a refresh"},
		{ssd, start + "12; 11 03", "while BUSY"},
		{ssd, "12", "without power"},
		{ssd, start + "hold; 12", "while reset is held"},
		{ssd, start + "10 01; 12", "in deep sleep"},
		{uc, boot + "07 a5; 04", "in deep sleep"},
		{uc, boot + "07 00", "check code"},
		{uc, boot + "17 00", "automatic sequence"},
		{ssd, start + hosted, "no waveform"},
		{ssd, start + "32 00*153; " + hosted, "no waveform"},
		{"IL3820", start + il3820Full + "20", "no waveform"},
		{uc, ucStart + "00 3f; 12", "no waveform"},
		{ssd, start + "22 94; 20", "without the high voltage"},
		{ssd, start + "22 80; 20; wait; 28", "without the high voltage"},
		{uc, boot + "12", "without the high voltage"},
		{"IL3895", boot + "23", "without the clock"},
		{ssd, start + "44 00; 12", "has 1 parameters"},
		{ssd, start + "11 03 03", "has 2 parameters"},
		{ssd, start + "12 00", "has 1 parameters"},
		{ssd, boot + "data 00", "without a command"},
		{ssd, start + "80", "unknown opcode 80"},
		{"IL3820", start + "26 00", "unknown opcode 26"},
		{ssd, start + "45 00 00 28 01", "outside RAM"},
		{ssd, start + "01 28 01 00", "outside RAM"},
		{ssd, start + "4e 15; 24 00 00", "outside RAM"},
		{uc, boot + "13 00*5", "outside RAM"},
		{uc, boot + "90 00 00 00 17 00 00 00 01 01", "outside RAM"},
		{uc, boot + "61 03 28 01 e0", "outside RAM"},
		{ssd, "on; pause 9ms; 12", "too early"},
		{ssd, boot + "hold; pause 2ms; release; pause 9ms; 12", "too early"},
		{ssd, boot + "hold; release", "reset pulse"},
		{ssd, start + "22 c0; 20; wait; 10 01", "deep sleep with the high voltage on"},
		{uc, ucStart + "07 a5", "deep sleep with the high voltage on"},
		{ssd, start + "22 f4; 20; wait; off", "power cut with the high voltage on"},
		{ssd, start + "inject eio; clear eio; reset; 80", "unknown opcode"},
	}
	for _, test := range tests {
		simulate(t, test.controller+" "+test.want, tiny(test.controller), sim.Options{}, func(h host) {
			h.run(test.script)
			if got := h.Report().Complaints; len(got) == 0 || !strings.Contains(got[0], test.want) {
				h.t.Errorf("complaints are %q", got)
			}
		})
	}
}

// The frame counts of the host LUTs are worked out from the controllers' datasheets.
func TestWaveforms(t *testing.T) {
	const frame = 20 * time.Millisecond
	const il3820Frame, il3895Frame = (296 + 26) * 62 * time.Microsecond, (250 + 26) * 62 * time.Microsecond
	tests := []struct {
		controller, setup, trigger string
		kind                       sim.Kind
		otp                        bool
		busy                       time.Duration
	}{
		{"SSD1680", "", full, sim.Full, true, 3 * time.Second},
		{"SSD1680", "", partial, sim.Partial, true, time.Second},
		{"SSD1680", "1a 64 00; 22 91; 20; wait", hosted, sim.Fast, true, 2 * time.Second},
		{"SSD1683", "1a 6e; 22 d7", "20; wait", sim.Fast, true, 2 * time.Second},
		{"SSD1680", "1a 64 00", full, sim.Full, true, 3 * time.Second},
		{"SSD1680", ssd168xNudge, full, sim.Full, true, 3 * time.Second},
		{"SSD1681", ssd168xFull, hosted, sim.Full, false, 74 * frame},
		{"SSD1681", ssd168xNudge, hosted, sim.Partial, false, 17 * frame},
		{"IL3820", "01 27 01 00; " + il3820Full, hosted + "ff", sim.Full, false, 76 * il3820Frame},
		{"IL3820", "01 27 01 00; " + il3820Partial, "22 c4; 20; ff; wait", sim.Partial, false, 20 * il3820Frame},
		{"IL3895", il3895Full, hosted, sim.Full, false, 241 * il3895Frame},
		{"IL3895", il3895Partial, hosted, sim.Partial, false, 16 * il3895Frame},
		{"SSD1675", "32 00*7 80 00*6 40 00*20 0a 00*34", hosted, sim.Partial, false, 10 * il3820Frame},
		{"SSD1683", "32 00*112 02 85 00*3 01 01 00*105 04 00 00", hosted, sim.Full, false, 10 * frame / 2},
		{"SSD1683", "32 00*84 01 45 00*3 01 01 00*133 02 00 00", "22 cf; 20; wait", sim.Partial, false, 5 * frame},
		{"UC8179", "04; wait; e5 5a", ucShow, sim.Full, true, 3 * time.Second},
		{"UC8179", "04; wait; e0 02; e5 5a", ucShow, sim.Fast, true, 2 * time.Second},
		{"UC8179", "04; wait; 00 1f; " + ucPartial, ucShow, sim.Partial, true, time.Second},
		{"UC8179", "04; wait; 00 3f; 22 80 0f 00*3 02 00*36", ucShow, sim.Partial, false, 30 * frame},
	}
	for _, test := range tests {
		simulate(t, test.controller+" "+string(test.kind), tiny(test.controller), sim.Options{}, func(h host) {
			h.run(boot + test.setup)
			before := h.Report().BusyTime
			h.run(test.trigger)
			r := h.Report()
			if busy := r.BusyTime - before; r.Last.Kind != test.kind || r.Last.OTP != test.otp || busy != test.busy {
				h.t.Errorf("got %v for %v, want %s, OTP %t, for %v", r.Last, busy, test.kind, test.otp, test.busy)
			}
			h.wantNoComplaints()
		})
	}
}

func TestRegistersInForce(t *testing.T) {
	tests := []struct {
		name, controller, script string
		want                     []byte
	}{
		{"load overwrites", "SSD1680", "2c 36; " + full, nil},
		{"written after the load", "SSD1680", "22 b1; 20; wait; 2c 36; " + hosted, []byte{0x36}},
		{"load spares", "SSD1675", "2c 36; " + full, []byte{0x36}},
		{"reset clears", "SSD1675", "2c 36; reset; " + full, nil},
	}
	for _, test := range tests {
		simulate(t, test.name, tiny(test.controller), sim.Options{}, func(h host) {
			h.run(start + test.script)
			if got := h.Report().Last.Registers[0x2c]; !bytes.Equal(got, test.want) {
				h.t.Errorf("VCOM is %x, want %x", got, test.want)
			}
		})
	}
}

func TestReads(t *testing.T) {
	const sample, analogOn = "22 b1; 20; wait; ", "22 c0; 20; wait; "
	tests := []struct {
		name, controller, script string
		op                       byte
		want                     string
	}{
		{"unsampled", "SSD1680", "", 0x1b, "7f f0"},
		{"ambient", "SSD1680", sample, 0x1b, "fc 80"},
		{"whole degrees", "SSD1683", sample, 0x1b, "fc ff"},
		{"no external sensor", "SSD1680", "18 48; " + sample, 0x1b, "7f f0"},
		{"written temperature", "SSD1680", sample + "1a 64", 0x1b, "64 00"},
		{"RAM", "SSD1680", window + "26 01 02 03 04; 41 01", 0x27, "ff 01 02 03 04"},
		{"options", "SSD1680", "37 00*5 40 00*4", 0x2d, "00 3c 00*4 40 20 24 01 07"},
		{"short options", "SSD1675", "2c 55", 0x2d, "00 55 00 00 20 24 01 07 ff"},
		{"sensed VCOM", "SSD1681", analogOn + "29 01; 28; pause 2s", 0x2d, "00 40"},
		{"user ID", "SSD1681", "", 0x2e, "65 70 64 66 73 2d 73 69 6d 31"},
		{"busy", "SSD1680", "20", 0x2f, "05"},
		{"untested", "SSD1675", "", 0x2f, "21"},
		{"tested", "SSD1675", analogOn + "14; wait; 14 00; wait; 15 04; wait", 0x2f, "01"},
		{"broken", "IL3895", "inject broken; " + analogOn + "23; wait", 0x2f, "09"},
		{"unplugged", "SSD1680", "inject unplugged", 0x2f, "ff"},
		{"ambient", "UC8179", "", 0x40, "fc 00"},
		{"intact", "UC8179", "", 0x44, "01"},
		{"powering on", "UC8179", "04", 0x71, "04"},
	}
	for _, test := range tests {
		simulate(t, test.controller+" "+test.name, tiny(test.controller), sim.Options{}, func(h host) {
			h.SetAmbient(-3.5)
			h.run(boot + test.script)
			want := h.bytes(test.want)
			got := make([]byte, len(want))
			h.check(h.Query(test.op, got))
			if !slices.Equal(got, want) {
				h.t.Errorf("read % x, want % x", got, want)
			}
			h.wantNoComplaints()
		})
	}
}
