package sim

import (
	"cmp"
	"image"
	"slices"
	"time"

	"epdfs/codec/registers"
	"epdfs/device/internal/bus"
	"epdfs/panels"
)

// NewScripted returns a panel whose controller is known only by the sequences of
// a model's file. It holds the host to those, and works out the glass from the planes.
func NewScripted(m *panels.Model, o Options) (*Panel, error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	c := chipSpec{
		busyActiveLow: m.Controller.IdleHigh, busyInSleep: m.Controller.Family == panels.Solomon,
		twoChips: len(m.Board.Selects) > 1, firstByte: m.Controller.FirstByte, powerOffBeforeReset: true, family: script{m},
	}
	return newPanel(Module{Controller: m.Controller.Name, Width: m.Glass.Width, Height: m.Glass.Height}, c, o), nil
}

// A script is the family of one panel file.
type script struct{ model *panels.Model }

func (s script) newController(p *Panel) controller {
	c := &scripted{model: s.model, p: p, known: slices.Clone(s.model.Sleep), picture: p.glass.image()}
	for _, mode := range s.model.Modes() {
		c.known = append(c.known, s.model.Programs[mode].Steps...)
	}
	p.imager = c
	return c
}

// A scripted is a running controller of that kind.
type scripted struct {
	model *panels.Model
	p     *Panel
	known panels.Sequence // every step of the file

	picture *image.Paletted
	steps   updateControl // of a Solomon chip's next activation

	received   []received  // since the reset or the latest refresh
	receivedAt time.Time   // of the latest byte
	acted      bool        // on the latest command
	pulses     int         // resets in a row
	ran        panels.Mode // the latest refresh since the reset, if any
}

// A received is a command, and the silence before it.
type received struct {
	*invocation
	after time.Duration
}

// The commands that do more than set a register.
const (
	opPowerOff, opPowerOn, opRefresh  = 0x02, 0x04, 0x12 // all but Solomon's
	opSoftReset, opActivate           = 0x12, 0x20
	opFillSecondBank, opFillFirstBank = 0x46, 0x47
)

func (s *scripted) image() *image.Paletted {
	picture := *s.picture
	picture.Pix = slices.Clone(picture.Pix)
	return &picture
}

func (s *scripted) restoreDefaults() {
	if s.received != nil || s.ran != "" || s.p.reset == bus.High {
		s.pulses = 0
	}
	if s.p.reset == bus.Low {
		s.pulses++
	}
	s.received, s.ran, s.steps = nil, "", ^stepMode2
}

func (s *scripted) commandSet() commandSet {
	names := map[panels.Action]string{panels.StepRefresh: "refresh", panels.StepPicture: "plane", panels.StepShown: "plane", panels.StepFill: "plane"}
	set := commandSet{}
	for op := range 256 {
		set[byte(op)] = command{name: "command", receive: s.receive, burnsOTP: s.model.Permit(registers.Opcode(op)) != nil}
	}
	for _, step := range s.known {
		if name, has := names[step.Action]; has {
			set[byte(step.Op)] = command{name: name, receive: s.receive}
		}
	}
	return set
}

// receive acts on a command once it has as many bytes as it ever has in the file.
func (s *scripted) receive(in *invocation) {
	if len(in.params) == 0 {
		since := s.receivedAt
		if s.p.startedAt.After(since) {
			since = s.p.startedAt
		}
		s.received, s.acted = append(s.received, received{in, time.Since(since)}), false
	}
	s.receivedAt = time.Now()
	same := func(step panels.Step) bool { return step.Action >= panels.StepCommand && byte(step.Op) == in.op }
	whole := func(step panels.Step) bool { return same(step) && len(step.Data) == len(in.params) }
	if in.op == regUpdateSequence && len(in.params) == 1 {
		s.steps = updateControl(in.params[0])
	}
	if !s.acted && (slices.ContainsFunc(s.known, whole) || !slices.ContainsFunc(s.known, same)) {
		s.acted = true
		s.act(in)
	}
}

func (s *scripted) act(in *invocation) {
	sleep := s.expect(s.model.Sleep)
	switch {
	case len(sleep) > 0 && sleep[len(sleep)-1].matches(in):
		s.fallAsleep(in)
	case s.model.Controller.Family == panels.Solomon:
		s.actAsSolomon(in)
	case in.name == "refresh":
		if in.op != opRefresh || s.p.canRefresh(&waveform{}) { // the others power up by themselves
			s.display()
		}
	case in.op == opPowerOn:
		s.p.analogOn = true
		s.p.work(boosterTime)
	case in.op == opPowerOff && s.latches():
		s.p.analogOn, s.p.busy.latched = false, true
	case in.op == opPowerOff:
		s.p.powerDown()
	}
}

func (s *scripted) actAsSolomon(in *invocation) {
	p, steps := s.p, s.steps
	switch in.op {
	case opSoftReset:
		s.steps, p.analogOn = ^stepMode2, false
		p.work(restartTime)
	case opFillFirstBank, opFillSecondBank:
		p.work(shortWorkTime)
	case opActivate:
		p.analogOn = p.analogOn || steps.has(stepAnalogOn)
		windDown := func() { p.analogOn = p.analogOn && !steps.has(stepAnalogOff) }
		switch {
		case steps.has(stepDisplay) && p.canRefresh(&waveform{}):
			s.display(windDown)
		case steps.has(stepAnalogOff) && s.ran != "":
			p.powerDown()
		default:
			p.work(shortWorkTime, windDown)
		}
	}
}

// latches reports whether the file waits for BUSY to be asserted, as the UC8159 leaves it with its power off.
func (s *scripted) latches() bool {
	return slices.ContainsFunc(s.known, func(step panels.Step) bool {
		return step.Action == panels.StepUntil && step.High != s.model.Controller.IdleHigh
	})
}

func (s *scripted) fallAsleep(in *invocation) {
	if s.ran != "" {
		if _, problem := s.compare(s.expect(slices.Concat(s.rest(), s.model.Sleep))); problem != "" {
			s.p.complain("going to sleep: %s", problem)
		}
	}
	s.p.analogOn = s.p.analogOn && in.op != opPowerOff // some chips sleep no deeper than that
	s.p.deepSleep(false)
}

// display runs the mode that is nearest to what was received, and then calls each of finish.
func (s *scripted) display(finish ...func()) {
	run, next := s.recognise()
	if problem := cmp.Or(run.problem, s.lacksResets(run)); problem != "" {
		s.p.complain("%s refresh: %s", run.mode, problem)
	}
	if next == nil {
		s.p.complain("%s refresh: a plane is missing, holds a code that is no ink, or is not what the glass shows", run.mode)
		next = s.picture
	}
	s.received, s.ran = nil, run.mode
	s.p.noteRefresh(Refresh{Kind: Kind(run.mode), Scripted: true})
	paint := func() { s.picture = next }
	s.p.begin(s.model.Programs[run.mode].Takes, operation{refresh: true, finish: append(finish, paint)})
}
