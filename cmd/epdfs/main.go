// Epdfs makes each SPI e-paper panel a directory.
//
//	epdfs mount -background /mnt/epd 2in13
//	cp logo.png /mnt/epd/2in13/image.png
//	echo refresh > /mnt/epd/2in13/ctl
//
// The manual is docs/epdfs.md, installed as epdfs(1).
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"

	"epdfs/codec/words"
)

// version is the release; the Makefile reads it from here.
const version = "0.2.0"

const usage = `epdfs makes each e-paper panel a directory.

  epdfs mount [FLAGS] DIR [PANEL...]   serve panels under DIR, until Ctrl-C
  epdfs panels [MODEL|SIZE]            list the models, or print one's panel file
  epdfs doctor [PANEL...]              check FUSE, SPI, the pins and the panel
  epdfs version

With a Waveshare HAT on a Raspberry Pi (add -sim to try it without one):

  epdfs mount -background ~/epd 2in13_v4
  cp logo.png ~/epd/2in13_v4/image.png
  echo refresh > ~/epd/2in13_v4/ctl

When a write fails, the panel's file "error" says why. "umount ~/epd" ends it.

PANEL is MODEL[,key=value...], as in 2in13_v4,rotate=270,autorefresh=on.
MODEL may also be the path of a panel file, or "auto" for an Inky board.
On a Raspberry Pi the wiring is that of the HAT unless you say otherwise:
spi=0.0,cs=auto,dc=25,rst=17,busy=24,pwr=18 on most of Waveshare's.
"man epdfs" has every key and file.

Flags of mount:
`

// A usageError is a mistake on the command line.
type usageError struct{ error }

var subcommands = map[string]func(args []string, out io.Writer) error{
	"mount":   mount,
	"panels":  listPanels,
	"doctor":  doctor,
	"version": printVersion,
	"help":    help,
}

func main() { os.Exit(run(os.Args[1:], os.Stdout, os.Stderr)) }

func run(args []string, out, errOut io.Writer) (exitCode int) {
	if len(args) == 0 {
		_ = help(nil, errOut)
		return 2
	}
	err := dispatch(args[0], args[1:], out)
	if err == nil {
		return 0
	}
	if status, said := errors.AsType[exitStatus](err); said {
		return int(status)
	}
	fmt.Fprintln(errOut, "epdfs:", err)
	if errors.As(err, new(usageError)) {
		fmt.Fprintln(errOut, `"epdfs help" shows how to use it`)
		return 2
	}
	return 1
}

func dispatch(name string, args []string, out io.Writer) error {
	isHelp := func(arg string) bool { return arg == "-h" || arg == "-help" || arg == "--help" }
	switch {
	case isHelp(name) || slices.ContainsFunc(args, isHelp):
		name = "help"
	case name == "-version" || name == "--version":
		name = "version"
	}
	name, err := words.Choose("command", name, slices.Sorted(maps.Keys(subcommands))...)
	if err != nil {
		return usageError{err}
	}
	return subcommands[name](args, out)
}

func help(_ []string, out io.Writer) error {
	_, err := fmt.Fprint(out, usage)
	flags := new(mountFlags).set()
	flags.VisitAll(func(f *flag.Flag) {
		argument, text := flag.UnquoteUsage(f)
		fmt.Fprintf(out, "  %-14s %s\n", "-"+f.Name+" "+argument, text)
	})
	return err
}

func printVersion(args []string, out io.Writer) error {
	if err := noArguments("version", args); err != nil {
		return err
	}
	_, err := fmt.Fprintln(out, "epdfs", version)
	return err
}

func noArguments(command string, args []string) error {
	if len(args) > 0 {
		return usageError{fmt.Errorf("%s takes no arguments, but got %q", command, args[0])}
	}
	return nil
}
