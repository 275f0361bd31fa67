package device

import (
	"slices"
	"time"

	"epdfs/codec/fault"
	"epdfs/panels"
)

const (
	// linger is how long the high voltage stays on after a partial refresh.
	// Turning it off and on again would add a fifth of a second to the next.
	linger = 2 * time.Second
	// maintainRetry spaces out attempts at maintenance while they fail.
	maintainRetry = 10 * time.Minute
)

// A task is something for the worker to do at a certain time.
type task struct {
	at  time.Time
	run func()
}

// work is the one goroutine that touches the bus. With nothing due it has no timer running.
func (p *Panel) work() {
	defer close(p.stopped)
	for {
		tasks, closed := p.agenda()
		if closed {
			p.shutDown()
			return
		}
		var due <-chan time.Time
		if len(tasks) > 0 {
			first := slices.MinFunc(tasks, func(a, b task) int { return a.at.Compare(b.at) })
			if !first.at.After(time.Now()) {
				first.run()
				continue
			}
			due = time.After(time.Until(first.at))
		}
		select {
		case <-p.wakeUp:
		case <-due:
		}
	}
}

// agenda lists all that is to be done, as things stand.
func (p *Panel) agenda() (tasks []task, closed bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	c := p.controller
	if len(p.queue.waiting) > 0 {
		j := p.nextJob()
		tasks = append(tasks, task{p.dueAt(j), func() { p.runJob(j) }})
	} else if at, wanted := p.maintenanceAt(); wanted {
		tasks = append(tasks, task{at, p.queueMaintenance})
	}
	if len(c.held.Unsettled) > 0 { // at once, but not on the time of the client who refreshed
		tasks = append(tasks, task{time.Time{}, func() { p.chore(c.settle) }})
	}
	if c.held.Charged {
		tasks = append(tasks, task{p.queue.lastRefresh.Add(linger), func() { p.chore(c.discharge) }})
	}
	if c.held.Awake && p.settings.autoSleep != never {
		tasks = append(tasks, task{c.lastUsed.Add(p.settings.autoSleep), func() { p.chore(c.sleep) }})
	}
	if p.unsaved {
		tasks = append(tasks, task{p.lastSave.Add(saveEvery), p.save})
	}
	return tasks, p.closed
}

// nextJob is the first in the queue, unless the interval holds that back and another need not wait.
func (p *Panel) nextJob() *job {
	first := p.queue.waiting[0]
	if i := slices.IndexFunc(p.queue.waiting, func(j *job) bool { return !j.refreshes }); i > 0 && p.dueAt(first).After(time.Now()) {
		return p.queue.waiting[i]
	}
	return first
}

// dueAt is when a job may start.
func (p *Panel) dueAt(j *job) time.Time {
	allowed := p.queue.lastRefresh.Add(p.settings.interval)
	if j.refreshes && allowed.After(time.Now()) && !p.redundant(j.request) {
		return allowed
	}
	return j.queued
}

func (p *Panel) maintenanceAt() (at time.Time, wanted bool) {
	at = p.glass.LastFull.Add(p.settings.maintain)
	if retry := p.lastMaintenance.Add(min(p.settings.maintain, maintainRetry)); retry.After(at) {
		at = retry
	}
	return at, p.settings.maintain != never && p.glass.Shown != nil && !p.glass.Parked
}

func (p *Panel) queueMaintenance() {
	p.lastMaintenance = time.Now()
	showAgain := func() error { return p.show(request{p.Shown(), panels.Full}) }
	p.locked(func() {
		if len(p.queue.waiting) == 0 {
			_ = p.queue.add(&job{run: showAgain, refreshes: true, unattended: true}) // an empty queue has room
		}
	})
}

func (p *Panel) runJob(j *job) {
	var needed bool
	p.locked(func() {
		p.queue.waiting, p.queue.running = slices.DeleteFunc(p.queue.waiting, func(other *job) bool { return other == j }), j
		if needed = !p.redundant(j.request); needed && j.refreshes {
			p.history.enter(Refreshing)
			p.announce()
		}
	})
	if needed {
		j.err = j.run()
	}
	p.saveIfDue()
	p.locked(func() {
		p.queue.running = nil
		if j.refreshes && (j.unattended || j.err == nil) {
			p.queue.unreported = j.err
		}
		p.conclude(j.err, j.unattended)
	})
	close(j.done)
}

// chore runs work that nobody asked for.
func (p *Panel) chore(run func() error) {
	err := run()
	p.locked(func() { p.conclude(err, true) })
}

// conclude records the state in which a piece of work has left the panel.
func (p *Panel) conclude(err error, unattended bool) {
	state := Asleep
	switch {
	case p.controller.failed:
		state, p.glass.certain = Failed, false
	case p.controller.held.Awake:
		state = Idle
	}
	p.history.enter(state)
	if isBreakdown(err) || err != nil && unattended {
		p.log.Error("panel failed", "error", err)
	}
	if err != nil && unattended && p.options.Failed != nil {
		p.options.Failed(err)
	}
	p.announce()
}

// shutDown still shows the latest frame that was asked for, unless the interval
// forbids it, and turns the rest of the queue away.
func (p *Panel) shutDown() {
	var latest *job
	p.locked(func() {
		for _, j := range slices.Backward(p.queue.waiting) {
			if latest == nil && j.request != nil && !p.dueAt(j).After(time.Now()) {
				latest = j
				continue
			}
			j.err = fault.Gone.Errorf("panel %q was detached before the command's turn came", p.spec.name)
			close(j.done)
			if latest == nil && j.request != nil {
				p.log.Warn("dropping a refresh that waits for the interval")
			}
		}
		p.queue.waiting = nil
	})
	if latest != nil {
		p.runJob(latest)
	}
	p.closeError = p.controller.close()
	if p.unsaved {
		p.save()
	}
	p.locked(func() {
		p.conclude(nil, false)
		p.history.end()
	})
}
