package fs

import (
	"fmt"
	"strings"

	"epdfs/codec/words"
	"epdfs/device"
	"epdfs/fs/internal/fileserver"
)

// rootFiles lie beside the panels' directories.
func rootFiles(set *panelSet, simulate bool) []fileserver.File {
	return []fileserver.File{{
		Name: "ctl", Private: true, Content: func() []byte { return attachLines(set) },
		Writer: lines(func(line string) error { return rootCommand(set, line, simulate) }),
	}}
}

func attachLines(set *panelSet) (lines []byte) {
	for _, a := range set.all() {
		lines = fmt.Appendln(lines, "attach", a.panel.Spec())
	}
	return lines
}

// rootCommand is "attach PANEL" or "detach NAME". The root has no error file, so it logs.
func rootCommand(set *panelSet, line string, simulate bool) error {
	first, rest, _ := strings.Cut(words.Plain(line), " ")
	name, err := words.Choose("command", strings.ToLower(first), "attach", "detach")
	switch name {
	case "attach":
		var spec device.Spec
		if spec, err = device.ParseSpec(rest, simulate); err == nil {
			err = set.attach(spec, 0)
		}
	case "detach":
		err = set.detach(rest)
	}
	if err != nil {
		set.log.Warn("ctl refused a line", "line", line, "error", err)
	}
	return err
}
