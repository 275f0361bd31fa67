package convert

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"epdfs/codec/fault"
	"epdfs/codec/pictures"
	"epdfs/device/internal/convert/sandbox"
)

var (
	drawing = pictures.Conversion{Format: "SVG", Data: []byte("<svg/>")}
	small   = sandbox.Limits{Time: time.Minute, Memory: 16 * mebibyte, Output: mebibyte}
)

// standIn makes a shell script the only converter, and returns the folder that it is in.
func standIn(t *testing.T, script string) string {
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "rsvg-convert"), []byte("#!/bin/sh\n"+script+"\n"), 0o755); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", folder)
	return folder
}

// needsNamespaces skips where there are none, but for CI, which lacks them only under emulation.
func needsNamespaces(t *testing.T) {
	standIn(t, "")
	if _, err := Converters[1].Try(); err != nil && os.Getenv("CI") != "" && runtime.GOARCH != "arm" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(err)
	}
}

func TestAConverterThatMisbehaves(t *testing.T) {
	needsNamespaces(t)
	for name, c := range map[string]struct {
		script string
		time   time.Duration
		kind   fault.Kind
		says   string
	}{
		"hangs":                {"sleep 1000 & sleep 1000", 300 * time.Millisecond, fault.TooLarge, "limit of time"},
		"crashes":              {"ulimit -s 64; f() { f; }; f", 0, fault.Invalid, "crashed"},
		"complains":            {`printf 'no \033[2Jroot\nelement' >&2; exit 1`, 0, fault.Invalid, "cannot read the SVG: no [2Jroot element;"},
		"fails after a start":  {"echo half > picture.png; exit 3", 0, fault.Invalid, "exit status 3"},
		"makes nothing":        {"true", 0, fault.Invalid, "wrote no picture"},
		"floods its file":      {"cat /dev/zero > picture.png", 0, fault.TooLarge, "limit of output"},
		"floods its terminal":  {"cat /dev/zero", 0, fault.TooLarge, "limit of output"},
		"takes all the memory": {"dd if=/dev/zero of=/dev/null bs=2000M count=1", 0, fault.Invalid, "memory"},
		"runs out of memory":   {"echo Cannot allocate memory for image plane; exit 1", 0, fault.TooLarge, "more than the 16 MiB"},
		"leaves a link":        {"ln -s /etc/passwd picture.png", 0, fault.Invalid, "wrote no picture"},
		"leaves a pipe":        {"mkfifo picture.png", 0, fault.Invalid, "wrote no picture"},
		"leaves a sparse file": {"truncate -s 1T picture.png", 0, fault.Invalid, "wrote no picture"},
	} {
		standIn(t, c.script)
		limits := small
		if c.time > 0 {
			limits.Time = c.time
		}
		if _, err := Run(drawing, limits); !errors.Is(err, c.kind) || !strings.Contains(err.Error(), c.says) {
			t.Errorf("one that %s gives: %v", name, err)
		}
	}
}

func TestAConverterHasItsFileAndNothingElse(t *testing.T) {
	needsNamespaces(t)
	private := filepath.Join(t.TempDir(), "private")
	if err := os.WriteFile(private, nil, 0o644); err != nil {
		t.Fatal(err)
	}
	t.Setenv("SECRET", "kept")
	standIn(t, `for input; do :; done; exec > picture.png 2> /dev/null
		cat "$input"
		test "$(id -u)" != 0 || echo root
		test $$ = 1 || echo "other processes"
		echo "$SECRET" | grep kept
		ls -d `+private+` /etc/passwd /home /root /proc /sys /run /dev/fuse
		for folder in / /in /usr/bin; do touch $folder/epdfs-test && echo wrote in $folder; done
		for descriptor in 3 4 5 6; do (true >&$descriptor) && echo descriptor $descriptor; done
		true`)
	if output, err := Run(drawing, small); string(output) != "<svg/>" || err != nil {
		t.Errorf("it found %q, %v", output, err)
	}
}

func TestNothingOutlivesAConverter(t *testing.T) {
	needsNamespaces(t)
	const mark = "86399.5"
	standIn(t, "setsid sleep "+mark+" > /dev/null 2>&1 & sleep 0.1; echo done > picture.png")
	if _, err := Run(drawing, small); err != nil {
		t.Fatal(err)
	}
	commands, _ := filepath.Glob("/proc/[0-9]*/cmdline")
	for _, path := range commands {
		if command, _ := os.ReadFile(path); string(command) == "sleep\x00"+mark+"\x00" {
			t.Errorf("%s lives on", filepath.Dir(path))
		}
	}
}

func TestOnlyALargeSVGIsParsedWithoutLimits(t *testing.T) {
	for length, want := range map[int]bool{1e6: false, 11e6: true} {
		if args := svgArgs(pictures.Conversion{Data: make([]byte, length)}, "in"); slices.Contains(args, "--unlimited") != want {
			t.Errorf("%d bytes get %q", length, args)
		}
	}
}

func TestAnAbsentConverterNamesItsPackage(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	for format, want := range map[string]string{"HEIC": "libheif-examples", "AVIF": "libheif-examples", "SVG": "librsvg2-bin", "PDF": "poppler-utils"} {
		if _, err := Run(pictures.Conversion{Format: format}, small); !errors.Is(err, fault.Unsupported) || !strings.HasSuffix(err.Error(), "install "+want) {
			t.Errorf("%s: %v", format, err)
		}
	}
}

func TestAPhotographOverTheLimitIsRefusedByItsHeader(t *testing.T) {
	folder := standIn(t, "")
	if err := os.Rename(filepath.Join(folder, "rsvg-convert"), filepath.Join(folder, "heif-dec")); err != nil {
		t.Fatal(err)
	}
	_, err := Run(pictures.Conversion{Format: "HEIC", Pixels: 48e6, Photograph: true}, Limits(100*mebibyte))
	if !errors.Is(err, fault.TooLarge) || !strings.Contains(err.Error(), "100 MiB can be spared") {
		t.Error(err)
	}
}
