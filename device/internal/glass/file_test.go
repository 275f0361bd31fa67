package glass

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/device/internal/disk"
	"epdfs/device/internal/disk/disktest"
	"epdfs/panels"
)

// sample is what testdata/version1.json holds. That file must never change.
func sample(t *testing.T) (*panels.Model, Facts, []byte) {
	model, err := panels.Find("2in13b_v4")
	if err != nil {
		t.Fatal(err)
	}
	content, err := os.ReadFile("testdata/version1.json")
	if err != nil {
		t.Fatal(err)
	}
	shown := frames.Solid(model.Glass, inks.White).Patched(inks.PlaneBW, 0, []byte{0x0f}).Patched(inks.PlaneAccent, 3998, []byte{0x81})
	return model, Facts{Shown: shown, LastFull: time.Date(2026, 12, 21, 6, 30, 0, 0, time.UTC), Parked: true}, content
}

func fileIn(folder string, model *panels.Model) *File {
	return &File{Folder: disk.Folder{Path: folder, System: &disktest.System{}}, Name: "hall", Model: model, Source: Source{"spidev0.0", "one"}}
}

func place(t *testing.T, model *panels.Model, content []byte) *File {
	file := fileIn(t.TempDir(), model)
	if err := os.WriteFile(file.Folder.Join("hall.json"), content, 0o600); err != nil {
		t.Fatal(err)
	}
	return file
}

func TestVersion1OpensAndSavingKeepsAll(t *testing.T) {
	model, want, content := sample(t)
	file := place(t, model, content)
	for range 2 {
		got, err := file.load()
		if err != nil || got.Shown.Differences(want.Shown) != 0 || !got.LastFull.Equal(want.LastFull) || !got.Parked {
			t.Fatalf("got %v, %v", got, err)
		}
		if _, err := file.save(got); err != nil {
			t.Fatal(err)
		}
	}
}

func TestUnusableFilesAreSetAside(t *testing.T) {
	model, _, content := sample(t)
	edit := func(from, to string) []byte { return bytes.Replace(content, []byte(from), []byte(to), 1) }
	file := place(t, model, nil)
	cases := map[string][]byte{
		"end of JSON": content[:500], "checksum": edit("////", "/A//"), "later release": edit(`"version": 1`, `"version": 4`),
		`model "2in13"`: edit("2in13b_v4", "2in13"), "damaged": {},
	}
	for says, bad := range cases {
		if err := os.WriteFile(file.Folder.Join("hall.json"), bad, 0o600); err != nil {
			t.Fatal(err)
		}
		state, err := file.load()
		if err == nil || !strings.Contains(err.Error(), says) || state.Shown != nil {
			t.Fatalf("got %v; want %s", err, says)
		}
		words := strings.Fields(err.Error())
		if kept, err := os.ReadFile(words[len(words)-1]); err != nil || !bytes.Equal(kept, bad) {
			t.Errorf("%s: not kept: %v", says, err)
		}
	}
	if all, _ := filepath.Glob(file.Folder.Join("hall.json") + "*"); len(all) != len(cases) {
		t.Errorf("the folder has %q", all)
	}
}

// stripes has each of a model's inks in turn.
func stripes(model *panels.Model) *frames.Frame {
	g := model.Frames()
	canvas, all := frames.NewCanvas(g, frames.Rotate0), g.Palette.Inks()
	for i := range canvas.Pix {
		canvas.Pix[i] = uint8(all[i%len(all)])
	}
	return frames.Pack(canvas, g, frames.Layout{})
}

func glassOf(p inks.Palette, greys inks.Greys) *panels.Model {
	return &panels.Model{Name: "test", Glass: frames.Geometry{Width: 9, Height: 3, Palette: p}, Greys: greys}
}

var sixInks = inks.Of(inks.Red, inks.Yellow, inks.Blue, inks.Green)

// testdata/version2.json must never change either.
func TestVersion2Opens(t *testing.T) {
	content, err := os.ReadFile("testdata/version2.json")
	if err != nil {
		t.Fatal(err)
	}
	model := glassOf(sixInks, 0)
	if got, err := place(t, model, content).load(); err != nil || got.Shown.Differences(stripes(model)) != 0 || got.LastFull.Year() != 2026 {
		t.Errorf("got %v, %v", got, err)
	}
	if _, err := place(t, glassOf(inks.BlackWhiteRed, 0), content).load(); err == nil || !strings.Contains(err.Error(), `"yellow"`) {
		t.Errorf("on other glass: %v", err)
	}
}

// Nor must testdata/version3.json.
func TestVersion3Opens(t *testing.T) {
	content, err := os.ReadFile("testdata/version3.json")
	must(t, err)
	model := glassOf(sixInks, 0)
	if !showsSurely(open(t, place(t, model, content)), stripes(model)) {
		t.Error("it has another picture, or is not certain of it")
	}
	for from, to := range map[string]string{`"certain": true`: `"certain": false`, `"border": "black"`: `"border": "white"`, "spidev0.0": "spidev0.1"} {
		if _, err := place(t, model, bytes.Replace(content, []byte(from), []byte(to), 1)).load(); err == nil {
			t.Errorf("%s passes the checksum", to)
		}
	}
}

func TestAnyInksAreKept(t *testing.T) {
	for _, model := range []*panels.Model{glassOf(0, 0), glassOf(inks.Of(inks.Yellow), 0), glassOf(sixInks|inks.Of(inks.Orange), 0), glassOf(0, 4), glassOf(0, 16)} {
		for _, shown := range []*frames.Frame{stripes(model), frames.Solid(model.Frames(), inks.Black)} {
			file := fileIn(t.TempDir(), model)
			if _, err := file.save(Facts{Shown: shown}); err != nil {
				t.Fatal(err)
			}
			if got, err := file.load(); err != nil || got.Shown.Geometry() != model.Frames() || got.Shown.Differences(shown) != 0 {
				t.Errorf("%v: %v", model.Frames(), err)
			}
		}
	}
}
