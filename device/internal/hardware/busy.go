package hardware

import (
	"sync/atomic"
	"time"

	"periph.io/x/conn/v3/gpio"

	"epdfs/device/internal/bus"
)

// A busyLine counts BUSY's edges as they come. periph cannot look into the
// kernel's queue of edges without sleeping, and edges left in it would pass for
// proof of the next refresh.
type busyLine struct {
	line    *line
	edges   atomic.Uint64
	moved   chan struct{}
	stopped chan struct{}
}

func claimBusy(panel string, pin Pin, idle bus.Level) (*busyLine, error) {
	pull := map[bus.Level]gpio.Pull{bus.Low: gpio.PullDown, bus.High: gpio.PullUp}[idle]
	l, err := claimLine(panel, "busy", pin, func(l *line) error { return l.In(pull, gpio.BothEdges) })
	if err != nil {
		return nil, err
	}
	l.WaitForEdge(time.Nanosecond) // the first wait opens a file, without a lock
	b := &busyLine{line: l, moved: make(chan struct{}, 1), stopped: make(chan struct{})}
	go b.count()
	return b, nil
}

func (b *busyLine) count() {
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
func (b *busyLine) Busy() bus.Level { return bus.Level(b.line.Read()) }

// AwaitEdge implements bus.Bus.
func (b *busyLine) AwaitEdge(seen bus.Edges, timeout time.Duration) bus.Edges {
	for expired := time.After(timeout); timeout > 0 && bus.Edges(b.edges.Load()) <= seen; {
		select {
		case <-b.moved:
		case <-expired:
			timeout = 0
		}
	}
	return bus.Edges(b.edges.Load())
}

func (b *busyLine) releaseBusy() {
	// A wait that begins just after Halt undoes it, hence the loop.
	for {
		_ = b.line.Halt()
		select {
		case <-b.stopped:
			b.line.release()
			return
		case <-time.After(time.Millisecond):
		}
	}
}
