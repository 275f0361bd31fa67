package sim

import "time"

// A chipSpec is what sets one controller apart from the others.
type chipSpec struct {
	sources, gates      int
	busyActiveLow       bool
	busyInSleep         bool
	promptSoftReset     bool // LateBusy spares it, since no datasheet says that it raises BUSY at all
	twoChips            bool
	firstByte           bool // the first byte after a select is the command, whatever D/C says
	powerOffBeforeReset bool // the high voltage must be off before a reset
	family              family
}

// A family is a command language, with whatever varies among its chips.
type family interface {
	newController(*Panel) controller
}

// A controller gives meaning to the commands of one family.
type controller interface {
	commandSet() commandSet
	restoreDefaults()
}

// usualFrame is 50 Hz, which stands in for the rate codes that are undocumented.
const usualFrame = 20 * time.Millisecond

var chipSpecs = map[string]chipSpec{
	"IL3895": {sources: 150, gates: 250, promptSoftReset: true, family: dialect{
		xBytes: 1, yBytes: 1,
		hiddenOldBank: true, blankOTP: true,
		layout: pairedPhases, frame: (*solomon).frameOfLines,
		status: chipID,
		// The vendor pads the Y addresses and the LUT; the chip drops the excess.
		counts: paramCounts{0x01: {2, 3}, 0x03: {1, 2}, 0x04: {1}, 0x0c: {3}, 0x32: {29, 30}, 0x45: {2, 4}, 0x4f: {1, 2}},
		extras: []byte{0x03, 0x04, 0x23, 0x2f, 0x3a, 0x3b, 0xff},
	}},
	"IL3820": {sources: 240, gates: 320, promptSoftReset: true, family: dialect{
		xBytes: 1, yBytes: 2,
		hiddenOldBank: true, blankOTP: true, sleepLosesRAM: true,
		layout: nibblePhases, frame: (*solomon).frameOfLines,
		counts: paramCounts{0x03: {1, 2}, 0x04: {1}, 0x0c: {3}, 0x32: {30}},
		extras: []byte{0x03, 0x04, 0x3a, 0x3b, 0xff},
	}},
	"SSD1675": {sources: 160, gates: 296, busyInSleep: true, family: dialect{
		xBytes: 1, yBytes: 2,
		layout: repeatedGroups, frame: (*solomon).frameOfLines,
		status: chipID | highVoltageNotReady, modeBytes: 2,
		counts: paramCounts{0x32: {70, 100}, 0x37: {7, 10}},
		extras: twoBankOpcodes(0x3a, 0x3b, 0x74, 0x7e),
	}},
	"SSD1680": {sources: 176, gates: 296, busyInSleep: true, family: dialect{
		xBytes: 1, yBytes: 2,
		otpSetsVoltages: true, narrowSources: true,
		layout: nestedGroups, frame: (*solomon).fixedFrame,
		status: chipID, modeBytes: 5,
		// The vendor sends the voltages that follow the LUT in its tables as well.
		counts: paramCounts{0x32: {153, 159}},
		extras: twoBankOpcodes(0x09, 0x2e, 0x38, 0x3f, 0x74, 0x7e),
	}},
	"SSD1681": {sources: 200, gates: 200, busyInSleep: true, family: dialect{
		xBytes: 1, yBytes: 2,
		otpSetsVoltages: true,
		layout:          nestedGroups, frame: (*solomon).fixedFrame,
		status: chipID, modeBytes: 5,
		counts: paramCounts{0x32: {153, 159}},
		extras: twoBankOpcodes(0x09, 0x2e, 0x38, 0x3f),
	}},
	"SSD1683": {sources: 400, gates: 300, busyInSleep: true, family: dialect{
		xBytes: 1, yBytes: 2,
		otpSetsVoltages: true, wholeDegrees: true,
		layout: timedRows, frame: (*solomon).frameOfRateCode,
		status: chipID, modeBytes: 5,
		counts: paramCounts{0x1a: {1}, 0x32: {227}},
		extras: twoBankOpcodes(0x09, 0x2e, 0x38, 0x3f),
	}},
	"SSD1677": {sources: 960, gates: 680, busyInSleep: true, family: dialect{
		xBytes: 2, yBytes: 2,
		xInPixels: true, otpSetsVoltages: true,
		layout: repeatedGroups, frame: (*solomon).fixedFrame,
		status: chipID, modeBytes: 5,
		counts: paramCounts{0x01: {2, 3}, 0x0c: {5}, 0x32: {105}},
		extras: twoBankOpcodes(0x09, 0x2e, 0x38),
	}},
	"UC8179": {sources: 800, gates: 600, busyActiveLow: true, family: ultraChipFamily{}},
}

// twoBankOpcodes returns the opcodes that came with the SSD1675, and more.
func twoBankOpcodes(more ...byte) []byte {
	return append(more, 0x03, 0x04, 0x14, 0x15, 0x18, 0x1b, 0x26, 0x27, 0x28, 0x29, 0x2b, 0x2d, 0x2f, 0x31, 0x37, 0x41, 0x7f)
}
