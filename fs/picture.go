package fs

import (
	"context"

	"epdfs/codec"
	"epdfs/device"
)

// A pictureWriter stages a picture in the write that completes it.
type pictureWriter struct {
	assembly
	panel   *device.Panel
	scanner codec.PictureScanner
	whole   bool // and staged: what follows is a trailer
}

func newPictureWriter(f *file, _ openFlags) writer {
	return &pictureWriter{assembly: f.newAssembly(), panel: f.directory.journal.panel}
}

// longestHeader tells a writer that goes back to mend its header from one that starts a new picture.
const longestHeader = 256

func (w *pictureWriter) write(_ context.Context, data []byte, offset int64) (effect, error) {
	if offset == 0 && w.whole && len(data) > longestHeader {
		w.content.Empty()
		w.rescan()
	}
	rewrote, err := w.add(data, offset)
	if err != nil {
		return nothingStaged, err
	}
	if rewrote {
		w.rescan()
	}
	return w.advance()
}

func (w *pictureWriter) rescan() { w.scanner, w.whole = codec.PictureScanner{}, false }

func (w *pictureWriter) advance() (effect, error) {
	if w.whole || len(w.content.Solid()) == 0 {
		return nothingStaged, nil
	}
	whole, err := w.scanner.Scan(w.content.Solid())
	if err != nil || !whole {
		return nothingStaged, w.reject(err)
	}
	return w.stage()
}

func (w *pictureWriter) stage() (effect, error) {
	err := w.panel.StagePicture(w.content.Solid())
	w.whole = err == nil
	return effect(w.whole), w.reject(err)
}

// finish fails for an incomplete picture, but keeps it: another process may send the rest.
func (w *pictureWriter) finish(context.Context) (effect, error) {
	if w.whole || len(w.content.Bytes()) == 0 {
		return nothingStaged, nil
	}
	w.content.CloseGaps()
	if result, err := w.advance(); w.whole || err != nil {
		return result, err
	}
	if err := w.scanner.Finish(w.content.Solid()); err != nil {
		return nothingStaged, err
	}
	return w.stage()
}

func (w *pictureWriter) truncate(size int64) error {
	cut, err := w.resize(size)
	if cut {
		w.rescan()
	}
	return err
}

// A planeWriter writes straight into the staged frame, as into a frame buffer.
type planeWriter struct {
	panel *device.Panel
	plane codec.Plane
}

func (w planeWriter) write(_ context.Context, data []byte, offset int64) (effect, error) {
	return staged, w.panel.Patch(w.plane, offset, data)
}

func (planeWriter) truncate(int64) error                   { return nil }
func (planeWriter) finish(context.Context) (effect, error) { return nothingStaged, nil }
func (planeWriter) release()                               {}
