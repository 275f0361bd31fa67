package worker

import (
	"context"
	"time"

	"epdfs/codec/fault"
	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/device/internal/controller"
	"epdfs/device/internal/glass"
	"epdfs/device/internal/settings"
	"epdfs/panels"
)

// A flushing says whether the controller flushes the glass first, where it has a way.
type flushing bool

const noFlush, flushFirst flushing = false, true

// show puts a frame on the glass. After a failure it tries once more, from a reset, unless the first may have arrived.
func (w *Worker) show(frame *frames.Frame, asked panels.Mode, flush flushing) error {
	err := w.attempt(frame, asked, flush)
	if controller.IsWorthRetrying(err) {
		w.parts.Log.Warn("refresh failed, trying again", "error", err)
		w.parts.Glass.MarkUncertain()
		err = w.attempt(frame, asked, flush)
	}
	if controller.IsBreakdown(err) { // before a save can call the picture certain
		w.parts.Glass.MarkUncertain()
	}
	return err
}

func (w *Worker) attempt(frame *frames.Frame, asked panels.Mode, flush flushing) error {
	p := &w.parts
	if err := p.Controller.ResetIfDisturbed(); err != nil {
		return err
	}
	if err := w.measureTemperature(); controller.IsBreakdown(err) {
		return err
	}
	values, facts := p.Settings.Get(), p.Glass.Facts()
	if err := w.checkTemperature(values.OutOfRange); err != nil {
		return err
	}
	setup := p.Overrides.Setup(chooseMode(w.modeInputs(frame, asked, values, facts)), values.Border)
	setup.FlushFirst = bool(flush)

	var old *frames.Frame
	if facts.CanBuildOn() {
		old = facts.Shown
	}
	w.logSave(p.Glass.BeginRefresh(frame))
	began := time.Now()
	err := p.Controller.Refresh(setup, old, frame, startsAfresh(p.Model, asked, setup.Mode))
	w.lastRefresh = time.Now()
	if w.queue.noteRefresh(w.lastRefresh); err == nil {
		p.Glass.Refreshed(frame, setup.Mode, values.Border)
		if p.Resume != nil {
			p.Resume.Refreshed()
		}
	}
	p.Log.Debug("refresh", "mode", setup.Mode, "took", time.Since(began).Round(time.Millisecond), "ok", err == nil)
	return err
}

func (w *Worker) modeInputs(frame *frames.Frame, asked panels.Mode, values *settings.Values, facts glass.Facts) modeInputs {
	p := &w.parts
	c := modeInputs{
		Model: p.Model, Asked: asked, Certain: facts.CanBuildOn(), NewBorder: facts.Border != values.Border,
		GreyShown: facts.Last == panels.Grey, GreyNext: p.Model.Has(panels.Grey) && frame.HasGrey(),
		AutoPartial: values.AutoPartial, Partials: facts.Partials, FullEvery: values.FullEvery, Temperature: p.Overrides.Temperature(),
	}
	if c.Certain && p.Model.Has(panels.Partial) {
		c.Changed = frame.Differences(facts.Shown)
		c.Comparable = p.Controller.KnowsOldFrame(p.Overrides.Setup(panels.Partial, values.Border))
	}
	return c
}

// checkTemperature refuses a refresh, or warns once for each spell of heat or cold.
func (w *Worker) checkTemperature(outOfRange settings.RangePolicy) error {
	warning := TemperatureWarning(w.parts.Model, w.parts.Overrides.Temperature())
	if warning != "" && outOfRange == settings.Refuse {
		return fault.OutOfRange.Errorf("%s: wait for it to change, or set \"outofrange warn\"", warning)
	}
	if warning != "" && !w.warned {
		w.parts.Log.Warn("refreshing in full", "reason", warning)
	}
	w.warned = warning != ""
	return nil
}

func (w *Worker) solid(ink inks.Ink) *frames.Frame { return frames.Solid(w.parts.Model.Frames(), ink) }

// Clean flushes the glass with each ink, against ghosting, and shows the shown frame again.
func (w *Worker) Clean(ctx context.Context) error {
	return w.do(ctx, &job{refreshes: true, run: func() error {
		facts := w.parts.Glass.Facts()
		shown := facts.Shown
		if shown == nil || facts.Stale && facts.Refreshes == 0 { // what a power cut has left may be an older picture
			shown = w.solid(inks.White)
		}
		defer w.parts.Glass.Cleaned(facts, shown)
		for i, ink := range CleaningInks(w.parts.Model) {
			if err := w.show(w.solid(ink), panels.Full, i == 0); err != nil {
				return err
			}
		}
		return w.show(shown, panels.Full, noFlush)
	}})
}

// Park shows white and sleeps, as glass should be stored.
func (w *Worker) Park(ctx context.Context) error {
	return w.do(ctx, &job{refreshes: true, run: func() error {
		if err := w.show(w.solid(inks.White), panels.Full, noFlush); err != nil {
			return err
		}
		w.parts.Glass.Park()
		return w.parts.Controller.Sleep()
	}})
}
