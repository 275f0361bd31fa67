package fs

import (
	"context"
	"errors"

	"epdfs/codec/fault"
	"epdfs/device"
	"epdfs/panels"
)

// maxWaveformFile has room for a C array with generous comments.
const maxWaveformFile = 64 << 10

// A waveformWriter applies a waveform in the write that completes it. A table
// may turn out to be the start of something longer, so it can take that back.
type waveformWriter struct {
	assembly
	panel   *device.Panel
	mode    panels.Mode
	before  string // set while this handle's waveform is in force
	pending error  // why what has come so far is not a waveform
}

func (w *waveformWriter) write(_ context.Context, data []byte, offset int64) (effect, error) {
	w.takeBack()
	if _, err := w.add(data, offset); err != nil {
		return nothingStaged, err
	}
	if len(w.content.Bytes()) > maxWaveformFile {
		return nothingStaged, w.reject(fault.TooLarge.Errorf("a waveform's file has at most %d KiB", maxWaveformFile>>10))
	}
	before := w.panel.Waveform(w.mode)
	switch err := w.panel.SetWaveform(w.mode, w.content.Solid()); {
	case err == nil:
		w.before = before
	case errors.Is(err, fault.Incomplete) || mayBeCutShort(data):
		w.pending = err
	default:
		return nothingStaged, w.reject(err)
	}
	return nothingStaged, nil
}

func (w *waveformWriter) takeBack() {
	if w.before != "" {
		_ = w.panel.SetWaveform(w.mode, []byte(w.before)) // it was in force, so it is valid
	}
	w.before, w.pending = "", nil
}

func (w *waveformWriter) finish(context.Context) (effect, error) {
	return nothingStaged, w.pending
}

func (w *waveformWriter) truncate(size int64) error {
	if size == 0 {
		w.before, w.pending = "", nil
	}
	_, err := w.resize(size)
	return err
}
