package sim

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"epdfs/device/internal/bus"
)

// A command is a row of a controller's command table.
type command struct {
	name   string
	counts []int // the numbers of parameters it accepts, in rising order; nil for none

	run     func()            // its effect, once the parameters are in their register
	stream  func(data []byte) // takes pixels in place of parameters
	read    func(reply []byte)
	receive func(*invocation) // takes the opcode and then any parameters, in place of all the above

	anytime  bool // it may arrive while BUSY is asserted
	burnsOTP bool
}

// A commandSet is a command table, by opcode.
type commandSet map[byte]command

func takes(counts ...int) []int { return counts }

// A registerFile holds the parameters that the host last gave each command.
type registerFile map[byte][]byte

// at returns parameter i of a register, or preset if the host has not written it.
func (r registerFile) at(op byte, i int, preset byte) byte {
	if i < len(r[op]) {
		return r[op][i]
	}
	return preset
}

func (r registerFile) clone() registerFile {
	c := make(registerFile, len(r))
	for op, value := range r {
		c[op] = slices.Clone(value)
	}
	return c
}

// An invocation is a command on its way in.
type invocation struct {
	command
	chips    bus.Chips
	address  string // names them, where there is a choice
	op       byte
	params   []byte
	streamed int
	ignored  bool // the controller drops whatever else arrives for it
	traced   bool
}

func (in *invocation) label() string { return fmt.Sprintf("%s%02x %s", in.address, in.op, in.name) }

func (in *invocation) String() string {
	const longestShown = 256
	switch {
	case in.streamed > 0 || len(in.params) > longestShown:
		return fmt.Sprintf("%s: <%d bytes>", in.label(), in.streamed+len(in.params))
	case len(in.params) > 0:
		return fmt.Sprintf("%s: % x", in.label(), in.params)
	}
	return in.label()
}

func (p *Panel) receiveCommand(op byte) {
	p.endCommand()
	cmd, known := p.commands[op]
	if !known {
		cmd.name = "unknown"
	}
	in := &invocation{command: cmd, op: op, chips: cmp.Or(p.selected, bus.ChipA)}
	if p.spec.twoChips {
		in.address = [...]string{bus.ChipA: "a: ", bus.ChipB: "b: ", bus.ChipA | bus.ChipB: "ab: "}[in.chips]
	}
	p.current = in
	switch {
	case cmd.burnsOTP:
		p.harm("%s would program the OTP for ever", in.label())
		in.ignored = true
	case !p.listening(in):
		in.ignored = true
	case !known:
		p.complain("unknown opcode %02x for the %s", op, p.module.Controller)
		in.ignored = true
	case cmd.receive != nil:
		cmd.receive(in)
	case cmd.run != nil && (cmd.counts == nil || cmd.counts[0] == 0):
		cmd.run()
	}
}

// listening reports whether the controller can take a command, and complains
// if the host should have known better.
func (p *Panel) listening(in *invocation) bool {
	switch {
	case !p.powered():
		p.complain("%s without power", in.label())
	case p.reset == bus.Low:
		p.complain("%s while reset is held", in.label())
	case p.asleep:
		p.complain("%s in deep sleep", in.label())
	case time.Since(p.startedAt) < p.clock.AtMost(settlingTime):
		p.complain("%s too early: power and reset need %v to settle", in.label(), settlingTime)
	case in.anytime || p.busy.operation == nil && !p.busy.hung:
		return true
	case p.refreshing():
		p.harm("%s during a refresh", in.label())
	default:
		p.complain("%s while BUSY is asserted", in.label())
	}
	return false
}

func (p *Panel) receiveData(data []byte) {
	in := p.current
	switch {
	case len(data) == 0:
	case in == nil:
		p.complain("data without a command")
	case in.ignored:
	case in.receive != nil:
		in.params, in.traced = append(in.params, data...), false
		in.receive(in)
	case in.stream != nil:
		in.streamed += len(data)
		in.traced = false
		p.counters.RAMBytes += len(data)
		in.stream(data)
	default:
		p.receiveParams(in, data)
	}
}

// receiveParams latches parameters as soon as they make sense, because nothing
// on the wire marks the end of a command.
func (p *Panel) receiveParams(in *invocation, data []byte) {
	in.params = append(in.params, data...)
	in.traced = false
	switch n := len(in.params); {
	case in.counts == nil || n > slices.Max(in.counts):
		p.rejectCount(in)
	case slices.Contains(in.counts, n):
		p.registers[in.op] = in.params
		if in.run != nil {
			in.run()
		}
	}
}

func (p *Panel) endCommand() {
	in := p.current
	if in != nil && !in.ignored && in.counts != nil && !slices.Contains(in.counts, len(in.params)) {
		p.rejectCount(in)
	}
	p.traceCommand()
}

func (p *Panel) rejectCount(in *invocation) {
	want := in.counts
	if want == nil {
		want = takes(0)
	}
	p.reject("%s has %d parameters, not one of %v", in.label(), len(in.params), want)
}

// reject complains of the current command and drops the rest of it.
func (p *Panel) reject(format string, args ...any) {
	p.current.ignored = true
	p.complain(format, args...)
}

// answer lets the current command fill in its reply.
func (p *Panel) answer(reply []byte) {
	const longestTraced = 16
	switch in := p.current; {
	case in.ignored:
	case in.read == nil:
		p.reject("%s has no reply to read", in.label())
	default:
		in.read(reply)
		p.note("reply of %d bytes: % x", len(reply), reply[:min(len(reply), longestTraced)])
	}
}
