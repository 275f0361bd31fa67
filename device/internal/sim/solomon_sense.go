package sim

import (
	"encoding/binary"
	"math"
	"slices"
	"time"
)

// What the factory left in OTP, and what a measurement finds.
const (
	factoryVCOM     = 0x3c // −1.5 V
	measuredVCOM    = 0x40 // −1.6 V
	userID          = "epdfs-sim1"
	waveformVersion = "\x20\x24\x01\x07"
)

// The status bits.
const (
	chipID              = 0x01
	statusBusy          = 0x04
	panelBroken         = 0x08
	highVoltageNotReady = 0x20
)

// noTemperature is the register's content until something has been measured.
var noTemperature = []byte{0x7f, 0xf0}

// encodeTemperature returns twelve bits, left-aligned, in sixteenths of a degree.
func encodeTemperature(celsius float64) []byte {
	sixteenths := int16(min(max(math.Round(16*celsius), -2048), 2047))
	return binary.BigEndian.AppendUint16(nil, uint16(sixteenths<<4))
}

// readSensor fills the temperature register. Modules preset the internal
// sensor, and have nothing wired to the pins of an external one.
func (s *solomon) readSensor() {
	const internal = 0x80
	if !slices.Contains(s.extras, regSensor) {
		return
	}
	delete(s.p.registers, regTemperature)
	s.sensed = noTemperature
	if s.p.registers.at(regSensor, 0, internal) == internal {
		s.sensed = encodeTemperature(s.p.monitor.Ambient)
	}
}

func (s *solomon) readTemperature(reply []byte) {
	value := s.sensed
	if written, ok := s.p.registers[regTemperature]; ok {
		value = []byte{written[0], s.p.registers.at(regTemperature, 1, 0)}
	}
	if s.wholeDegrees {
		value = value[:1]
	}
	copy(reply, value)
}

// readOptions replies with the VCOM selection, VCOM, the display modes and the
// waveform's version.
func (s *solomon) readOptions(reply []byte) {
	options := []byte{0, s.vcom}
	for i := range s.modeBytes {
		options = append(options, s.p.registers.at(regDisplayOption, 1+i, 0))
	}
	copy(reply, append(options, waveformVersion...))
}

func (s *solomon) readStatus(reply []byte) {
	copy(reply, []byte{s.flags | statusBusy&ones(s.p.busy.asserted)})
}

func (s *solomon) testHighVoltage() {
	if s.ready(stepClockOn | stepAnalogOn) {
		s.flags &^= highVoltageNotReady
		s.p.work(shortWorkTime)
	}
}

// testSupply always passes: 3.3 V is above every level that can be chosen.
func (s *solomon) testSupply() {
	if s.ready(stepClockOn | stepAnalogOn) {
		s.p.work(shortWorkTime)
	}
}

func (s *solomon) testForBreak() {
	if s.ready(stepClockOn) {
		s.flags = s.flags&^panelBroken | panelBroken&ones(s.p.monitor.Has(Broken))
		s.p.work(shortWorkTime)
	}
}

func (s *solomon) senseVCOM() {
	if !s.ready(stepClockOn | stepAnalogOn) {
		return
	}
	seconds := s.p.registers.at(regSenseDuration, 0, 9)&0xf + 1
	s.p.work(time.Duration(seconds)*time.Second, func() {
		delete(s.p.registers, regVCOM)
		s.vcom = measuredVCOM
	})
}
