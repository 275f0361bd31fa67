// Package protocol is what the command families share: the link that carries their
// commands, and the host's record of what a controller holds.
package protocol

import (
	"errors"
	"math"
	"slices"
	"time"

	"epdfs/codec/fault"
	"epdfs/codec/registers"
	"epdfs/device/internal/bus"
)

// ErrBus marks a failure of the host's own side, and not of the panel.
var ErrBus = errors.New("the bus failed")

// A Link carries commands to a controller. It remembers its first failure and
// does nothing more until Err collects it, so sequences read like a datasheet.
type Link struct {
	Bus     bus.Bus
	NineBit bool
	// Chips are held selected through each command, unless that is left to the bus.
	Chips     bus.Chips
	FirstByte bool // there is no D/C: the first byte after a select is the command
	BusyWhen  bus.Level
	BusyPin   string  // for messages
	NoBusy    bool    // BUSY is not wired, so all waits go by the clock
	Speed     float64 // of a simulated panel's clock; 0 means 1
	// Deadline gives the longest wait for a step that usually takes so long.
	Deadline func(usual time.Duration) time.Duration
	// Permit refuses the opcodes that program OTP. Command and Query ask it first.
	Permit func(registers.Opcode) error

	powered     bool
	answersLate bool                    // or not at all, the last time that it had to: so no command is taken for done sooner
	lateFor     [math.MaxUint8 + 1]bool // the same by opcode, since a module may be late for its power-up alone
	sentAt      time.Time               // of the latest command
	refreshes   int
	usualEnd    time.Time // of the latest refresh
	powerUp     powerUpRecord
	powerDown   powerDownAnswer
	warning     string
	err         error
}

// Err returns the first failure since the last call.
func (l *Link) Err() error {
	err := l.err
	l.err = nil
	return err
}

// Failed reports whether a failure waits for Err.
func (l *Link) Failed() bool { return l.err != nil }

// Fail records a failure, unless there is an earlier one.
func (l *Link) Fail(err error) {
	if l.err == nil {
		l.err = err
	}
}

// Try runs one operation on the bus.
func (l *Link) Try(step string, operation func() error) {
	if l.err != nil {
		return
	}
	switch err := operation(); {
	case err == nil:
	case l.NoBusy:
		l.err = fault.Hardware.Errorf("%w while %s (%w)", ErrBus, step, err)
	default:
		l.err = fault.Hardware.Errorf("%w while %s (%w), with BUSY (%s) %v", ErrBus, step, err, l.BusyPin, l.Bus.Busy())
	}
}

// Command sends an opcode and its data.
func (l *Link) Command(op registers.Opcode, data ...byte) {
	l.Fail(l.Permit(op))
	l.selected(func() {
		limit := l.Bus.MaxTransfer()
		if l.NineBit {
			// Chip select may rise between transfers, so each must hold whole words.
			l.send(op, bus.Low, nineBitWords(op, data), limit-limit%9)
			return
		}
		l.send(op, bus.Low, []byte{byte(op)}, limit)
		l.send(op, bus.Level(!l.FirstByte), data, limit)
	})
	l.sentAt = time.Now()
}

func (l *Link) send(op registers.Opcode, dc bus.Level, data []byte, limit int) {
	for part := range slices.Chunk(data, limit) {
		l.Try("sending command "+op.String(), func() error { return l.Bus.Write(dc, part) })
	}
}

// nineBitWords puts D/C in front of each byte. The controller drops the bits
// left over in the last byte when chip select rises.
func nineBitWords(op registers.Opcode, data []byte) []byte {
	packed := make([]byte, 0, len(data)+len(data)/8+2)
	pending, count := uint32(op), 9
	for i := 0; ; i++ {
		for ; count >= 8; count -= 8 {
			packed = append(packed, byte(pending>>(count-8)))
		}
		if i == len(data) {
			break
		}
		pending, count = pending<<9|0x100|uint32(data[i]), count+9
	}
	if count > 0 {
		packed = append(packed, byte(pending<<(8-count)))
	}
	return packed
}

// Query sends an opcode and returns its reply of n bytes.
func (l *Link) Query(op registers.Opcode, n int) []byte {
	reply := make([]byte, n)
	l.Fail(l.Permit(op))
	if l.err != nil {
		return reply
	}
	switch err := l.Bus.Query(byte(op), reply); {
	case errors.Is(err, fault.Hardware):
		l.Try("reading "+op.String(), func() error { return err })
	case err != nil:
		l.err = fault.Unsupported.Errorf("the read failed (%w): the bus is at fault, or cannot turn its data line round, as on a Raspberry Pi 5", err)
	}
	return reply
}
