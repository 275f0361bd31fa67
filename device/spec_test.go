package device

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"epdfs/codec/fault"
	"epdfs/device/internal/hardware"
)

func describe(s Spec) string {
	w := s.wiring
	chipSelect := map[hardware.Select]string{{}: "auto", {Kernel: true}: "kernel"}[w.Select]
	return strings.TrimSpace(fmt.Sprintln(s.name, w.Port.Path(), w.Clock, w.DC, w.RST, w.Busy, w.Power, cmp.Or(chipSelect, fmt.Sprint(w.Select.Pins)), w.BusyIdle))
}

func TestSpecsAsPeopleTypeThem(t *testing.T) {
	for text, want := range map[string]string{
		"2in13":                            "2in13 /dev/spidev0.0 4MHz GPIO25 GPIO17 GPIO24 GPIO18 auto low",
		"EPD_7in5_V2 , Name = Hall # door": "Hall /dev/spidev0.0 10MHz GPIO25 GPIO17 GPIO24 GPIO18 auto high",
		"2in13_v4,spi=/dev/spidev1.2,dc=GPIO5,rst=gpiochip1:7,busy=13,hz=2,5MHz": "2in13_v4 /dev/spidev1.2 2.500MHz GPIO5 gpiochip1:7 GPIO13 GPIO18 auto low",
		"2in13 cs=Kernel wire=3 pwr=none":                                        "2in13 /dev/spidev0.0 4MHz none GPIO17 GPIO24 none kernel low",
		"2in13 cs=GPIO5":                                                         "2in13 /dev/spidev0.0 4MHz GPIO25 GPIO17 GPIO24 GPIO18 [GPIO5 none] low",
		"inky_spectra_7in3":                                                      "inky_spectra_7in3 /dev/spidev0.0 1MHz GPIO22 GPIO27 GPIO17 none auto high",
		"13in3e":                                                                 "13in3e /dev/spidev0.0 4MHz none GPIO17 GPIO24 GPIO18 [GPIO8 GPIO7] high",
		"13in3e,cs=5+gpio6":                                                      "13in3e /dev/spidev0.0 4MHz none GPIO17 GPIO24 GPIO18 [GPIO5 GPIO6] high",
		"13in3e,cs=5+6,cs=auto":                                                  "13in3e /dev/spidev0.0 4MHz none GPIO17 GPIO24 GPIO18 [GPIO8 GPIO7] high",
		"it8951_6in0":                                                            "it8951_6in0 /dev/spidev0.0 10MHz none GPIO17 GPIO24 none auto high",
	} {
		if s, err := ParseSpec(text, false); err != nil || describe(s) != want {
			t.Errorf("%q is %s, %v; want %s", text, describe(s), err, want)
		}
	}
}

func TestSpecsThatAreRefused(t *testing.T) {
	for text, want := range map[string]struct {
		kind fault.Kind
		says string
	}{
		"2in31":               {fault.Invalid, "2in13"},
		"2.13 V4":             {fault.Invalid, "2in13_v4"},
		"2,13 V4 rotate=0":    {fault.Invalid, "2in13_v4"},
		"2in13 sim":           {fault.Invalid, "key=value"},
		"2in13,cs=none":       {fault.Invalid, "not a chip select"},
		"2in13,cs=8+7+6":      {fault.Invalid, "not a chip select"},
		"2in13,cs=8+7":        {fault.Unsupported, "one chip"},
		"13in3e,cs=8":         {fault.Unsupported, "cs=8+7"},
		"10in85,cs=kernel":    {fault.Unsupported, "two chips"},
		"13in3e,wire=3":       {fault.Unsupported, "D/C"},
		"it8951_6in0,wire=3":  {fault.Unsupported, "D/C"},
		"2in13,dc=none":       {fault.Invalid, "only pwr"},
		"Auto,sim=on":         {fault.Invalid, "name the model"},
		"2in13,rotaet=90":     {fault.Invalid, "did you mean rotate?"},
		"2in13,sim":           {fault.Invalid, "key=value"},
		"2in13,hz=5MHz":       {fault.OutOfRange, "4MHz"},
		"2in13,hz=0":          {fault.OutOfRange, "10kHz"},
		"2in13,dc=pin5":       {fault.Invalid, `dc: "pin5"`},
		"2in13,rst=none":      {fault.Invalid, "only pwr"},
		"2in13,spi=0":         {fault.Invalid, "0.1"},
		"2in13,name=../x":     {fault.Invalid, "cannot name"},
		"2in13,name=ctl":      {fault.Invalid, "cannot name"},
		"2in13,speed=2":       {fault.Invalid, "sim=on"},
		"2in13,sim=1,speed=0": {fault.Invalid, "not a speed"},
		"2in13,border=red":    {fault.Unsupported, "no red"},
		"2in13,autosleep=5":   {fault.Invalid, "with a unit"},
		"2in13,interval=-1s":  {fault.Invalid, `"-1s"`},
		"2in13,maintain=0":    {fault.Invalid, "off"},
		"2in13,timeout=nan":   {fault.Invalid, `"nan"`},
		"2in13,fullevery=-1":  {fault.Invalid, "whole number"},
		"2in13,font=2":        {fault.Invalid, "pixels"},
	} {
		if _, err := ParseSpec(text, false); !errors.Is(err, want.kind) || !strings.Contains(err.Error(), want.says) {
			t.Errorf("%q gives %v; want %v saying %q", text, err, want.kind, want.says)
		}
	}
}

func TestTheManualHasEveryKey(t *testing.T) {
	manual, err := os.ReadFile("../docs/epdfs.md")
	if err != nil {
		t.Fatal(err)
	}
	var keys []string
	for key := range fixedKeys {
		keys = append(keys, key+"=")
	}
	withPanel(t, "1in54_v2,read=on", func(f *fixture) {
		f.must(f.SelfTest(f.t.Context()))
		for line := range strings.Lines(f.Status()) {
			keys = append(keys, strings.Fields(line)[0]+"`")
		}
	})
	for _, key := range keys {
		if !strings.Contains(string(manual), "`"+key) {
			t.Errorf("docs/epdfs.md lacks %s", key)
		}
	}
}

func FuzzSpec(f *testing.F) {
	f.Add("EPD_2in13_V4, name=Hall,hz=2,5M interval = 1m30s pwr=none # x")
	f.Add("7in5b_v2 sim=on speed=10 border=red wire=3 dc=gpiochip1:7")
	f.Add("auto cs=gpio8 face=DejaVu Sans")
	f.Fuzz(func(t *testing.T, text string) {
		spec, err := parseSpec(text, false, reporting(hardware.EEPROM{Variant: 22}))
		if err != nil {
			return
		}
		again, err := ParseSpec(spec.String(), false)
		if err != nil || again.name != spec.name || again.wiring != spec.wiring || again.settings != spec.settings {
			t.Errorf("%q reads back as %q, which differs: %v", text, spec, err)
		}
	})
}
