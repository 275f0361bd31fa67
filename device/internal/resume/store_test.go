package resume

import (
	"bytes"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"epdfs/codec/lettering"
	"epdfs/device/internal/bitmap"
	"epdfs/device/internal/disk"
	"epdfs/device/internal/disk/disktest"
	"epdfs/device/internal/stage"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// sample has a large picture and a small one, which differ with the seed.
func sample(photo, clock byte) State {
	picture := func(seed byte, size int) *bitmap.Bitmap {
		return &bitmap.Bitmap{Width: 1, Height: 2, Inks: []string{"black"}, Pixels: bytes.Repeat([]byte{seed}, size)}
	}
	at := time.Date(2026, 12, 24, 6, 0, int(clock), 0, time.UTC)
	return State{
		Rotate: 90, Settings: []string{"fit cover"}, Palette: []string{"red #62201e"},
		Background: stage.Saved{Picture: picture(photo, largestInline+1)},
		Windows: []Window{
			{"../../\xff\n", "0 0 50% 1", []string{"font 20"}, stage.Saved{Picture: picture(clock, 9), Text: "語", Missing: lettering.Missing{'語'}, Written: at, Mirrored: true}},
			{Name: indexName, Area: "0 0 1 1"},
		},
	}
}

func storeOf(folder string, system disk.System, state *State) *Store {
	return In(disk.Folder{Path: folder, System: system}, "hall", "2in13", func() State { return *state })
}

func load(folder string) (state State, err error) {
	err = storeOf(folder, disk.OS{}, nil).Load(func(saved State) error { state = saved; return nil })
	return state, err
}

func filesIn(folder string) []string {
	paths, _ := filepath.Glob(filepath.Join(folder, "*", "*"))
	return paths
}

func TestEveryCallOfASaveMayFail(t *testing.T) {
	for name, before := range map[string]State{"at first": {}, "later": sample(1, 1)} {
		t.Run(name, func(t *testing.T) {
			disktest.FailEach(t, func(t *testing.T, system *disktest.System) {
				folder, next := t.TempDir(), sample(2, 2)
				if before.Windows != nil {
					must(t, storeOf(folder, &disktest.System{}, &before).Save())
				}
				s := storeOf(folder, system, &next)
				must(t, s.Load(func(State) error { return nil }))
				saved := s.Save()
				if (saved != nil) != system.Failed || s.Failure() != saved { //nolint:errorlint // the very one
					t.Errorf("it reports %v and %v", saved, s.Failure())
				}
				got, err := load(folder)
				if err != nil || !reflect.DeepEqual(got, next) && (saved == nil || !reflect.DeepEqual(got, before)) {
					t.Errorf("it has %.200v, %v", got, err)
				}

				system.Mend()
				must(t, s.Save())
				if got, err := load(folder); err != nil || !reflect.DeepEqual(got, next) || len(filesIn(folder)) != 2 {
					t.Errorf("the next try leaves %q, %v", filesIn(folder), err)
				}
			})
		})
	}
}

func TestOnlyWhatChangedIsWritten(t *testing.T) {
	folder, state, system := t.TempDir(), sample(1, 1), &disktest.System{}
	must(t, storeOf(folder, system, &state).Save())
	s := storeOf(folder, system, &state)
	must(t, s.Load(func(State) error { return nil }))
	writes := func(next State) int {
		state, system.Calls = next, nil
		must(t, s.Save())
		return strings.Count(strings.Join(system.Calls, " "), "write ")
	}
	if got := []int{writes(sample(1, 1)), writes(sample(1, 2)), writes(sample(2, 2)), writes(sample(1, 2))}; !slices.Equal(got, []int{0, 1, 2, 2}) {
		t.Errorf("nothing, the clock, the photograph and the first one again take %d writes", got)
	}
	must(t, os.RemoveAll(s.folder().Path))
	if writes(sample(1, 3)) != 2 {
		t.Error("a folder that was deleted does not get its photograph back")
	}
}

func TestDamagedStateIsSetAside(t *testing.T) {
	edit := func(change func(*index)) func(index, pixels string) error {
		return func(path, _ string) error {
			content, _ := os.ReadFile(path)
			x, _ := decodeIndex(content, "2in13")
			change(&x)
			content, _ = x.encode()
			return os.WriteFile(path, content, 0o600)
		}
	}
	cutLastByte := func(path string) error {
		info, _ := os.Stat(path)
		return os.Truncate(path, info.Size()-1)
	}
	for says, spoil := range map[string]func(index, pixels string) error{
		"unexpected EOF":    func(index, _ string) error { return cutLastByte(index) },
		"damaged: EOF":      func(index, _ string) error { return os.Truncate(index, 0) },
		"checksum":          func(_, pixels string) error { return cutLastByte(pixels) },
		"no such file":      func(_, pixels string) error { return os.Remove(pixels) },
		"later release":     edit(func(x *index) { x.Version++ }),
		`the model "7in5"`:  edit(func(x *index) { x.Model = "7in5" }),
		"the rotation":      edit(func(x *index) { x.Rotate = 360 }),
		`"../x" names no p`: edit(func(x *index) { x.Background.File = "../x" }),
	} {
		folder, state := t.TempDir(), sample(1, 1)
		must(t, storeOf(folder, &disktest.System{}, &state).Save())
		paths := filesIn(folder) // hex digits sort before the index
		must(t, spoil(paths[1], paths[0]))
		if got, err := load(folder); err == nil || !strings.Contains(err.Error(), says) || got.Windows != nil {
			t.Errorf("got %v; want %s", err, says)
		}
		if _, err := os.Stat(filepath.Join(folder, "hall.resume.bad", indexName)); err != nil {
			t.Errorf("%s: it is not kept: %v", says, err)
		}
	}
}

// testdata/version1 must never change. It is copied, since a failure would set it aside.
func TestVersion1Opens(t *testing.T) {
	folder := t.TempDir()
	must(t, os.CopyFS(folder, os.DirFS("testdata/version1")))
	if got, err := load(folder); err != nil || !reflect.DeepEqual(got, sample(1, 1)) {
		t.Errorf("got %.200v, %v", got, err)
	}
}
