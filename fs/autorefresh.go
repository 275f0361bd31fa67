package fs

import (
	"context"
	"sync/atomic"
	"time"

	"epdfs/device"
	"epdfs/fs/internal/fileserver"
)

// An autorefresh knows whether one handle has staged something that it has not shown.
type autorefresh struct {
	panel *device.Panel
	due   atomic.Bool
	timed atomic.Bool // queueSoon is waiting
}

// staged takes the result of staging something, and passes it through.
func (a *autorefresh) staged(err error) error {
	a.due.Store(err == nil)
	return err
}

// queueAfter gathers a burst of writes into one refresh, and gives a close the time to come first.
const queueAfter = 300 * time.Millisecond

// queueSoon is for a writer that may never close, such as tail -f or a slide show.
func (a *autorefresh) queueSoon(report func(error)) {
	if a.timed.Swap(true) {
		return
	}
	time.AfterFunc(queueAfter, func() {
		if a.timed.Store(false); a.due.Load() && a.panel.AutoRefresh() {
			report(a.panel.Queue(device.Auto))
		}
	})
}

// refreshing gives the writers of a file that stages their autorefresh.
func refreshing(p *device.Panel, newWriter func(fileserver.Open, *autorefresh) fileserver.Writer) func(fileserver.Open) fileserver.Writer {
	return func(o fileserver.Open) fileserver.Writer {
		auto := &autorefresh{panel: p}
		return refreshingWriter{newWriter(o, auto), auto}
	}
}

type refreshingWriter struct {
	fileserver.Writer
	auto *autorefresh
}

func (w refreshingWriter) Write(ctx context.Context, data []byte, offset int64) error {
	err := w.Writer.Write(ctx, data, offset)
	if err != nil {
		w.auto.due.Store(false)
	}
	return err
}

// Flush is where the refresh happens: Release would come after close has returned.
func (w refreshingWriter) Flush(ctx context.Context) error {
	err := w.Writer.Flush(ctx)
	if w.auto.due.Swap(false) && err == nil && w.auto.panel.AutoRefresh() {
		return w.auto.panel.Refresh(ctx, device.Auto)
	}
	return err
}
