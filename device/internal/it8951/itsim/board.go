// Package itsim simulates an IT8951 board behind [bus.Duplex]. Like package sim,
// it knows only the bytes and pin levels that it receives, complains when the
// protocol is broken, models no optics, and runs nothing in the background.
package itsim

import (
	"cmp"
	"image"
	"slices"
	"sync"
	"time"

	"epdfs/device/internal/bus"
	"epdfs/device/internal/sim"
)

// A Module is the physical facts about a board and its glass.
type Module struct {
	Size          image.Point
	Mirrored      bool          // the leftmost column is wired to the controller's last
	Full, Partial time.Duration // of the waveforms that flash, and of those that do not
}

// Options are the host's side of the wires.
type Options struct {
	Speed       float64   // how many times faster the board's clock runs; 0 means 1
	MaxTransfer int       // spidev's bufsiz; 0 means its default
	Pull        bus.Level // of HRDY, while nothing drives it
}

// A Board is a simulated board, which has power unless it is unplugged. One
// goroutine at a time uses it as a bus; any may call its other methods.
type Board struct {
	module  Module
	options Options
	clock   sim.Clock

	mu sync.Mutex // guards all that follows, and is never held while waiting

	monitor sim.Monitor

	resetSince time.Time // zero while RST is high
	notReady   period    // the controller does not listen
	floating   bool      // nor drive HRDY meanwhile
	hrdy       bus.Level
	edges      bus.Edges

	controller
	buffer, glass []level // as the controller counts columns

	counters Report
}

var (
	_ bus.Duplex        = (*Board)(nil)
	_ bus.FloatDetector = (*Board)(nil)
)

// A Report is a board's state, and what has happened to it.
type Report struct {
	Complaints []string // the first few breaches of the protocol

	State State

	Resets, Refreshes int
	Transfers         int
	WireBytes         int
	PixelBytes        int

	Latest []Refresh // the last few, oldest first
}

const remembered = 32 // refreshes

// New returns a board that has just started, whose glass shows stripes.
func New(m Module, o Options) *Board {
	const spidevDefault = 4096
	o.MaxTransfer = cmp.Or(o.MaxTransfer, spidevDefault)
	b := &Board{
		module: m, options: o, clock: sim.Clock{Speed: cmp.Or(o.Speed, 1)}, monitor: sim.NewMonitor(), hrdy: bus.High,
		buffer: make([]level, m.Size.X*m.Size.Y), glass: make([]level, m.Size.X*m.Size.Y),
	}
	fillWith(b.glass, 0, 0, 0, 0, white, white, white)
	b.restart()
	return b
}

// lock takes the mutex and brings the board up to the present.
func (b *Board) lock() {
	b.mu.Lock()
	if b.notReady.over() {
		b.setNotReady(period{})
	}
	if b.driving.over() {
		b.finishRefresh()
	}
}

// Trace returns the latest commands and events as lines of text. It leaves out
// the reads of register 1224.
func (b *Board) Trace() []byte {
	b.lock()
	defer b.mu.Unlock()
	return slices.Clone(b.monitor.Trace)
}

// Report returns a copy of the board's state and counters.
func (b *Board) Report() Report {
	b.lock()
	defer b.mu.Unlock()
	r := b.counters
	r.Complaints, r.Latest, r.State = b.monitor.Complaints(), slices.Clone(r.Latest), b.state
	return r
}

// Injectable lists the faults that a Board knows. Stuck takes hold of a refresh, or of HRDY at a reset, and Broken does nothing.
func (*Board) Injectable() []sim.Fault {
	return []sim.Fault{sim.Stuck, sim.BusError, sim.Unplugged, sim.Broken, sim.NoSPI, sim.NoMISO, sim.SlowBoot, sim.WriteOnly}
}

// SetFault injects a fault or clears it.
func (b *Board) SetFault(f sim.Fault, on bool) {
	b.lock()
	defer b.mu.Unlock()
	if b.monitor.SetFault(f, on) && f == sim.Unplugged {
		b.setNotReady(period{})
		b.restart()
	}
}

// HasFault reports whether a fault is in force.
func (b *Board) HasFault(f sim.Fault) bool {
	b.lock()
	defer b.mu.Unlock()
	return b.monitor.Has(f)
}

// SetAmbient sets the temperature, which no command that is simulated reads.
func (b *Board) SetAmbient(celsius float64) {
	b.lock()
	defer b.mu.Unlock()
	b.monitor.Ambient = celsius
}

// Ambient returns the temperature, 23 °C at first.
func (b *Board) Ambient() float64 {
	b.lock()
	defer b.mu.Unlock()
	return b.monitor.Ambient
}
