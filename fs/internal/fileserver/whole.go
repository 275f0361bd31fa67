package fileserver

import (
	"context"

	"epdfs/fs/internal/caller"
)

// A Scanner finds where a content ends.
type Scanner interface {
	// Scan gets ever longer prefixes, and reports whether the content is whole.
	Scan(prefix []byte) (whole bool, err error)
	// Finish says what is missing if there is no more. More may come all the same.
	Finish(content []byte) error
}

// Whole returns a Writer that commits a content in the write that completes it.
// One handle may carry content after content, each from offset 0.
func Whole(o Open, newScanner func() Scanner, commit func(content []byte) error) Writer {
	w := &wholeWriter{open: o, newScanner: newScanner, commit: commit}
	w.current = w.newVersion()
	return w
}

// A version is one content on its way.
type version struct {
	*Assembly
	scanner   Scanner
	committed bool // as it stands; what follows is a trailer
}

type wholeWriter struct {
	open       Open
	newScanner func() Scanner
	commit     func([]byte) error

	current    *version
	rewind     *rewind // nil but while it is undecided
	lastWriter caller.ID
}

// A rewind is the writes since a client went back to offset 0. They start the
// next content, or they patch the header of the current one. Until that is clear
// they go into both.
type rewind struct {
	next             *version
	afterCommit      bool
	written, changed int  // bytes
	lostData         bool // some of the changed bytes were not placeholders
}

// A patch changes a few numbers, in a header no longer than a BMP's with its palette.
const maxPatched, maxHeader = 16, 1200

// fillsPlaceholders reports whether the writes have only supplied what an incomplete content lacked.
func (r *rewind) fillsPlaceholders() bool { return !r.afterCommit && !r.lostData }

func (r *rewind) mayBePatch() bool {
	return r.fillsPlaceholders() || r.changed <= maxPatched && r.written <= maxHeader
}

// count notes a write of data over old, and reports whether it changes anything.
func (r *rewind) count(old, data []byte) (changes bool) {
	r.written += len(data)
	for i, b := range old {
		if b != data[i] {
			changes, r.changed, r.lostData = true, r.changed+1, r.lostData || b != 0x00 && b != 0xff
		}
	}
	return changes
}

func (w *wholeWriter) newVersion() *version {
	return &version{Assembly: NewAssembly(w.open), scanner: w.newScanner()}
}

func (w *wholeWriter) rescan(v *version) { v.scanner, v.committed = w.newScanner(), false }

func (w *wholeWriter) add(v *version, data []byte, offset int64) error {
	overwrote, err := v.Add(data, offset)
	if overwrote {
		w.rescan(v)
	}
	return err
}

func (w *wholeWriter) Write(ctx context.Context, data []byte, offset int64) error {
	w.lastWriter = caller.Thread(ctx)
	if w.current.Rewinds(offset) {
		w.beginRewind()
	}
	if r := w.rewind; r != nil && offset > int64(len(r.next.Contiguous())) && offset+int64(len(data)) > int64(w.current.Len()) {
		w.takeAsPatch() // the client goes on at the end
	}
	if w.rewind != nil {
		return w.writeBoth(data, offset)
	}
	if err := w.add(w.current, data, offset); err != nil {
		return err
	}
	return w.advance()
}

// advance commits the current version if it has become whole.
func (w *wholeWriter) advance() error {
	v := w.current
	if v.committed || len(v.Contiguous()) == 0 {
		return nil
	}
	whole, err := v.scanner.Scan(v.Contiguous())
	if err == nil && whole {
		err = w.commitCurrent()
	}
	return v.Reject(err)
}

func (w *wholeWriter) commitCurrent() error {
	err := w.commit(w.current.Contiguous())
	w.current.committed = err == nil
	return err
}

func (w *wholeWriter) beginRewind() {
	v := w.current
	if v.rejected != nil {
		_ = w.Truncate(0) // which cannot fail
		return
	}
	if w.rewind == nil && !v.committed && v.scanner.Finish(v.Contiguous()) == nil {
		w.open.Report(w.commitCurrent()) // only now has its end shown
	}
	afterCommit := v.committed || w.rewind != nil && w.rewind.afterCommit
	w.takeAsPatch()
	w.rewind = &rewind{next: w.newVersion(), afterCommit: afterCommit}
}

func (w *wholeWriter) takeAsPatch() {
	if w.rewind != nil {
		w.rewind.next.Reset()
		w.rewind = nil
	}
}

func (w *wholeWriter) takeAsNext() {
	w.current.Reset()
	w.current, w.rewind = w.rewind.next, nil
}

func (w *wholeWriter) writeBoth(data []byte, offset int64) error {
	r := w.rewind
	if err := w.add(r.next, data, offset); err != nil {
		w.takeAsNext()
		return err
	}
	if mayBePatch, completes := w.patch(data, offset); completes {
		w.takeAsPatch()
	} else if whole, err := r.next.scanner.Scan(r.next.Contiguous()); whole || err != nil || !mayBePatch {
		w.takeAsNext()
	} else {
		return nil
	}
	return w.advance()
}

// patch writes into the current version, and reports whether that surely completes it.
func (w *wholeWriter) patch(data []byte, offset int64) (mayBePatch, completes bool) {
	v, r, end := w.current, w.rewind, offset+int64(len(data))
	if end > int64(v.Len()) {
		return false, false
	}
	if r.count(v.content.Bytes()[offset:end], data) || end > int64(len(v.Contiguous())) {
		if !r.mayBePatch() || w.add(v, data, offset) != nil {
			return false, false
		}
		if r.fillsPlaceholders() {
			completes, _ = v.scanner.Scan(v.Contiguous()) // an error only says that it does not
		}
	}
	return r.mayBePatch(), completes
}

// Flush fails for an incomplete content, but keeps it: another process may send the rest.
func (w *wholeWriter) Flush(ctx context.Context) error {
	if caller.IsOtherProcess(ctx, w.lastWriter) { // such as a child of the writer's, which closes its copy at exec
		return nil
	}
	if r := w.rewind; r != nil && r.next.scanner.Finish(r.next.Contiguous()) == nil {
		w.takeAsNext()
	}
	v := w.current
	if v.committed || v.Len() == 0 {
		return nil
	}
	v.content.CloseGaps()
	if w.rewind != nil { // a patch for now, so a failure must leave the next content its chance
		if err := v.scanner.Finish(v.Contiguous()); err != nil {
			return err
		}
		return w.commitCurrent()
	}
	if err := w.advance(); v.committed || err != nil {
		return err
	}
	if err := v.scanner.Finish(v.Contiguous()); err != nil {
		return err
	}
	return v.Reject(w.commitCurrent())
}

func (w *wholeWriter) Truncate(size int64) error {
	if r := w.rewind; r != nil && size <= int64(r.next.Len()) {
		w.takeAsNext() // nothing is left of the other
	}
	cut, err := w.current.Resize(size)
	if cut {
		w.rescan(w.current)
	}
	if err != nil {
		w.takeAsPatch()
	}
	return err
}

// Written lets a program such as libtiff read the file that it is writing.
func (w *wholeWriter) Written() []byte { return w.current.content.Bytes() }

func (w *wholeWriter) Release() {
	w.takeAsPatch()
	w.current.Reset()
}
