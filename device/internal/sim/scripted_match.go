package sim

import (
	"bytes"
	"cmp"
	"fmt"
	"image"
	"slices"
	"time"

	"epdfs/device/internal/bus"
	"epdfs/panels"
)

// An expectation is a command of the file, and the least time that must pass before it.
type expectation struct {
	panels.Step
	length int
	after  time.Duration
}

func (s *scripted) expect(steps panels.Sequence) (want []expectation) {
	var wait time.Duration
	for _, step := range steps {
		switch step.Action {
		case panels.StepReset:
			wait = 0
		case panels.StepWait:
			wait += step.Duration
		case panels.StepUntil, panels.StepAgain:
		case panels.StepCommand, panels.StepRefresh:
			want, wait = append(want, expectation{step, len(step.Data), wait}), 0
		case panels.StepFill:
			want, wait = append(want, expectation{step, step.Count, wait}), 0
		case panels.StepPicture, panels.StepShown:
			want, wait = append(want, expectation{step, step.Plane.Stride * s.model.Glass.Height, wait}), 0
		}
	}
	return want
}

// matches lets a plane hold any picture.
func (e expectation) matches(in *invocation) bool {
	switch {
	case byte(e.Op) != in.op || bus.Chips(e.Chips) != in.chips || e.length != len(in.params):
		return false
	case e.Action == panels.StepFill:
		return bytes.Count(in.params, e.Data) == e.length
	}
	return e.Plane != nil || bytes.Equal(e.Data, in.params)
}

func (e expectation) String() string {
	if e.length != len(e.Data) {
		return fmt.Sprintf("%v <%d bytes>", e.Op, e.length)
	}
	return fmt.Sprintf("% x", append([]byte{byte(e.Op)}, e.Data...))
}

// compare counts the commands that only the host or only the file has, and describes the first departure.
func (s *scripted) compare(want []expectation) (differences int, first string) {
	for _, h := range s.received {
		if !slices.ContainsFunc(want, func(e expectation) bool { return e.matches(h.invocation) }) {
			differences++
		}
	}
	for _, e := range want {
		if !slices.ContainsFunc(s.received, func(h received) bool { return e.matches(h.invocation) }) {
			differences++
		}
	}
	if first = s.firstDeparture(want); first != "" {
		differences++
	}
	return differences, first
}

func (s *scripted) firstDeparture(want []expectation) string {
	for i, e := range want {
		switch {
		case i == len(s.received):
			return fmt.Sprintf("%v is missing", e)
		case !e.matches(s.received[i].invocation):
			return fmt.Sprintf("got %v where the file has %v", s.received[i], e)
		case s.received[i].after < s.p.clock.AtMost(e.after):
			return fmt.Sprintf("%v came without its wait of %v", e, e.after)
		}
	}
	if len(s.received) > len(want) {
		return fmt.Sprintf("%v is not in the file", s.received[len(want)])
	}
	return ""
}

func placeOf(action panels.Action, steps panels.Sequence) int {
	return slices.IndexFunc(steps, func(step panels.Step) bool { return step.Action == action })
}

// rest is what the file has between the latest refresh and whatever follows it.
func (s *scripted) rest() panels.Sequence {
	steps := s.model.Programs[s.ran].Steps
	return steps[placeOf(panels.StepRefresh, steps)+1:]
}

// A reading is what was received, taken for a refresh in one mode.
type reading struct {
	mode        panels.Mode
	want        []expectation
	differences int
	problem     string
}

// recognise returns the nearest reading, and its picture if it has one.
func (s *scripted) recognise() (reading, *image.Paletted) {
	var readings []reading
	for _, mode := range s.model.Modes() {
		steps := s.model.Programs[mode].Steps
		steps = steps[:placeOf(panels.StepRefresh, steps)+1]
		if again := placeOf(panels.StepAgain, steps); mode == s.ran && again >= 0 {
			steps = slices.Concat(s.rest(), steps[again:])
		}
		r := reading{mode: mode, want: s.expect(steps)}
		r.differences, r.problem = s.compare(r.want)
		readings = append(readings, r)
	}
	slices.SortStableFunc(readings, func(a, b reading) int { return cmp.Compare(a.differences, b.differences) })
	for _, r := range readings { // two modes may differ only in their codes
		if r.differences > readings[0].differences {
			break
		}
		if picture := s.decode(r); picture != nil {
			return r, picture
		}
	}
	return readings[0], nil
}

func (s *scripted) lacksResets(r reading) string {
	resets := 0
	for _, step := range s.model.Programs[r.mode].Steps {
		if step.Action == panels.StepReset {
			resets++
		}
	}
	if s.ran != "" || s.pulses >= resets {
		return ""
	}
	return fmt.Sprintf("%d resets, where the file has %d", s.pulses, resets)
}
