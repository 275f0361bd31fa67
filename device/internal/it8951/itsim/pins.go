package itsim

import (
	"bytes"
	"encoding/binary"
	"time"

	"epdfs/codec/fault"
	"epdfs/device/internal/bus"
	"epdfs/device/internal/sim"
)

const (
	shortestReset = 10 * time.Millisecond
	bootTime      = 300 * time.Millisecond
	slowBootTime  = 1700 * time.Millisecond
	commandTime   = 50 * time.Microsecond // that HRDY is low after a command
)

// A period is a stretch of time that has begun. The zero value is none.
type period struct {
	on  bool
	end time.Time // zero if it lasts until a reset
}

func (p period) ends() bool { return !p.end.IsZero() }

func (p period) over() bool { return p.ends() && !time.Now().Before(p.end) }

func (b *Board) lasting(d time.Duration) period {
	return period{true, time.Now().Add(b.clock.AtLeast(d))}
}

// work is a period of d, unless the Stuck fault takes hold of it.
func (b *Board) work(d time.Duration, what string) period {
	if b.monitor.Has(sim.Stuck) {
		b.monitor.Note("%s is stuck", what)
		return period{on: true}
	}
	return b.lasting(d)
}

// setNotReady also sets HRDY, and counts the edge.
func (b *Board) setNotReady(p period) {
	b.notReady, b.floating = p, b.floating && p.on
	level := bus.Level(!p.on)
	if b.floats() {
		level = b.options.Pull
	}
	if level != b.hrdy {
		b.hrdy = level
		b.edges++
	}
}

func (b *Board) floats() bool { return b.floating || b.monitor.Has(sim.Unplugged) }

// Busy returns the level of HRDY.
func (b *Board) Busy() bus.Level {
	b.lock()
	defer b.mu.Unlock()
	return b.hrdy
}

// BusyFloats reports whether nothing drives HRDY.
func (b *Board) BusyFloats() bool {
	b.lock()
	defer b.mu.Unlock()
	return b.floats()
}

// AwaitEdge returns the count of edges as soon as it exceeds seen, or else
// after timeout, which is real time at any speed.
func (b *Board) AwaitEdge(seen bus.Edges, timeout time.Duration) bus.Edges {
	for deadline := time.Now().Add(timeout); ; {
		b.lock()
		edges, notReady := b.edges, b.notReady
		b.mu.Unlock()
		left := time.Until(deadline)
		if edges > seen || left <= 0 {
			return edges
		}
		if notReady.ends() {
			left = min(left, time.Until(notReady.end))
		}
		time.Sleep(left)
	}
}

// Pause lets d pass on the board's clock.
func (b *Board) Pause(d time.Duration) { time.Sleep(b.clock.AtLeast(d)) }

// SetPower does nothing, since the board has no such pin.
func (b *Board) SetPower(bus.Level) error { return nil }

// Close does nothing: the glass keeps its picture.
func (b *Board) Close() error { return nil }

// SetReset drives the RST pin, which is active low.
func (b *Board) SetReset(to bus.Level) error {
	b.lock()
	defer b.mu.Unlock()
	since := b.resetSince
	switch {
	case to == bus.High:
		b.resetSince = time.Time{}
	case since.IsZero():
		b.resetSince = time.Now()
	}
	switch {
	case b.monitor.Has(sim.Unplugged) || since.IsZero() == b.resetSince.IsZero():
	case to == bus.Low:
		b.monitor.Note("reset")
		b.counters.Resets++
		if b.driving.ends() {
			b.monitor.Harm("reset during a refresh")
		}
		b.restart()
		b.setNotReady(period{on: true})
	default:
		b.monitor.Restarted()
		if time.Since(since) < b.clock.AtMost(shortestReset) {
			b.monitor.Complain("reset pulse shorter than %v", shortestReset)
		}
		takes := bootTime
		if b.floating = b.monitor.Has(sim.SlowBoot); b.floating {
			takes = slowBootTime
		}
		b.setNotReady(b.work(takes, "HRDY"))
	}
	return nil
}

// MaxTransfer returns the most bytes that one transfer carries.
func (b *Board) MaxTransfer() int { return b.options.MaxTransfer }

// Write is a transfer at the full clock, with nobody listening. The board has no D/C pin.
func (b *Board) Write(_ bus.Level, data []byte) error { return b.transfer(data, nil, true) }

// Query fails, since the board does not answer on the line on which it listens.
func (b *Board) Query(byte, []byte) error {
	return fault.Unsupported.Errorf("the simulated IT8951 answers on MISO alone")
}

// Exchange is a transfer at the slow clock.
func (b *Board) Exchange(out, in []byte) error { return b.transfer(out, in, false) }

// transfer is what comes between a fall of chip select and its rise.
func (b *Board) transfer(out, in []byte, fast bool) error {
	b.lock()
	defer b.mu.Unlock()
	if err := b.monitor.Transfer(len(out), b.options.MaxTransfer); err != nil {
		return err
	}
	b.counters.Transfers++
	b.counters.WireBytes += len(out)
	clear(in)
	switch {
	case b.monitor.Has(sim.Unplugged):
		fillWith(in, 0xff)
	case b.monitor.Has(sim.NoSPI):
	case b.notReady.on:
		b.monitor.Complain("a transfer while HRDY is low")
	case fast && (b.load == nil || !bytes.HasPrefix(out, []byte{0, 0})):
		b.monitor.Complain("words other than pixels at the full clock, with no wait for HRDY after their preamble")
	case len(out) < 4 || len(out)%2 != 0:
		b.monitor.Complain("a transfer of %d bytes, which is not a preamble and whole words", len(out))
	default:
		b.receive(binary.BigEndian.Uint16(out), out[2:], in)
	}
	if b.monitor.Has(sim.NoMISO) {
		clear(in)
	}
	return nil
}

func (b *Board) receive(preamble uint16, words, in []byte) {
	switch preamble {
	case 0x6000:
		if len(words) > 2 {
			b.monitor.Complain("several commands after one preamble")
		}
		b.begin(opcode(binary.BigEndian.Uint16(words)))
		b.setNotReady(b.lasting(commandTime))
	case 0x0000:
		if len(words) > 2 && b.registers[packing]&1 == 0 {
			b.monitor.Complain("several words after one preamble, without register %04x set", packing)
		}
		b.take(words)
	case 0x1000:
		wanted := len(words) - 2 // a dummy word comes first
		if wanted > len(b.reply) {
			b.monitor.Complain("a read of %d bytes, with %d to give", wanted, len(b.reply))
			wanted = len(b.reply)
		}
		if in != nil {
			copy(in[4:], b.reply[:wanted])
		}
		b.reply = b.reply[wanted:]
	default:
		b.monitor.Complain("unknown preamble %04x", preamble)
	}
}

// fillWith repeats a pattern through a slice.
func fillWith[T any](s []T, pattern ...T) {
	for n := copy(s, pattern); n < len(s); n *= 2 {
		copy(s[n:], s[:n])
	}
}
