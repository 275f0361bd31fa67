package sim

import (
	"bytes"
	"slices"
)

const (
	journalSize  = 32 << 10
	journalSlack = 4 << 10 // trimming in batches keeps adding cheap
)

// A Journal is the latest lines of the trace.
type Journal []byte

// Add appends a line, and drops the oldest ones.
func (j *Journal) Add(line string) {
	*j = append(append(*j, line...), '\n')
	if excess := len(*j) - journalSize; excess > journalSlack {
		*j = slices.Delete(*j, 0, excess+bytes.IndexByte((*j)[excess:], '\n')+1)
	}
}

// traceCommand records the current command, as far as it has arrived.
func (p *Panel) traceCommand() {
	if p.current != nil && !p.current.traced {
		p.current.traced = true
		p.monitor.Journal.Add(p.current.String())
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
