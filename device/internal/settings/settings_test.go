package settings

import (
	"errors"
	"strings"
	"testing"

	"epdfs/codec/fault"
	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/panels"
)

func glassOf(p inks.Palette, greys inks.Greys) *panels.Model {
	return &panels.Model{Name: "test", Controller: &panels.Controller{}, Glass: frames.Geometry{Width: 8, Height: 8, Palette: p}, Greys: greys}
}

func TestSettingsReadBackAsWritten(t *testing.T) {
	const defaults = "rotate 90\nmirror off\ninvert off\nfit contain\nbrightness 100\ncontrast 100\nsaturation 100\ndither auto\ngreys 2\nface default\nfont auto\nalign auto\nborder default\n" +
		"autorefresh off\nautopartial on\nfullevery 5\ninterval 0s\nautosleep 5s\nmaintain 24h\noutofrange warn\ntimeout auto\n"
	const changed = "rotate 180\nmirror on\ninvert on\nfit auto\nbrightness 0\ncontrast 120\nsaturation 300\ndither bayer\ngreys 2\nface default\nfont 20\nalign center\nborder float\n" +
		"autorefresh on\nautopartial off\nfullevery 0\ninterval 1m30s\nautosleep off\nmaintain 1h10m\noutofrange refuse\ntimeout 1.5s\n"
	model, err := panels.Find("2in13")
	if err != nil {
		t.Fatal(err)
	}
	v := Defaults(model)
	for _, c := range []struct{ write, want string }{{"", defaults}, {changed, changed}, {defaults, defaults}, {changed, changed}} {
		for line := range strings.Lines(c.write) {
			if err := v.Set(model, strings.Fields(line)[0], strings.Fields(line)[1]); err != nil {
				t.Fatal(err)
			}
		}
		if got := v.Lines(Names()); got != c.want {
			t.Errorf("got\n%swant\n%s", got, c.want)
		}
	}
	for _, name := range Names() {
		if v.Set(model, name, "default") != nil || v.Set(model, name, "nonsense") == nil {
			t.Errorf("%s takes nonsense, or not its default", name)
		}
	}
	if got := v.Lines(Names()); got != defaults {
		t.Errorf("after default:\n%s", got)
	}
}

func TestWhatTheGlassLacksChangesNothing(t *testing.T) {
	for _, c := range []struct {
		model       *panels.Model
		name, value string
		want        error
	}{
		{glassOf(inks.BlackWhiteRed, 0), "greys", "4", fault.Unsupported},
		{glassOf(inks.BlackWhite, 4), "greys", "16", fault.Unsupported},
		{glassOf(inks.BlackWhite, 16), "greys", "3", fault.Invalid},
		{glassOf(inks.BlackWhite, 0), "border", "red", fault.Unsupported},
		{glassOf(inks.BlackWhite, 0), "border", "white", fault.Unsupported},
	} {
		v := Defaults(c.model)
		if err := v.Set(c.model, c.name, c.value); !errors.Is(err, c.want) || v != Defaults(c.model) {
			t.Errorf("%s %s gives %v; want %v", c.name, c.value, err, c.want)
		}
	}
}

func TestPaletteLines(t *testing.T) {
	model := glassOf(inks.Of(inks.Red, inks.Yellow), 0)
	const stock = "black #191e21\nwhite #e8e8e8\nred #b21318\nyellow #efde44\n"
	for line, want := range map[string]error{
		"red #62201e": nil, "RED\t62201E # by the window": nil, "red #62201e # by the window": nil, "red # 62201e": nil,
		"red #6220": fault.Incomplete, "red": fault.Incomplete, "defa": fault.Incomplete,
		"red #62201ex": fault.Invalid, "red 1 2 3": fault.Invalid, "purple #800080": fault.Invalid, "blue #0000ff": fault.Unsupported,
	} {
		v, wantText := Defaults(model), stock
		if want == nil {
			wantText = strings.Replace(stock, "b21318", "62201e", 1)
		}
		if err := v.SetPalette(model, line); !errors.Is(err, want) || v.Palette(model) != wantText {
			t.Errorf("%q gives %v and\n%s", line, err, v.Palette(model))
		}
		if err := v.SetPalette(model, "Default"); err != nil || v != Defaults(model) {
			t.Errorf("default gives %v", err)
		}
	}
}
