package sim

import (
	"bytes"
	"time"
)

// An updateControl is the steps of an activation, which run from the top bit down.
type updateControl byte

const (
	stepClockOn updateControl = 0x80 >> iota
	stepAnalogOn
	stepReadSensor
	stepLoadLUT
	stepMode2
	stepDisplay
	stepAnalogOff
	stepClockOff
)

func (q updateControl) has(steps updateControl) bool { return q&steps != 0 }

const (
	// fastFrom is the least temperature, in °C, whose OTP slot holds the fast waveform.
	fastFrom = 90
	// shortWorkTime holds BUSY for work that neither moves ink nor waits for the booster.
	shortWorkTime = time.Millisecond
)

// updateControl returns the steps in force. Modules with a waveform in OTP preset a
// full refresh in place of the chip's own default.
func (s *solomon) updateControl() updateControl {
	preset := ^stepMode2
	if s.blankOTP {
		preset |= stepMode2
	}
	return updateControl(s.p.registers.at(regUpdateSequence, 0, byte(preset)))
}

func (s *solomon) activate() {
	p, steps := s.p, s.updateControl()
	wasOn := p.analogOn
	s.clockOn = s.clockOn || steps.has(stepClockOn)
	p.analogOn = p.analogOn || steps.has(stepAnalogOn)
	if steps.has(stepReadSensor) {
		s.readSensor()
	}
	if steps.has(stepLoadLUT) {
		s.loadWaveform(steps)
	}
	windDown := func() {
		p.analogOn = p.analogOn && !steps.has(stepAnalogOff)
		s.clockOn = s.clockOn && !steps.has(stepClockOff)
	}
	switch w := s.waveform(steps); {
	case steps.has(stepDisplay) && p.canRefresh(w):
		p.refresh(w, s.scan(w), func() { s.rotateBanks(w.kind) }, windDown)
	case p.analogOn && steps.has(stepAnalogOff):
		p.powerDown(windDown)
	case p.analogOn && !wasOn:
		p.work(boosterTime, windDown)
	default:
		p.work(shortWorkTime, windDown)
	}
}

// loadWaveform replaces the host's LUT with the one that OTP holds for the
// display mode and the temperature.
func (s *solomon) loadWaveform(steps updateControl) {
	registers := s.p.registers
	kind := Full
	if steps.has(stepMode2) {
		kind = Partial
	} else if int8(registers.at(regTemperature, 0, 0)) >= fastFrom {
		kind = Fast
	}
	if !s.blankOTP {
		s.stored = s.p.module.storedWaveform(kind)
	}
	delete(registers, regLUT)
	if s.otpSetsVoltages {
		for _, op := range []byte{regGateVoltage, regSourceVoltage, regVCOM, regLUTEnd} {
			delete(registers, op)
		}
		s.vcom = factoryVCOM
	}
}

func (s *solomon) reloadWaveform() {
	if s.ready(stepClockOn) {
		s.loadWaveform(s.updateControl())
		s.p.work(shortWorkTime)
	}
}

// ready reports whether the current command has the clock and the high voltage
// that it needs, and complains if not.
func (s *solomon) ready(needs updateControl) bool {
	switch {
	case needs.has(stepClockOn) && !s.clockOn:
		s.p.reject("%s without the clock on", s.p.current.label())
	case needs.has(stepAnalogOn) && !s.p.analogOn:
		s.p.reject("%s without the high voltage on", s.p.current.label())
	default:
		return true
	}
	return false
}

// waveform returns the one in force, or nil.
func (s *solomon) waveform(steps updateControl) *waveform {
	lut, written := s.p.registers[regLUT]
	if !written {
		return s.stored
	}
	w := s.layout(lut, steps.has(stepMode2)).waveform(s.frame(s))
	if w != nil && bytes.Equal(lut, s.p.module.GreyLUT) {
		w.kind = Grey
	}
	return w
}

func (*solomon) fixedFrame() time.Duration { return usualFrame }

// frameOfLines is the time to scan every gate and the dummy lines.
func (s *solomon) frameOfLines() time.Duration {
	microseconds := [16]int{30, 34, 38, 40, 44, 46, 52, 56, 62, 68, 78, 88, 104, 125, 156, 208}
	lines := s.gates() + int(s.p.registers.at(regDummyLines, 0, 0x1a)&0x7f)
	return time.Duration(lines*microseconds[s.p.registers.at(regLineTime, 0, 8)&0xf]) * time.Microsecond
}

// frameOfRateCode reads the rate from the LUT, in steps of 25 Hz.
func (s *solomon) frameOfRateCode() time.Duration {
	const rateOffset = 224
	if code := s.p.registers[regLUT][rateOffset]; 1 <= code && code <= 5 {
		return time.Second / (25 * time.Duration(code))
	}
	return usualFrame
}
