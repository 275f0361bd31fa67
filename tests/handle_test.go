package tests

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/image/bmp"
	"golang.org/x/image/tiff"
)

// These tests are of programs that keep a file open, and write to it again and again.
// Those that leave a gap in a text run alone: another test's child would close the file at its exec.

func openForWriting(t testing.TB, flags int, path ...string) *os.File {
	file, err := os.OpenFile(filepath.Join(path...), os.O_WRONLY|flags, 0)
	must(t, err)
	t.Cleanup(func() { file.Close() })
	return file
}

func writeAt(file *os.File, offset int, content string) error {
	_, err := file.WriteAt([]byte(content), int64(offset))
	return err
}

// A piece is one write.
type piece struct {
	offset int
	data   string
}

// inPieces starts with short writes, as encoders do.
func inPieces(content []byte) (pieces []piece) {
	for at, size := 0, 2; at < len(content); at, size = at+size, size*4 {
		pieces = append(pieces, piece{at, string(content[at:min(at+size, len(content))])})
	}
	return pieces
}

// patchedLater leaves the header's number at 4 blank, and then writes the header again from an offset.
func patchedLater(from int) func([]byte) []piece {
	return func(content []byte) []piece {
		blank := slices.Clone(content)
		binary.LittleEndian.PutUint32(blank[4:], 0)
		return append(inPieces(blank), piece{from, string(content[from:8])})
	}
}

func encodePGM(w io.Writer, picture image.Image) error {
	rgba := picture.(*image.RGBA)
	out := fmt.Appendf(nil, "P5 %d %d 255\n", rgba.Rect.Dx(), rgba.Rect.Dy())
	for pixel := range slices.Chunk(rgba.Pix, 4) {
		out = append(out, pixel[0])
	}
	_, err := w.Write(out)
	return err
}

func TestOneHandleCarriesPictureAfterPicture(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	mountOn(t, dir, "1in02,fit=center,dither=none")
	path := filepath.Join(dir, "1in02/image.png")
	encodeTIFF := func(w io.Writer, m image.Image) error { return tiff.Encode(w, m, nil) }

	type frame struct {
		name   string
		pieces []piece
		size   int64
		want   string
	}
	var frames []frame
	for _, format := range []struct {
		name   string
		encode func(io.Writer, image.Image) error
		cut    func([]byte) []piece
	}{
		{"PNG", png.Encode, inPieces},
		{"BMP", bmp.Encode, inPieces},
		{"PGM", encodePGM, inPieces},
		{"JPEG", func(w io.Writer, m image.Image) error { return jpeg.Encode(w, m, nil) }, inPieces},
		{"GIF", func(w io.Writer, m image.Image) error { return gif.Encode(w, m, nil) }, inPieces},
		{"TIFF", encodeTIFF, inPieces},
		{"TIFF, patched in its header", encodeTIFF, patchedLater(4)},
		{"TIFF, with its header again", encodeTIFF, patchedLater(0)},
	} {
		for _, side := range []int{32, 32, 5} {
			var content bytes.Buffer
			must(t, format.encode(&content, pattern(image.Pt(side, side), uint64(len(frames)), false)))
			must(t, os.WriteFile(path, content.Bytes(), 0))
			frames = append(frames, frame{format.name, format.cut(content.Bytes()), int64(content.Len()), read(t, path)})
		}
	}

	for _, truncation := range []string{"never", "to nothing", "to the next size", "afterwards"} {
		file := openForWriting(t, 0, path)
		for n, f := range frames {
			before := read(t, path)
			if size, first := map[string]int64{"to nothing": 0, "to the next size": f.size}[truncation]; first {
				must(t, file.Truncate(size))
			}
			for _, p := range f.pieces {
				if got := read(t, path); got != before && got != f.want {
					t.Fatalf("truncating %s: frame %d (%s) is torn before offset %d", truncation, n, f.name, p.offset)
				}
				must(t, writeAt(file, p.offset, p.data))
			}
			if truncation == "afterwards" {
				must(t, file.Truncate(f.size))
			}
			if read(t, path) != f.want {
				t.Fatalf("truncating %s: frame %d (%s) is not staged", truncation, n, f.name)
			}
		}
		must(t, file.Close())
	}
}

func TestAChildThatClosesTheHandleTearsNoPicture(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	mountOn(t, dir, "1in02,fit=center,dither=none")
	file, header := openForWriting(t, 0, dir, "1in02/image.png"), "P5 8 8 255\n"
	must(t, writeAt(file, 0, header+strings.Repeat("\xff", 64)))
	white := read(t, file.Name())

	must(t, writeAt(file, 0, header+"\x00"))
	child := exec.Command("true")
	child.Stdout = file
	if must(t, child.Run()); read(t, file.Name()) != white {
		t.Error("the start of the next picture was staged")
	}
	if must(t, file.Close()); read(t, file.Name()) == white {
		t.Error("the writer's own close did not end it")
	}
}

func TestAutorefreshShowsEachPictureOfAHandleThatStaysOpen(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	mountOn(t, dir, "1in02,speed=1000,autorefresh=on")
	file := openForWriting(t, 0, dir, "1in02/image.png")
	for seed := range uint64(2) {
		must(t, writeAt(file, 0, string(encode(pattern(image.Pt(128, 80), seed, false)))))
		if !eventually(func() bool { return read(t, dir, "1in02/screen.png") == read(t, file.Name()) }) {
			t.Fatalf("picture %d is not shown", seed)
		}
	}
	if must(t, file.Close()); !strings.Contains(read(t, dir, "1in02/status"), "\nrefreshes 2\n") {
		t.Errorf("status has:\n%s", read(t, dir, "1in02/status"))
	}
}

