package fileserver

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"epdfs/codec/fault"
	"epdfs/fs/internal/buffer"
)

// A memo is bytes that the server and the test share.
type memo struct {
	mu      sync.Mutex
	content []byte
}

func (m *memo) Write(more []byte) (int, error) { return len(more), m.set(append(m.get(), more...)) }

func (m *memo) get() []byte {
	m.mu.Lock()
	defer m.mu.Unlock()
	return bytes.Clone(m.content)
}

func (m *memo) set(content []byte) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.content = bytes.Clone(content)
	return nil
}

// A fixture is a mounted server with one directory.
type fixture struct {
	*Server
	t          *testing.T
	journal    *Journal
	whole, log memo
}

func serve(t *testing.T, more ...File) *fixture {
	if err := Check(); err != nil {
		t.Skip(err)
	}
	f := &fixture{t: t, journal: NewJournal(func() {})}
	whole := File{Name: "whole", Content: f.whole.get, Writer: func(o Open) Writer {
		return Whole(o, func() Scanner { return lengthScanner{} }, f.whole.set)
	}}
	rules := &ScratchRules{
		Check: func(name string, how Naming) error {
			if how != ByMkstemp && !strings.HasPrefix(name, "tmp") {
				return fault.Forbidden.Errorf("named in way %d", how)
			}
			return nil
		},
		Warning: func(name string) error { return map[string]error{"tmp.odd": errors.New("it is odd")}[name] },
	}
	mkdir := func(name string) (Dir, error) {
		return Dir{Name: name, Files: []File{whole}, Scratch: rules, Rmdir: func() error { return nil }, Gone: "it has gone"}, nil
	}
	var err error
	f.Server, err = New(t.TempDir(), nil, Options{Log: slog.New(slog.NewTextHandler(&f.log, nil)), Advice: Advice{ReadOnly: "try whole"}})
	f.want(err, nil)
	f.Add(Dir{Name: "d", Journal: f.journal, Files: append(more, whole), Scratch: rules, Dirs: []Dir{{Name: "many", Mkdir: mkdir}}})
	f.want(f.Mount(), nil)
	t.Cleanup(func() {
		f.Remove("d")
		f.want(f.Unmount(), nil)
		if open, used := f.root.handles.Load(), buffer.MaxTotal-f.root.budget.Available(); open == 0 && used > 0 {
			t.Errorf("%d bytes are still counted", used)
		}
	})
	return f
}

func (f *fixture) at(name string) string { return filepath.Join(f.Path(), "d", name) }

func (f *fixture) want(err, want error) {
	f.t.Helper()
	if !errors.Is(err, want) {
		f.t.Fatalf("got %v; want %v", err, want)
	}
}

func (f *fixture) write(name, content string) error {
	return os.WriteFile(f.at(name), []byte(content), 0o644)
}

func (f *fixture) open(name string, flags int) *os.File {
	f.t.Helper()
	file, err := os.OpenFile(f.at(name), flags, 0o600)
	f.want(err, nil)
	f.t.Cleanup(func() { file.Close() })
	return file
}

func (f *fixture) holds(name, want string) {
	f.t.Helper()
	if got, err := os.ReadFile(f.at(name)); string(got) != want || err != nil {
		f.t.Errorf("%s holds %q, %v; want %q", name, got, err, want)
	}
}

func (f *fixture) says(want string) {
	f.t.Helper()
	if got := f.journal.LastError(); !strings.HasPrefix(got, want) || want == "" && got != "" {
		f.t.Errorf("the journal says %q; want %q", got, want)
	}
}

func TestAReaderKeepsItsSnapshotUnlessTheFileRereads(t *testing.T) {
	var value memo
	f := serve(t, File{Name: "kept", Content: value.get}, File{Name: "reread", Content: value.get, Rereads: true})
	for name, want := range map[string]string{"kept": "oldold", "reread": "oldnew"} {
		f.want(value.set([]byte("old")), nil)
		file, got := f.open(name, os.O_RDONLY), make([]byte, 6)
		f.want(value.set([]byte("new")), nil)
		_, first := file.ReadAt(got[:3], 0)
		_, second := file.ReadAt(got[3:], 0)
		if string(got) != want || errors.Join(first, second) != nil {
			t.Errorf("%s gave %q, %v, %v", name, got, first, second)
		}
	}
}

func TestStatTakesNeitherContentNorSample(t *testing.T) {
	f := serve(t, File{
		Name: "dear", Size: func() int { return 7 }, Modified: func() time.Time { return time.Unix(99, 0) },
		Content: func() []byte { panic("content") }, Sample: func(context.Context) { panic("sample") },
	})
	info, err := os.Stat(f.at("dear"))
	if f.want(err, nil); info.Size() != 7 || info.ModTime().Unix() != 99 || info.Mode() != 0o400 {
		t.Errorf("got %d, %v, %v", info.Size(), info.ModTime(), info.Mode())
	}
}

