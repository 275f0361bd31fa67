// Package disktest has a file system that fails on cue.
package disktest

import (
	"fmt"
	"path/filepath"
	"syscall"
	"testing"

	"epdfs/device/internal/disk"
)

// A System passes calls to the real one, and lists them.
type System struct {
	FailAt   int  // the number of the call that fails, from 1
	ForGood  bool // all later ones fail too, as after a crash
	ReadOnly bool // for Writable alone
	Calls    []string
	Failed   bool
}

// FailEach runs a test with each call failing in turn, once and for good, and then with none.
func FailEach(t *testing.T, test func(*testing.T, *System)) {
	for _, forGood := range []bool{false, true} {
		for n, failed := 1, true; failed; n++ {
			system := &System{FailAt: n, ForGood: forGood}
			if !t.Run(fmt.Sprint("call ", n, " for good ", forGood), func(t *testing.T) { test(t, system) }) {
				t.Logf("the calls were %q", system.Calls)
			}
			if failed = system.Failed; !failed && n == 1 {
				t.Fatal("the test made no call")
			}
		}
	}
}

// Mend lets all further calls succeed.
func (s *System) Mend() { s.FailAt = 0 }

func (s *System) call(name, path string, do func() error) error {
	s.Calls = append(s.Calls, name+" "+filepath.Base(path))
	if n := len(s.Calls); n == s.FailAt || s.ForGood && s.FailAt > 0 && n > s.FailAt {
		s.Failed = true
		return syscall.EIO
	}
	return do()
}

//revive:disable:exported They are those of disk.System.

func (s *System) Writable(string) bool { return !s.ReadOnly }

func (s *System) Mkdir(path string) error {
	return s.call("mkdir", path, func() error { return disk.OS{}.Mkdir(path) })
}

func (s *System) Rename(from, to string) error {
	return s.call("rename", to, func() error { return disk.OS{}.Rename(from, to) })
}

func (s *System) Remove(path string) error {
	return s.call("remove", path, func() error { return disk.OS{}.Remove(path) })
}

func (s *System) OpenFile(path string, flags int) (disk.File, error) {
	f := file{system: s, path: path}
	err := s.call("open", path, func() (err error) { f.File, err = disk.OS{}.OpenFile(path, flags); return err })
	return f, err
}

type file struct {
	disk.File
	system *System
	path   string
}

// Write leaves half of the data when it fails.
func (f file) Write(data []byte) (int, error) {
	half := len(data) / 2
	if n, err := f.File.Write(data[:half]); err != nil {
		return n, err
	}
	if err := f.system.call("write", f.path, func() error { _, err := f.File.Write(data[half:]); return err }); err != nil {
		return half, err
	}
	return len(data), nil
}

// Sync only counts, since no test cuts the power.
func (f file) Sync() error { return f.system.call("sync", f.path, func() error { return nil }) }

func (f file) Close() error {
	err := f.File.Close()
	return f.system.call("close", f.path, func() error { return err })
}
