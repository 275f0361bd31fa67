package fonts

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
)

var errDamaged = errors.New("the font is damaged")

// recovering turns the panics that a damaged font causes in a parser into an error.
func recovering(parse func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%w: %v", errDamaged, cause)
		}
	}()
	return parse()
}

// A directory says where the tables of one font lie in its file.
type directory struct {
	file    *io.SectionReader
	version uint32
	tables  []table
}

type fontHeader struct {
	Version uint32
	Tables  uint16
	_       [3]uint16
}

type table struct {
	Tag                      [4]byte
	Checksum, Offset, Length uint32
}

// readDirectories reads those of a font or a collection. The parsers allocate
// whatever a length says, so each is checked against the file first.
func readDirectories(file *io.SectionReader) ([]directory, error) {
	const mostFonts = 256
	read := func(offset int64, into any) error {
		return binary.Read(io.NewSectionReader(file, offset, file.Size()), binary.BigEndian, into)
	}
	var header struct {
		Tag            [4]byte
		Version, Fonts uint32
	}
	err := read(0, &header)
	starts := []uint32{0}
	if string(header.Tag[:]) == "ttcf" {
		starts = make([]uint32, min(header.Fonts, mostFonts))
		err = read(int64(binary.Size(header)), starts)
	}
	if err != nil {
		return nil, err
	}
	var directories []directory
	for _, start := range starts {
		var header fontHeader
		err := read(int64(start), &header)
		tables := make([]table, header.Tables)
		if err := errors.Join(err, read(int64(start)+int64(binary.Size(header)), tables)); err != nil {
			return nil, err
		}
		if slices.ContainsFunc(tables, func(t table) bool { return int64(t.Offset)+int64(t.Length) > file.Size() }) {
			return nil, errDamaged
		}
		directories = append(directories, directory{file, header.Version, tables})
	}
	return directories, nil
}

func (d directory) find(tag string) (table, bool) {
	i := slices.IndexFunc(d.tables, func(t table) bool { return string(t.Tag[:]) == tag && t.Length > 0 })
	if i < 0 {
		return table{}, false
	}
	return d.tables[i], true
}

func (d directory) has(tag string) bool {
	_, ok := d.find(tag)
	return ok
}

// A subset reads as a font of its own that has some of another's tables, and
// copies none. Given the outlines, go-text would parse them all, which is 16 MiB
// for a small Chinese font; and sfnt refuses the same font for tables that are not aligned.
type subset []part

type part struct {
	start   int64
	content *io.SectionReader
}

func (d directory) subset(tags ...string) *io.SectionReader {
	tags = slices.DeleteFunc(slices.Sorted(slices.Values(tags)), func(tag string) bool { return !d.has(tag) })
	h := fontHeader{Version: d.version, Tables: uint16(len(tags))}
	header, _ := binary.Append(nil, binary.BigEndian, h)
	e, end := subset{{}}, int64(binary.Size(h)+len(tags)*binary.Size(table{}))
	for _, tag := range tags {
		t, _ := d.find(tag)
		e = append(e, part{end, io.NewSectionReader(d.file, int64(t.Offset), int64(t.Length))})
		t.Offset, end = uint32(end), (end+int64(t.Length)+3)&^3
		header, _ = binary.Append(header, binary.BigEndian, t)
	}
	e[0].content = inMemory(header)
	return io.NewSectionReader(e, 0, end)
}

// ReadAt stops at the end of a table.
func (e subset) ReadAt(p []byte, offset int64) (int, error) {
	i := len(e) - 1
	for i > 0 && e[i].start > offset {
		i--
	}
	return e[i].content.ReadAt(p, offset-e[i].start)
}

func inMemory(data []byte) *io.SectionReader {
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
}
