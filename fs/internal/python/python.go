// Package python makes python.zip, which stands in for Waveshare's and Pimoroni's
// Python libraries. Its source is in src, and is tested through a mount by tests/python.
package python

import (
	"archive/zip"
	"bytes"
	"embed"
	"hash/crc32"
	"io/fs"
	"strings"
	"sync"
)

// The patterns leave out what Python and its tools may have cached in src.
//
//go:embed src/*.py src/*/*.py src/*/*/*.py src/*/*/*.txt
var source embed.FS

// bindingName is the member that holds the path of the panel's directory.
const bindingName = "epdfs_standin/panel.path"

// firstOf1980 is the earliest date that a zip file can hold.
const firstOf1980 = 1<<5 | 1

// A member is a file in the archive.
type member struct {
	name    string
	content []byte
	crc     uint32
}

func newMember(name string, content []byte) member {
	return member{name, content, crc32.ChecksumIEEE(content)}
}

var sourceMembers = sync.OnceValue(func() (members []member) {
	must(fs.WalkDir(source, "src", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := source.ReadFile(path)
		members = append(members, newMember(strings.TrimPrefix(path, "src/"), content))
		return err
	}))
	return members
})

// Zip returns python.zip for the panel whose directory has the absolute path dir.
// The same dir gives the same bytes. It is cheap enough to call at each open and stat.
//
// The stand-ins draw on the panel in whose directory they find the archive, which holds
// for a mount that is seen under another path. A copy that lies elsewhere draws on dir.
func Zip(dir string) []byte {
	const headers = 256 // room for a member's two, with its name
	binding := newMember(bindingName, []byte(dir))
	size := len(binding.content) + headers
	for _, m := range sourceMembers() {
		size += len(m.content) + headers
	}
	out := bytes.NewBuffer(make([]byte, 0, size))
	archive := zip.NewWriter(out)
	for _, m := range sourceMembers() {
		m.addTo(archive)
	}
	binding.addTo(archive)
	must(archive.Close())
	return out.Bytes()
}

// addTo stores the member uncompressed, which spares both sides a compressor's time and memory.
func (m member) addTo(archive *zip.Writer) {
	size := uint64(len(m.content))
	header := &zip.FileHeader{Name: m.name, Method: zip.Store, CRC32: m.crc, CompressedSize64: size, UncompressedSize64: size}
	header.ModifiedDate = firstOf1980 //nolint:staticcheck // CreateRaw does not look at Modified.
	header.SetMode(0o644)
	w, err := archive.CreateRaw(header)
	must(err)
	_, err = w.Write(m.content)
	must(err)
}

// must is for reading embedded files and writing to memory, which cannot fail.
func must(err error) {
	if err != nil {
		panic(err)
	}
}
