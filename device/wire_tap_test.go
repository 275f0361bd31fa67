package device

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"hash/crc32"
	"slices"
	"strings"

	"epdfs/codec/registers"
	"epdfs/device/internal/bus"
	"epdfs/panels"
)

// A wireTap keeps the commands that pass through a bus, however they are cut into transfers.
type wireTap struct {
	bus.Bus
	model    *panels.Model
	sent     []sentCommand
	selected bus.Chips
	framed   bool // the next byte is the first since a select
}

type sentCommand struct {
	event string // in place of bytes
	chips bus.Chips
	bytes []byte
}

func (w *wireTap) Write(dc bus.Level, data []byte) error {
	begins := dc == bus.Low
	if w.model.Controller.FirstByte {
		begins, w.framed = w.framed, false
	}
	if begins || len(w.sent) == 0 {
		w.sent = append(w.sent, sentCommand{chips: w.selected})
	}
	last := &w.sent[len(w.sent)-1]
	last.bytes = append(last.bytes, data...)
	return w.Bus.Write(dc, data)
}

func (w *wireTap) Query(command byte, reply []byte) error {
	w.sent = append(w.sent, sentCommand{event: fmt.Sprintf("%02x reads %d", command, len(reply))})
	return w.Bus.Query(command, reply)
}

func (w *wireTap) Exchange(out, in []byte) error {
	const readPreamble = 0x10
	text := hexWithRuns(out)
	if out[0] == readPreamble {
		text += " reads"
	}
	w.sent = append(w.sent, sentCommand{event: text})
	return w.Bus.(bus.Duplex).Exchange(out, in)
}

func (w *wireTap) SetReset(level bus.Level) error {
	if level == bus.Low {
		w.sent = append(w.sent, sentCommand{event: "reset"})
	}
	return w.Bus.SetReset(level)
}

func (w *wireTap) Select(chips bus.Chips) error {
	w.selected, w.framed = chips, true
	return w.Bus.(bus.Selector).Select(chips)
}

func (w *wireTap) Selects() bus.Chips {
	if selector, selects := w.Bus.(bus.Selector); selects {
		return selector.Selects()
	}
	return 0
}

// take returns the commands since the last call, as text.
func (w *wireTap) take() (commands []string) {
	for _, c := range w.sent {
		text := c.event
		switch {
		case text != "":
		case w.isPlane(c.bytes):
			text = digest(c.bytes)
		default:
			text = hexWithRuns(c.bytes)
		}
		if len(w.model.Board.Selects) > 1 {
			text = map[bus.Chips]string{bus.ChipA: "a: ", bus.ChipB: "b: "}[c.chips] + text
		}
		commands = dropRepeatedPoll(append(commands, text))
	}
	w.sent = nil
	return commands
}

// dropRepeatedPoll keeps one of the IT8951's reads of a register in a row, since their number is the simulator's doing.
func dropRepeatedPoll(commands []string) []string {
	const poll = 3 // the command, the address and the read
	n := len(commands)
	if n >= 2*poll && strings.HasSuffix(commands[n-1], " reads") && slices.Equal(commands[n-poll:], commands[n-2*poll:n-poll]) {
		return commands[:n-poll]
	}
	return commands
}

func (w *wireTap) isPlane(command []byte) bool {
	const shownWhole = 10
	op := registers.Opcode(command[0])
	switch family := w.model.Controller.Family; {
	case len(command) <= shownWhole:
		return false
	case w.model.Sequenced():
		for _, program := range w.model.Programs {
			if slices.ContainsFunc(program.Steps, func(s panels.Step) bool { return s.Op == op && s.Action > panels.StepRefresh }) {
				return true
			}
		}
		return false
	case family == panels.Solomon:
		return op == 0x24 || op == 0x26
	case family == panels.UltraChip:
		return op == 0x10 || op == 0x13
	}
	return true
}

// digest gives a plane's opcode, its first bytes, which hold the code of each ink, its length and its checksum.
func digest(command []byte) string {
	if data := command[1:]; bytes.Count(data, data[:1]) == len(data) {
		return fmt.Sprintf("%02x %02x*%d", command[0], data[0], len(data))
	}
	return fmt.Sprintf("%02x %x... %d bytes #%08x", command[0], command[1:5], len(command)-1, crc32.ChecksumIEEE(command[1:]))
}

// hexWithRuns writes five or more equal bytes as 00*5.
func hexWithRuns(data []byte) string {
	var words []string
	for len(data) > 0 {
		run := 1
		for run < len(data) && data[run] == data[0] {
			run++
		}
		if run >= 5 {
			words = append(words, fmt.Sprintf("%02x*%d", data[0], run))
		} else {
			words, run = append(words, hex.EncodeToString(data[:1])), 1
		}
		data = data[run:]
	}
	return strings.Join(words, " ")
}
