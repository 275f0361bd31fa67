package worker

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"time"

	"epdfs/codec/fault"
	"epdfs/codec/frames"
	"epdfs/panels"
)

// maxJobs bounds what clients that were killed can leave behind.
const maxJobs = 1024

// A job is work for the goroutine that owns the bus: a request, or else run.
type job struct {
	request    *request // a plain refresh, which later ones can join
	run        func() error
	refreshes  bool // run drives the glass, so the interval applies
	unattended bool // some caller does not stay for the result
	urgent     bool // it goes ahead of the others

	queued time.Time
	done   chan struct{}
	err    error
}

func (j *job) isRefresh() bool { return j.refreshes || j.request != nil }

// A request is a frame to show, as it was staged when the refresh was asked for.
type request struct {
	frame *frames.Frame
	mode  panels.Mode
}

// queueInputs are what the queue must be told of the panel, as things stand.
type queueInputs struct {
	interval time.Duration
	showing  *frames.Frame // nil unless the glass is known to have it
}

// changes reports whether a job would drive the glass.
func (c queueInputs) changes(j *job) bool {
	r := j.request
	if r == nil || c.showing == nil || r.mode != Auto && r.mode != panels.Partial {
		return j.isRefresh()
	}
	return r.frame.Differences(c.showing) > 0
}

// A queue orders the work for a panel: it merges refreshes, keeps the interval
// between them, and carries each result to whoever waits. It runs nothing.
//
// It is safe for use by many goroutines, of which one takes the jobs. The zero value is ready.
type queue struct {
	mu          sync.Mutex
	waiting     []*job
	running     *job
	lastRefresh time.Time // when it ended
	unreported  error     // of an unattended refresh, for the next wait
	closed      error     // set once it is closed
}

// add queues a job, and returns it, or else the waiting refresh that it has joined.
func (q *queue) add(j *job) (*job, error) {
	q.mu.Lock()
	defer q.mu.Unlock()
	switch n := len(q.waiting); {
	case q.closed != nil:
		return nil, q.closed
	case n > 0 && j.request != nil && q.waiting[n-1].request != nil:
		last := q.waiting[n-1]
		last.request = &request{j.request.frame, strongerMode(last.request.mode, j.request.mode)}
		last.unattended = last.unattended || j.unattended
		return last, nil
	case n >= maxJobs:
		return nil, fault.Taken.Errorf("%d commands are queued already: wait for them, or shorten the interval", maxJobs)
	case j.urgent:
		q.waiting = slices.Insert(q.waiting, 0, j)
	default:
		q.waiting = append(q.waiting, j)
	}
	j.queued, j.done = time.Now(), make(chan struct{})
	return j, nil
}

// await returns a job's result. If the context ends first, the job stays.
func (q *queue) await(ctx context.Context, j *job) error {
	select {
	case <-j.done:
		return j.err
	case <-ctx.Done():
		q.mu.Lock()
		defer q.mu.Unlock()
		j.unattended = true
		return ctx.Err()
	}
}

// wait returns when all that is queued now is done, with the error of a queued refresh.
func (q *queue) wait(ctx context.Context) error {
	q.mu.Lock()
	jobs, err := slices.Clone(q.waiting), q.closed
	if q.running != nil {
		jobs = slices.Insert(jobs, 0, q.running)
	}
	q.mu.Unlock()
	if err != nil {
		return err
	}
	for _, j := range jobs {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-j.done:
		}
		if j.isRefresh() { // other errors are their own callers' business
			err = j.err
		}
	}
	q.mu.Lock()
	defer q.mu.Unlock()
	err, q.unreported = cmp.Or(err, q.unreported), nil
	return err
}

// pending reports whether a refresh is waiting, and whether nothing but its turn holds it back.
func (q *queue) pending(c queueInputs) (waiting, due bool) {
	q.mu.Lock()
	defer q.mu.Unlock()
	waiting = slices.ContainsFunc(q.waiting, c.changes)
	return waiting, waiting && !q.allowedAt(c).After(time.Now())
}
