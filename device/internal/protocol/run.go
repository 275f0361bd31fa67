package protocol

import (
	"errors"
	"time"

	"epdfs/codec/fault"
	"epdfs/codec/registers"
	"epdfs/device/internal/bus"
)

// This file has the commands that are waited for. They differ in what they make of a silent BUSY.

// ErrSilent marks a command that BUSY had to answer, and did not.
var ErrSilent = errors.New("no panel answered")

// An expectation says whether a command is sure to move BUSY.
type expectation bool

const mayAnswer, mustAnswer expectation = false, true

// Run sends a command that may make the controller busy, in a step that usually takes so long.
func (l *Link) Run(step string, usual time.Duration, op registers.Opcode, data ...byte) {
	l.run(step, usual, mayAnswer, op, data)
}

// RunBusy is Run for a command that is sure to: the next would be lost if BUSY were only late.
func (l *Link) RunBusy(step string, usual time.Duration, op registers.Opcode, data ...byte) {
	l.run(step, usual, mustAnswer, op, data)
}

// Probe is RunBusy that fails without an answer. A polled pin can miss the
// pulse, so the command must be safe to repeat.
func (l *Link) Probe(step string, usual time.Duration, op registers.Opcode, data ...byte) {
	for range 2 {
		if l.run(step, usual, mustAnswer, op, data) {
			return
		}
	}
	l.Fail(l.silence(step))
}

func (l *Link) run(step string, usual time.Duration, expected expectation, op registers.Opcode, data []byte) (answered bool) {
	before, answered := l.begin(expected, op, data)
	if limit := l.Deadline(usual); answered && !l.byClock() && !l.reaches(!l.BusyWhen, limit, before+2) {
		l.timeOut(l.BusyWhen, limit, step)
	}
	return answered
}

// begin sends a command and waits for BUSY to answer. By the clock it waits for the work, and takes that for an answer.
func (l *Link) begin(expected expectation, op registers.Opcode, data []byte) (before bus.Edges, answered bool) {
	if l.err != nil {
		return 0, false
	}
	before = l.Edges()
	// A transfer that fails may have arrived all the same, so wait regardless.
	if l.Command(op, data...); l.byClock() {
		l.Bus.Pause(longestStep)
		return before, true
	}
	within := promptAnswer
	switch {
	case l.powerUp.slow && op == l.powerUp.op:
		within = latestPowerUp
	case expected == mustAnswer || l.answersLate || l.lateFor[op]:
		within = longestStep
	}
	answered, prompt := l.answers(before, within)
	if expected == mustAnswer && l.err == nil {
		l.answersLate, l.lateFor[op] = !prompt, !prompt
	}
	return before, answered
}

func (l *Link) silence(step string) error {
	return fault.Hardware.Errorf("BUSY (%s) stayed %v when %s began, so %w", l.BusyPin, !l.BusyWhen, step, ErrSilent)
}

// ClockTime is what a refresh gets where BUSY does not show its end. It has room
// for the cold, which stretches the short waveforms most.
func ClockTime(usual time.Duration) time.Duration { return 2*usual + time.Second }

// RefreshLimit is the deadline of a refresh. A user's timeout does not cut one short of its usual time.
func (l *Link) RefreshLimit(usual time.Duration) time.Duration {
	return max(l.Deadline(usual), l.HostTime(usual))
}

// NoteRefresh tells a successor, should this process die, to leave the panel alone for so long. Zero ends that.
func (l *Link) NoteRefresh(atMost time.Duration) {
	if wires, can := l.Bus.(bus.CrashGuard); can {
		wires.NoteRefresh(atMost)
	}
}

// Drive sends the command that drives the glass, and returns when that is over.
// If BUSY stays silent it fails, but only once the refresh has had its time: a
// loose wire looks the same as a missing panel.
func (l *Link) Drive(step string, usual time.Duration, op registers.Opcode, data ...byte) {
	if l.powerDown == leftAsserted {
		l.Fail(fault.TimedOut.Errorf("BUSY (%s) was still %v from a power-down when %s was due", l.BusyPin, l.BusyWhen, step))
	}
	if l.Busy() { // the command would be lost, and the end of other work pass for the refresh's
		l.AwaitIdle("the work before " + step)
	}
	if l.failIfPowerUpWasLate(); l.err != nil {
		return
	}
	l.NoteRefresh(ClockTime(usual))
	defer l.NoteRefresh(0)

	began, limit, clockTime := time.Now(), l.RefreshLimit(usual), l.HostTime(ClockTime(usual))
	l.usualEnd = began.Add(l.HostTime(usual))
	before, answered := l.begin(mustAnswer, op, data)
	switch answeredAt := time.Now(); {
	case l.NoBusy:
		time.Sleep(time.Until(began.Add(clockTime)))
	case !answered:
		time.Sleep(time.Until(began.Add(min(clockTime, limit))))
		l.reaches(!l.BusyWhen, limit, 0) // an answer this late may be a wire that has made contact, and proves nothing
		l.failIfPowerUpWasLate()
		l.Fail(l.silence(step))
	case !l.reaches(!l.BusyWhen, limit, before+2):
		l.timeOut(l.BusyWhen, limit, step)
	case l.answersLate || time.Since(answeredAt) < l.HostTime(usual)/2: // the pulse is unlike a refresh's
		l.failIfPowerUpWasLate()
	}
	if l.powerUp.unanswered = false; l.err == nil {
		l.refreshes++
	}
}

// Refreshes counts the calls of Drive that succeeded.
func (l *Link) Refreshes() int { return l.refreshes }
