package fs

import (
	"context"
	"errors"

	"epdfs/codec/fault"
	"epdfs/device"
	"epdfs/fs/internal/fileserver"
	"epdfs/panels"
)

// maxWaveformFile has room for a C array with generous comments.
const maxWaveformFile = 64 << 10

func waveformWriters(p *device.Panel, mode panels.Mode) func(fileserver.Open) fileserver.Writer {
	return func(o fileserver.Open) fileserver.Writer {
		return &waveformWriter{input: fileserver.NewAssembly(o), panel: p, mode: mode}
	}
}

// A waveformWriter applies a waveform in the write that completes it. A table
// may turn out to be the start of something longer, so it can take that back.
// A write at offset 0 starts a next waveform.
type waveformWriter struct {
	input   *fileserver.Assembly
	panel   *device.Panel
	mode    panels.Mode
	before  string // set while this handle's waveform is in force
	pending error  // why what has come so far is not a waveform
}

func (w *waveformWriter) Write(_ context.Context, data []byte, offset int64) error {
	if w.input.Rewinds(offset) {
		w.beginNext()
	}
	w.takeBack()
	if _, err := w.input.Add(data, offset); err != nil {
		return err
	}
	if w.input.Len() > maxWaveformFile {
		return w.input.Reject(fault.TooLarge.Errorf("a waveform's file has at most %d KiB", maxWaveformFile>>10))
	}
	before := w.panel.Waveform(w.mode)
	switch err := w.panel.SetWaveform(w.mode, w.input.Contiguous()); {
	case err == nil:
		w.before = before
	case errors.Is(err, fault.Incomplete) || fileserver.MayBeCutShort(data):
		w.pending = err
	default:
		return w.input.Reject(err)
	}
	return nil
}

// beginNext leaves the waveform so far in force, as if its file had been closed.
func (w *waveformWriter) beginNext() {
	w.input.Reset()
	w.before, w.pending = "", nil
}

func (w *waveformWriter) takeBack() {
	if w.before != "" {
		_ = w.panel.SetWaveform(w.mode, []byte(w.before)) // it was in force, so it is valid
	}
	w.before, w.pending = "", nil
}

func (w *waveformWriter) Flush(context.Context) error { return w.pending }

func (w *waveformWriter) Truncate(size int64) error {
	if size == 0 {
		w.beginNext()
	}
	_, err := w.input.Resize(size)
	return err
}

func (w *waveformWriter) Release()      { w.input.Reset() }
func (*waveformWriter) Written() []byte { return nil }