func TestTheJournalHasTheLatestFailure(t *testing.T) {
	f := serve(t, File{Name: "fixed", Content: func() []byte { return nil }})
	f.want(f.write("fixed", "x"), syscall.EPERM)
	f.says("fixed: it is read only: try whole\n")
	f.want(f.write("whole", "<0009a"), syscall.EINVAL)
	f.holds("whole", "")
	f.says("whole: incomplete")
	f.want(f.write("whole", "<0001a"), nil)
	f.says("")
}

func TestAPanicFailsOneRequestAndLeavesATrace(t *testing.T) {
	f := serve(t, File{Name: "bug", Size: func() int { return 0 }, Writer: func(Open) Writer {
		return WriteFunc(func([]byte, int64) error { panic("out of cheese") })
	}})
	f.want(f.write("bug", "x"), syscall.EIO)
	f.says("bug: this has hit a bug")
	if log := string(f.log.get()); !strings.Contains(log, "level=ERROR") || !strings.Contains(log, "out of cheese") || !strings.Contains(log, "server_test.go") {
		t.Errorf("the log has %q", log)
	}
	f.want(f.write("whole", "<0001a"), nil)
}

func TestAStreamIsReadInAnyPortions(t *testing.T) {
	f := serve(t, File{Name: "stream", Stream: func() Stream {
		n := 0
		return func(context.Context) ([]byte, error) {
			if n++; n > 2 {
				return nil, io.EOF
			}
			return fmt.Appendln(nil, "line", n), nil
		}
	}})
	var got bytes.Buffer
	_, err := io.CopyBuffer(struct{ io.Writer }{&got}, struct{ io.Reader }{f.open("stream", os.O_RDONLY)}, make([]byte, 3))
	if f.want(err, nil); got.String() != "line 1\nline 2\n" {
		t.Errorf("got %q", &got)
	}
}

func TestRemovingOrTruncatingAFileChangesNothing(t *testing.T) {
	f := serve(t)
	f.want(errors.Join(f.write("whole", "<0001a"), os.Truncate(f.at("whole"), 0), f.write("whole", ""), os.Remove(f.at("whole"))), nil)
	file := f.open("whole", os.O_WRONLY|os.O_CREATE|os.O_EXCL)
	f.holds("whole", "<0001a")
	_, err := file.WriteString("<0001b")
	f.want(err, nil)
	f.holds("whole", "<0001b")
}

func TestRenamingAScratchFileWritesIt(t *testing.T) {
	f := serve(t)
	f.want(errors.Join(f.write("tmp1", "<0002a"), f.write("tmp2", "replaced"), os.Rename(f.at("tmp1"), f.at("tmp2"))), nil)
	f.want(os.Rename(f.at("tmp2"), f.at("whole")), syscall.EINVAL)
	f.want(os.Rename(f.at("tmp2"), f.at("other")), syscall.EPERM)
	f.want(os.Rename(f.at("whole"), f.at("tmp3")), syscall.EPERM)
	f.holds("tmp2", "<0002a")

	late := f.open("tmp2", os.O_WRONLY|os.O_APPEND)
	_, err := late.WriteString("b")
	f.want(errors.Join(err, os.Rename(f.at("tmp2"), f.at("whole"))), nil)
	f.holds("whole", "<0002ab")
	_, err = late.WriteString("c")
	f.want(err, syscall.ENODEV)
	if names, _ := filepath.Glob(f.at("*")); len(names) != 2 {
		t.Errorf("there are %q", names)
	}
}

func TestAScratchFileIsEmptiedOnlyOnRequest(t *testing.T) {
	f := serve(t)
	f.want(errors.Join(f.write("tmp", "a long one"), f.write("tmp", "short")), nil)
	_, err := f.open("tmp", os.O_WRONLY).WriteString("S")
	f.want(err, nil)
	f.holds("tmp", "Short")
}

func TestAScratchFileIsNotRenamedIntoAnotherDirectory(t *testing.T) {
	f := serve(t)
	f.want(errors.Join(os.Mkdir(f.at("many/a"), 0o700), f.write("tmp", "<0001a")), nil)
	f.want(os.Rename(f.at("tmp"), f.at("many/a/whole")), syscall.EXDEV)
	f.holds("tmp", "<0001a")
	f.holds("whole", "")
}

func TestScratchRulesAreToldHowAFileIsNamed(t *testing.T) {
	f := serve(t)
	f.want(f.write("a", ""), syscall.EPERM)
	f.says(fmt.Sprint("create: named in way ", Plainly))
	defer syscall.Umask(syscall.Umask(0o022))
	_, err := os.OpenFile(f.at("a"), os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o644)
	f.want(err, syscall.EPERM)
	f.says(fmt.Sprint("create: named in way ", Exclusively))
	f.open("a", os.O_RDWR|os.O_CREATE|os.O_EXCL)
}

