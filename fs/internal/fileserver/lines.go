package fileserver

import (
	"context"
	"errors"
	"strings"
	"time"

	"epdfs/codec/fault"
	"epdfs/codec/words"
	"epdfs/fs/internal/buffer"
	"epdfs/fs/internal/caller"
)

const maxLine = 4096

// A LineFunc runs one line, which has at least one word. With fault.Incomplete
// it says that the rest of a line without a newline may yet come.
type LineFunc func(ctx context.Context, line string) error

// Lines returns a Writer that runs lines as they are written, up to the first that fails.
func Lines(o Open, run LineFunc) Writer { return &lineWriter{run: run, budget: o.Budget} }

type lineWriter struct {
	run        LineFunc
	budget     *buffer.Budget
	transcoder words.Transcoder
	unfinished string

	// A shell closes a descriptor before and after each command that it redirects,
	// and bash writes a line at a time in between. Its lines after a failure must
	// not run, whereas a program that keeps the file open may try something else.
	lastCloser caller.ID
	halted     error
	haltEnds   time.Time // for a program that the shell has become, by exec
}

const haltLasts = 500 * time.Millisecond

// MayBeCutShort reports whether a write looks like a block from dd, tee or cp,
// which ends wherever the block does.
func MayBeCutShort(data []byte) bool { return len(data)%512 == 0 || len(data) == 1 }

func (w *lineWriter) Write(ctx context.Context, data []byte, offset int64) error {
	if w.halted != nil && time.Now().Before(w.haltEnds) {
		return w.halted
	}
	if len(data) > freeOfCharge { // a command may wait long, holding the request and a copy of it
		if err := w.budget.Take(2 * int64(len(data))); err != nil {
			return err
		}
		defer w.budget.Give(2 * int64(len(data)))
	}
	if offset == 0 && w.unfinished != "" { // going back to the start ends a line
		w.unfinished += "\n"
	}
	err := w.consume(ctx, w.unfinished+w.transcoder.Write(data))
	// A last line needs no newline, and its error too should come from write.
	if err == nil && !MayBeCutShort(data) && w.transcoder.Rest() == "" {
		if err = w.runUnfinished(ctx); errors.Is(err, fault.Incomplete) {
			err = nil // the next write may finish it; if not, close fails
		}
	}
	if thread := caller.Thread(ctx); err != nil && thread != 0 && thread == w.lastCloser {
		w.halted, w.haltEnds = err, time.Now().Add(haltLasts)
	}
	return err
}

// consume runs the whole lines of text, and keeps the rest.
func (w *lineWriter) consume(ctx context.Context, text string) error {
	w.unfinished = ""
	for {
		end := strings.IndexAny(text, "\r\n")
		if end > maxLine || end < 0 && len(text) > maxLine {
			return fault.TooLarge.Errorf("the line that starts %.32q is over the limit of %d bytes", text, maxLine)
		}
		if end < 0 {
			w.unfinished = strings.Clone(text)
			return nil
		}
		if err := w.runLine(ctx, text[:end]); err != nil {
			return err
		}
		text = text[end+1:]
	}
}

func (w *lineWriter) runLine(ctx context.Context, line string) error {
	if words.Plain(line) == "" {
		return nil
	}
	return w.run(ctx, line)
}

// runUnfinished keeps a line that more could complete, and the start of a comment.
func (w *lineWriter) runUnfinished(ctx context.Context) error {
	err := w.runLine(ctx, w.unfinished)
	switch {
	case errors.Is(err, fault.Incomplete):
	case strings.Contains(w.unfinished, "#"):
		w.unfinished = "#"
	default:
		w.unfinished = ""
	}
	return err
}

func (w *lineWriter) Flush(ctx context.Context) error {
	w.lastCloser, w.halted = caller.Thread(ctx), nil
	rest := w.transcoder.Rest()
	if rest != "" {
		w.transcoder = words.Transcoder{}
	}
	if err := w.consume(ctx, w.unfinished+rest); err != nil {
		return err
	}
	return w.runUnfinished(ctx)
}

func (*lineWriter) Truncate(int64) error { return nil }
func (*lineWriter) Release()             {}
func (*lineWriter) Written() []byte      { return nil }
