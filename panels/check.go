package panels

import (
	"slices"
	"time"

	"periph.io/x/conn/v3/physic"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/codec/registers"
)

// The commands that switch the high voltage in every family but Solomon's.
const (
	opPowerOff  registers.Opcode = 0x02
	opDeepSleep registers.Opcode = 0x07
	opPowerOn   registers.Opcode = 0x04
)

// checkSequences refuses sequences that the driver could not follow safely.
func (p *parser) checkSequences(scripts map[string]*script) {
	sleep := scripts["sleep"]
	if sleep == nil || !slices.ContainsFunc(sleep.Steps, is(StepCommand)) {
		p.noteMissing(p.sections[""].start, "a section [sleep] with at least one command is missing")
		return
	}
	for name, s := range scripts {
		p.checkOrder(s)
		p.checkCost(s)
		switch name {
		case "init":
			p.fail(s.start, "[init] is for a built-in driver: name it [steps init], and say \"do init\" in each mode")
		case "sleep":
		default:
			p.checkMode(s, sleep.Steps)
		}
	}
}

func is(action Action) func(Step) bool { return func(s Step) bool { return s.Action == action } }

func (p *parser) sendsPowerCommand(op registers.Opcode) func(Step) bool {
	return func(s Step) bool {
		return p.model.Controller.Family != Solomon && s.Action == StepCommand && s.Op == op
	}
}

// checkOrder finds the steps that stand where they cannot.
func (p *parser) checkOrder(s *script) {
	seen := map[Action]bool{}
	for i, step := range s.Steps {
		action, cause := step.Action, ""
		switch {
		case s.name == "sleep" && action != StepWait && action != StepUntil && action != StepCommand:
			cause = "[sleep] takes only commands, wait and until"
		case (action == StepAgain || action == StepShown) && s.name != string(Partial):
			cause = "again and shown belong in [partial]"
		case seen[StepRefresh] && action != StepWait && action != StepUntil && action != StepCommand:
			cause = "only commands, wait and until may follow the refresh"
		case action == StepAgain && (seen[StepAgain] || seen[StepPicture] || seen[StepShown]):
			cause = "again stands once, before the planes"
		case action == StepReset && (seen[StepAgain] || seen[StepCommand] || seen[StepPicture] || seen[StepShown] || seen[StepFill]):
			cause = "a reset stands before the commands, which it would undo"
		case action == StepUntil && step.High != p.model.Controller.IdleHigh && (i == 0 || !p.sendsPowerCommand(opPowerOff)(s.Steps[i-1])):
			cause = "\"until busy\" stands only straight after the power-off, 02"
		}
		if seen[action] = true; cause != "" {
			p.fail(s.lines[i], "%s", cause)
		}
	}
}

func (p *parser) checkCost(s *script) {
	var waiting time.Duration
	var untils, sent int
	byteTime := 8 * time.Second / time.Duration(p.model.Clock()/physic.Hertz)
	for i, step := range s.Steps {
		size := max(len(step.Data), step.Count)
		if step.Plane != nil {
			size = step.Plane.Stride * p.model.Glass.Height
		}
		if step.Action == StepUntil {
			untils++
		}
		sent, waiting = sent+size, waiting+step.Duration+time.Duration(size)*byteTime
		if sent > maxSent || waiting > maxWaiting || untils > maxUntils {
			p.fail(s.lines[i], "[%s] is too long here: it may send %d MiB, wait and send for %g s, and say until %d times",
				s.name, maxSent>>20, maxWaiting.Seconds(), maxUntils)
			return
		}
	}
}

func (p *parser) checkMode(s *script, sleep Sequence) {
	refresh := slices.IndexFunc(s.Steps, is(StepRefresh))
	if refresh < 0 || s.Steps[0].Action != StepReset {
		p.fail(s.start, "[%s] must begin with a reset, and have a line that begins with refresh", s.name)
		return
	}
	after := s.Steps[refresh+1:]
	next := slices.IndexFunc(after, func(s Step) bool { return s.Action != StepWait })
	if next < 0 || after[next].Action != StepUntil {
		p.fail(s.lines[refresh], "\"until idle\" must follow the refresh")
	}
	if x, found := p.ambiguousColumn(s); found {
		p.fail(s.lines[refresh], "the picture lines before this refresh do not tell all the inks apart in column %d", x)
	}
	powerOn := -1
	for i, step := range s.Steps {
		if p.sendsPowerCommand(opPowerOn)(step) {
			powerOn = i
		}
	}
	if powerOn < 0 {
		return
	}
	rest := slices.Concat(s.Steps[powerOn:], sleep)
	if off := slices.IndexFunc(rest, p.sendsPowerCommand(opPowerOff)); off < 0 || slices.ContainsFunc(rest[:off], p.sendsPowerCommand(opDeepSleep)) {
		p.fail(s.lines[powerOn], "nothing turns the high voltage off again: send 02 after the refresh, or in [sleep] before 07")
	}
}

// ambiguousColumn finds a column in which the planes give two inks the same codes.
func (p *parser) ambiguousColumn(s *script) (x int, found bool) {
	var planes []*Plane
	edges := []int{0} // where the set of planes changes
	for _, step := range s.Steps {
		if step.Action == StepPicture {
			planes, edges = append(planes, step.Plane), append(edges, step.Plane.From, step.Plane.From+step.Plane.Width)
		}
	}
	slices.Sort(edges)
	for _, x := range slices.Compact(edges) {
		var here []frames.Encoding
		for _, plane := range planes {
			if plane.From <= x && x < plane.From+plane.Width {
				here = append(here, plane.Encoding)
			}
		}
		if x < p.model.Glass.Width && !distinct(here, p.inksIn(s)) {
			return x, true
		}
	}
	return 0, false
}

// distinct reports whether the encodings together tell each of the inks from the others.
func distinct(encodings []frames.Encoding, list []inks.Ink) bool {
	for i, one := range list {
		for _, other := range list[:i] {
			if !slices.ContainsFunc(encodings, func(e frames.Encoding) bool { return e.Codes[one] != e.Codes[other] }) {
				return false
			}
		}
	}
	return true
}
