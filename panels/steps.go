package panels

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
)

// keywords begin the lines of a script that send nothing.
var keywords = map[string]func(*parser, *script, *line){
	"reset": func(_ *parser, s *script, l *line) {
		s.add(l, Step{Action: StepReset, Duration: l.duration("the reset", maxWait)})
	},
	"wait": func(_ *parser, s *script, l *line) {
		s.add(l, Step{Action: StepWait, Duration: l.duration("the wait", maxWait)})
	},
	"until": func(p *parser, s *script, l *line) {
		idle := choose(l, "state", map[string]bool{"idle": true, "busy": false})
		s.add(l, Step{Action: StepUntil, High: idle == p.model.Controller.IdleHigh})
	},
	"again": func(_ *parser, s *script, l *line) { s.add(l, Step{Action: StepAgain}) },
	"takes": func(_ *parser, s *script, l *line) {
		if s.Takes != 0 || s.name == "init" || s.name == "sleep" {
			l.fail("takes belongs once in each mode")
		}
		s.Takes = l.duration("the refresh's time", maxTakes)
	},
	"preset": func(p *parser, s *script, l *line) {
		s.Preset = p.require(l, p.driver() == solomonDriver && s.name == string(Full), "preset is for the built-in Solomon driver's [full]")
	},
	"mode2": func(p *parser, s *script, l *line) {
		s.Mode2 = p.require(l, p.driver() == solomonDriver && s.name == string(Grey), "mode2 is for the built-in Solomon driver's [grey]")
	},
	"bank": func(p *parser, s *script, l *line) {
		if p.require(l, p.builtIn && s.name == string(Grey), "bank is for a built-in driver's [grey]") {
			s.Banks = append(s.Banks, p.readPlane(s, l, nil).Encoding)
		}
	},
}

// require fails a line that does not suit the facts, unless they are in doubt themselves.
func (p *parser) require(l *line, suits bool, cause string) bool {
	if p.factsValid && !suits {
		l.fail("%s", cause)
	}
	return l.err == nil
}

func (s *script) add(l *line, step Step) {
	s.Steps, s.lines = append(s.Steps, step), append(s.lines, l.number)
}

var chipPrefixes = map[string]Chips{"a:": ChipA, "b:": ChipB}

func (p *parser) readStep(s *script, l *line) {
	if read := keywords[l.peek()]; read != nil {
		l.word("")
		read(p, s, l)
		return
	}
	step := Step{Action: StepCommand, Chips: ChipA}
	if p.model.Board.Selects != nil {
		step.Chips |= ChipB
	}
	if strings.HasSuffix(l.peek(), ":") {
		p.require(l, step.Chips != ChipA, "chips can be named only with two selects in [board]")
		step.Chips = choose(l, "chip", chipPrefixes)
	}
	if l.peek() == "refresh" {
		l.word("")
		step.Action = StepRefresh
	} else if word := l.peek(); len(word) > 2 && !strings.HasPrefix(word, "0") && !strings.HasSuffix(word, ",") {
		l.fail("%.64q is neither an opcode of two hex digits nor one of do, refresh, %s", word, strings.Join(slices.Sorted(maps.Keys(keywords)), ", "))
	}
	step.Op = p.opcode(l)
	if action, isRAM := planeActions[l.peek()]; isRAM && step.Action == StepCommand {
		l.word("")
		step.Action = action
	}
	switch step.Action {
	case StepPicture, StepShown:
		step.Plane = p.readPlane(s, l, planeKeys)
	case StepFill:
		step.Data, step.Count = []byte{l.hex("the byte to fill with")}, p.model.Glass.PlaneSize()
		l.pairs(func(pair *line) {
			choose(pair, "key", map[string]bool{"count": true})
			step.Count = pair.integer("count", 1, maxSent)
		})
	default:
		step.Data = l.data(nil)
	}
	s.add(l, step)
}

var planeActions = map[string]Action{"picture": StepPicture, "shown": StepShown, "fill": StepFill}

type planeKey func(*Plane, *line)

var planeKeys = map[string]planeKey{
	"bits": func(p *Plane, l *line) {
		p.Bits = choose(l, "depth", map[string]uint8{"1": 1, "2": 2, "4": 4, "8": 8})
	},
	"from":   func(p *Plane, l *line) { p.From = l.integer("from", 0, maxSide) },
	"width":  func(p *Plane, l *line) { p.Width = l.integer("width", 1, maxSide) },
	"skip":   func(p *Plane, l *line) { p.Skip = l.integer("skip", 0, maxSide) },
	"stride": func(p *Plane, l *line) { p.Stride = l.integer("stride", 1, 2*maxSide) },
	"rows": func(p *Plane, l *line) {
		p.Folded = choose(l, "order", map[string]bool{"straight": false, "folded": true})
	},
}

var (
	darkGrey, lightGrey = inks.Grey(5), inks.Grey(10)
	greyInks            = []inks.Ink{inks.Black, darkGrey, lightGrey, inks.White}

	// codeKeys names the inks that a plane can give a code.
	codeKeys = func() map[string]inks.Ink {
		keys := maps.Clone(namedInks)
		keys["dark"], keys["light"] = darkGrey, lightGrey
		return keys
	}()
)

// inksIn lists the inks that a script's planes must encode.
func (p *parser) inksIn(s *script) []inks.Ink {
	if s.name == string(Grey) {
		return greyInks
	}
	return p.model.Glass.Palette.Inks()
}

// readPlane reads INK=CODE pairs, and those of the layout's keys.
func (p *parser) readPlane(s *script, l *line, layout map[string]planeKey) *Plane {
	plane, codes := &Plane{Encoding: frames.Encoding{Bits: 1}}, map[inks.Ink]int{}
	keys := map[string]planeKey{}
	maps.Copy(keys, layout)
	for name, ink := range codeKeys {
		keys[name] = func(_ *Plane, l *line) { codes[ink] = l.integer(name, 0, 255) }
	}
	l.pairs(func(pair *line) {
		if read := choose(pair, "key", keys); read != nil {
			read(plane, pair)
		}
	})
	if l.err != nil || !p.factsValid {
		return plane
	}
	for _, name := range slices.Sorted(maps.Keys(codeKeys)) {
		switch code, given := codes[codeKeys[name]]; {
		case !slices.Contains(p.inksIn(s), codeKeys[name]): // so that one text can serve red and yellow glass
		case !given:
			l.fail("%s has no code", name)
		case code >= 1<<plane.Bits:
			l.fail("%s=%d does not fit bits=%d", name, code, plane.Bits)
		default:
			plane.Codes[codeKeys[name]] = uint8(code)
		}
	}
	plane.fit(l, p.model.Glass)
	return plane
}

// fit fills in the width and the stride where they were left out, and checks them.
func (p *Plane) fit(l *line, glass frames.Geometry) {
	p.Width = cmp.Or(p.Width, glass.Width-p.From)
	least := p.Encoding.Stride(p.Skip + p.Width)
	switch p.Stride = cmp.Or(p.Stride, least); {
	case p.From >= glass.Width || p.From+p.Width > glass.Width:
		l.fail("the plane passes the edge of the glass, which is %d pixels wide", glass.Width)
	case p.Skip*int(p.Bits)%8 != 0:
		l.fail("skip=%d does not fill whole bytes", p.Skip)
	case p.Stride < least:
		l.fail("stride=%d is too short for a row of %d bytes", p.Stride, least)
	}
}
