package fonts

import (
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/go-fonts/dejavu/dejavumathtexgyre"
	"github.com/go-fonts/dejavu/dejavuserif"
	"github.com/go-fonts/dejavu/dejavuserifbold"
	"github.com/go-fonts/dejavu/dejavuserifcondensed"
	"github.com/go-text/typesetting/language"
	"golang.org/x/image/font/gofont/goregular"

	"epdfs/codec/fault"
	"epdfs/codec/internal/typeset/glyph"
)

// fraktur is in the mathematical font, and in no other of these.
var fraktur = []rune("𝔄")

// emptyFolder makes a font folder that is the only one, for a user without a home.
func emptyFolder(t *testing.T) string {
	dir := t.TempDir()
	t.Setenv("XDG_DATA_DIRS", dir)
	t.Setenv("XDG_DATA_HOME", "")
	t.Setenv("HOME", "")
	setHome(t, &sudoersHome, "")
	return filepath.Join(dir, "fonts")
}

func setHome(t *testing.T, lookUp *func() string, home string) {
	before := *lookUp
	*lookUp = func() string { return home }
	t.Cleanup(func() { *lookUp = before })
}

func install(t *testing.T, path string, content []byte) {
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, content, 0o644)); err != nil {
		t.Fatal(err)
	}
}

func TestFontsComeAndGo(t *testing.T) {
	folder := emptyFolder(t)
	path, math := filepath.Join(folder, "sub/math.TTF"), dejavumathtexgyre.TTF
	var l Library
	for _, step := range []struct {
		name   string
		change func()
		found  bool
	}{
		{"no folder", func() {}, false},
		{"half written", func() { install(t, path, math[:len(math)/2]) }, false},
		{"installed", func() { install(t, path, math) }, true},
		{"replaced by another", func() { install(t, path, goregular.TTF) }, false},
		{"put back", func() { install(t, path, math) }, true},
		{"beside a loop of links", func() { _ = os.Symlink(folder, filepath.Join(folder, "loop")) }, true},
		{"removed", func() { _ = os.Remove(path) }, false},
	} {
		step.change()
		s := l.Session()
		face, _ := s.Face("DejaVu Math TeX Gyre")
		if covering := s.Covering(fraktur); (covering != nil) != step.found || face != covering {
			t.Errorf("%s: found %v as a fallback and %v as a face", step.name, covering != nil, face != nil)
		}
		s.Close()
	}
}

func TestRootsOwnFontsAreNotRead(t *testing.T) {
	emptyFolder(t)
	root, pi := t.TempDir(), t.TempDir()
	setHome(t, &superusersHome, root)
	install(t, root+"/.fonts/a.ttf", goregular.TTF)
	install(t, root+"/.local/share/fonts/a.ttf", goregular.TTF)
	install(t, pi+"/.fonts/b.ttf", dejavuserif.TTF)
	install(t, pi+"/.local/share/fonts/c.ttf", dejavumathtexgyre.TTF)
	for _, c := range []struct {
		name, home, sudoer string
		readsPis           bool
	}{
		{"as root", root + "/", "", false},
		{"as a service", "", "", false},
		{"under root's sudo", root, root, false},
		{"under sudo", root, pi, true},
		{"with another's HOME", pi, "", true},
	} {
		t.Setenv("HOME", c.home)
		setHome(t, &sudoersHome, c.sudoer)
		s := new(Library).Session()
		for name, want := range map[string]bool{"Go": false, "DejaVu Serif": c.readsPis, "DejaVu Math TeX Gyre": c.readsPis} {
			if _, err := s.Spell(name); (err == nil) != want {
				t.Errorf("%s: %s is found: %v, want %v", c.name, name, err == nil, want)
			}
		}
	}
}

func TestASessionWithoutInstalledFontsWaitsForNoScan(t *testing.T) {
	var l Library
	l.mu.Lock()
	defer l.mu.Unlock()
	s := l.Session()
	if s.Close(); s.id != 0 {
		t.Error("it has searched")
	}
}

