package protocol

import (
	"fmt"
	"time"

	"epdfs/codec/registers"
)

// A powerDownAnswer is how BUSY has answered the power-downs since the latest reset.
type powerDownAnswer int

const (
	asExpected powerDownAnswer = iota
	leftAsserted
	unanswered
)

const (
	// longestPowerDown has room for the slow boosters of large colour glass.
	longestPowerDown = 2 * time.Second
	// UnwatchedPowerDown is the time that a power-down gets if nothing waits for BUSY.
	UnwatchedPowerDown = 200 * time.Millisecond
)

// PowerDown sends a command that follows a refresh, and turns the high voltage
// off if drains is set. The picture is on the glass by then, so an odd answer
// from BUSY is no failure: it is kept for Warning.
func (l *Link) PowerDown(drains bool, op registers.Opcode, data ...byte) {
	before, answered := l.begin(expectation(drains), op, data)
	if drains && !answered { // a polled pin can miss the pulse
		before, answered = l.begin(mustAnswer, op, data)
	}
	limit := longestStep
	if drains {
		limit = longestPowerDown
	}
	switch {
	case l.byClock():
	case answered && !l.reaches(!l.BusyWhen, l.HostTime(limit), before+2):
		l.powerDown, l.warning = leftAsserted, fmt.Sprintf("BUSY (%s) stayed %v after the power-down", l.BusyPin, l.BusyWhen)
	case drains && !answered:
		l.noteUnanswered()
	}
}

// PowerDownForGood is PowerDown for a chip that should leave BUSY asserted, as the UC8159 does.
func (l *Link) PowerDownForGood(op registers.Opcode, data ...byte) {
	before, answered := l.begin(mustAnswer, op, data)
	if !answered && l.err == nil { // it may do so only once the high voltage has gone
		answered, _ = l.answers(before, longestPowerDown)
	}
	if !answered {
		l.noteUnanswered()
	}
}

func (l *Link) noteUnanswered() {
	if l.err != nil {
		return
	}
	time.Sleep(time.Until(l.usualEnd)) // BUSY may have fallen because its wire came off
	l.powerDown, l.warning = unanswered, fmt.Sprintf("BUSY (%s) did not answer the power-down", l.BusyPin)
}

// Warning returns what was odd about a power-down since the last call, if anything.
func (l *Link) Warning() string {
	warning := l.warning
	l.warning = ""
	return warning
}

// NeedsReset reports whether a power-down was odd, so that only a reset makes sure of the high voltage.
func (l *Link) NeedsReset() bool { return l.powerDown != asExpected }

// Unanswered returns an error if BUSY was silent at a power-down, as it is once the panel has gone.
func (l *Link) Unanswered() error {
	if l.powerDown != unanswered {
		return nil
	}
	return l.silence("the power-down")
}

// Abort stops a controller after a failure. If it is idle, a high voltage that
// is on gets a chance to fall in good order. BUSY is not waited for, since it may be what failed.
func (l *Link) Abort(charged bool, powerDown registers.Registers) {
	if charged && !l.Busy() {
		for _, r := range powerDown {
			l.Command(r.Op, r.Data...)
		}
		l.Pause(UnwatchedPowerDown)
		_ = l.Err()
	}
	l.Reset()
}
