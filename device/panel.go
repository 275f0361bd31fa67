// Package device is one panel at run time. Panel is a front for the parts
// beneath it, which docs/architecture.md lists.
package device

import (
	"cmp"
	"log/slog"
	"sync"
	"time"

	"epdfs/codec/fault"
	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/device/internal/bus"
	"epdfs/device/internal/events"
	"epdfs/device/internal/glass"
	"epdfs/device/internal/overrides"
	"epdfs/device/internal/resume"
	"epdfs/device/internal/settings"
	"epdfs/device/internal/stage"
	"epdfs/device/internal/worker"
	"epdfs/panels"
)

// Options are a panel's surroundings. All are optional.
type Options struct {
	StateDir string        // where the shown frame, and with resume=on the rest, outlives a restart
	Patience time.Duration // how long Open waits for spidev to appear
	Log      *slog.Logger
	// Changed is called when a frame, a setting or the status may have changed,
	// and Failed when work fails that no caller waits for. Neither may block or
	// call the panel.
	Changed func()
	Failed  func(error)
}

// A Panel is safe for use by many goroutines. Methods that take a context give
// up waiting when it ends, but the work that they queued goes on.
type Panel struct {
	surface
	spec      Spec
	model     *panels.Model
	blank     *frames.Frame
	changed   func()
	simulator *Simulator // nil on hardware

	settings  *settings.Current
	stage     *stage.Stage
	overrides *overrides.Set
	glass     *glass.Record
	history   events.History
	resume    *resume.Store // nil without resume=on
	worker    *worker.Worker

	windowsMu sync.Mutex // makes a change to windows, and to the stage's, one step
	windows   []*Window

	queueing   sync.Mutex // guards lastQueued
	lastQueued *stage.View
}

// Open claims a panel's hardware, or builds its simulator, and leaves it asleep.
func Open(spec Spec, options Options) (*Panel, error) {
	if !spec.sim && spec.overrides().NeedsVCOM() {
		return nil, fault.Invalid.Errorf("%s: this glass has a voltage of its own, and a wrong one harms it: "+
			"read VCOM off the panel's ribbon cable, where it is printed as in -1.48V, and give it as %s,vcom=VOLTS", spec.name, spec.model.Name)
	}
	if spec.resume && options.StateDir == "" {
		return nil, fault.Invalid.Errorf("%s: resume=on needs a folder to keep the state in: mount with -state DIR", spec.name)
	}
	return open(spec, options)
}

// open is Open for work that never drives the glass.
func open(spec Spec, options Options) (*Panel, error) {
	if spec.sim {
		simulator, err := newSimulator(spec)
		if err != nil {
			return nil, err
		}
		p := start(spec, options, simulator.panel)
		p.simulator, simulator.owner = simulator, p
		return p, nil
	}
	wires, err := spec.openHardware(options)
	if err != nil {
		return nil, about(spec.name, err)
	}
	return start(spec, options, wires), nil
}

// simulatedRibbon is the VCOM of simulated glass that has one of its own.
const simulatedRibbon = "-1.5"

func start(spec Spec, options Options, wires bus.Bus) *Panel {
	log := cmp.Or(options.Log, slog.New(slog.DiscardHandler)).With("panel", spec.name)
	p := &Panel{
		spec: spec, model: spec.model, blank: frames.Solid(spec.model.Frames(), inks.White), changed: func() {},
		settings: settings.Holding(spec.settings), overrides: spec.overrides(),
		stage: stage.New(spec.model.Frames(), spec.settings.Layout.Rotate),
	}
	p.load(options.StateDir, log)
	p.surface = surface{p, p.stage.Background(), p.Layout}
	if spec.sim && p.overrides.NeedsVCOM() {
		_ = p.overrides.SetVCOM(simulatedRibbon) // within every span
	}
	failed := func(error) {}
	if options.Failed != nil {
		failed = options.Failed
	}
	if options.Changed != nil {
		p.changed = options.Changed
	}
	parts := worker.Parts{
		Name: spec.name, Model: p.model, Glass: p.glass, Overrides: p.overrides, Settings: p.settings, History: &p.history,
		Controller: spec.newController(wires, deadlines(p.settings, spec.speed)),
		Read:       worker.Reading{On: spec.read, NineBit: spec.nineBit}, Raw: spec.raw, Log: log, Changed: p.changed, Failed: failed,
	}
	if p.resume != nil {
		parts.Resume = p.resume
	}
	p.worker = worker.Start(parts)
	return p
}

// deadlines gives the longest wait for BUSY in a step that usually takes so long.
func deadlines(current *settings.Current, speed float64) func(time.Duration) time.Duration {
	return func(usual time.Duration) time.Duration {
		scaled := time.Duration(float64(worker.Deadline(usual)) / speed)
		return cmp.Or(current.Get().Timeout, max(scaled, 50*time.Millisecond).Round(time.Millisecond))
	}
}

// Close finishes the refresh in hand, puts the panel to sleep, lowers PWR and
// gives back the hardware.
func (p *Panel) Close() error { return p.worker.Close() }

// Spec returns what the panel was opened with.
func (p *Panel) Spec() Spec { return p.spec }

// Model returns the panel's entry in the catalogue.
func (p *Panel) Model() *panels.Model { return p.model }

// update changes a part, unless the panel is closed, and tells the owner.
func (p *Panel) update(change func() error) error {
	if err := p.worker.Err(); err != nil {
		return err
	}
	defer p.noteChange()
	return change()
}
