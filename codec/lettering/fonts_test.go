package lettering

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/go-fonts/dejavu/dejavumathtexgyre"
	"github.com/go-fonts/dejavu/dejavuserif"
	"golang.org/x/sys/unix"

	"epdfs/codec/fault"
	"epdfs/codec/frames"
)

// onlyFont makes font the one that is installed, and returns its path.
func onlyFont(t *testing.T, font []byte) string {
	dir := t.TempDir()
	for _, name := range []string{"XDG_DATA_DIRS", "XDG_DATA_HOME", "HOME"} {
		t.Setenv(name, dir)
	}
	path := filepath.Join(dir, "fonts/font.ttf")
	if err := errors.Join(os.Mkdir(filepath.Dir(path), 0o755), os.WriteFile(path, font, 0o644)); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestBuiltInCharacters(t *testing.T) {
	onlyFont(t, nil)
	all := []rune("ơưșțΆΩώЁїҐґ،؟پچژگکی€₹₽₩₪₺₴₫‐‑–—‘’“”•…‰℃✓☀♥")
	for _, span := range [][2]rune{{'!', '~'}, {'®', 'ſ'}, {'Ạ', 'ỹ'}, {'α', 'ω'}, {'А', 'я'}, {'א', 'ת'}, {'ء', 'غ'}, {'ف', 'ي'}, {'←', '⇿'}, {'─', '▟'}} {
		for r := span[0]; r <= span[1]; r++ {
			all = append(all, r)
		}
	}
	g := frames.Geometry{Width: 40, Height: 24}
	for _, l := range []frames.Layout{{Font: 13}, {Font: 20}, {Font: 20, Align: frames.AlignLeft}} {
		for _, r := range all {
			if frame, missing := Render(string(r), g, l); len(missing) > 0 || inkBounds(frames.Unpack(frame, l.Rotate)).Empty() {
				t.Errorf("font %d: no glyph for %c", l.Font, r)
			}
		}
	}
}

func TestBuiltInScriptsReadNoFolder(t *testing.T) {
	folder := filepath.Dir(onlyFont(t, dejavuserif.TTF))
	watcher, err := unix.InotifyInit1(unix.IN_NONBLOCK)
	if err != nil {
		t.Skip("no inotify:", err)
	}
	defer unix.Close(watcher)
	if _, err := unix.InotifyAddWatch(watcher, folder, unix.IN_OPEN); err != nil {
		t.Fatal(err)
	}
	opens := func(text string) bool {
		rendered(text, textGlass, frames.DefaultLayout(textGlass))
		n, _ := unix.Read(watcher, make([]byte, 4096))
		return n > 0
	}
	if opens("21.5 °C, Köln ↗ 5 ₹ Việt\n╭─▄ Ж Ω א ب") || !opens("語") {
		t.Error("the font folder must be read for Chinese, and not before")
	}
}

func TestMissingIsWhatShowsAsBoxes(t *testing.T) {
	for text, want := range map[string]Missing{
		"a語語本𝔄": {'本', '語'}, "1\ufe0f\u20e3#\u20e3": nil, "a\u1ab0": {'\u1ab0'}, "\u200e☀\ufe0f\u3000a\u200d": nil, "語" + strings.Repeat("\na", 12): nil,
	} {
		onlyFont(t, dejavumathtexgyre.TTF)
		if _, got := Render(text, textGlass, frames.DefaultLayout(textGlass)); !slices.Equal(got, want) {
			t.Errorf("%q lacks %q, want %q", text, got, want)
		}
	}
}

func TestMissingNamesPackages(t *testing.T) {
	for missing, want := range map[string]string{
		"":           "",
		"語":          "U+8A9E install fonts-wqy-microhei",
		"\U0010fffd": "U+10FFFD",
		"कあ한🌧🥶":      "U+0915 U+3042 U+D55C U+1F327 U+1F976 install fonts-noto-core fonts-wqy-microhei fonts-symbola fonts-unifont",
		"ぁあぃいぅうぇえぉ🌧": "U+3041 U+3042 U+3043 U+3044 U+3045 U+3046 U+3047 U+3048 ... install fonts-wqy-microhei fonts-symbola",
	} {
		if got := Missing(missing).String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestFace(t *testing.T) {
	path := onlyFont(t, dejavuserif.TTF)
	family, err := FindFace("dejavu serif")
	if _, refusal := FindFace(path); family != "DejaVu Serif" || err != nil || !errors.Is(refusal, fault.Invalid) {
		t.Fatalf("its name gives %q, %v, and its path %v", family, err, refusal)
	}
	in := func(face, text string) *frames.Frame {
		return rendered(text, textGlass, frames.Layout{Rotate: frames.Rotate90, Font: 40, Face: face})
	}
	width := func(text string) int { return inkBounds(frames.Unpack(in(family, text), frames.Rotate90)).Dx() }
	if in(family, "Hamburg").Differences(in("", "Hamburg")) == 0 {
		t.Error("the face makes no difference")
	}
	if width("AVAVA") >= width("AAVVA") {
		t.Error("the face is not kerned")
	}
	if _, missing := Render("a א", textGlass, frames.Layout{Face: family}); len(missing) > 0 {
		t.Error("the built-in fonts do not fill in for the face")
	}
	if err := os.Remove(path); err != nil || in(family, "Hamburg").Differences(in("", "Hamburg")) != 0 {
		t.Errorf("a face that was removed is not the built-in one: %v", err)
	}
}
