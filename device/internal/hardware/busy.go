package hardware

import (
	"sync/atomic"
	"time"

	"golang.org/x/sys/unix"
	"periph.io/x/conn/v3/gpio"

	"epdfs/device/internal/bus"
)

// A busyLine is the part of bus.Bus that watches BUSY.
type busyLine interface {
	Busy() bus.Level
	AwaitEdge(seen bus.Edges, timeout time.Duration) bus.Edges
	BusyFloats() bool
	releaseBusy()
}

var pulls = map[bus.Level]gpio.Pull{bus.Low: gpio.PullDown, bus.High: gpio.PullUp}

func (b *board) claimBusy(panel string, pin Pin, pulledTo bus.Level) (busyLine, error) {
	if !pin.Wired() {
		return noLine{}, nil
	}
	pull := pulls[pulledTo]
	interrupts := true
	l, err := b.claim(panel, roleBusy, pin, func(l gpioLine) error {
		err := l.In(pull, gpio.BothEdges)
		if isErrno(err, unix.ENXIO) {
			interrupts = false
			return l.In(pull, gpio.NoEdge)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	if !interrupts {
		return &polledLine{line: l, pulledTo: pulledTo, level: bus.Level(l.Read())}, nil
	}
	l.WaitForEdge(time.Nanosecond) // the first wait opens a file, without a lock
	watched := &watchedLine{line: l, pulledTo: pulledTo, moved: make(chan struct{}, 1)}
	watched.start()
	return watched, nil
}

// floats reports whether an input follows the opposite of its pull, which it then gets back.
func (l *line) floats(pulledTo bus.Level, edges gpio.Edge) bool {
	const pullTakes = time.Millisecond
	follows := func(level bus.Level) bool {
		err := l.In(pulls[level], edges)
		time.Sleep(pullTakes)
		return err == nil && bus.Level(l.Read()) == level
	}
	away := follows(!pulledTo)
	return follows(pulledTo) && away
}

// noLine is BUSY where it is not wired.
type noLine struct{}

func (noLine) Busy() bus.Level                              { return bus.Low }
func (noLine) AwaitEdge(bus.Edges, time.Duration) bus.Edges { return 0 }
func (noLine) BusyFloats() bool                             { return true }
func (noLine) releaseBusy()                                 {}

// A watchedLine counts BUSY's edges as they come. periph cannot look into the
// kernel's queue of edges without sleeping, and edges left in it would pass for
// proof of the next refresh.
type watchedLine struct {
	line     *line
	pulledTo bus.Level
	edges    atomic.Uint64
	moved    chan struct{}
	stopped  chan struct{}
}

func (b *watchedLine) start() {
	b.stopped = make(chan struct{})
	go b.count()
}

func (b *watchedLine) count() {
	defer close(b.stopped)
	const forever = 0 // not -1, as periph's interface has it
	for b.line.WaitForEdge(forever) {
		b.edges.Add(1)
		select {
		case b.moved <- struct{}{}:
		default:
		}
	}
}

// Busy implements bus.Bus.
func (b *watchedLine) Busy() bus.Level { return bus.Level(b.line.Read()) }

// AwaitEdge implements bus.Bus.
func (b *watchedLine) AwaitEdge(seen bus.Edges, timeout time.Duration) bus.Edges {
	for expired := time.After(timeout); timeout > 0 && bus.Edges(b.edges.Load()) <= seen; {
		select {
		case <-b.moved:
		case <-expired:
			timeout = 0
		}
	}
	return bus.Edges(b.edges.Load())
}

// BusyFloats implements bus.FloatDetector. periph lets nobody wait on a line while it is set up.
func (b *watchedLine) BusyFloats() bool {
	b.stop()
	defer b.start()
	return b.line.floats(b.pulledTo, gpio.BothEdges)
}

func (b *watchedLine) releaseBusy() {
	b.stop()
	b.line.release()
}

func (b *watchedLine) stop() {
	// A wait that begins just after Halt undoes it, hence the loop.
	for {
		_ = b.line.Halt()
		select {
		case <-b.stopped:
			return
		case <-time.After(time.Millisecond):
		}
	}
}

// A polledLine is BUSY on a pin without an interrupt. It is read only while
// someone waits, so a pulse that is over before the first look goes uncounted.
type polledLine struct {
	line     *line
	pulledTo bus.Level
	level    bus.Level
	edges    bus.Edges
}

// The gap between two looks doubles from the first of these to the second.
const firstPollGap, longestPollGap = 50 * time.Microsecond, 2 * time.Millisecond

// Busy implements bus.Bus.
func (b *polledLine) Busy() bus.Level {
	if level := bus.Level(b.line.Read()); level != b.level {
		b.level = level
		b.edges++
	}
	return b.level
}

// AwaitEdge implements bus.Bus.
func (b *polledLine) AwaitEdge(seen bus.Edges, timeout time.Duration) bus.Edges {
	deadline := time.Now().Add(timeout)
	for gap := firstPollGap; ; gap = min(2*gap, longestPollGap) {
		b.Busy()
		left := time.Until(deadline)
		if b.edges > seen || left <= 0 {
			return b.edges
		}
		time.Sleep(min(gap, left))
	}
}

// BusyFloats implements bus.FloatDetector.
func (b *polledLine) BusyFloats() bool { return b.line.floats(b.pulledTo, gpio.NoEdge) }

func (b *polledLine) releaseBusy() { b.line.release() }
