package fileserver

import (
	"context"
	"time"
)

// A File says how one name is read and written. It has Content or Stream.
type File struct {
	Name    string
	Private bool // closed to the group

	// Content is taken at each open, so that a slow reader gets one whole version.
	Content func() []byte
	// Rereads has it taken again when a reader goes back to the start.
	Rereads bool
	// Size is for where that is cheaper than Content.
	Size func() int
	// Modified is for where that is not the journal's latest change.
	Modified func() time.Time
	// Sample brings Content up to date for a reader. It may be slow, so stat never calls it.
	Sample func(context.Context)

	// Stream is called at each open of a file whose reads block.
	Stream func() Stream

	// Writer is called at each open for writing. Without it the file is read only.
	Writer func(Open) Writer
}

// A Stream waits for the next bytes until its context ends, and returns io.EOF after the last.
type Stream func(context.Context) ([]byte, error)

// A Dir says what a directory holds.
type Dir struct {
	Name    string
	Journal *Journal // if it is not to share its parent's
	Files   []File
	Dirs    []Dir

	// Scratch lets clients make files here.
	Scratch *ScratchRules
	// Mkdir lets them make directories here.
	Mkdir func(name string) (Dir, error)
	// Rmdir lets them remove this one, with its files, and is called once it has gone.
	Rmdir func() error
	// Gone is what files that are still open say after its removal.
	Gone string
}

// ScratchRules govern a directory's scratch files: ordinary files in memory, for
// programs that write one and then rename it onto a File.
type ScratchRules struct {
	// Check says why a scratch file cannot get a name in that way, or returns nil.
	Check func(name string, how Naming) error
	// Warning returns what the journal should say while a closed one has this name, or nil.
	Warning func(name string) error
}

// A Naming is how a scratch file gets its name.
type Naming uint8

// The ways of naming.
const (
	Plainly     Naming = iota // by rename, or by an open that is not one of these:
	Exclusively               // with O_RDWR and O_EXCL, as Samba creates every file
	ByMkstemp                 // the same, and for its owner alone
)
