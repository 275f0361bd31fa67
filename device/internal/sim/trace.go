package sim

import (
	"bytes"
	"slices"
)

const (
	traceSize  = 32 << 10
	traceSlack = 4 << 10 // trimming in batches keeps adding cheap
)

// A Trace is the latest commands and events, as lines of text.
type Trace []byte

// Add appends a line, and drops the oldest ones.
func (t *Trace) Add(line string) {
	*t = append(append(*t, line...), '\n')
	if excess := len(*t) - traceSize; excess > traceSlack {
		*t = slices.Delete(*t, 0, excess+bytes.IndexByte((*t)[excess:], '\n')+1)
	}
}

// traceCommand records the current command, as far as it has arrived.
func (p *Panel) traceCommand() {
	if p.current != nil && !p.current.traced {
		p.current.traced = true
		p.monitor.Trace.Add(p.current.String())
	}
}

// note, complain and harm record an event after the command that caused it.
func (p *Panel) note(format string, args ...any) {
	p.traceCommand()
	p.monitor.Note(format, args...)
}

func (p *Panel) complain(format string, args ...any) {
	p.traceCommand()
	p.monitor.Complain(format, args...)
}

func (p *Panel) harm(format string, args ...any) {
	p.traceCommand()
	p.monitor.Harm(format, args...)
}