func TestAWarningLastsAsLongAsItsScratchFile(t *testing.T) {
	f := serve(t)
	f.want(f.write("tmp.odd", "x"), nil)
	f.says("it is odd")
	f.want(os.Remove(f.at("tmp.odd")), nil)
	f.says("")
	f.want(errors.Join(f.write("tmp", "x"), os.Rename(f.at("tmp"), f.at("tmp.odd"))), nil)
	f.says("it is odd")
	f.want(f.write("whole", "junk"), syscall.EINVAL)
	f.want(os.Remove(f.at("tmp.odd")), nil)
	f.says("whole:")
}

func TestOnlyAbandonedScratchFilesMakeRoom(t *testing.T) {
	f := serve(t)
	for n := range maxScratchFiles {
		f.want(f.write(fmt.Sprint("tmp", n), "x"), nil)
	}
	f.want(f.write("tmp", "x"), syscall.ENOSPC)
	for _, name := range []string{"tmp0", "tmp1"} {
		s := f.root.findDir("d").findFile(name).scratch
		s.mu.Lock()
		s.used = time.Now().Add(-abandonedAfter - time.Second)
		s.mu.Unlock()
	}
	f.holds("tmp1", "x") // which is a use
	f.want(f.write("tmp", "x"), nil)
	_, err := os.Stat(f.at("tmp0"))
	f.want(err, syscall.ENOENT)
	f.holds("tmp1", "x")
}

func TestTheFilesOfARemovedDirectoryFail(t *testing.T) {
	f := serve(t)
	f.want(errors.Join(os.Mkdir(f.at("many/a"), 0o700), f.write("many/a/tmp", "x")), nil)
	file := f.open("many/a/whole", os.O_RDWR)
	f.want(syscall.Rmdir(f.at("many/a")), nil)
	_, err := file.WriteString("<0001a")
	f.want(err, syscall.ENODEV)
	f.says("many/a/whole: it has gone")
	f.holds("whole", "")
	f.want(syscall.Rmdir(f.at("many")), syscall.EPERM)
	f.want(os.Mkdir(f.at("a"), 0o700), syscall.EPERM)
}

func TestUserXattrsAreKeptWithinALimit(t *testing.T) {
	f := serve(t)
	got := make([]byte, 99)
	for _, path := range []string{f.at("whole"), f.at("many")} {
		f.want(unix.Setxattr(path, "user.a", []byte("one"), unix.XATTR_REPLACE), syscall.ENODATA)
		f.want(errors.Join(unix.Setxattr(path, "user.a", []byte("one"), 0), unix.Setxattr(path, "user.b", nil, 0)), nil)
		f.want(unix.Setxattr(path, "user.a", []byte("two"), unix.XATTR_CREATE), syscall.EEXIST)
		f.want(unix.Setxattr(path, "user.a", make([]byte, maxXattrs-1), 0), syscall.ENOSPC)
		if n, err := unix.Getxattr(path, "user.a", got); err != nil || string(got[:n]) != "one" {
			t.Errorf("user.a is %q, %v", got, err)
		}
		if n, err := unix.Listxattr(path, got); err != nil || string(got[:n]) != "user.a\x00user.b\x00" {
			t.Errorf("the list is %q, %v", got, err)
		}
		f.want(unix.Removexattr(path, "user.a"), nil)
		_, err := unix.Getxattr(path, "user.a", nil)
		f.want(err, syscall.ENODATA)
		_, err = unix.Getxattr(path, "security.selinux", nil)
		f.want(err, syscall.ENOTSUP)
	}
}

func TestOpenHandlesAreLimited(t *testing.T) {
	f := serve(t)
	f.root.handles.Add(maxHandles - 1)
	defer f.root.handles.Add(1 - maxHandles)
	last := f.open("whole", os.O_RDONLY)
	f.want(f.write("whole", "<0001a"), syscall.EFBIG)
	f.says("whole: 4096 files are open already")
	f.want(last.Close(), nil)
	for deadline := time.Now().Add(time.Minute); f.write("whole", "<0001a") != nil && time.Now().Before(deadline); {
		time.Sleep(time.Millisecond) // the release comes after close has returned
	}
	if got := string(f.whole.get()); got != "<0001a" { // a reader could find the writer's handle still open
		t.Errorf("whole holds %q", got)
	}
}

func TestASlowWriteHoldsUpNobodyElse(t *testing.T) {
	begun, resume, done := make(chan struct{}), make(chan struct{}), make(chan error)
	f := serve(t, File{Name: "slow", Content: func() []byte { return []byte("x") }, Writer: func(o Open) Writer {
		return Whole(o, func() Scanner { return lengthScanner{} }, func(content []byte) error {
			if content[5] == 'a' {
				close(begun)
				<-resume
			}
			return nil
		})
	}})
	go func() { done <- f.write("slow", "<0001a") }()
	<-begun
	f.holds("slow", "x")
	err := errors.Join(f.write("slow", "<0001b"), f.write("tmp", "<0001c"), os.Rename(f.at("tmp"), f.at("slow")))
	close(resume)
	f.want(errors.Join(err, <-done), nil)
}
