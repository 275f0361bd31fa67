package protocol

import (
	"time"

	"epdfs/codec/fault"
	"epdfs/codec/registers"
	"epdfs/device/internal/bus"
)

// latestPowerUp is the wait for BUSY's answer on a module that has once missed longestStep.
const latestPowerUp = 5 * time.Second

// A powerUpRecord guards against an answer to the power-up that comes after the host has gone on.
// The commands sent meanwhile are lost, and its pulse would pass for the refresh's.
type powerUpRecord struct {
	op         registers.Opcode
	unanswered bool      // since the latest reset or refresh
	edges      bus.Edges // before it
	slow       bool      // such an answer has come once
}

// PowerUp is RunBusy for the command that turns the high voltage on.
func (l *Link) PowerUp(step string, usual time.Duration, op registers.Opcode, data ...byte) {
	l.powerUp.op, l.powerUp.edges = op, l.Edges()
	answered := l.run(step, usual, mustAnswer, op, data)
	l.powerUp.unanswered = !answered && !l.powerUp.slow
}

// failIfPowerUpWasLate takes any movement of BUSY since an unanswered power-up for its answer.
func (l *Link) failIfPowerUpWasLate() {
	if l.powerUp.unanswered && l.Edges() != l.powerUp.edges {
		l.powerUp.slow = true
		l.Fail(fault.Hardware.Errorf("BUSY (%s) answered the power-up over %v late, so the commands after it were lost", l.BusyPin, longestStep))
	}
}
