package device

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"

	"epdfs/codec/fault"
	"epdfs/codec/inks"
	"epdfs/codec/words"
)

// paletteKey is the one key whose value is a path.
const paletteKey = "palette"

const maxPaletteFile = 64 << 10

// setPalette takes a file's lines as the file named palette does.
func (s *Spec) setPalette(path string) error {
	if unquoted, err := strconv.Unquote(path); err == nil {
		path = unquoted
	}
	path, err := filepath.Abs(path) // the daemon may leave its working directory
	if err != nil {
		return err
	}
	content, err := readSmallFile(path)
	if inner, wrapped := errors.AsType[*fs.PathError](err); wrapped {
		err = inner.Err
	}
	if err != nil {
		return fault.Invalid.Errorf("cannot read %.4096s: %s", path, err.Error())
	}
	s.given[paletteKey], s.settings.Layout.Looks = spellPath(path), inks.Looks{}
	text := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(words.Transcode(content))
	for i, line := range strings.Split(text, "\n") {
		if words.Plain(line) == "" {
			continue
		}
		if err := s.settings.SetPalette(s.model, line); err != nil {
			kind := fault.Invalid // never Incomplete: more of the spec would not mend the file
			if errors.Is(err, fault.Unsupported) {
				kind = fault.Unsupported
			}
			return kind.Errorf("%s:%d: %s", path, i+1, err.Error())
		}
	}
	return nil
}

// readSmallFile never waits for a pipe or a device.
func readSmallFile(path string) ([]byte, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular() || info.Size() > maxPaletteFile:
		return nil, fmt.Errorf("it is not a regular file of at most %d KiB", maxPaletteFile>>10)
	}
	file, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, info.Size()))
}
