package panels

import (
	"fmt"
	"slices"
	"strings"

	"epdfs/codec/fault"
	"epdfs/codec/registers"
	"epdfs/codec/words"
)

const (
	magic   = "epdfs-panel"
	version = "1"
)

// A section is a heading and the lines under it. The file's first has no name.
type section struct {
	name  string
	start int // the number of its heading's line
	lines []line
}

const stepsPrefix = "steps " // in the names of the sections that "do" takes in

var headings = []string{"controller", "board", "init", string(Full), string(Fast), string(Partial), string(Grey), "sleep"}

// A parser reads one file. Sections refer to each other in any order, so it
// reads them all, and keeps the fault that stands first.
type parser struct {
	model       *Model
	sections    map[string]*section
	factLines   map[string]int  // the line of each fact that was read without fault
	used        map[string]bool // the [steps] sections that some "do" took in
	builtIn     bool            // the family's own driver runs the panel
	factsValid  bool            // the facts have no fault, so steps can be held to them
	opcodes     []usedOpcode
	registerOps []usedOpcode // those among them that facts name

	errCount  int
	errLine   int
	err       error
	missing   error // reported only if no line has a fault, since that line may have been meant to give it
	missingAt int
}

type usedOpcode struct {
	line int
	op   registers.Opcode
}

// parse reads the text of a panel file, which errors call name.
func parse(name, text string) (*Model, error) {
	p := &parser{
		model:    &Model{Controller: &Controller{Name: "unknown"}, Programs: map[Mode]Program{}},
		sections: map[string]*section{}, factLines: map[string]int{}, used: map[string]bool{},
	}
	if lines := splitLines(text); p.readVersion(lines) {
		p.splitSections(lines)
		p.readFacts()
		p.readPrograms()
	}
	if p.factLines["family"] != 0 {
		for _, u := range p.opcodes {
			p.report(u.line, permit(p.model.Controller.Family, p.builtIn, u.op))
		}
	}
	if p.err == nil {
		p.report(p.missingAt, p.missing)
	}
	if p.err != nil {
		return nil, fault.Invalid.Errorf("%s:%d: %w", name, p.errLine, p.err)
	}
	return p.model, nil
}

func (p *parser) report(number int, err error) {
	if err == nil {
		return
	}
	if p.errCount++; p.err == nil || number < p.errLine {
		p.errLine, p.err = number, err
	}
}

func (p *parser) fail(number int, format string, args ...any) {
	p.report(number, fmt.Errorf(format, args...))
}

// noteMissing keeps the first thing that is absent.
func (p *parser) noteMissing(number int, format string, args ...any) {
	if p.missing == nil {
		p.missingAt, p.missing = number, fmt.Errorf(format, args...)
	}
}

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// splitLines returns the lines that say something.
func splitLines(text string) (lines []line) {
	number := 0
	for raw := range strings.Lines(lineEnds.Replace(text)) {
		number++
		if fields := strings.Fields(words.Plain(raw)); len(fields) > 0 {
			lines = append(lines, line{number: number, words: fields})
		}
	}
	return lines
}

// readVersion quotes nothing of a file that is not a panel file.
func (p *parser) readVersion(lines []line) bool {
	first := line{number: 1}
	if len(lines) > 0 {
		first = lines[0]
	}
	if first.word(magic) != magic {
		p.fail(first.number, "a panel file begins with the line \"%s %s\"", magic, version)
		return false
	}
	if got := first.word("the version"); got != version {
		first.fail("this epdfs reads version %s of the format, not %.64q", version, got)
	}
	p.report(first.number, first.end())
	return p.err == nil
}

func (p *parser) splitSections(lines []line) {
	current := &section{start: lines[0].number}
	p.sections[""] = current
	for _, l := range lines[1:] {
		if !strings.HasPrefix(l.words[0], "[") {
			current.lines = append(current.lines, l)
			continue
		}
		inside, closed := strings.CutSuffix(strings.Join(l.words, " ")[1:], "]")
		current = &section{name: strings.Join(words.Of(inside), " "), start: l.number}
		if current.name == "gray" {
			current.name = string(Grey)
		}
		isSteps := strings.HasPrefix(current.name, stepsPrefix) && strings.Count(current.name, " ") == 1
		switch earlier := p.sections[current.name]; {
		case !closed:
			p.fail(l.number, "a heading ends with ], and has its line to itself")
		case !isSteps && !slices.Contains(headings, current.name):
			p.fail(l.number, "unknown section %.64q: use %s or steps NAME", current.name, strings.Join(headings, ", "))
		case earlier != nil:
			p.fail(l.number, "[%s] is already at line %d", current.name, earlier.start)
		default:
			p.sections[current.name] = current
		}
	}
}

// opcode takes an opcode, which is judged once the family is known.
func (p *parser) opcode(l *line) registers.Opcode {
	op := registers.Opcode(l.hex("the opcode"))
	if l.err == nil {
		p.opcodes = append(p.opcodes, usedOpcode{l.number, op})
	}
	return op
}

// registerOpcode reads the opcode of a fact, which must only set or test something.
func (p *parser) registerOpcode(l *line) registers.Opcode {
	op := p.opcode(l)
	p.registerOps = append(p.registerOps, usedOpcode{l.number, op})
	return op
}

func (p *parser) register(l *line) registers.Register {
	return registers.Register{Op: p.registerOpcode(l), Data: l.data(nil)}
}
