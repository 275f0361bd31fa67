package worker

import (
	"slices"
	"time"
)

// This file is the side of the goroutine that takes the jobs.

func (q *queue) allowedAt(c queueInputs) time.Time { return q.lastRefresh.Add(c.interval) }

// dueAt is when a job may start.
func (q *queue) dueAt(j *job, c queueInputs) time.Time {
	if allowed := q.allowedAt(c); allowed.After(time.Now()) && c.changes(j) {
		return allowed
	}
	return j.queued
}

// next returns the job whose turn it is and when it is due, or nil. That is the
// first, unless the interval holds it back and another need not wait.
func (q *queue) next(c queueInputs) (*job, time.Time) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if len(q.waiting) == 0 {
		return nil, time.Time{}
	}
	first, at := q.waiting[0], q.dueAt(q.waiting[0], c)
	if i := slices.IndexFunc(q.waiting, func(j *job) bool { return !j.isRefresh() }); i > 0 && at.After(time.Now()) {
		return q.waiting[i], q.waiting[i].queued
	}
	return first, at
}

// begin takes a job from those that wait, after which its request stays as it
// is. It reports whether the job drives the glass, and false for ok if the job
// has become a refresh that the interval holds back.
func (q *queue) begin(j *job, c queueInputs) (drives, ok bool) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if drives = c.changes(j); drives && q.allowedAt(c).After(time.Now()) {
		return false, false
	}
	q.waiting, q.running = slices.DeleteFunc(q.waiting, func(other *job) bool { return other == j }), j
	return drives, true
}

// noteRefresh starts the interval from the end of a refresh.
func (q *queue) noteRefresh(at time.Time) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.lastRefresh = at
}

// isUnattended reports whether the result of the running job will miss some caller.
func (q *queue) isUnattended() bool {
	q.mu.Lock()
	defer q.mu.Unlock()
	return q.running.unattended
}

// finish gives the running job its result.
func (q *queue) finish(err error) {
	q.mu.Lock()
	defer q.mu.Unlock()
	j := q.running
	if j.isRefresh() && (j.unattended || err == nil) {
		q.unreported = err
	}
	q.running, j.err = nil, err
	close(j.done)
}

// close refuses all further jobs with an error.
func (q *queue) close(closed error) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.closed = closed
}

// err is nil until the queue is closed.
func (q *queue) err() error {
	q.mu.Lock()
	defer q.mu.Unlock()
	return q.closed
}

// drain fails all that waits but the latest request that is due, which it
// returns. It reports whether a later one was dropped for the interval's sake.
func (q *queue) drain(c queueInputs, err error) (latest *job, dropped bool) {
	q.mu.Lock()
	defer q.mu.Unlock()
	for _, j := range slices.Backward(q.waiting) {
		if latest == nil && j.request != nil {
			if !q.dueAt(j, c).After(time.Now()) {
				latest = j
				continue
			}
			dropped = true
		}
		j.err = err
		close(j.done)
	}
	q.waiting = nil
	return latest, dropped
}
