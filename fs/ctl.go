package fs

import (
	"context"
	"maps"
	"slices"
	"strings"

	"epdfs/codec/fault"
	"epdfs/codec/words"
	"epdfs/device"
	"epdfs/fs/internal/fileserver"
)

// A ctl runs commands and settings.
type ctl struct {
	target
	own       []string // the words that it takes
	elsewhere string   // what it says of the other kind's
}

var (
	panelWords  = ctlWords(inPanel, device.SettingNames())
	windowWords = ctlWords(inWindow, new(device.Window).SettingNames())
	allWords    = append(slices.Clone(panelWords), slices.DeleteFunc(slices.Clone(windowWords), isPanelWord)...)
)

func isPanelWord(word string) bool { return slices.Contains(panelWords, word) }

func ctlWords(kind ctlKind, settings []string) []string {
	names := slices.DeleteFunc(slices.Sorted(maps.Keys(verbs)), func(name string) bool { return verbs[name].where&kind == 0 })
	return append(names, settings...)
}

func ctlWriters(t target) func(fileserver.Open) fileserver.Writer {
	c := &ctl{t, panelWords, "concerns a window: write it to win/NAME/ctl"}
	if t.window != nil {
		c = &ctl{t, windowWords, "concerns the whole panel: write it to the panel's ctl"}
	}
	return refreshing(t.panel, func(o fileserver.Open, auto *autorefresh) fileserver.Writer {
		return fileserver.Lines(o, func(ctx context.Context, line string) error { return c.run(ctx, line, auto) })
	})
}

func (c *ctl) run(ctx context.Context, line string, auto *autorefresh) error {
	fields := words.Of(line)
	if key, value, found := strings.Cut(fields[0], "="); found { // rotate=90, as on the command line
		fields = slices.Replace(fields, 0, 1, key, value)
	}
	name, err := words.Choose("command", fields[0], allWords...)
	args := fields[1:]
	v, isVerb := verbs[name]
	switch {
	case err != nil:
		return err
	case !slices.Contains(c.own, name):
		return fault.Invalid.Errorf("%s %s", name, c.elsewhere)
	case !isVerb:
		return c.surface().Set(name, strings.Join(args, " "))
	case len(args) > v.maxArgs:
		return fault.Invalid.Errorf("%.64q is a word too many for %s: write one command a line", args[v.maxArgs], name)
	}
	if err = v.run(ctx, command{c.target, args, auto}); err == nil && v.effect != neither {
		auto.due.Store(v.effect == stages)
	}
	return err
}
