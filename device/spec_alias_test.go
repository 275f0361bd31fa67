package device

import (
	"fmt"
	"testing"
)

func TestTheUsersKeysOverrideABoards(t *testing.T) {
	for text, want := range map[string]string{
		"photopainter":                         "GPIO25 GPIO17 GPIO24 GPIO27",
		"photopainter,pwr=none":                "GPIO25 GPIO17 GPIO24 none",
		"photopainter,dc=27,pwr=18":            "GPIO27 GPIO17 GPIO24 GPIO18",
		"adafruit_bonnet_2in13":                "GPIO22 GPIO27 GPIO17 none",
		"adafruit_bonnet_2in13,busy=24,pwr=17": "GPIO22 GPIO27 GPIO24 GPIO17",
	} {
		for range 2 { // the second time as the spec prints itself
			spec, err := ParseSpec(text, false)
			if err != nil {
				t.Fatalf("%s: %v", text, err)
			}
			w := spec.wiring
			if got := fmt.Sprint(w.DC, w.RST, w.Busy, w.Power); got != want {
				t.Errorf("%s has DC, RST, BUSY and PWR on %s; want %s", text, got, want)
			}
			text = spec.String()
		}
	}
}
