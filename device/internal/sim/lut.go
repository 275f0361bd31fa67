package sim

import "time"

// A schedule sums up a host's LUT, in frames.
type schedule struct {
	frames int
	driven [4]int // away from ground, by transition: twice the old bit plus the new
}

// A lutLayout reads a LUT of a length that the controller accepts. Few layouts
// depend on the display mode.
type lutLayout func(lut []byte, mode2 bool) schedule

// waveform classifies the schedule; it is nil if no pixel is ever driven.
// Partial LUTs may nudge the pixels that stay, but for far less time than
// those that change.
func (s schedule) waveform(frame time.Duration) *waveform {
	staying, changing := max(s.driven[0b00], s.driven[0b11]), max(s.driven[0b01], s.driven[0b10])
	if staying == 0 && changing == 0 {
		return nil
	}
	w := &waveform{kind: Full, duration: time.Duration(s.frames) * frame}
	if 2*staying < changing {
		w.kind = Partial
	}
	return w
}

// level returns one of the four 2-bit levels in a byte, counted from the top.
func level(packed byte, i int) byte { return packed >> (6 - 2*i) & 3 }

// addPhase adds a phase whose levels are packed for the transitions 11, 10, 01 and 00.
func (s *schedule) addPhase(levels byte, frames int) {
	s.frames += frames
	for transition := range s.driven {
		if level(levels, 3-transition) != 0 {
			s.driven[transition] += frames
		}
	}
}

// addGroup adds the phases A to D of a LUT that begins with a row of groups
// for each transition.
func (s *schedule) addGroup(lut []byte, groups, group int, frames [4]int) {
	for phase, n := range frames {
		var levels byte
		for transition := range s.driven {
			levels |= level(lut[transition*groups+group], phase) << (2 * transition)
		}
		s.addPhase(levels, n)
	}
}

// pairedPhases is the IL3895's layout: ten phases, each pair sharing a repeat count.
func pairedPhases(lut []byte, _ bool) (s schedule) {
	timing := lut[16:]
	for phase := range 10 {
		pair := timing[phase&^1:]
		runs := int(pair[0]>>5|pair[1]>>5<<3) + 1
		s.addPhase(lut[phase], runs*int(timing[phase]&0x1f))
	}
	return s
}

// nibblePhases is the IL3820's layout: twenty phases, timed by a nibble each.
func nibblePhases(lut []byte, _ bool) (s schedule) {
	for phase := range 20 {
		s.addPhase(lut[phase], int(lut[20+phase/2]>>(4*(phase%2))&0xf))
	}
	return s
}

// repeatedGroups is the layout of the SSD1675 and SSD1677. A group takes five
// bytes of levels and five of timing, so the length tells how many there are.
func repeatedGroups(lut []byte, _ bool) (s schedule) {
	groups := len(lut) / 10
	for group := range groups {
		t := lut[5*groups+5*group:]
		runs := int(t[4]) + 1
		s.addGroup(lut, groups, group, [4]int{runs * int(t[0]), runs * int(t[1]), runs * int(t[2]), runs * int(t[3])})
	}
	return s
}

// nestedGroups is the layout of the SSD1680 and SSD1681, in which each half of
// a group repeats as well.
func nestedGroups(lut []byte, _ bool) (s schedule) {
	const groups = 12
	for group := range groups {
		t := lut[5*groups+7*group:]
		runs := int(t[6]) + 1
		ab, cd := runs*(int(t[2])+1), runs*(int(t[5])+1)
		s.addGroup(lut, groups, group, [4]int{ab * int(t[0]), ab * int(t[1]), cd * int(t[3]), cd * int(t[4])})
	}
	return s
}

// timedRows is the SSD1683's layout, in which each row has its own timing.
// Mode 1 has rows for white and black, whatever the pixel was before.
func timedRows(lut []byte, mode2 bool) (s schedule) {
	groups, rows := 8, [4]int{3, 2, 3, 2}
	if mode2 {
		groups, rows = 6, [4]int{4, 3, 2, 1}
	}
	for transition, row := range rows {
		frames := 0
		for group := range groups {
			g := lut[7*(row*groups+group):]
			for phase, step := range g[1:5] {
				n := int(g[0]) * int(g[5+phase/2]) * int(step&0x3f)
				frames += n
				if level(step, 0) != 0 {
					s.driven[transition] += n
				}
			}
		}
		s.frames = max(s.frames, frames)
	}
	return s
}

// separateRows reads the UC8179's LUTs, one for each transition. A group is
// four levels in a byte, their four lengths, and a count of runs.
func separateRows(rows [4][]byte) (s schedule) {
	for transition, row := range rows {
		frames := 0
		for g := row; len(g) >= 6; g = g[6:] {
			for phase, length := range g[1:5] {
				n := int(g[5]) * int(length)
				frames += n
				if level(g[0], phase) != 0 {
					s.driven[transition] += n
				}
			}
		}
		s.frames = max(s.frames, frames)
	}
	return s
}