func TestOneHandleCarriesTextAfterText(t *testing.T) {
	dir := t.TempDir()
	mountOn(t, dir, "1in02")
	file := openForWriting(t, 0, dir, "1in02/text")
	for _, step := range []struct {
		piece
		want string
		err  error
	}{
		{piece{0, "a long "}, "a long ", nil},
		{piece{7, "text \xe2\x82"}, "a long text â‚", nil},
		{piece{14, "\xac"}, "a long text €", nil},
		{piece{2, "L"}, "a Long text €", nil},
		{piece{0, "\xff\xfeh\x00"}, "h", nil},
		{piece{4, "i\x00"}, "hi", nil},
		{piece{0, "lost"}, "lost", nil},
		{piece{4, "\x00"}, "hi", syscall.EINVAL},
		{piece{5, "more"}, "hi", syscall.EINVAL},
		{piece{0, "ab"}, "ab", nil},
		{piece{4, "ef"}, "ab", nil},
		{piece{2, "cd"}, "abcdef", nil},
	} {
		err := writeAt(file, step.offset, step.data)
		if got := read(t, file.Name()); got != step.want || !errors.Is(err, step.err) {
			t.Fatalf("%#v gave %q, %v", step, got, err)
		}
	}
	if must(t, file.Truncate(3)); read(t, file.Name()) != "abc" {
		t.Errorf("truncating left %q", read(t, file.Name()))
	}
}

func TestAFailedTextGivesBackWhatItLastCovered(t *testing.T) {
	dir := t.TempDir()
	mountOn(t, dir, "1in02")
	file := openForWriting(t, 0, dir, "1in02/text")
	must(t, errors.Join(writeAt(file, 0, "a"), os.WriteFile(file.Name(), []byte("another's"), 0), writeAt(file, 1, "b"), writeAt(file, 9, "far")))
	if err := file.Close(); !errors.Is(err, syscall.EINVAL) || read(t, file.Name()) != "another's" {
		t.Errorf("closing a text with a gap gave %q, %v", read(t, file.Name()), err)
	}
}

func TestAutorefreshShowsNothingOfAWriterThatFails(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	mountOn(t, dir, "1in02,speed=1000,autorefresh=on")
	for _, commands := range []string{"clear black\nbogus\n", "clear black\nrefr"} { // in write, and in close
		err := os.WriteFile(filepath.Join(dir, "1in02/ctl"), []byte(commands), 0)
		if status := read(t, dir, "1in02/status"); !errors.Is(err, syscall.EINVAL) || !strings.Contains(status, "\nrefreshes 0\n") {
			t.Errorf("%q gave %v and:\n%s", commands, err, status)
		}
	}
}

func TestAProgramMayRedrawItsTerminalWithoutEnd(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	mountOn(t, dir, "1in02")
	must(t, os.WriteFile(filepath.Join(dir, "1in02/text"), []byte("Copying\n9999 €"), 0))
	want, file := read(t, dir, "1in02/image.png"), openForWriting(t, 0, dir, "1in02/text")
	output := []byte("Copying\n")
	for n := range 30_000 {
		output = fmt.Appendf(output, "\r%04d €", n%10_000)
	}
	for block := range slices.Chunk(output, 20_001) {
		_, err := file.Write(block)
		must(t, err)
	}
	if read(t, dir, "1in02/image.png") != want {
		t.Errorf("it shows %.99q", read(t, file.Name()))
	}
	var room syscall.Statfs_t
	if must(t, syscall.Statfs(dir, &room)); int64(room.Blocks-room.Bfree)*int64(room.Bsize) > int64(len(output)/2) { //nolint:unconvert // Bsize has 32 bits on ARM
		t.Errorf("%d blocks are in use", room.Blocks-room.Bfree)
	}
	if err := writeAt(file, 1, "late"); !errors.Is(err, syscall.EINVAL) || !strings.Contains(read(t, dir, "1in02/error"), "has been redrawn") {
		t.Errorf("a write to what is no longer kept gave %v", err)
	}
	if must(t, writeAt(file, 0, "next")); read(t, file.Name()) != "next" {
		t.Errorf("the next text is %.99q", read(t, file.Name()))
	}
}

func TestOneHandleCarriesWaveformAfterWaveform(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	mountOn(t, dir, "2in9")
	full, partial := read(t, dir, "2in9/lut"), read(t, dir, "2in9/lut.partial")
	file := openForWriting(t, 0, dir, "2in9/lut")
	for _, step := range []struct {
		piece
		want string
		err  error
	}{
		{piece{0, "// as long as this\n" + partial}, partial, nil},
		{piece{0, full[:9]}, partial, nil},
		{piece{9, full[9:]}, full, nil},
		{piece{0, partial}, partial, nil},
		{piece{len(partial), strings.Repeat("00 ", 99)}, full, syscall.EINVAL},
		{piece{0, partial}, partial, nil},
	} {
		err := writeAt(file, step.offset, step.data)
		if got := read(t, file.Name()); got != step.want || !errors.Is(err, step.err) {
			t.Fatalf("%#v gave %q, %v", step, got, err)
		}
	}
}
