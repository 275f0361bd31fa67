package panels

import (
	"slices"
	"strings"

	"epdfs/codec/inks"
	"epdfs/codec/registers"
)

// A script is a section of steps as it is read.
type script struct {
	*section
	Program
	lines     []int // of each step
	lineCount int   // with those of its [steps] sections
}

func (p *parser) readPrograms() {
	m := p.model
	scripts := map[string]*script{}
	for _, name := range headings[2:] {
		if s := p.sections[name]; s != nil {
			scripts[name] = p.readScript(s)
		}
	}
	p.checkUnusedSteps()
	if scripts[string(Full)] == nil {
		p.noteMissing(p.sections[""].start, "the section [full] is missing")
	}
	if p.err != nil || p.missing != nil {
		return
	}
	if p.builtIn {
		p.checkRegisters(scripts)
	} else {
		p.checkSequences(scripts)
	}
	for name, s := range scripts {
		switch {
		case name == "init":
			m.Init = s.Registers
		case name == "sleep":
			m.Sleep = s.Steps
		case s.Takes == 0:
			p.fail(s.start, "[%s] needs a line such as \"takes 4s\"", name)
		default:
			m.Programs[Mode(name)] = s.Program
		}
	}
	p.checkOverrides()
	switch {
	case p.driver() == it8951Driver:
		m.Greys = 16
	case m.Has(Grey) && m.Glass.Palette != inks.BlackWhite:
		p.fail(scripts[string(Grey)].start, "only black-and-white glass can have greys")
	case m.Has(Grey):
		m.Greys = 4
	}
}

// checkUnusedSteps refuses the first [steps] section that nothing takes in, or a faulty line in it.
func (p *parser) checkUnusedSteps() {
	var first *section
	for name, s := range p.sections {
		if strings.HasPrefix(name, stepsPrefix) && !p.used[name] && (first == nil || s.start < first.start) {
			first = s
		}
	}
	if first != nil {
		p.readScript(first)
		p.noteMissing(first.start, "no line says \"do %.64s\"", strings.TrimPrefix(first.name, stepsPrefix))
	}
}

func (p *parser) readScript(s *section) *script {
	into := &script{section: s}
	p.readLines(into, s, 0)
	return into
}

func (p *parser) readLines(into *script, from *section, depth int) {
	continues := false // whether + may follow
	for _, l := range from.lines {
		if into.lineCount++; into.lineCount > maxLines {
			p.fail(l.number, "[%s] has more than %d lines, with those that it takes in", into.name, maxLines)
			return
		}
		before := len(into.Steps)
		switch l.peek() {
		case "+":
			if l.word("+"); continues {
				last := &into.Steps[before-1]
				last.Data = l.data(last.Data)
			} else {
				l.fail("+ continues a command's data, but there is none before it")
			}
		case "do":
			p.readDo(into, &l, depth)
			continues = false
		default:
			p.readStep(into, &l)
			continues = len(into.Steps) > before && (into.Steps[before].Action == StepCommand || into.Steps[before].Action == StepRefresh)
		}
		p.report(l.number, l.end())
	}
}

func (p *parser) readDo(into *script, l *line, depth int) {
	l.word("do")
	name := stepsPrefix + l.word("the name of the steps")
	switch part := p.sections[name]; {
	case part == nil:
		l.fail("there is no section [%.64s]", name)
	case depth == maxNesting:
		l.fail("\"do\" goes more than %d deep: does [%.64s] take itself in?", maxNesting, name)
	default:
		p.used[name] = true
		p.readLines(into, part, depth+1)
	}
}

// checkRegisters turns the steps of a built-in driver's scripts into registers.
func (p *parser) checkRegisters(scripts map[string]*script) {
	c := p.model.Controller
	for name, s := range scripts {
		switch {
		case name == "sleep", p.driver() == it8951Driver && name != string(Full) && name != string(Partial),
			name == string(Partial) && p.model.Glass.Palette != inks.BlackWhite, name == string(Grey) && c.OneBank:
			p.fail(s.start, "the built-in driver has no use for [%s] on this panel", name)
		case name == string(Grey) && (len(s.Banks) != 2 || !distinct(s.Banks, greyInks)):
			p.fail(s.start, "[grey] needs two bank lines, which together tell the four greys apart")
		}
		for i, step := range s.Steps {
			switch {
			case p.driver() == it8951Driver:
				p.fail(s.lines[i], "the IT8951's driver takes no commands from the file")
			case step.Action != StepCommand || step.Data == nil || slices.Contains(actionOpcodes[c.Family], step.Op):
				p.fail(s.lines[i], "the built-in driver takes only registers and their values: it sends resets, planes and refreshes itself")
			}
			s.Registers = s.Registers.With(registers.Register{Op: step.Op, Data: step.Data})
		}
		s.Steps = nil
	}
}

// actionOpcodes are the commands, among those that can have data, that do more than set a register.
var actionOpcodes = map[Family][]registers.Opcode{
	Solomon:   {0x10, 0x12, 0x20, 0x22, 0x24, 0x26, 0x46, 0x47},
	UltraChip: {0x02, 0x04, 0x07, 0x10, 0x12, 0x13},
	Jadard:    {0x02, 0x04, 0x07, 0x10, 0x12},
}

// checkOverrides refuses the overrides that would be written and have no effect, or another one.
func (p *parser) checkOverrides() {
	m, c := p.model, p.model.Controller
	for _, used := range p.registerOps {
		if slices.Contains(actionOpcodes[c.Family], used.op) {
			p.fail(used.line, "%v is an action, and this line takes a register", used.op)
		}
	}
	if c.Temperature != 0 && (c.Family == Jadard || c.Family == UltraChip && c.Temperature != registers.WholeDegrees) {
		p.fail(p.factLines["temperature"], "epdfs can set the temperature of a Solomon chip, or of an UltraChip in degrees")
	}
	if c.LUT == registers.NoLUT {
		return
	}
	if forSolomon := c.LUT.Opcodes()[0] == registers.OpLUT; forSolomon != (c.Family == Solomon) {
		p.fail(p.factLines["lut"], "this layout is another family's")
	}
	if ops := c.LUT.Opcodes(); c.VCOM.Step == 0 && slices.Contains(ops, solomonVCOM) {
		p.fail(p.factLines["lut"], "a waveform of this layout can hold VCOM, so the vcom line is needed too")
	}
	for _, mode := range []Mode{Full, Partial} {
		if c.Family != Solomon && m.Has(mode) && c.LUT.Table(m.Registers(mode)) == nil {
			p.fail(p.factLines["lut"], "a waveform can replace only one that the file sends, and [%s] sends none", mode)
		}
	}
}

const solomonVCOM registers.Opcode = 0x2c
