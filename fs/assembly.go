package fs

import "epdfs/fs/internal/buffer"

// An assembly is a file that arrives in pieces and counts only as a whole.
type assembly struct {
	content *buffer.Buffer
	appends bool // the offsets then follow the old file, which is no part of this one
	// rejected stays, since many clients answer a failed write by sending it again.
	rejected error
}

func (f *file) newAssembly(flags openFlags) assembly {
	return assembly{content: f.directory.mount.budget.New(), appends: flags.appends()}
}

// add stores a piece, and reports whether it overwrote any of the solid part.
func (a *assembly) add(data []byte, offset int64) (rewrote bool, err error) {
	if a.rejected != nil {
		return false, a.rejected
	}
	if a.appends {
		offset = int64(len(a.content.Bytes()))
	}
	rewrote = offset < int64(len(a.content.Solid()))
	return rewrote, a.reject(a.content.WriteAt(data, offset))
}

// reject makes an error final, and passes nil through.
func (a *assembly) reject(err error) error {
	if err != nil {
		a.rejected = err
		a.content.Empty()
	}
	return err
}

// resize reports whether the solid part got shorter. Truncating to nothing starts afresh.
func (a *assembly) resize(size int64) (cut bool, err error) {
	if size == 0 {
		a.rejected = nil
	} else if len(a.content.Bytes()) == 0 {
		return false, nil // room made in advance is no content
	}
	return size == 0 || size < int64(len(a.content.Solid())), a.reject(a.content.Truncate(size))
}

func (a *assembly) release() { a.content.Empty() }
