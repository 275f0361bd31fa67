// Package glass records what a panel shows, and keeps that through a restart.
// docs/restarts.md describes the file.
package glass

import (
	"sync"
	"time"

	"epdfs/codec/frames"
	"epdfs/device/internal/disk"
	"epdfs/device/internal/settings"
	"epdfs/panels"
)

// pace saves a clock's frame hourly, since each is out of date a minute later.
var pace = disk.Pace{Quiet: 5 * time.Minute, Longest: time.Hour, BytesPerDay: 3 << 20}

// Facts are what is known about the picture on the panel.
type Facts struct {
	Shown    *frames.Frame // nil if nothing was ever shown
	Certain  bool          // Shown is what the glass has
	Stale    bool          // the glass may have a newer picture than Shown
	Parked   bool
	Border   panels.Border
	LastFull time.Time

	// Since the start.
	Last      panels.Mode
	Refreshes settings.Count
	Partials  settings.Count // since the last full refresh
}

// Showing returns the frame that the glass surely has within that border, or nil.
func (f Facts) Showing(border panels.Border) *frames.Frame {
	if !f.Certain || f.Border != border {
		return nil
	}
	return f.Shown
}

// CanBuildOn reports whether a refresh may be less than full: not after a start or an error.
func (f Facts) CanBuildOn() bool { return f.Certain && f.Refreshes > 0 }

// IsFull reports whether a mode drives every pixel through its whole waveform.
func IsFull(mode panels.Mode) bool { return mode == panels.Full || mode == panels.Grey }

// A Record keeps the facts. Any goroutine may read them, and one does all else.
type Record struct {
	mu    sync.Mutex
	facts Facts

	file     *File // nil without a state folder
	schedule disk.Schedule
}

// Open starts from what a file holds, if there is one. Only with resume is that
// ever certain. The record is good even with an error.
func Open(file *File, resume bool) (*Record, error) {
	if file == nil {
		return &Record{}, nil
	}
	facts, err := file.load()
	facts.Certain = facts.Certain && resume
	if now := time.Now(); facts.LastFull.After(now) { // a Raspberry Pi boots with no clock
		facts.LastFull = now
	}
	return &Record{facts: facts, file: file, schedule: disk.Schedule{Pace: pace}}, err
}

// Facts returns the facts as they stand.
func (r *Record) Facts() Facts {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.facts
}

func (r *Record) change(change func(*Facts)) {
	r.mu.Lock()
	defer r.mu.Unlock()
	change(&r.facts)
}

// BeginRefresh notes, in the state folder too, that a frame is about to go to
// the glass. An error is no reason to hold that back.
func (r *Record) BeginRefresh(next *frames.Frame) error {
	r.change(func(f *Facts) { f.Stale = f.Stale || next != f.Shown })
	if r.file == nil {
		return nil
	}
	r.schedule.Changed()
	err := r.file.markStale()
	if err != nil {
		r.schedule.Fail(err)
	}
	return err
}

// Refreshed notes a refresh that succeeded.
func (r *Record) Refreshed(frame *frames.Frame, mode panels.Mode, border panels.Border) {
	r.schedule.Changed()
	r.change(func(f *Facts) {
		f.Shown, f.Certain, f.Stale, f.Parked, f.Last, f.Border = frame, true, false, false, mode, border
		f.Refreshes++
		if IsFull(mode) {
			f.Partials, f.LastFull = 0, time.Now()
		} else if mode == panels.Partial {
			f.Partials++
		}
	})
}

// MarkUncertain notes that the glass may have anything on it.
func (r *Record) MarkUncertain() { r.change(func(f *Facts) { f.Certain = false }) }

// Park notes that the panel is going into storage. That is saved at once, since the plug is pulled next.
func (r *Record) Park() {
	r.change(func(f *Facts) { f.Parked = true })
	r.schedule.ChangedUrgently()
}

// Cleaned notes the end of a cleaning, given the facts from before it and the frame
// that it was to end with. However far it got, that is the one to keep and to maintain.
func (r *Record) Cleaned(before Facts, frame *frames.Frame) {
	r.change(func(f *Facts) {
		if f.Refreshes == before.Refreshes {
			f.Stale = before.Stale
			return
		}
		f.Shown, f.Certain, f.Stale, f.Parked = frame, f.Certain && f.Shown == frame, false, before.Parked
	})
}

// SaveAt says when the state is to be saved.
func (r *Record) SaveAt() (at time.Time, wanted bool) {
	at, wanted = r.schedule.SaveAt()
	return at, wanted && r.file != nil && r.Facts().Shown != nil
}

// Save writes the state. It must not be called during a refresh.
func (r *Record) Save() error {
	return r.schedule.Run(func() (int, error) { return r.file.save(r.Facts()) })
}

// SaveFailure is nil unless the latest write to the state folder failed.
func (r *Record) SaveFailure() error { return r.schedule.Failure() }
