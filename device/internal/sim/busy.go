package sim

import (
	"math"
	"time"

	"epdfs/device/internal/bus"
)

// A Clock turns the panel's time into real time. Waits round up and demands
// round down, so a host that pauses long enough is right at any speed.
type Clock struct{ Speed float64 }

// AtLeast is the real time of a wait.
func (c Clock) AtLeast(d time.Duration) time.Duration {
	return time.Duration(math.Ceil(float64(d) / c.Speed))
}

// AtMost is the real time of a demand.
func (c Clock) AtMost(d time.Duration) time.Duration {
	return time.Duration(float64(d) / c.Speed)
}

// lateBy is the delay of LateBusy.
const lateBy = 30 * time.Millisecond

// An operation is work that holds BUSY.
type operation struct {
	start, end time.Time
	shownFrom  time.Time // on BUSY
	shown      bool
	prompt     bool // LateBusy does not delay that
	refresh    bool
	finish     []func() // its effects, which an interruption forfeits
}

// A busyLine is the BUSY pin and the reasons to assert it.
type busyLine struct {
	operation *operation
	hung      bool // the Stuck fault has taken hold
	latched   bool // asserted until a reset, though the controller listens
	asserted  bool
	edges     bus.Edges
}

// Busy returns the level of the BUSY pin.
func (p *Panel) Busy() bus.Level {
	p.lock()
	defer p.unlock()
	return bus.Level(p.busy.asserted != p.spec.busyActiveLow)
}

// AwaitEdge returns the count of edges as soon as it exceeds seen, or else
// after timeout, which is real time at any speed.
func (p *Panel) AwaitEdge(seen bus.Edges, timeout time.Duration) bus.Edges {
	deadline := time.Now().Add(timeout)
	for {
		left := time.Until(deadline)
		edges, wait := p.nextEdge(left)
		if edges > seen || left <= 0 {
			return edges
		}
		select {
		case <-p.edged:
		case <-time.After(wait):
		}
	}
}

// nextEdge returns the edges so far, and the time until one is due, up to limit.
func (p *Panel) nextEdge(limit time.Duration) (bus.Edges, time.Duration) {
	p.lock()
	defer p.unlock()
	if op := p.busy.operation; op != nil {
		limit = min(limit, time.Until(op.end))
		if !op.shown {
			limit = min(limit, time.Until(op.shownFrom))
		}
	}
	return p.busy.edges, limit
}

// Pause lets d pass on the panel's clock.
func (p *Panel) Pause(d time.Duration) { time.Sleep(p.clock.AtLeast(d)) }

// work holds BUSY for d, and then calls each of finish.
func (p *Panel) work(d time.Duration, finish ...func()) {
	p.begin(d, operation{finish: finish})
}

func (p *Panel) begin(d time.Duration, op operation) {
	if p.monitor.Has(Stuck) {
		p.note("BUSY is stuck")
		p.busy.hung = true
	} else {
		op.start = time.Now()
		op.shownFrom, op.shown = op.start, op.prompt || !p.monitor.Has(LateBusy)
		if !op.shown {
			op.shownFrom = op.start.Add(p.clock.AtLeast(lateBy))
		}
		op.end = op.shownFrom.Add(p.clock.AtLeast(d))
		p.busy.operation = &op
	}
	p.driveBusy()
}

// catchUp finishes the operation whose time has come.
func (p *Panel) catchUp() {
	op := p.busy.operation
	now := time.Now()
	if op == nil || now.Before(op.shownFrom) {
		return
	}
	op.shown = true
	if p.driveBusy(); now.Before(op.end) {
		return
	}
	p.busy.operation = nil
	p.counters.BusyTime += op.end.Sub(op.start)
	for _, effect := range op.finish {
		effect()
	}
	p.driveBusy()
}

func (p *Panel) abandonOperation() {
	p.busy.operation, p.busy.latched = nil, false
	p.busy.hung = p.busy.hung && p.monitor.Has(Stuck)
}

func (p *Panel) refreshing() bool {
	return p.busy.operation != nil && p.busy.operation.refresh
}

func (p *Panel) checkNotRefreshing(event string) {
	if p.refreshing() {
		p.harm("%s during a refresh", event)
	}
}

// driveBusy sets the pin from the controller's state, and counts the edge.
func (p *Panel) driveBusy() {
	b := &p.busy
	asserted := p.powered() && !p.monitor.Has(NoBusy) &&
		(b.operation != nil && b.operation.shown || b.hung || b.latched || p.asleep && p.spec.busyInSleep)
	if asserted == b.asserted {
		return
	}
	b.asserted = asserted
	b.edges++
	select {
	case p.edged <- struct{}{}:
	default:
	}
}
