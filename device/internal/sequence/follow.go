package sequence

import (
	"bytes"
	"slices"
	"time"

	"epdfs/codec/frames"
	"epdfs/device/internal/bus"
	"epdfs/device/internal/protocol"
	"epdfs/panels"
)

// stepTakes is allowed for work other than a refresh. Files do not time it, and
// the boosters of large colour glass are slow.
const stepTakes = 2 * time.Second

// A job is a sequence, with what its steps refer to.
type job struct {
	name         string // for messages
	steps        panels.Sequence
	takes        time.Duration
	shown, next  *frames.Frame
	afterRefresh bool // nothing in it can cost the picture
	drains       bool // it begins with the high voltage on, and turns it off
}

// follow runs a job from one of its steps, until the end or a failure.
func (d *Driver) follow(j job, from int) {
	for i := from; i < len(j.steps) && !d.link.Failed(); i++ {
		switch step := j.steps[i]; step.Action {
		case panels.StepReset:
			d.reset(step.Duration, stepAt(j.steps, i+1))
		case panels.StepWait:
			if stepAt(j.steps, i-1).Action == panels.StepCommand {
				d.link.PauseAfterCommand(step.Duration)
			} else {
				d.link.Pause(step.Duration)
			}
		case panels.StepUntil:
			if before := stepAt(j.steps, i-1).Action; before != panels.StepCommand && before != panels.StepRefresh { // or else it is done
				d.link.Await(bus.Level(step.High), j.name, d.link.Deadline(stepTakes))
			}
		case panels.StepAgain:
		default:
			// The families rest at opposite levels. So a wrong model stops here, before
			// a command that sets a register on its own chip programs another's OTP.
			if j.steps[0].Action == panels.StepReset && !slices.ContainsFunc(j.steps[:i], sends) && d.link.Busy() {
				d.link.Await(!d.link.BusyWhen, "the reset", d.link.Deadline(stepTakes))
			}
			d.address(step, func() { d.send(j, i) })
			j.afterRefresh = j.afterRefresh || step.Action == panels.StepRefresh
			// A command that fails may have arrived or not, so the worse case counts.
			d.held.Charged = d.dialect.Charged(j.steps[:i+1]) || d.held.Charged && d.link.Failed()
		}
	}
}

// stepAt takes what lies outside a sequence for a wait of no length.
func stepAt(steps panels.Sequence, i int) panels.Step {
	if i < 0 || i >= len(steps) {
		return panels.Step{Action: panels.StepWait}
	}
	return steps[i]
}

func (d *Driver) reset(pulse time.Duration, after panels.Step) {
	if d.Discharge(); d.link.Failed() {
		return
	}
	settle := protocol.ResetSettle
	if after.Action == panels.StepWait {
		settle = max(settle-after.Duration, 0)
	}
	d.link.Pulse(pulse, settle)
	*d.held, d.sleepSent = protocol.AfterReset(), 0
}

// address has the link speak to a step's chips alone.
func (d *Driver) address(step panels.Step, speak func()) {
	all := d.link.Chips
	d.link.Chips &= bus.Chips(step.Chips)
	speak()
	d.link.Chips = all
}

func (d *Driver) send(j job, i int) {
	switch step := j.steps[i]; step.Action {
	case panels.StepRefresh:
		d.link.Drive(j.name, j.takes, step.Op, step.Data...)
	case panels.StepPicture:
		d.link.Command(step.Op, pack(step.Plane, j.next)...)
	case panels.StepShown:
		d.link.Command(step.Op, pack(step.Plane, j.shown)...)
	case panels.StepFill:
		d.link.Command(step.Op, bytes.Repeat(step.Data, step.Count)...)
	default:
		d.command(j, i)
	}
}

// command takes a command together with the wait for BUSY that follows it, since BUSY may be late to answer.
func (d *Driver) command(j job, i int) {
	step, next := j.steps[i], i+1
	powerDown := d.dialect.PowerDown()
	powersDown := j.afterRefresh && step.Op == powerDown[len(powerDown)-1].Op
	raisesBusy := !d.held.Charged && slices.Contains(d.dialect.BusyCommands(), step.Op)
	for (powersDown || raisesBusy) && next < len(j.steps) && j.steps[next].Action == panels.StepWait {
		next++ // a maker's pause is no promise that BUSY has risen by its end
	}
	name := "command " + step.Op.String() + " of " + j.name
	switch until := stepAt(j.steps, next); {
	case until.Action != panels.StepUntil:
		d.link.Command(step.Op, step.Data...)
	case bus.Level(until.High) == d.link.BusyWhen:
		d.link.PowerDownForGood(step.Op, step.Data...)
	case powersDown:
		d.link.PowerDown(j.drains || d.held.Charged && !d.dialect.Charged(j.steps[:i+1]), step.Op, step.Data...)
	case raisesBusy && d.dialect.Charged(j.steps[:i+1]):
		d.link.PowerUp(name, stepTakes, step.Op, step.Data...)
	case raisesBusy:
		d.link.RunBusy(name, stepTakes, step.Op, step.Data...)
	default:
		d.link.Run(name, stepTakes, step.Op, step.Data...)
	}
}
