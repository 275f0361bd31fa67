package disk

import (
	"sync"
	"time"
)

// A Pace says how seldom something is saved.
type Pace struct {
	Delay       time.Duration // the least time from a change to its save
	Quiet       time.Duration // a save waits for a pause of this length in the changes
	Longest     time.Duration // after the last save, when it waits for that pause no longer
	Shortest    time.Duration // between saves
	Advance     time.Duration // how far Hasten may bring a save forward; the saves after it make up for that
	BytesPerDay int           // a large save puts off the next, to keep to this rate
}

// retryAfter spaces out saves while they fail.
const retryAfter = 5 * time.Minute

// A Schedule knows whether something has changed since it was saved, when to
// save it next, and why that last failed. It is safe for use by many goroutines.
type Schedule struct {
	Pace Pace

	mu                   sync.Mutex
	unsaved              bool
	lastChange, lastSave time.Time
	notBefore            time.Time
	paidUntil            time.Time // when the saves so far are within the pace
	failure              error
}

// Changed notes a change, and reports whether it is the first since a save.
func (s *Schedule) Changed() (first bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	first, s.unsaved, s.lastChange = !s.unsaved, true, time.Now()
	if delayed := s.lastChange.Add(s.Pace.Delay); first && delayed.After(s.notBefore) {
		s.notBefore = delayed
	}
	return first
}

// ChangedUrgently notes a change that is to be saved at once.
func (s *Schedule) ChangedUrgently() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.unsaved, s.lastChange, s.notBefore = true, time.Time{}, time.Time{}
}

// Hasten makes a save that is wanted due at once, unless saves are too far ahead of their pace, or failing.
func (s *Schedule) Hasten() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.unsaved && s.failure == nil && time.Until(s.paidUntil) <= s.Pace.Advance {
		s.notBefore = time.Time{}
	}
}

// SaveAt says when the next save is due.
func (s *Schedule) SaveAt() (at time.Time, wanted bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	at = s.lastChange.Add(s.Pace.Quiet)
	if latest := s.lastSave.Add(s.Pace.Longest); latest.Before(at) {
		at = latest
	}
	if at.Before(s.notBefore) {
		at = s.notBefore
	}
	return at, s.unsaved
}

// Run calls save, which returns the number of bytes that it wrote. After a failure it falls due again.
func (s *Schedule) Run(save func() (written int, err error)) error {
	s.mu.Lock()
	s.unsaved = false // first, so that a change during the save is not lost
	s.mu.Unlock()

	written, err := save()

	s.mu.Lock()
	defer s.mu.Unlock()
	now := time.Now()
	if written > 0 {
		share := float64(written) / float64(s.Pace.BytesPerDay)
		ahead := min(max(time.Until(s.paidUntil), 0), s.Pace.Advance)
		s.lastSave, s.paidUntil = now, now.Add(ahead+max(s.Pace.Shortest, time.Duration(share*float64(24*time.Hour))))
		s.notBefore = s.paidUntil
	} else if s.notBefore.Before(s.paidUntil) {
		s.notBefore = s.paidUntil
	}
	if s.failure = err; err != nil {
		s.unsaved, s.notBefore = true, now.Add(retryAfter)
	}
	return err
}

// Fail notes the failure of a write outside Run.
func (s *Schedule) Fail(err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.failure = err
}

// Failure is nil if the latest save succeeded.
func (s *Schedule) Failure() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.failure
}
