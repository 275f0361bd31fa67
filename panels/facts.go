package panels

import (
	"maps"
	"regexp"
	"slices"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/codec/registers"
)

// A driver is what runs a panel. They are bits, so that a fact can name several.
type driver uint8

const (
	sequenceDriver driver = 1 << iota
	solomonDriver
	ultraChipDriver
	it8951Driver

	registerDrivers = solomonDriver | ultraChipDriver
	everyDriver     = sequenceDriver | registerDrivers | it8951Driver
)

var builtInDrivers = map[Family]driver{Solomon: solomonDriver, UltraChip: ultraChipDriver, IT8951: it8951Driver}

func (p *parser) driver() driver {
	if p.builtIn {
		return builtInDrivers[p.model.Controller.Family]
	}
	return sequenceDriver
}

// A fact is a key of one of the sections that describe a panel.
type fact struct {
	allowedFor, requiredFor driver
	repeats                 bool
	read                    func(*parser, *line)
}

var facts = map[string]map[string]fact{"": glassFacts, "board": boardFacts, "controller": controllerFacts}

var glassFacts = map[string]fact{
	"model":   {allowedFor: everyDriver, requiredFor: everyDriver, read: (*parser).readName},
	"product": {allowedFor: everyDriver, requiredFor: everyDriver, read: func(p *parser, l *line) { p.model.Product = l.text("the product's name") }},
	"size":    {allowedFor: everyDriver, requiredFor: everyDriver, read: (*parser).readSize},
	"inks":    {allowedFor: everyDriver, requiredFor: everyDriver, read: (*parser).readInks},
	"operating": {allowedFor: everyDriver, requiredFor: everyDriver, read: func(p *parser, l *line) {
		coldest := l.integer("the lowest temperature", -55, 126)
		p.model.Coldest, p.model.Hottest = registers.Celsius(coldest), registers.Celsius(l.integer("the highest temperature", coldest+1, 127))
	}},
	"first-source": {allowedFor: solomonDriver, read: func(p *parser, l *line) { p.model.FirstSource = l.integer("the first source", 0, maxSide) }},
	"bottom-up":    {allowedFor: solomonDriver, read: func(p *parser, _ *line) { p.model.BottomUp = true }},
	"mirrored":     {allowedFor: it8951Driver, read: func(p *parser, _ *line) { p.model.Mirrored = true }},
}

var boardFacts = map[string]fact{
	"pins":    {allowedFor: everyDriver, read: (*parser).readPins},
	"selects": {allowedFor: sequenceDriver, read: (*parser).readSelects},
	"clock":   {allowedFor: everyDriver, read: func(p *parser, l *line) { p.model.Board.Clock = l.frequency("the clock") }},
	"rotate": {allowedFor: everyDriver, read: func(p *parser, l *line) {
		p.model.Board.Rotate = new(choose(l, "angle", map[string]frames.Rotation{"0": 0, "90": 90, "180": 180, "270": 270}))
	}},
	"eeprom": {allowedFor: everyDriver, read: func(p *parser, l *line) {
		for more := true; more; more = l.peek() != "" {
			p.model.Board.Variants = append(p.model.Board.Variants, uint8(l.integer("a display variant", 1, 255)))
		}
	}},
}

func (p *parser) readFacts() {
	before := p.errCount
	for name, known := range facts {
		if s := p.sections[name]; s != nil {
			for _, l := range s.lines {
				p.readFact(&l, known)
			}
		}
	}
	if p.errCount == before && p.factsSuitDriver() {
		p.checkFacts()
		p.factsValid = p.errCount == before
	}

	m := p.model
	m.Controller.IdleHigh = m.Controller.Family != Solomon
	if m.Controller.Borders != nil {
		m.Controller.Borders = map[inks.Palette]map[Border]registers.Register{m.Glass.Palette: m.Controller.Borders[inks.BlackWhite]}
	}
}

func (p *parser) readFact(l *line, known map[string]fact) {
	key := l.peek()
	f := choose(l, "key", known)
	if first := p.factLines[key]; first != 0 && !f.repeats {
		l.fail("%s is already at line %d", key, first)
	}
	if l.err == nil {
		f.read(p, l)
	}
	if p.report(l.number, l.end()); l.err == nil && p.factLines[key] == 0 {
		p.factLines[key] = l.number
	}
}

