// Package worker is the one goroutine that touches a panel's bus. It works
// through the queue, and between jobs does what the care of the glass asks for.
package worker

import (
	"context"
	"log/slog"
	"sync"
	"time"

	"epdfs/codec/fault"
	"epdfs/codec/frames"
	"epdfs/device/internal/controller"
	"epdfs/device/internal/events"
	"epdfs/device/internal/glass"
	"epdfs/device/internal/overrides"
	"epdfs/device/internal/settings"
	"epdfs/panels"
)

// Parts are what a worker works with. The controller, and changes to the glass's record, are its alone.
type Parts struct {
	Name       string
	Model      *panels.Model
	Controller *controller.Controller
	Glass      *glass.Record
	Resume     StageSaver // nil without resume=on
	Overrides  *overrides.Set
	Settings   *settings.Current
	History    *events.History
	Read       Reading
	Raw        bool

	Log *slog.Logger
	// Changed follows each piece of work, and Failed one whose error no caller gets.
	Changed func()
	Failed  func(error)
}

// A Saver is something that the worker writes to the state folder between jobs.
type Saver interface {
	SaveAt() (at time.Time, wanted bool)
	Save() error
}

// A StageSaver is the Saver of the stage, whose save a refresh may bring forward.
type StageSaver interface {
	Saver
	Refreshed()
}

// A Worker is safe for use by many goroutines. Methods that take a context give
// up waiting when it ends, but the work that they queued goes on.
type Worker struct {
	parts      Parts
	queue      queue
	wakeUp     chan struct{}
	stopped    chan struct{}
	transition sync.Mutex // makes a job's start or end, and the state that tells of it, one step

	// The goroutine's alone.
	started         time.Time
	lastRefresh     time.Time
	lastMaintenance time.Time
	warned          bool   // of the temperature
	loggedWarning   string // the controller's latest, which a quirk repeats at every refresh
	saveFailing     bool
	closeError      error
}

// Start returns a worker at work.
func Start(parts Parts) *Worker {
	w := &Worker{parts: parts, started: time.Now(), wakeUp: make(chan struct{}, 1), stopped: make(chan struct{})}
	go w.work()
	return w
}

// Close finishes the refresh in hand, puts the panel to sleep and gives back the bus.
func (w *Worker) Close() error {
	w.queue.close(fault.Gone.Errorf("panel %q has been detached", w.parts.Name))
	w.Reschedule()
	<-w.stopped
	return w.closeError
}

// Err is nil until Close has been called.
func (w *Worker) Err() error { return w.queue.err() }

// Warning is what went wrong after the latest refresh had reached the glass, or else empty.
func (w *Worker) Warning() string { return w.parts.Controller.Warning() }

// Reschedule has the goroutine look at the queue and the settings again.
func (w *Worker) Reschedule() {
	select {
	case w.wakeUp <- struct{}{}:
	default:
	}
}

func (w *Worker) queueInputs() queueInputs {
	s := w.parts.Settings.Get()
	return queueInputs{interval: s.Interval, showing: w.parts.Glass.Facts().Showing(s.Border)}
}

// State is the state that events have announced, except that a refresh counts
// from the moment when nothing holds it back.
func (w *Worker) State() (state events.State, queued bool) {
	w.transition.Lock()
	defer w.transition.Unlock()
	queued, due := w.queue.pending(w.queueInputs())
	if due {
		return events.Refreshing, true
	}
	return w.parts.History.Current(), queued
}

// Refresh queues a frame, and returns a function that waits until it is shown.
// Without unattended, that function must be called.
func (w *Worker) Refresh(frame *frames.Frame, mode panels.Mode, unattended bool) (await func(context.Context) error, err error) {
	return w.add(&job{request: &request{frame, mode}, unattended: unattended})
}

// add queues a job, and returns a function that waits for its result.
func (w *Worker) add(j *job) (await func(context.Context) error, err error) {
	if j, err = w.queue.add(j); err != nil {
		return nil, err
	}
	w.Reschedule()
	w.parts.Changed()
	return func(ctx context.Context) error { return w.queue.await(ctx, j) }, nil
}

func (w *Worker) do(ctx context.Context, j *job) error {
	await, err := w.add(j)
	if err != nil {
		return err
	}
	return await(ctx)
}

// Wait returns when all that is queued now is done, with the error of a queued refresh.
func (w *Worker) Wait(ctx context.Context) error { return w.queue.wait(ctx) }
