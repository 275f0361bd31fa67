// Package sequence drives a panel by following the sequences of its file.
package sequence

import (
	"reflect"
	"slices"

	"epdfs/codec/frames"
	"epdfs/codec/registers"
	"epdfs/device/internal/protocol"
	"epdfs/panels"
)

// A Dialect is the little that must be known of a family, beyond what a file says.
type Dialect interface {
	// Charged reports whether steps that begin with a reset leave the high voltage on.
	Charged(sent panels.Sequence) bool
	// PowerDown turns the high voltage off, for a file that does not say how.
	PowerDown() registers.Registers
	// BusyCommands are sure to raise BUSY while the high voltage is off. The first leaves the glass alone.
	BusyCommands() []registers.Opcode
	// Overridden returns a mode's steps with the user's values in force.
	Overridden(steps panels.Sequence, setup protocol.Setup) panels.Sequence
	// Reserves reports whether an opcode is an action or an address.
	Reserves(registers.Opcode) bool
}

// A Driver speaks to the chips of one panel. Failures are left in its link.
type Driver struct {
	link    *protocol.Link
	model   *panels.Model
	held    *protocol.Shadow
	dialect Dialect

	latest    panels.Sequence // of the latest refresh, which can be taken up again while held.RAM is set
	sleepSent int             // how many steps of the sleep were sent to turn the high voltage off
}

// New returns a driver that keeps its record of the controller in held.
func New(link *protocol.Link, model *panels.Model, held *protocol.Shadow, dialect Dialect) *Driver {
	return &Driver{link: link, model: model, held: held, dialect: dialect}
}

// Refresh takes the glass from the shown frame, which only a partial refresh needs, to the next.
func (d *Driver) Refresh(setup protocol.Setup, shown, next *frames.Frame) {
	steps := d.dialect.Overridden(d.model.Programs[setup.Mode].Steps, setup)
	again := slices.IndexFunc(steps, func(s panels.Step) bool { return s.Action == panels.StepAgain })
	repeatable, from := again >= 0, 0
	if repeatable && d.held.RAM != nil && reflect.DeepEqual(steps, d.latest) {
		from = again
	}
	d.follow(job{name: "the " + string(setup.Mode) + " refresh", steps: steps, takes: setup.Takes, shown: shown, next: next}, from)
	if repeatable {
		d.held.RAM, d.latest = next, steps
	} else {
		d.Discharge()
	}
}

// Reset leaves the controller awake, with its defaults.
func (d *Driver) Reset() {
	d.follow(job{name: "the reset", steps: append(slices.Clip(d.opening()), protocol.UntilIdle(d.model))}, 0)
}

// Abort stops a controller after a failure. It gives the high voltage a chance
// to fall in good order, and resets whatever came of that. BUSY is not waited
// for, since it may be what failed.
func (d *Driver) Abort() {
	if d.held.Charged && !d.link.Busy() {
		steps, _ := d.powerDown()
		d.drain(without(steps, panels.StepUntil, panels.StepWait))
		_ = d.link.Err()
	}
	d.held.Charged = false
	d.follow(job{steps: without(d.opening(), panels.StepUntil)}, 0)
}

// opening is what a full refresh does before its first command.
func (d *Driver) opening() panels.Sequence {
	full := d.model.Programs[panels.Full].Steps
	return full[:slices.IndexFunc(full, sends)]
}

// Probe fails unless the controller, just reset, hears a command. Where that takes
// a power-up, it has the settings that a full refresh gives it.
func (d *Driver) Probe() {
	full := d.model.Programs[panels.Full].Steps
	steps := without(full[:protocol.RefreshAt(full)], panels.StepPicture, panels.StepFill)
	probe := protocol.Step(d.model, registers.Register{Op: d.dialect.BusyCommands()[0]})
	if i := indexOf(steps, probe.Op); i >= 0 {
		steps, probe = steps[:i], steps[i]
	}
	name := "command " + probe.Op.String() + " after a reset"
	d.follow(job{name: "the initialisation", steps: steps}, len(d.opening()))
	d.held.Charged = d.dialect.Charged(append(steps, probe))
	d.address(probe, func() { d.link.Probe(name, stepTakes, probe.Op, probe.Data...) })
	d.Discharge()
}

// Discharge turns the high voltage off, if it is on.
func (d *Driver) Discharge() {
	if !d.held.Charged {
		return
	}
	steps, inSleep := d.powerDown()
	if d.drain(steps); d.held.Charged {
		return
	}
	if inSleep {
		d.sleepSent = len(steps)
	}
	if d.sleepSent == len(d.model.Sleep) { // such a chip has no deeper sleep
		*d.held = protocol.Shadow{}
	}
}

func (d *Driver) drain(steps panels.Sequence) {
	d.follow(job{name: "the power-down", steps: steps, afterRefresh: true, drains: true}, 0)
	d.held.Charged, d.held.RAM = d.link.Failed(), nil // after a failure it is left to Abort
	if sends(steps[len(steps)-1]) {
		d.link.Pause(protocol.UnwatchedPowerDown)
	}
}

// powerDown takes the file's own way: from its sleep, or from the end of its full refresh.
func (d *Driver) powerDown() (steps panels.Sequence, inSleep bool) {
	commands, full := d.dialect.PowerDown(), d.model.Programs[panels.Full].Steps
	op := commands[len(commands)-1].Op
	if steps := through(d.model.Sleep, op); steps != nil {
		return steps, true
	}
	if steps := through(full[protocol.RefreshAt(full)+1:], op); steps != nil {
		return steps, false
	}
	return append(protocol.Steps(d.model, commands...), protocol.UntilIdle(d.model)), false
}

// Sleep enters deep sleep, which only a reset ends.
func (d *Driver) Sleep() {
	d.Discharge()
	d.follow(job{name: "the sleep", steps: d.model.Sleep[d.sleepSent:], afterRefresh: true}, 0)
}

// SyncBanks has nothing to do: each refresh sends every plane that it needs.
func (*Driver) SyncBanks() {}

// KnowsOldFrame reports that a partial refresh can always run, since it brings the shown frame.
func (*Driver) KnowsOldFrame(protocol.Setup) bool { return true }

// Reserves reports whether an opcode is an action or an address, which only the driver may send.
func (d *Driver) Reserves(op registers.Opcode) bool {
	for _, program := range d.model.Programs {
		if slices.ContainsFunc(program.Steps, func(s panels.Step) bool { return s.Action > panels.StepCommand && s.Op == op }) {
			return true
		}
	}
	return d.dialect.Reserves(op)
}

func sends(s panels.Step) bool { return s.Action >= panels.StepCommand }

func indexOf(steps panels.Sequence, op registers.Opcode) int {
	return slices.IndexFunc(steps, func(s panels.Step) bool { return s.Action == panels.StepCommand && s.Op == op })
}

// through returns the steps up to a command, and the waits that follow it. It is nil without that command.
func through(steps panels.Sequence, op registers.Opcode) panels.Sequence {
	end := indexOf(steps, op) + 1
	if end == 0 {
		return nil
	}
	for end < len(steps) && (steps[end].Action == panels.StepWait || steps[end].Action == panels.StepUntil) {
		end++
	}
	return steps[:end]
}

func without(steps panels.Sequence, actions ...panels.Action) panels.Sequence {
	return slices.DeleteFunc(slices.Clone(steps), func(s panels.Step) bool { return slices.Contains(actions, s.Action) })
}