// factsSuitDriver reports whether the file has the facts that its driver needs, and no others.
func (p *parser) factsSuitDriver() bool {
	if p.factLines["family"] != 0 && (p.driver() == 0 || p.model.Controller.Family == IT8951 && !p.builtIn) {
		p.fail(p.factLines["family"], "the family jadard has only \"driver sequence\", and it8951 only \"driver built-in\"")
		return false
	}
	suit := true
	for _, name := range slices.Sorted(maps.Keys(facts)) {
		for _, key := range slices.Sorted(maps.Keys(facts[name])) {
			switch f, at := facts[name][key], p.factLines[key]; {
			case at != 0 && f.allowedFor&p.driver() == 0 && p.factLines["family"] != 0:
				p.fail(at, "%s means nothing to this family and driver", key)
			case at != 0 || f.requiredFor&p.driver() == 0:
				continue
			case p.sections[name] == nil:
				p.noteMissing(p.sections[""].start, "the section [%s] is missing", name)
			default:
				p.noteMissing(p.sections[name].start, "the line %q is missing from this section", key)
			}
			suit = false
		}
	}
	return suit
}

// checkFacts holds the facts to each other.
func (p *parser) checkFacts() {
	m, c := p.model, p.model.Controller
	if m.Board.Clock > c.MaxClock {
		p.fail(p.factLines["clock"], "the clock is above the controller's limit, %v", c.MaxClock)
	}
	pins := m.Pins()
	wired := append([]int{pins.DC, pins.RST, pins.Busy, pins.PWR}, m.Board.Selects...)
	for i, pin := range wired {
		if at := p.factLines["pins"]; pin != NoPin && slices.Contains(wired[:i], pin) {
			if i >= len(wired)-len(m.Board.Selects) {
				at = p.factLines["selects"]
			}
			p.fail(at, "GPIO%d has two jobs", pin)
		}
	}
	if c.HasDC() && pins.DC == NoPin {
		p.fail(p.factLines["pins"], "dc may be none only with \"framing first-byte\"")
	}
	if p.builtIn && m.Glass.Palette != inks.BlackWhite && (m.Glass.Palette != inks.BlackWhiteRed || c.Family == IT8951) {
		p.fail(p.factLines["inks"], "the built-in driver cannot show these inks")
	}
	if p.driver() == solomonDriver && (!c.X.canAddress(m.Glass.Stride()*8) || !c.Y.canAddress(m.Glass.Height)) {
		p.fail(p.factLines["size"], "the controller's columns and rows cannot address glass of this size")
	}
}

func (a Address) canAddress(pixels int) bool { return pixels <= a.Pixels<<(8*a.Bytes) }

var modelName = regexp.MustCompile(`^[a-z0-9][a-z0-9_.-]{0,39}$`)

func (p *parser) readName(l *line) {
	if p.model.Name = l.word("the model's name"); !modelName.MatchString(p.model.Name) {
		l.fail("the model's name, %.64q, names a directory: use up to 40 letters, digits, _, . and -", p.model.Name)
	}
}

func (p *parser) readSize(l *line) {
	g := &p.model.Glass
	if g.Width, g.Height = l.integer("the width", 8, maxSide), l.integer("the height", 8, maxSide); g.Width*g.Height > maxPixels {
		l.fail("a panel may have at most %d pixels", maxPixels)
	}
}

// namedInks are the inks that a file may name: all but the greys.
var namedInks = func() map[string]inks.Ink {
	byName := map[string]inks.Ink{}
	for _, ink := range (^inks.BlackWhite).Colours().Inks() {
		byName[ink.String()] = ink
	}
	return byName
}()

func (p *parser) readInks(l *line) {
	var list []inks.Ink
	for l.peek() != "" {
		list = append(list, choose(l, "ink", namedInks))
	}
	if !slices.Contains(list, inks.Black) || !slices.Contains(list, inks.White) {
		l.fail("the inks must include black and white")
	}
	p.model.Glass.Palette = inks.Of(list...)
}

const lastHeaderPin = 27

func (p *parser) readPins(l *line) {
	pins := p.model.Pins()
	l.pairs(func(pair *line) {
		key := pair.peek()
		switch pin := choose(pair, "pin", map[string]*int{"dc": &pins.DC, "rst": &pins.RST, "busy": &pins.Busy, "pwr": &pins.PWR}); {
		case pin == nil:
		case pair.peek() == "none" && (key == "dc" || key == "pwr"):
			*pin, pair.words = NoPin, nil
		default:
			*pin = pair.integer(key, 0, lastHeaderPin)
		}
	})
	p.model.Board.Pins = &pins
}

func (p *parser) readSelects(l *line) {
	p.model.Board.Selects = []int{l.integer("the first select", 0, lastHeaderPin), l.integer("the second select", 0, lastHeaderPin)}
}
