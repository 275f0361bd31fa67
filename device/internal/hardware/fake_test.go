package hardware

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"golang.org/x/sys/unix"
	"periph.io/x/conn/v3/gpio"
	"periph.io/x/conn/v3/physic"
	"periph.io/x/conn/v3/spi"
)

// A bench is a board of fakes, which notes what happens on its lines and ports.
type bench struct {
	*board
	t       *testing.T
	lines   []*fakeLine
	bufsiz  int
	mu      sync.Mutex // guards history, since a timer may lower PWR
	history []string
}

const piLabel, otherLabel = "pinctrl-bcm2711", "300b000.pinctrl"

func newBench(t *testing.T, label string) *bench {
	b := &bench{t: t, bufsiz: 4096}
	chip := gpioChip{name: "gpiochip0", label: label}
	for n := range 28 {
		l := &fakeLine{bench: b, number: n, halted: make(chan struct{}, 1)}
		if label == piLabel {
			l.name = fmt.Sprint("GPIO", n)
		}
		b.lines, chip.lines = append(b.lines, l), append(chip.lines, l)
	}
	b.board = &board{devices: t.TempDir(), chips: []gpioChip{chip}, openSPI: func(Port) (spiDevice, error) { return &fakeSPI{bench: b}, nil }}
	for _, name := range []string{"gpiochip0", "spidev0.0", "spidev0.1"} {
		b.must(os.WriteFile(filepath.Join(b.devices, name), nil, 0o600))
	}
	return b
}

func (b *bench) must(err error) {
	b.t.Helper()
	if err != nil {
		b.t.Fatal(err)
	}
}

// try opens a HAT's wiring, changed by keys such as "dc=5 cs=8+7".
func (b *bench) try(keys string) (*Bus, error) {
	w := Wiring{Clock: 10 * physic.MegaHertz, DC: HeaderPin(25), RST: HeaderPin(17), Busy: HeaderPin(24), Power: HeaderPin(18)}
	for field := range strings.FieldsSeq(keys) {
		var err error
		switch key, value, _ := strings.Cut(field, "="); key {
		case "two":
			w.Select.Pins = [2]Pin{HeaderPin(8), HeaderPin(7)}
		case "cs":
			w.Select, err = ParseSelect(value)
		case "spi":
			w.Port, err = ParsePort(value)
		default:
			*map[string]*Pin{"dc": &w.DC, "rst": &w.RST, "busy": &w.Busy, "pwr": &w.Power}[key], err = ParsePin(value)
		}
		b.must(err)
	}
	wires, err := b.open("test", w)
	if err == nil {
		b.t.Cleanup(func() { b.must(wires.Close()) })
	}
	return wires, err
}

// connect is try for wiring that must work. It forgets the history so far.
func (b *bench) connect(keys string) *Bus {
	b.t.Helper()
	wires, err := b.try(keys)
	b.must(err)
	b.takeHistory()
	return wires
}

func (b *bench) note(format string, args ...any) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.history = append(b.history, fmt.Sprintf(format, args...))
}

func (b *bench) takeHistory() (history []string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	history, b.history = b.history, nil
	return history
}

// expect compares the history, and forgets it.
func (b *bench) expect(want string) {
	b.t.Helper()
	if got := strings.Join(b.takeHistory(), ", "); got != want {
		b.t.Errorf("got  %s\nwant %s", got, want)
	}
}

func (b *bench) claimed() (numbers []int) {
	for _, l := range b.lines {
		if l.claimed {
			numbers = append(numbers, l.number)
		}
	}
	return numbers
}

type fakeLine struct {
	bench                *bench
	number               int
	name, consumer       string
	claimed, held        bool
	noInterrupt, failing bool
	floating             bool
	level                gpio.Level
	readings             []gpio.Level // to come, after which the last one stays
	halted               chan struct{}
}

// periphError is an errno as periph passes it on.
func periphError(errno unix.Errno) error { return fmt.Errorf("line_request ioctl: %s", errno.Error()) }

func (l *fakeLine) In(pull gpio.Pull, edge gpio.Edge) error {
	if l.held {
		return periphError(unix.EBUSY)
	}
	if l.claimed = true; l.noInterrupt && edge != gpio.NoEdge {
		return periphError(unix.ENXIO)
	}
	if l.floating {
		l.level = pull == gpio.PullUp
	}
	return nil
}

func (l *fakeLine) Out(level gpio.Level) error {
	if l.failing {
		return periphError(unix.EIO)
	}
	err := l.In(gpio.PullNoChange, gpio.NoEdge)
	if err == nil && level != l.level {
		l.level = level
		l.bench.note("%d %v", l.number, level)
	}
	return err
}

func (l *fakeLine) Read() gpio.Level {
	if len(l.readings) > 0 {
		l.level, l.readings = l.readings[0], l.readings[1:]
	}
	return l.level
}

func (l *fakeLine) WaitForEdge(timeout time.Duration) bool {
	if timeout == 0 {
		<-l.halted
	}
	return false
}

func (l *fakeLine) Halt() error {
	select {
	case l.halted <- struct{}{}:
	default:
	}
	return nil
}

func (l *fakeLine) Name() string           { return l.name }
func (l *fakeLine) Close()                 { l.claimed = false }
func (l *fakeLine) heldBy() (holder, bool) { return holder(l.consumer), l.held }

type fakeSPI struct {
	spi.Conn
	bench        *bench
	clock, limit physic.Frequency
}

func (s *fakeSPI) Connect(clock physic.Frequency, mode spi.Mode, _ int) (spi.Conn, error) {
	s.clock, s.limit = clock, clock
	s.bench.note("%v", mode)
	return s, nil
}

func (s *fakeSPI) Tx(out, in []byte) error {
	s.bench.note("[%x] at %v", out, min(s.clock, s.limit))
	for i := range in {
		in[i] = 0xa5
	}
	return nil
}

func (s *fakeSPI) TxPackets(p []spi.Packet) error          { return s.Tx(p[0].W, p[0].R) }
func (s *fakeSPI) LimitSpeed(limit physic.Frequency) error { s.limit = limit; return nil }
func (s *fakeSPI) MaxTxSize() int                          { return s.bench.bufsiz }
func (s *fakeSPI) Close() error                            { return nil }
