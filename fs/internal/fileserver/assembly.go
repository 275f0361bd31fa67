package fileserver

import "epdfs/fs/internal/buffer"

// An Assembly is a content that arrives in pieces, in any order.
type Assembly struct {
	content *buffer.Buffer
	appends bool // the offsets then follow the old file, which is no part of this one
	// rejected stays, since many clients answer a failed write by sending it again.
	rejected error
}

// NewAssembly returns an empty assembly, which must be Reset to free it.
func NewAssembly(o Open) *Assembly {
	return &Assembly{content: o.Budget.New(), appends: o.Appends()}
}

// Contiguous returns the content up to the first gap. It is valid until the next change.
func (a *Assembly) Contiguous() []byte { return a.content.Contiguous() }

// Len includes the gaps.
func (a *Assembly) Len() int { return len(a.content.Bytes()) }

// Rewinds reports whether a write at offset goes back to the start, as for a next content.
func (a *Assembly) Rewinds(offset int64) bool {
	return offset == 0 && !a.appends && (len(a.Contiguous()) > 0 || a.rejected != nil)
}

// Add stores a piece, and reports whether it overwrote any of the contiguous part.
func (a *Assembly) Add(data []byte, offset int64) (overwrote bool, err error) {
	if a.rejected != nil {
		return false, a.rejected
	}
	if a.appends {
		offset = int64(a.Len())
	}
	overwrote = offset < int64(len(a.Contiguous()))
	return overwrote, a.Reject(a.content.WriteAt(data, offset))
}

// Reject makes an error final for this content, and passes nil through.
func (a *Assembly) Reject(err error) error {
	if err != nil {
		a.rejected = err
		a.content.Free()
	}
	return err
}

// Resize reports whether the contiguous part got shorter. Resizing to nothing is Reset.
func (a *Assembly) Resize(size int64) (cut bool, err error) {
	switch {
	case size == 0:
		a.Reset()
		return true, nil
	case a.Len() == 0:
		return false, nil // room made in advance is no content
	}
	cut = size < int64(len(a.Contiguous()))
	return cut, a.Reject(a.content.Truncate(size))
}

// Reset frees the content, and starts afresh.
func (a *Assembly) Reset() {
	a.rejected = nil
	a.content.Free()
}
