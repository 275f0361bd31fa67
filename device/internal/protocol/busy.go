package protocol

import (
	"cmp"
	"math"
	"time"

	"epdfs/codec/fault"
	"epdfs/device/internal/bus"
)

const (
	// BUSY answers a command within microseconds, so only silence costs this time.
	promptAnswer = 10 * time.Millisecond
	// longestStep outlasts all work but a refresh, in the cold too: the proven
	// drivers give a power-up a fifth of a second. It stands in for a BUSY that says nothing.
	longestStep = 500 * time.Millisecond
)

// The level of BUSY has the last word, as in the proven drivers. Edges only make
// waiting cheap and short pulses visible: the kernel may merge, delay or lose them.
const (
	lookEvery = 100 * time.Millisecond // at the level, while no edge comes
	edgeLag   = 50 * time.Millisecond  // the longest wait for an edge that the level has shown
)

// byClock reports whether BUSY says nothing about the controller's work.
func (l *Link) byClock() bool { return l.NoBusy || l.powerDown == leftAsserted }

// Busy reports whether BUSY shows the controller at work.
func (l *Link) Busy() bool { return !l.byClock() && l.Bus.Busy() == l.BusyWhen }

// Edges counts the changes of BUSY so far.
func (l *Link) Edges() bus.Edges {
	if l.NoBusy {
		return 0
	}
	return l.Bus.AwaitEdge(math.MaxUint64, 0)
}

// HostTime converts a time on the panel's clock.
func (l *Link) HostTime(d time.Duration) time.Duration {
	return time.Duration(math.Ceil(float64(d) / cmp.Or(l.Speed, 1)))
}

// AwaitIdle waits until the controller is not at work.
func (l *Link) AwaitIdle(step string) { l.Await(!l.BusyWhen, step, l.Deadline(0)) }

// Await waits up to limit for BUSY to be at a level.
func (l *Link) Await(level bus.Level, step string, limit time.Duration) {
	if l.err != nil || l.byClock() {
		l.Pause(longestStep)
	} else if before := l.Edges(); l.Bus.Busy() != level && !l.reaches(level, limit, before+1) {
		l.timeOut(!level, limit, step)
	}
}

// answers reports whether BUSY is asserted, or has moved, within a time on the panel's clock, and whether at once.
func (l *Link) answers(before bus.Edges, within time.Duration) (answered, prompt bool) {
	var waited time.Duration
	for ; !l.Busy() && l.Edges() == before; waited += promptAnswer {
		if waited >= max(l.HostTime(within), promptAnswer) {
			return false, false
		}
		l.Bus.AwaitEdge(before, promptAnswer)
	}
	return true, waited <= promptAnswer
}

// reaches reports whether BUSY comes to a level within limit. It also lets the
// count of edges reach what is due, lest a late one pass for the answer to the next command.
func (l *Link) reaches(level bus.Level, limit time.Duration, due bus.Edges) bool {
	for deadline := time.Now().Add(limit); ; {
		left, seen := time.Until(deadline), l.Edges()
		switch {
		case l.Bus.Busy() == level:
			if seen >= due || l.Bus.AwaitEdge(seen, edgeLag) == seen && l.Bus.Busy() == level {
				return true
			}
		case left <= 0:
			return false
		default:
			l.Bus.AwaitEdge(seen, min(left, lookEvery))
		}
	}
}

func (l *Link) timeOut(level bus.Level, limit time.Duration, step string) {
	l.Fail(fault.TimedOut.Errorf("BUSY (%s) stayed %v for %v during %s", l.BusyPin, level, limit, step))
}
