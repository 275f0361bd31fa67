// Package sim simulates an e-paper module behind [bus.Bus]. It knows only the
// bytes and pin levels that it receives: it decodes them as the controller
// would, shows the result on its glass, and complains when the protocol is broken.
//
// It models addressing, banks, polarity, sequencing and BUSY, but not optics:
// voltages, ghosting and the border leave no mark. A controller that has no
// model here is simulated from the sequences of its panel file.
//
// Nothing runs in the background. Each call first catches up with time.Now, so
// a panel also works on the fake clock of testing/synctest.
package sim

import (
	"cmp"
	"image"
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"epdfs/codec/fault"
	"epdfs/device/internal/bus"
)

// A Panel is a simulated module. One goroutine at a time uses it as a bus; any
// may call its other methods, which never wait for the panel.
type Panel struct {
	module  Module
	options Options
	spec    chipSpec
	clock   Clock
	edged   chan struct{} // wakes AwaitEdge when another goroutine moves BUSY

	mu sync.Mutex // guards all that follows, and is never held while waiting

	// The surroundings.
	power, reset bus.Level
	resetSince   time.Time
	selected     bus.Chips // held by the host
	inFrame      bool      // a byte has come since they were selected
	monitor      Monitor

	// The controller.
	controller controller
	commands   commandSet
	current    *invocation // the command that data belongs to
	registers  registerFile
	ram        [2]plane
	noise      rand.PCG
	startedAt  time.Time // by power or a reset
	asleep     bool
	analogOn   bool
	busy       busyLine

	glass    glass
	imager   imager // that glass, unless the controller keeps its own
	counters Report // Report adds the present state
}

var _ bus.Selector = (*Panel)(nil)

// A Report is a panel's state, and what has happened to it.
type Report struct {
	Complaints []string // the first few breaches of the protocol

	Powered, Asleep, AnalogOn bool

	Refreshes, Resets int // begun so far
	Transfers         int
	WireBytes         int
	RAMBytes          int
	BusyTime          time.Duration // spent on finished operations, in real time

	Last Refresh
}

// New returns a panel without power, whose glass shows stripes.
func New(m Module, o Options) (*Panel, error) {
	c, ok := chipSpecs[m.Controller]
	if !ok {
		return nil, fault.Unsupported.Errorf("no simulation of the controller %q", m.Controller)
	}
	if err := cmp.Or(m.check(c), o.check()); err != nil {
		return nil, err
	}
	return newPanel(m, c, o), nil
}

func newPanel(m Module, c chipSpec, o Options) *Panel {
	p := &Panel{
		module:    m,
		options:   o,
		spec:      c,
		clock:     Clock{Speed: cmp.Or(o.Speed, 1)},
		edged:     make(chan struct{}, 1),
		reset:     bus.High,
		monitor:   NewMonitor(),
		registers: registerFile{},
		ram:       [2]plane{newPlane(c.sources, c.gates), newPlane(c.sources, c.gates)},
		glass:     newGlass(m),
	}
	p.imager = &p.glass
	p.controller = c.family.newController(p)
	p.commands = p.controller.commandSet()
	return p
}

// lock takes the mutex and brings the panel up to the present.
func (p *Panel) lock() {
	p.mu.Lock()
	p.catchUp()
}

// unlock lets BUSY follow whatever has changed, and releases the mutex.
func (p *Panel) unlock() {
	p.driveBusy()
	p.mu.Unlock()
}

// Glass returns a copy of what the panel shows, in native orientation. Its pixels are inks.
func (p *Panel) Glass() *image.Paletted {
	p.lock()
	defer p.unlock()
	return p.imager.image()
}

// Trace returns the latest traffic and events as lines of text.
func (p *Panel) Trace() []byte {
	p.lock()
	defer p.unlock()
	trace := slices.Clone(p.monitor.Trace)
	if p.current != nil && !p.current.traced {
		trace.Add(p.current.String())
	}
	return trace
}

// Report returns a copy of the panel's state and counters.
func (p *Panel) Report() Report {
	p.lock()
	defer p.unlock()
	r := p.counters
	r.Complaints = p.monitor.Complaints()
	r.Last.Registers = registerFile(r.Last.Registers).clone()
	r.Powered, r.Asleep, r.AnalogOn = p.powered(), p.asleep, p.analogOn
	return r
}

// SetAmbient sets the temperature that the sensor finds.
func (p *Panel) SetAmbient(celsius float64) {
	p.lock()
	defer p.unlock()
	p.monitor.Ambient = celsius
}

// Ambient returns the temperature that the sensor finds, 23 °C at first.
func (p *Panel) Ambient() float64 {
	p.lock()
	defer p.unlock()
	return p.monitor.Ambient
}

// Close does nothing: the pins keep their levels and the glass its picture.
func (p *Panel) Close() error { return nil }
