package worker

import (
	"slices"
	"time"

	"epdfs/codec/fault"
	"epdfs/device/internal/controller"
	"epdfs/device/internal/events"
	"epdfs/device/internal/settings"
	"epdfs/panels"
)

const (
	// dischargeDelay is how long the high voltage stays on after a partial refresh.
	// Turning it off and on again would add a fifth of a second to the next.
	dischargeDelay = 2 * time.Second
	// maintainGrace lets a script that runs at boot to change the picture go first.
	maintainGrace = time.Minute
	// maintainRetry is the first gap between attempts at maintenance while they fail.
	maintainRetry = 10 * time.Minute
)

// A task is something to do at a certain time.
type task struct {
	at  time.Time
	run func()
}

// work has no timer running while nothing is due.
func (w *Worker) work() {
	defer close(w.stopped)
	w.parts.Controller.RecoverFromCrash()
	for w.Err() == nil {
		var due <-chan time.Time
		if tasks := w.tasks(); len(tasks) > 0 {
			first := slices.MinFunc(tasks, func(a, b task) int { return a.at.Compare(b.at) })
			if !first.at.After(time.Now()) {
				first.run()
				continue
			}
			due = time.After(time.Until(first.at))
		}
		select {
		case <-w.wakeUp:
		case <-due:
		}
	}
	w.shutDown()
}

// tasks lists all that is to be done, as things stand.
func (w *Worker) tasks() (tasks []task) {
	if j, at := w.queue.next(w.queueInputs()); j != nil {
		tasks = append(tasks, task{at, func() { w.runJob(j) }})
	} else if at, wanted := w.maintenanceAt(); wanted {
		tasks = append(tasks, task{at, w.queueMaintenance})
	}
	for _, saver := range w.savers() {
		if at, wanted := saver.SaveAt(); wanted {
			tasks = append(tasks, task{at, w.saveWhatIsDue})
		}
	}
	c, autoSleep := w.parts.Controller, w.parts.Settings.Get().AutoSleep
	condition := c.Condition()
	for _, upkeep := range []struct {
		wanted bool
		at     time.Time
		run    func() error
	}{
		{condition.Unsynced, time.Time{}, c.SyncBanks}, // at once, but not on the time of the client who refreshed
		{condition.Charged, w.lastRefresh.Add(dischargeDelay), c.Discharge},
		{condition.Awake && autoSleep != settings.Never, condition.LastUsed.Add(autoSleep), c.Sleep},
		{condition.PowerOffDue, condition.PowerOffAt, c.PowerOff},
	} {
		if upkeep.wanted {
			tasks = append(tasks, task{upkeep.at, func() { w.publishState(upkeep.run(), true) }})
		}
	}
	return tasks
}

func (w *Worker) maintenanceAt() (at time.Time, wanted bool) {
	facts, every := w.parts.Glass.Facts(), w.parts.Settings.Get().Maintain
	at = slices.MaxFunc([]time.Time{facts.LastFull.Add(every), w.started.Add(min(every, maintainGrace))}, time.Time.Compare)
	// The gaps between attempts double, since behind a loose BUSY each failure is a full refresh.
	gap := min(every, max(maintainRetry, w.lastMaintenance.Sub(at)))
	if retry := w.lastMaintenance.Add(gap); retry.After(at) {
		at = retry
	}
	return at, every != settings.Never && facts.Shown != nil && !facts.Parked && !facts.Stale
}

func (w *Worker) queueMaintenance() {
	w.lastMaintenance = time.Now()
	showAgain := func() error { return w.show(w.parts.Glass.Facts().Shown, panels.Full, noFlush) }
	_, _ = w.queue.add(&job{run: showAgain, refreshes: true, unattended: true}) // a closed queue needs none
}

func (w *Worker) runJob(j *job) {
	w.transition.Lock()
	drives, ok := w.queue.begin(j, w.queueInputs())
	if drives {
		w.parts.History.Enter(events.Refreshing)
		w.parts.Changed()
	}
	w.transition.Unlock()

	var err error
	switch {
	case !ok:
		return
	case j.request == nil:
		err = j.run()
	case drives:
		err = w.show(j.request.frame, j.request.mode, noFlush)
	}
	w.saveWhatIsDue() // before the caller hears, who may cut the power next

	w.transition.Lock()
	defer w.transition.Unlock()
	w.publishState(err, w.queue.isUnattended())
	w.queue.finish(err)
}

// publishState records the state in which a piece of work has left the panel.
func (w *Worker) publishState(err error, unattended bool) {
	state := events.Asleep
	switch condition := w.parts.Controller.Condition(); {
	case condition.Failed:
		state = events.Failed
		w.parts.Glass.MarkUncertain()
	case condition.Awake:
		state = events.Idle
	}
	if controller.IsBreakdown(err) || err != nil && unattended {
		w.parts.Log.Error("panel failed", "error", err)
	}
	if warning := w.Warning(); warning != "" && warning != w.loggedWarning {
		w.parts.Log.Warn(warning)
		w.loggedWarning = warning
	}
	if err != nil && unattended {
		w.parts.Failed(err)
	}
	w.parts.History.Enter(state)
	w.parts.Changed()
}

// shutDown still shows the latest frame that was asked for, unless the interval
// forbids it, and turns the rest of the queue away.
func (w *Worker) shutDown() {
	latest, dropped := w.queue.drain(w.queueInputs(), fault.Gone.Errorf("panel %q was detached before the command's turn came", w.parts.Name))
	if dropped {
		w.parts.Log.Warn("dropping a refresh that waits for the interval")
	}
	if latest != nil {
		w.runJob(latest)
	}
	w.save(w.savers()) // first, since closing takes seconds
	w.closeError = w.parts.Controller.Close()
	w.save(w.savers()) // a write that was under way at the close
	w.publishState(nil, false)
	w.parts.History.End()
}
