package itsim

import (
	"encoding/binary"
	"fmt"
	"strings"

	"epdfs/device/internal/sim"
)

// A State is how much of the controller is running.
type State string

// The states.
const (
	Running State = "running"
	Standby State = "standby"
	Asleep  State = "asleep"
)

type opcode uint16

const (
	opRun     opcode = 0x0001
	opRead    opcode = 0x0010
	opEndLoad opcode = 0x0022
	opVCOM    opcode = 0x0039
)

// Registers.
const (
	packing                 = 0x0004
	addressLow, addressHigh = 0x0208, 0x020a
	engines                 = 0x1224
)

const (
	bufferAddress = 0x119f00
	boardVCOM     = 2500 // millivolts: the board's default, which suits no glass in particular
)

// A controller is all that a reset clears.
type controller struct {
	state     State
	registers map[uint16]uint16
	vcom      uint16
	vcomGiven bool
	whitened  bool // all of the glass, so that it knows what each pixel shows

	op        opcode
	pending   bool // op lacks arguments
	arguments []uint16
	reply     []byte

	load    *load
	driving period
	refresh Refresh
}

type command struct {
	name      string
	arguments int
	run       func(b *Board, arguments []uint16)
}

var commands = map[opcode]command{
	opRun:     {"run", 0, func(b *Board, _ []uint16) { b.state = Running }},
	0x0002:    {"standby", 0, func(b *Board, _ []uint16) { b.rest(Standby) }},
	0x0003:    {"sleep", 0, func(b *Board, _ []uint16) { b.rest(Asleep) }},
	opRead:    {"read register", 1, (*Board).readRegister},
	0x0011:    {"write register", 2, func(b *Board, a []uint16) { b.registers[a[0]] = a[1] }},
	0x0021:    {"load", 5, (*Board).beginLoad},
	opEndLoad: {"end of load", 0, (*Board).endLoad},
	0x0034:    {"display", 5, (*Board).display},
	opVCOM:    {"VCOM", 1, (*Board).accessVCOM},
	0x0302:    {"describe", 0, (*Board).describe},
}

func (b *Board) restart() {
	b.controller = controller{state: Running, registers: map[uint16]uint16{}, vcom: boardVCOM}
	b.spoilBuffer()
}

func (b *Board) spoilBuffer() { fillWith(b.buffer, 3, 12, 0, 9, 6) }

func (b *Board) begin(op opcode) {
	if b.pending {
		b.monitor.Complain("command %04x before %04x had its arguments", op, b.op)
	}
	if b.load != nil && op != opEndLoad {
		b.monitor.Complain("command %04x in the middle of a load", op)
		b.load = nil
	}
	b.op, b.pending, b.arguments, b.reply = op, false, nil, nil
	switch _, known := commands[op]; {
	case !known:
		b.monitor.Complain("unknown command %04x", op)
	case b.state != Running && op != opRun:
		b.monitor.Complain("command %04x while the state is %s", op, b.state)
	default:
		b.pending = true
		b.runIfWhole()
	}
}

// take receives data: arguments, and after those of a load its pixels.
func (b *Board) take(words []byte) {
	for ; len(words) > 0 && b.pending; words = words[2:] {
		b.arguments = append(b.arguments, binary.BigEndian.Uint16(words))
		b.runIfWhole()
	}
	switch {
	case len(words) == 0:
	case b.load != nil:
		b.store(words)
	default:
		b.monitor.Complain("data that command %04x does not take", b.op)
	}
}

func (b *Board) runIfWhole() {
	c, a := commands[b.op], b.arguments
	if b.op == opVCOM && len(a) > 0 && a[0] != 0 {
		c.arguments++
	}
	if len(a) < c.arguments {
		return
	}
	b.pending = false
	if b.op != opRead || a[0] != engines {
		b.monitor.Trace.Add(strings.Trim(fmt.Sprintf("%04x", append([]uint16{uint16(b.op)}, a...)), "[]") + "  # " + c.name)
	}
	c.run(b, a)
}

func (b *Board) answer(words ...uint16) {
	for _, w := range words {
		b.reply = binary.BigEndian.AppendUint16(b.reply, w)
	}
}

func (b *Board) rest(s State) {
	if b.driving.on {
		b.monitor.Harm("the state is %s during a refresh", s)
	}
	if b.state = s; s == Asleep {
		b.spoilBuffer() // nothing says that it lasts
	}
}

func (b *Board) readRegister(a []uint16) {
	switch {
	case a[0] == engines && b.driving.on:
		b.answer(1)
	case a[0] == packing && b.monitor.Has(sim.WriteOnly):
		b.answer(0)
	default:
		b.answer(b.registers[a[0]])
	}
}

func (b *Board) accessVCOM(a []uint16) {
	switch a[0] {
	case 0:
		b.answer(b.vcom)
	case 1:
		b.vcom, b.vcomGiven = a[1], true
	default:
		b.monitor.Harm("command 0039 %04x, which may write the board's flash", a[0])
	}
}

func (b *Board) describe([]uint16) {
	b.answer(uint16(b.module.Size.X), uint16(b.module.Size.Y), bufferAddress&0xffff, bufferAddress>>16)
	for _, name := range []string{"simulated", "SIM16"} {
		var field [16]byte
		copy(field[:], name)
		for i := 0; i < len(field); i += 2 {
			b.answer(binary.LittleEndian.Uint16(field[i:]))
		}
	}
}
