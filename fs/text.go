package fs

import (
	"context"
	"slices"
	"strings"

	"epdfs/codec/fault"
	"epdfs/codec/lettering"
	"epdfs/codec/words"
	"epdfs/device"
	"epdfs/fs/internal/fileserver"
)

func textWriters(t target) func(fileserver.Open) fileserver.Writer {
	return refreshing(t.panel, func(o fileserver.Open, auto *autorefresh) fileserver.Writer {
		if o.Appends() {
			return appender(t.surface(), o, auto)
		}
		return &textWriter{target: t, open: o, auto: auto, input: fileserver.NewAssembly(o)}
	})
}

func checkIsText(pieces ...string) error {
	if slices.ContainsFunc(pieces, func(piece string) bool { return strings.ContainsRune(piece, 0) }) {
		return fault.Invalid.Errorf("this has NUL bytes, so it is not text: pictures go to image.png")
	}
	return nil
}

// appender adds to the text, whatever the offsets.
func appender(s surface, o fileserver.Open, auto *autorefresh) fileserver.WriteFunc {
	var transcoder words.Transcoder
	var shownGuess string // for the start of a character
	return func(data []byte, _ int64) error {
		text, guess := transcoder.Write(data), transcoder.Rest()
		if err := checkIsText(text); err != nil {
			return err
		}
		defer auto.queueSoon(o.Report)
		takeBack := shownGuess
		shownGuess = guess
		return auto.staged(s.AppendText(takeBack, text+guess))
	}
}

// A textWriter replaces the text. Since text has no end, each write stages all
// so far, and a failure takes that back. A write at offset 0 starts a next text.
type textWriter struct {
	target
	open fileserver.Open
	auto *autorefresh

	start      textStart
	input      *fileserver.Assembly // what follows start
	transcoded int                  // how much of input is in text
	transcoder words.Transcoder
	text       strings.Builder

	before, mine device.Draft
	charged      int64  // for the frames of those two
	endHold      func() // set from a write to the next close, on a window
}

// A textStart stands for input that is no longer kept. A program that redraws
// its terminal writes without end, though its text stays short.
type textStart struct {
	offset     int64
	transcoder words.Transcoder
	text       string
}

func (w *textWriter) Write(_ context.Context, data []byte, offset int64) error {
	if offset == 0 && (w.start.offset > 0 || w.input.Rewinds(0)) {
		w.beginNext()
	}
	if offset < w.start.offset {
		return w.undo(fault.Invalid.Errorf("the text before byte %d has been redrawn, and cannot be changed: write it from the start", w.start.offset))
	}
	overwrote, err := w.input.Add(data, offset-w.start.offset)
	if overwrote {
		w.backToStart()
	}
	if err == nil {
		err = w.stage()
	}
	return w.undo(err)
}

// beginNext leaves the text so far staged, as if its file had been closed.
func (w *textWriter) beginNext() {
	w.input.Reset()
	w.start, w.before, w.mine = textStart{}, device.Draft{}, device.Draft{}
	w.backToStart()
}

func (w *textWriter) backToStart() {
	w.transcoded, w.transcoder = 0, w.start.transcoder
	w.setText(w.start.text)
}

func (w *textWriter) setText(text string) {
	w.text.Reset()
	w.text.WriteString(text)
}

// transcode takes in only what is new, and stops once the text is too long.
func (w *textWriter) transcode() error {
	condensed := false
	for piece := range slices.Chunk(w.input.Contiguous()[w.transcoded:], lettering.MaxText) {
		more := w.transcoder.Write(piece)
		if err := checkIsText(more); err != nil {
			return err
		}
		w.transcoded += len(piece)
		if w.text.WriteString(more); w.text.Len() > lettering.MaxText {
			short, redraws := lettering.Condense(w.text.String())
			if !redraws {
				return nil // for StageText to refuse
			}
			w.setText(short)
			condensed = true
		}
	}
	if condensed && w.transcoded == w.input.Len() {
		w.start = textStart{w.start.offset + int64(w.transcoded), w.transcoder, w.text.String()}
		w.input.Reset()
		w.transcoded = 0
	}
	return checkIsText(w.transcoder.Rest())
}

func (w *textWriter) stage() error {
	if w.start.offset == 0 && len(w.input.Contiguous()) == 0 {
		return nil
	}
	if err := w.transcode(); err != nil {
		return err
	}
	current := w.surface().Staged()
	if err := w.charge(current); err != nil {
		return err
	}
	if !current.Is(w.mine) {
		w.before = current
	}
	if w.window != nil && w.endHold == nil {
		w.endHold = w.window.Hold()
	}
	mine, err := w.surface().StageText(w.text.String() + w.transcoder.Rest())
	if err == nil {
		w.mine = mine
	}
	return w.auto.staged(err)
}

func (w *textWriter) charge(d device.Draft) error {
	g := d.Geometry()
	more := max(2*int64(g.Width*g.Height)-w.charged, 0)
	err := w.open.Budget.Take(more)
	if err == nil {
		w.charged += more
	}
	return err
}

// undo takes the text back after a failure, and passes nil through.
func (w *textWriter) undo(err error) error {
	if err != nil {
		w.surface().Revert(w.mine, w.before)
		w.start = textStart{}
		w.backToStart()
	}
	return w.input.Reject(err)
}

func (w *textWriter) stopHolding() {
	if w.endHold != nil {
		w.endHold()
		w.endHold = nil
	}
}

func (w *textWriter) Flush(context.Context) error {
	defer w.stopHolding()
	if length := len(w.input.Contiguous()); length < w.input.Len() {
		return w.undo(fault.Invalid.Errorf("the text has a gap after byte %d: write it from the start, or append with >>", w.start.offset+int64(length)))
	}
	return nil
}

func (w *textWriter) Truncate(size int64) error {
	if size == 0 {
		w.beginNext()
		return nil
	}
	cut, err := w.input.Resize(max(size-w.start.offset, 0))
	if cut && err == nil {
		w.backToStart()
		err = w.stage()
	}
	return w.undo(err)
}

// Release drops the drafts, since go-fuse keeps a closed handle until its number is used again.
func (w *textWriter) Release() {
	w.stopHolding()
	w.open.Budget.Give(w.charged)
	w.beginNext()
}

func (*textWriter) Written() []byte { return nil }
