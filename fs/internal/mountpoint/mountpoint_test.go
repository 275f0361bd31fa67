package mountpoint

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"golang.org/x/sys/unix"

	"epdfs/codec/fault"
)

func TestAnotherMountIsLeftAlone(t *testing.T) {
	dir, err := resolve(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	if err := unix.Mount("other", dir, "tmpfs", 0, ""); err != nil {
		t.Skip("only root can mount:", err)
	}
	t.Cleanup(func() { _ = unix.Unmount(dir, unix.MNT_DETACH) })
	file := filepath.Join(dir, "kept")
	if err := errors.Join(os.WriteFile(file, nil, 0o600), Release(dir)); err != nil {
		t.Fatal(err)
	}
	if _, err := Prepare(dir); !errors.Is(err, fault.Taken) {
		t.Errorf("preparing it gave %v", err)
	}
	if _, err := os.Stat(file); err != nil {
		t.Error(err)
	}
}
