package device

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"epdfs/codec/fault"
)

func TestThePaletteKeyReadsBackAsAFullPath(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("Inks.txt", []byte("red #62201e"), 0o600); err != nil {
		t.Fatal(err)
	}
	spec, err := ParseSpec("7in3e,palette=Inks.txt,rotate=180", true)
	if t.Chdir("/"); err == nil {
		spec, err = ParseSpec(spec.String(), true)
	}
	if err != nil || !strings.Contains(spec.settings.Palette(spec.model), "red #62201e\n") {
		t.Errorf("got %v", err)
	}
}

func TestAPaletteFileThatIsRefusedSaysWhy(t *testing.T) {
	folder := t.TempDir()
	write := func(name, content string) error {
		return os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600)
	}
	err := errors.Join(write("short", "\nblack #11\n"), write("blue", "blue #0000aa"), write("huge", strings.Repeat("\n", maxPaletteFile+1)),
		syscall.Mkfifo(filepath.Join(folder, "pipe"), 0o600))
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		name, says string
		kind       error
	}{
		{"short", `short:2: "11" is not a colour`, fault.Invalid}, {"blue", "blue:1: ", fault.Unsupported},
		{"absent", "absent: no such file", fault.Invalid}, {"huge", "64 KiB", fault.Invalid}, {"pipe", "not a regular file", fault.Invalid},
	} {
		_, err := ParseSpec("2in13,palette="+filepath.Join(folder, c.name), true)
		if !errors.Is(err, c.kind) || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%s gives %v", c.name, err)
		}
	}
}
