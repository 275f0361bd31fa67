package device

import (
	"errors"
	"image"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"epdfs/codec/fault"
	"epdfs/codec/words"
	"epdfs/device/internal/hardware"
	"epdfs/panels"
)

func reporting(eeprom hardware.EEPROM) func() (hardware.EEPROM, error) {
	return func() (hardware.EEPROM, error) { return eeprom, nil }
}

func TestAutoIsTheModelThatTheEEPROMNames(t *testing.T) {
	for variant, want := range map[uint8]string{22: "inky_spectra_7in3", 26: "inky_spectra_7in3", 21: "inky_spectra_13in3"} {
		s, err := parseSpec("AUTO, sim=off, rotate=180", true, reporting(hardware.EEPROM{Variant: variant}))
		if err != nil || s.Name() != want || s.String() != want+" rotate=180 sim=off" || s.wiring.DC != hardware.HeaderPin(22) {
			t.Errorf("variant %d is %s, %v", variant, describe(s), err)
		}
	}
}

func TestAutoSaysWhatToDo(t *testing.T) {
	for says, ask := range map[string]func() (hardware.EEPROM, error){
		"inky_spectra_7in3":  reporting(hardware.EEPROM{Size: image.Pt(800, 480), Variant: 99}),
		"write a panel file": reporting(hardware.EEPROM{Size: image.Pt(0xffff, 0xffff), Variant: 0xff}),
		"no I2C":             func() (hardware.EEPROM, error) { return hardware.EEPROM{}, fault.Hardware.Errorf("no I2C") },
	} {
		if _, err := parseSpec("auto", false, ask); !errors.Is(err, ErrUndetected) || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v; want %q", err, says)
		}
	}
	if _, err := parseSpec("auto", true, nil); !errors.Is(err, fault.Invalid) {
		t.Errorf("with -sim: %v", err)
	}
}

func TestAPanelFilesPathSurvivesALineOfCtl(t *testing.T) {
	text, err := panels.File("2in9")
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	for _, name := range []string{"Mine.panel", "My Panel.txt", `a,b  #2 – "Köln"=x.panel`} {
		if err := os.WriteFile(name, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
		path, _ := filepath.Abs(name)
		s, err := ParseSpec("./"+name+",Rotate=0", false)
		if err != nil || s.Name() != "2in9" || s.model.Path != path {
			t.Fatalf("%q is %s, %v", name, describe(s), err)
		}
		if again, err := ParseSpec(words.Plain(s.String()), false); err != nil || again.model.Path != path || again.settings != s.settings {
			t.Errorf("%q does not read back: %v", s, err)
		}
	}
}

func TestOnlyAModelAndAFaceMayBeSeveralWords(t *testing.T) {
	for text, want := range map[string][]string{
		"2.13 inch (B) V4,name=a":                 {"2.13 inch (B) V4", "name=a"},
		"2in9 face = DejaVu Sans Mono font=9 big": {"2in9", "face=DejaVu Sans Mono", "font=9", "big"},
		"2in9,face=Noto,Sans":                     {"2in9", "face=Noto", "Sans"},
		`"/no such/A.panel" name=a # b`:           {"/no such/A.panel", "name=a"},
	} {
		if model, fields := splitSpec(text); !slices.Equal(append([]string{model}, fields...), want) {
			t.Errorf("%q is %q and %q", text, model, fields)
		}
	}
}
