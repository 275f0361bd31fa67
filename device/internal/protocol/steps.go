package protocol

import (
	"slices"

	"epdfs/codec/registers"
	"epdfs/panels"
)

// AllChips returns the chips that a model has.
func AllChips(m *panels.Model) panels.Chips {
	if len(m.Board.Selects) > 1 {
		return panels.ChipA | panels.ChipB
	}
	return panels.ChipA
}

// Step is a command to all of a model's chips.
func Step(m *panels.Model, r registers.Register) panels.Step {
	return panels.Step{Action: panels.StepCommand, Chips: AllChips(m), Op: r.Op, Data: r.Data}
}

// Steps is a Step for each register.
func Steps(m *panels.Model, rs ...registers.Register) (steps panels.Sequence) {
	for _, r := range rs {
		steps = append(steps, Step(m, r))
	}
	return steps
}

// UntilIdle is a wait for a model's controller.
func UntilIdle(m *panels.Model) panels.Step {
	return panels.Step{Action: panels.StepUntil, High: m.Controller.IdleHigh}
}

// RefreshAt is the place of the step that drives the glass.
func RefreshAt(steps panels.Sequence) int {
	return slices.IndexFunc(steps, func(s panels.Step) bool { return s.Action == panels.StepRefresh })
}

// Override returns a copy of a mode's steps in which each register replaces the
// commands of its opcode before the refresh, or else comes before the first plane.
func Override(m *panels.Model, steps panels.Sequence, rs registers.Registers) panels.Sequence {
	steps = slices.Clone(steps)
	for _, r := range rs {
		replaced := false
		for i, s := range steps[:RefreshAt(steps)] {
			if s.Action == panels.StepCommand && s.Op == r.Op {
				steps[i].Data, replaced = r.Data, true
			}
		}
		if !replaced {
			steps = slices.Insert(steps, slices.IndexFunc(steps, func(s panels.Step) bool { return s.Action > panels.StepCommand }), Step(m, r))
		}
	}
	return steps
}
