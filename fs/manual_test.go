package fs

import (
	"maps"
	"os"
	"regexp"
	"slices"
	"testing"

	"golang.org/x/sys/unix"

	"epdfs/device"
	"epdfs/fs/internal/fileserver"
)

func TestTheManualHasEveryVerbSettingFileAndErrno(t *testing.T) {
	manual, err := os.ReadFile("../docs/epdfs.md")
	if err != nil {
		t.Fatal(err)
	}
	names := slices.AppendSeq(append(device.SettingNames(), "win/"), maps.Keys(verbs))
	for _, model := range []string{"2in13", "2in13b_v4"} {
		spec, _ := device.ParseSpec(model, true)
		panel, err := device.Open(spec, device.Options{})
		if err != nil {
			t.Fatal(err)
		}
		defer panel.Close()
		for _, f := range panelFiles(panel, "/", nil) {
			names = append(names, f.Name)
		}
		for _, f := range simulatorFiles(panel) {
			names = append(names, "sim/"+f.Name)
		}
	}
	for _, e := range fileserver.Errnos {
		names = append(names, unix.ErrnoName(e.Errno))
	}
	for _, name := range names {
		// An entry is a line of terms with its definition beneath.
		if !regexp.MustCompile("(?m)^(`.*)?`" + regexp.QuoteMeta(name) + "[` ].*\n: ").Match(manual) {
			t.Errorf("docs/epdfs.md has no entry for %s", name)
		}
	}
}
