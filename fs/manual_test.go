package fs

import (
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/sys/unix"

	"epdfs/device"
	"epdfs/fs/internal/fileserver"
)

func fileNames(t *testing.T, model string) []string {
	t.Helper()
	spec, _ := device.ParseSpec(model, true)
	panel, err := device.Open(spec, device.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer panel.Close()
	names := []string{"win/"}
	for _, f := range panelFiles(panel, "/", nil) {
		names = append(names, f.Name)
	}
	for _, f := range simulatorFiles(panel) {
		names = append(names, "sim/"+f.Name)
	}
	return names
}

func TestTheManualHasEveryVerbSettingFileAndErrno(t *testing.T) {
	manual, err := os.ReadFile("../docs/epdfs.md")
	if err != nil {
		t.Fatal(err)
	}
	var errnos []string
	for _, e := range fileserver.Errnos {
		errnos = append(errnos, unix.ErrnoName(e.Errno))
	}
	// A name counts only in its own sections: vcom is a key, a file and a line of status.
	for _, c := range []struct {
		sections, names []string
	}{
		{[]string{"FILES"}, append(fileNames(t, "2in13"), fileNames(t, "2in13b_v4")...)},
		{[]string{"COMMANDS", "WINDOWS"}, slices.Collect(maps.Keys(verbs))},
		{[]string{"SETTINGS", "WINDOWS"}, device.SettingNames()},
		{[]string{"ERRORS"}, errnos},
	} {
		var text string
		for section := range strings.SplitSeq(string(manual), "\n## ") {
			if title, _, _ := strings.Cut(section, "\n"); slices.Contains(c.sections, title) {
				text += section
			}
		}
		for _, name := range c.names {
			// An entry is a line of terms with its definition beneath.
			if !regexp.MustCompile("(?m)^(`.*)?`" + regexp.QuoteMeta(name) + "[` ].*\n: ").MatchString(text) {
				t.Errorf("docs/epdfs.md has no entry for %s under %s", name, strings.Join(c.sections, " or "))
			}
		}
	}
}
