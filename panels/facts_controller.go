package panels

import (
	"strings"

	"epdfs/codec/inks"
	"epdfs/codec/registers"
)

const withRegisters = sequenceDriver | registerDrivers

var controllerFacts = map[string]fact{
	"chip":   {allowedFor: everyDriver, read: (*parser).readChip},
	"family": {allowedFor: everyDriver, requiredFor: everyDriver, read: func(p *parser, l *line) { p.model.Controller.Family = choose(l, "family", families) }},
	"driver": {allowedFor: everyDriver, read: func(p *parser, l *line) {
		p.builtIn = choose(l, "driver", map[string]bool{"sequence": false, "built-in": true})
	}},
	"limit": {allowedFor: everyDriver, requiredFor: everyDriver, read: func(p *parser, l *line) { p.model.Controller.MaxClock = l.frequency("the limit") }},
	"framing": {allowedFor: sequenceDriver, read: func(p *parser, l *line) {
		p.model.Controller.FirstByte = choose(l, "framing", map[string]bool{"dc": false, "first-byte": true})
	}},

	"vcom":        {allowedFor: withRegisters, requiredFor: registerDrivers, read: (*parser).readVCOM},
	"vcom-range":  {allowedFor: it8951Driver, requiredFor: it8951Driver, read: (*parser).readVCOMSpan},
	"temperature": {allowedFor: withRegisters, requiredFor: registerDrivers, read: (*parser).readTemperature},
	"lut": {allowedFor: sequenceDriver | solomonDriver, requiredFor: solomonDriver, read: func(p *parser, l *line) {
		p.model.Controller.LUT = choose(l, "layout", lutFormats)
	}},
	"border": {allowedFor: withRegisters, repeats: true, read: (*parser).readBorder},

	"sleep-code": {allowedFor: registerDrivers, requiredFor: registerDrivers, read: func(p *parser, l *line) { p.model.Controller.SleepCode = l.hex("the code") }},
	"power-down": {allowedFor: solomonDriver, requiredFor: solomonDriver, read: func(p *parser, l *line) {
		p.model.Controller.PowerDownCode = choose(l, "code", map[string]byte{"03": 0x03, "83": 0x83, "c3": 0xc3})
	}},
	"columns":  {allowedFor: solomonDriver, requiredFor: solomonDriver, read: func(p *parser, l *line) { p.model.Controller.X = l.address(8) }},
	"rows":     {allowedFor: solomonDriver, requiredFor: solomonDriver, read: func(p *parser, l *line) { p.model.Controller.Y = l.address(1) }},
	"one-bank": {allowedFor: solomonDriver, read: func(p *parser, _ *line) { p.model.Controller.OneBank = true }},
	"reads":    {allowedFor: solomonDriver, read: (*parser).readReads},
	"options":  {allowedFor: solomonDriver, read: func(p *parser, l *line) { p.model.Controller.Reads.OptionBytes = l.integer("the length", 8, 11) }},
	"test": {allowedFor: solomonDriver, repeats: true, read: func(p *parser, l *line) {
		reads := &p.model.Controller.Reads
		reads.Tests = reads.Tests.With(p.register(l))
	}},
}

var families = map[string]Family{"solomon": Solomon, "ultrachip": UltraChip, "jadard": Jadard, "it8951": IT8951}

var lutFormats = map[string]registers.LUTFormat{
	"il3895": registers.LUTIL3895, "il3820": registers.LUTIL3820, "ssd1675": registers.LUTSSD1675,
	"ssd1677": registers.LUTSSD1677, "ssd1680": registers.LUTSSD1680, "ssd1683": registers.LUTSSD1683,
	"uc8151": registers.LUTUC8151, "il91874": registers.LUTIL91874, "uc8179": registers.LUTUC8179,
}

func (p *parser) readChip(l *line) {
	if p.model.Controller.Name = l.text("the chip's name"); strings.Contains(p.model.Controller.Name, " ") {
		l.fail("the chip's name is one word")
	}
}

// readVCOM reads an opcode and the ends of a linear scale: 2c 08=-0.2V 78=-3V.
func (p *parser) readVCOM(l *line) {
	op := p.registerOpcode(l)
	var codes []byte
	var volts []registers.Millivolts
	l.pairs(func(pair *line) { codes, volts = append(codes, pair.hex("a code")), append(volts, pair.volts("VCOM")) })
	if len(codes) != 2 || codes[0] >= codes[1] || volts[0] == volts[1] {
		l.fail("vcom takes an opcode, then its lowest and highest codes with their voltages: 2c 08=-0.2V 78=-3V")
		return
	}
	rise, steps := volts[1]-volts[0], registers.Millivolts(codes[1]-codes[0])
	if rise%steps != 0 {
		l.fail("%v V in %d steps is not whole millivolts a step", rise, steps)
	}
	step := rise / steps
	p.model.Controller.VCOM = registers.VCOMScale{
		Op: op, Zero: volts[0] - step*registers.Millivolts(codes[0]), Step: step, First: codes[0], Last: codes[1],
	}
}

func (p *parser) readVCOMSpan(l *line) {
	one, other := l.volts("the weakest VCOM"), l.volts("the strongest VCOM")
	p.model.Controller.VCOMSpan = registers.VCOMSpan{Weakest: max(one, other), Strongest: min(one, other)}
}

func (p *parser) readTemperature(l *line) {
	p.model.Controller.Temperature = choose(l, "unit", map[string]registers.TemperatureFormat{
		"degrees": registers.WholeDegrees, "sixteenths": registers.Sixteenths,
	})
}

// readBorder files the border under black and white until the inks are known.
func (p *parser) readBorder(l *line) {
	c := p.model.Controller
	if c.Borders == nil {
		c.Borders = map[inks.Palette]map[Border]registers.Register{inks.BlackWhite: {}}
	}
	borders := c.Borders[inks.BlackWhite]
	border := choose(l, "border", map[string]Border{"white": BorderWhite, "black": BorderBlack, "red": BorderRed, "float": BorderFloat})
	if _, twice := borders[border]; twice {
		l.fail("the %s border is given twice", border)
	}
	if borders[border] = p.register(l); borders[border].Data == nil {
		l.fail("the border's value is missing")
	}
}

// address reads pixels=N bytes=N, where an address counts one pixel or the coarsest number.
func (l *line) address(coarsest int) Address {
	var a Address
	l.pairs(func(pair *line) {
		if choose(pair, "key", map[string]bool{"pixels": true, "bytes": false}) {
			a.Pixels = pair.integer("pixels", 1, coarsest)
		} else {
			a.Bytes = pair.integer("bytes", 1, 2)
		}
	})
	if a.Bytes == 0 || a.Pixels != 1 && a.Pixels != coarsest {
		l.fail("an address takes pixels=1 (or 8, for columns) and bytes=1 or 2")
	}
	return a
}

func (p *parser) readReads(l *line) {
	r := &p.model.Controller.Reads
	for more := true; more; more = l.peek() != "" {
		if can := choose(l, "read", map[string]*bool{"status": &r.Status, "sensor": &r.Sensor, "user-id": &r.UserID}); can != nil {
			*can = true
		}
	}
}
