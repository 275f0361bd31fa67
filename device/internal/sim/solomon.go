package sim

import "time"

// A dialect is one chip's variety of the command language that Solomon's
// SSD16xx share with the IL38xx.
type dialect struct {
	xBytes, yBytes int  // the widths of an address
	xInPixels      bool // X counts pixels, not bytes

	hiddenOldBank   bool // the host cannot write the old picture
	blankOTP        bool
	otpSetsVoltages bool // loading a waveform also replaces VCOM and the driving voltages
	sleepLosesRAM   bool // even in the lighter mode
	narrowSources   bool // update control can leave out eight sources on each side
	wholeDegrees    bool // a temperature is one byte

	layout lutLayout
	frame  func(*solomon) time.Duration

	status    byte // after a reset
	modeBytes int  // in the reply about display options

	extras []byte      // the optional commands that it has
	counts paramCounts // where they differ from the table
}

type paramCounts map[byte][]int

// The registers that other commands consult.
const (
	regDriverOutput   = 0x01
	regGateVoltage    = 0x03
	regSourceVoltage  = 0x04
	regDeepSleep      = 0x10
	regEntryMode      = 0x11
	regSensor         = 0x18
	regTemperature    = 0x1a
	regUpdateControl  = 0x21
	regUpdateSequence = 0x22
	regSenseDuration  = 0x29
	regVCOM           = 0x2c
	regLUT            = 0x32
	regDisplayOption  = 0x37
	regDummyLines     = 0x3a
	regLineTime       = 0x3b
	regLUTEnd         = 0x3f
	regReadBank       = 0x41
	regWindowX        = 0x44
	regWindowY        = 0x45
	regCounterX       = 0x4e
	regCounterY       = 0x4f
)

// The banks of RAM. The second is the red plane on three-colour glass.
const (
	newBank = 0
	oldBank = 1
)

// A solomon is a running controller of that language.
type solomon struct {
	dialect
	p *Panel

	x, y    axis
	clockOn bool
	stored  *waveform // the last one loaded from OTP; a LUT written since overrides it
	sensed  []byte    // the temperature register, unless the host has written it since
	vcom    byte
	flags   byte // the status bits
}

func (d dialect) newController(p *Panel) controller { return &solomon{dialect: d, p: p} }

func (s *solomon) restoreDefaults() {
	*s = solomon{
		dialect: s.dialect,
		p:       s.p,
		x:       axis{end: s.p.ram[newBank].stride - 1},
		y:       axis{end: s.p.ram[newBank].rows - 1},
		sensed:  noTemperature,
		vcom:    factoryVCOM,
		flags:   s.status,
	}
}

func (s *solomon) commandSet() commandSet {
	set, optional := s.commonCommands(), s.optionalCommands()
	for _, op := range s.extras {
		set[op] = optional[op]
	}
	for op, counts := range s.counts {
		cmd := set[op]
		cmd.counts = counts
		set[op] = cmd
	}
	return set
}

func (s *solomon) commonCommands() commandSet {
	return commandSet{
		regDriverOutput:   {name: "driver output", counts: takes(3), run: s.checkGates},
		0x0c:              {name: "booster soft start", counts: takes(3, 4)},
		regDeepSleep:      {name: "deep sleep", counts: takes(1), run: s.sleep},
		regEntryMode:      {name: "entry mode", counts: takes(1)},
		0x12:              {name: "software reset", run: s.p.softReset},
		regTemperature:    {name: "temperature", counts: takes(1, 2)},
		0x20:              {name: "activate", run: s.activate},
		regUpdateControl:  {name: "update control", counts: takes(1, 2)},
		regUpdateSequence: {name: "update sequence", counts: takes(1)},
		0x24:              {name: "write RAM", stream: s.writer(newBank)},
		regVCOM:           {name: "VCOM", counts: takes(1), run: func() { s.vcom = s.p.registers[regVCOM][0] }},
		regLUT:            {name: "LUT"},
		0x3c:              {name: "border", counts: takes(1)},
		regWindowX:        {name: "X window", counts: takes(2 * s.xBytes), run: s.setWindowX},
		regWindowY:        {name: "Y window", counts: takes(2 * s.yBytes), run: s.setWindowY},
		regCounterX:       {name: "X counter", counts: takes(s.xBytes), run: s.setCounterX},
		regCounterY:       {name: "Y counter", counts: takes(s.yBytes), run: s.setCounterY},

		// Not every chip has all of these, but no host has reason to send one.
		0x08: {name: "program initial code", burnsOTP: true},
		0x16: {name: "program password", burnsOTP: true},
		0x17: {name: "program automatically", burnsOTP: true},
		0x2a: {name: "program VCOM", burnsOTP: true},
		0x30: {name: "program waveform", burnsOTP: true},
		0x36: {name: "program selection", burnsOTP: true},
		0x39: {name: "programming mode", burnsOTP: true},
	}
}

func (s *solomon) optionalCommands() commandSet {
	return commandSet{
		regGateVoltage:   {name: "gate voltage", counts: takes(1)},
		regSourceVoltage: {name: "source voltage", counts: takes(3)},
		0x09:             {name: "initial code", counts: takes(4)},
		0x14:             {name: "test high voltage", counts: takes(0, 1), run: s.testHighVoltage},
		0x15:             {name: "test supply", counts: takes(1), run: s.testSupply},
		regSensor:        {name: "select sensor", counts: takes(1)},
		0x1b:             {name: "read temperature", read: s.readTemperature},
		0x23:             {name: "test for a break", run: s.testForBreak},
		0x26:             {name: "write second RAM", stream: s.writer(oldBank)},
		0x27:             {name: "read RAM", read: s.readRAM},
		0x28:             {name: "sense VCOM", run: s.senseVCOM},
		regSenseDuration: {name: "sense duration", counts: takes(1)},
		0x2b:             {name: "VCOM control", counts: takes(2)},
		0x2d:             {name: "read display options", read: s.readOptions},
		0x2e:             {name: "read user ID", read: func(reply []byte) { copy(reply, userID) }},
		0x2f:             {name: "read status", read: s.readStatus, anytime: true},
		0x31:             {name: "load waveform", run: s.reloadWaveform},
		regDisplayOption: {name: "display option", counts: takes(10)},
		0x38:             {name: "user ID", counts: takes(10)},
		regDummyLines:    {name: "dummy lines", counts: takes(1)},
		regLineTime:      {name: "line time", counts: takes(1)},
		regLUTEnd:        {name: "LUT end option", counts: takes(1)},
		regReadBank:      {name: "bank to read", counts: takes(1)},
		0x74:             {name: "analog block", counts: takes(1)},
		0x7e:             {name: "digital block", counts: takes(1)},
		0x7f:             {name: "no operation", anytime: true},
		0xff:             {name: "no operation", anytime: true},
	}
}

func (s *solomon) sleep() {
	const deepest = 0b11
	if mode := s.p.registers[regDeepSleep][0] & deepest; mode != 0 {
		s.p.deepSleep(mode != deepest && !s.sleepLosesRAM)
	}
}
