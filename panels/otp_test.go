package panels

import (
	"errors"
	"strings"
	"testing"

	"epdfs/codec/fault"
	"epdfs/codec/registers"
)

func TestOTPIsJudgedByFamily(t *testing.T) {
	const nine = "08 16 17 2a 30 36 39 a0 a1"
	for name, want := range map[string]string{
		"2in13_v4": nine, "7in5_v2": nine,
		"5in79":       "08 16 17 2a 30 36 39 88 96 97 a0 a1 aa b0 b6 b9",
		"7in5_v2_old": "a0 a1",
		"2in13g":      "90 91 a0 a1",
	} {
		var refused []string
		for code := range 256 {
			if op := registers.Opcode(code); errors.Is(must(Find(name)).Permit(op), fault.Forbidden) {
				refused = append(refused, op.String())
			}
		}
		if got := strings.Join(refused, " "); got != want {
			t.Errorf("%s refuses %s; want %s", name, got, want)
		}
	}
}

func TestNoLineOfAFileCanProgramOTP(t *testing.T) {
	for _, s := range []mistake{
		{old: "07 a5", new: "0xA1<<"}, {old: "refresh 12 00", new: "refresh a1<<"}, {old: "10 fill ff", new: "a0 fill ff<<"},
		{old: "10 shown", new: "<<a0 shown"}, {old: "vcom 82", new: "<<vcom a1"}, {old: "border white 50", new: "<<border white a0"},
	} {
		s.cause = "one-time memory"
		s.check(t, frozen("sequence"))
	}
	mistake{"test 23", "test 2a<<", "programs VCOM"}.check(t, frozen("solomon"))
	mistake{"1a 64 00", "30 3c<<", "programs the waveform"}.check(t, frozen("solomon"))
	// On this chip 30 is the frame rate, but the user may have named the wrong model.
	mistake{"\n15 00", "\n<<30 06", "programs the waveform"}.check(t, frozenRelease("7in5_v2"))
}
