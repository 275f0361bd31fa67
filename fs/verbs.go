package fs

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"epdfs/codec/fault"
	"epdfs/codec/registers"
	"epdfs/codec/words"
	"epdfs/device"
	"epdfs/panels"
)

// verbs are the commands of ctl. Any other word there is a setting, from device's table.
var verbs = map[string]verb{
	"refresh":   {inBoth, 2, shows, refresh},
	"wait":      {inBoth, 0, neither, method((*device.Panel).Wait)},
	"clear":     {inBoth, 1, stages, clearTo},
	"test":      {inPanel, 0, stages, func(_ context.Context, c command) error { return c.panel.StageTestCard() }},
	"clean":     {inPanel, 0, neither, method((*device.Panel).Clean)},
	"park":      {inPanel, 0, shows, method((*device.Panel).Park)},
	"sleep":     {inPanel, 0, neither, method((*device.Panel).Sleep)},
	"wake":      {inPanel, 0, neither, method((*device.Panel).Wake)},
	"reset":     {inPanel, 0, neither, method((*device.Panel).Reset)},
	"selftest":  {inPanel, 0, neither, method((*device.Panel).SelfTest)},
	"sensevcom": {inPanel, 0, neither, method((*device.Panel).SenseVCOM)},
	"reg":       {inPanel, 256, neither, register},
	"raise":     {inWindow, 0, stages, func(_ context.Context, c command) error { return c.window.Raise() }},
	"area":      {inWindow, 7, neither, area}, // four numbers, and any commas between
}

type verb struct {
	where   ctlKind
	maxArgs int
	effect  effect
	run     func(context.Context, command) error
}

// A ctlKind says whose ctl takes a verb.
type ctlKind uint8

const (
	inPanel ctlKind = 1 << iota
	inWindow
	inBoth = inPanel | inWindow
)

// An effect is what a verb means for autorefresh.
type effect uint8

const (
	neither effect = iota
	stages         // so a refresh is due
	shows          // so none is
)

// A command is one use of a verb.
type command struct {
	target
	args []string
	auto *autorefresh
}

func method(run func(*device.Panel, context.Context) error) func(context.Context, command) error {
	return func(ctx context.Context, c command) error { return run(c.panel, ctx) }
}

// refresh is "refresh [MODE] [nowait]".
func refresh(ctx context.Context, c command) error {
	const nowait panels.Mode = "nowait"
	mode, waits := device.Auto, true
	for _, arg := range c.args {
		word, err := words.Choose("kind of refresh", arg, panels.Full, panels.Fast, panels.Partial, nowait)
		switch {
		case err != nil:
			return err
		case word == nowait && waits:
			waits = false
		case word != nowait && mode == device.Auto:
			mode = word
		default:
			return fault.Invalid.Errorf("%q is a word too many: write refresh [full|fast|partial] [nowait]", arg)
		}
	}
	if waits {
		return c.panel.Refresh(ctx, mode)
	}
	return c.panel.Queue(mode)
}

// clearTo is "clear [INK]".
func clearTo(_ context.Context, c command) error {
	if len(c.args) == 0 {
		return c.surface().Erase()
	}
	ink, err := c.panel.Model().Frames().Palette.Parse(c.args[0])
	if err != nil {
		return err
	}
	return c.surface().Clear(ink)
}

// register is "reg OP [BYTE...]", in hex, or "reg default".
func register(ctx context.Context, c command) error {
	if slices.Equal(c.args, []string{"default"}) {
		return c.panel.ClearRegisters()
	}
	var bytes []byte
	for _, arg := range strings.FieldsFunc(strings.Join(c.args, ","), func(r rune) bool { return r == ',' }) {
		n, err := strconv.ParseUint(strings.TrimPrefix(arg, "0x"), 16, 8)
		if err != nil {
			return fault.Invalid.Errorf("%.64q is not a hex byte: write \"reg 3c 05\"", arg)
		}
		bytes = append(bytes, byte(n))
	}
	if len(bytes) == 0 {
		return fault.Incomplete.Errorf("reg needs an opcode and its bytes in hex, as in \"reg 3c 05\", or default")
	}
	return c.panel.SetRegister(ctx, registers.Register{Op: registers.Opcode(bytes[0]), Data: bytes[1:]})
}

// area is "area X Y W H". It stages something only if it uncovers something.
func area(_ context.Context, c command) error {
	uncovered, err := c.window.Place(strings.Join(c.args, " "))
	if uncovered {
		return c.auto.staged(err)
	}
	return err
}
