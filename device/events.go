package device

import (
	"context"
	"io"
)

// A State is what a panel is doing.
type State uint8

// The states.
const (
	Asleep State = iota
	Idle
	Refreshing
	Failed
)

func (s State) String() string { return [...]string{"asleep", "idle", "refreshing", "failed"}[s] }

// history is the latest changes of state. All followers read this one ring, so
// one that never reads costs nothing and delays nobody.
type history struct {
	current State
	ring    [4096]State
	total   uint64
	ended   bool
	grown   chan struct{} // closed at the next change, if anyone waits
}

func (h *history) enter(s State) {
	if s != h.current {
		h.current, h.ring[h.total%uint64(len(h.ring))] = s, s
		h.total++
		h.signal()
	}
}

func (h *history) end() {
	h.ended = true
	h.signal()
}

func (h *history) signal() {
	if h.grown != nil {
		close(h.grown)
		h.grown = nil
	}
}

// A Follower receives a panel's changes of state.
type Follower struct {
	panel *Panel
	seen  uint64 // guarded by the panel's lock
}

// Follow returns a follower of every change from now on.
func (p *Panel) Follow() *Follower {
	p.mu.Lock()
	defer p.mu.Unlock()
	return &Follower{p, p.history.total}
}

// Next waits for changes and returns them, oldest first. A follower that is
// thousands behind loses the oldest. Once the panel is closed it returns io.EOF.
func (f *Follower) Next(ctx context.Context) ([]State, error) {
	for {
		states, grown := f.take()
		if states != nil {
			return states, nil
		}
		if grown == nil {
			return nil, io.EOF
		}
		select {
		case <-grown:
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

func (f *Follower) take() (states []State, grown <-chan struct{}) {
	f.panel.mu.Lock()
	defer f.panel.mu.Unlock()
	const batch = 256 // what a reader then holds as text stays small
	h := &f.panel.history
	kept := uint64(len(h.ring))
	for f.seen = max(f.seen, h.total-min(h.total, kept)); f.seen < h.total && len(states) < batch; f.seen++ {
		states = append(states, h.ring[f.seen%kept])
	}
	if h.grown == nil && !h.ended {
		h.grown = make(chan struct{})
	}
	return states, h.grown
}