func TestSpell(t *testing.T) {
	folder := emptyFolder(t)
	var l Library
	if _, err := l.Session().Spell("Go"); !strings.Contains(fmt.Sprint(err), "no font is installed") {
		t.Errorf("without fonts: %v", err)
	}
	for i, font := range [][]byte{dejavuserifbold.TTF, dejavuserifcondensed.TTF, dejavuserif.TTF, goregular.TTF} {
		install(t, fmt.Sprintf("%s/%d.ttf", folder, i), font)
	}
	for name, want := range map[string]string{
		"dejavu  SERIF": "DejaVu Serif", "DejaVuSerif": "DejaVu Serif", "go": "Go",
		"dejavu serif condensed": "DejaVu Serif Condensed", "dejavu serif bold": "DejaVu Serif Bold",
	} {
		if got, err := l.Session().Spell(name); got != want || err != nil {
			t.Errorf("%q is %q, %v; want %q", name, got, err, want)
		}
	}
	for name, want := range map[string]string{
		"DejaVu Sherif": "did you mean DejaVu Serif?", "serif": "did you mean DejaVu Serif?",
		folder + "/3.ttf": "not a family name", " ": "not a family name", strings.Repeat("x", 9999): "not a family name",
	} {
		if _, err := l.Session().Spell(name); !errors.Is(err, fault.Invalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %q", name, err, want)
		}
	}
	family, _ := l.Session().Face("DejaVu Serif")
	if regular := builtIn(dejavuserif.TTF)(); family.Stem != regular.Stem || family.Column != regular.Column {
		t.Error("a family's face is not its regular font")
	}
}

func TestFewFontsStayOpen(t *testing.T) {
	folder := emptyFolder(t)
	for i := range mostOpen + 3 {
		install(t, fmt.Sprintf("%s/%d.ttf", folder, i), goregular.TTF)
	}
	var l Library
	s := l.Session()
	s.Covering(fraktur)
	for _, i := range l.all {
		i.open(s.id)
	}
	s.Close()
	if open := slices.DeleteFunc(l.all, func(i *installedFont) bool { return i.font == nil }); len(open) != mostOpen {
		t.Errorf("%d are open, want %d", len(open), mostOpen)
	}
}

// collection joins fonts into one file, with their tables out of alignment as in WenQuanYi's.
func collection(fonts ...[]byte) []byte {
	file := binary.BigEndian.AppendUint32([]byte("ttcf\x00\x01\x00\x00"), uint32(len(fonts)))
	file = append(file, make([]byte, 4*len(fonts)+1)...)
	for i, font := range fonts {
		start := len(file)
		binary.BigEndian.PutUint32(file[12+4*i:], uint32(start))
		file = append(file, font...)
		for n := range int(binary.BigEndian.Uint16(font[4:])) {
			offset := file[start+12+16*n+8:]
			binary.BigEndian.PutUint32(offset, binary.BigEndian.Uint32(offset)+uint32(start))
		}
	}
	return file
}

func TestCollection(t *testing.T) {
	install(t, emptyFolder(t)+"/both.ttc", collection(goregular.TTF, dejavumathtexgyre.TTF))
	var l Library
	first, _ := l.Session().Face("Go")
	second, _ := l.Session().Face("DejaVu Math TeX Gyre")
	if first == nil || second == nil || first.HasAll(fraktur) || !second.HasAll(fraktur) {
		t.Errorf("found the first %v and the second %v, or mixed them up", first != nil, second != nil)
	}
}

// FuzzDamage overwrites a few bytes near the start of one table of a font, or of its directory.
func FuzzDamage(f *testing.F) {
	sound, _ := readDirectories(inMemory(dejavuserif.TTF))
	tables := append([]table{{Length: 400}}, sound[0].tables...)
	for i := range tables {
		f.Add(uint8(i), uint16(4), []byte{0xff, 0xfe, 0xff, 0xff, 0x7f, 0xff})
	}
	f.Fuzz(func(t *testing.T, which uint8, at uint16, damage []byte) {
		file, table := slices.Clone(dejavuserif.TTF), tables[int(which)%len(tables)]
		copy(file[table.Offset+uint32(at)%table.Length:], damage)
		font, err := parse(inMemory(file), 0)
		if err != nil {
			return
		}
		text, next := []rune("!AVfiq\u0323é"), 0
		for _, c := range font.Shape(Span{Text: text, To: len(text), Script: language.Latin}) {
			if c.From < next || c.From >= len(text) {
				t.Fatalf("a cluster begins at %d, want from %d to %d", c.From, next, len(text)-1)
			}
			next = c.From + 1
			for _, g := range c.Glyphs {
				glyph.Fitting{Across: 0.01, Down: 0.01, Weight: 0.01, Stem: font.Stem}.Fill(font.Outline(g.ID))
			}
		}
	})
}
