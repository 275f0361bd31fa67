package disk_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"epdfs/device/internal/disk"
	"epdfs/device/internal/disk/disktest"
)

func TestAFileIsSyncedBeforeItsRenameAndTheFolderAfter(t *testing.T) {
	system := &disktest.System{}
	folder := disk.Folder{Path: filepath.Join(t.TempDir(), "state"), System: system}
	err := errors.Join(folder.Make(), folder.Write("a", []byte("one")))
	const want = "mkdir state, open 001, sync 001, close 001, open a.tmp, write a.tmp, sync a.tmp, close a.tmp, rename a, open state, sync state, close state"
	if got := strings.Join(system.Calls, ", "); err != nil || got != want {
		t.Errorf("got %s: %v", got, err)
	}
}

func TestNothingRemainsOfAWriteThatWasCutShort(t *testing.T) {
	folder := disk.Folder{Path: t.TempDir(), System: disk.OS{}}
	if err := errors.Join(os.WriteFile(folder.Join("a.tmp"), []byte("a longer one"), 0o600), folder.Write("a", []byte("new"))); err != nil {
		t.Fatal(err)
	}
	if got, err := folder.Read("a"); err != nil || string(got) != "new" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestAPipeIsNotWaitedFor(t *testing.T) {
	folder := disk.Folder{Path: t.TempDir(), System: disk.OS{}}
	if err := syscall.Mkfifo(folder.Join("a.tmp"), 0o600); err != nil {
		t.Skip(err)
	}
	if _, err := folder.Read("a.tmp"); err == nil || folder.Write("a", nil) == nil {
		t.Error("it passes for a file")
	}
}

func TestPaces(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := disk.Schedule{Pace: disk.Pace{Delay: time.Second, Quiet: time.Minute, Longest: time.Hour, Shortest: 10 * time.Second, BytesPerDay: 24_000}}
		dueIn := func(when string, want time.Duration) {
			if at, wanted := s.SaveAt(); !wanted || time.Until(at).Round(time.Second) != want {
				t.Errorf("%s: due in %v, wanted %v", when, time.Until(at), wanted)
			}
		}
		s.Changed()
		dueIn("at first", time.Second)
		_ = s.Run(func() (int, error) { s.Changed(); return 1, nil })
		dueIn("after a change during a save", time.Minute)
		time.Sleep(time.Hour - 5*time.Second)
		s.Changed()
		dueIn("without a pause", 5*time.Second)
		_ = s.Run(func() (int, error) { return 3000, nil })
		if _, wanted := s.SaveAt(); wanted {
			t.Error("it wants to save again")
		}
		s.Changed()
		dueIn("after a large save", 3*time.Hour)
		_ = s.Run(func() (int, error) { return 0, syscall.ENOSPC })
		dueIn("after a failure", 5*time.Minute)
	})
}
