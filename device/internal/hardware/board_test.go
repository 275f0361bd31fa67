package hardware

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/sys/unix"
	"periph.io/x/conn/v3/gpio"

	"epdfs/codec/fault"
	"epdfs/device/internal/bus"
)

func refused(t *testing.T, err error, kind fault.Kind, says string) {
	t.Helper()
	if !errors.Is(err, kind) || !strings.Contains(err.Error(), says) {
		t.Errorf("got %v; want %v saying %q", err, kind, says)
	}
}

func TestNothingGetsDescriptorZero(t *testing.T) {
	input, err := unix.Dup(unix.Stdin)
	b := newBench(t, piLabel)
	b.must(err)
	defer func() { b.must(errors.Join(unix.Dup3(input, unix.Stdin, 0), unix.Close(input))) }()
	closeInput := func() ([]gpioChip, error) { return b.chips, unix.Close(unix.Stdin) } // as periph does
	isFilled := func(gpioLine) error {
		_, err := unix.FcntlInt(0, unix.F_GETFD, 0)
		return err
	}
	b.must(b.findChips(closeInput))
	b.must(isFilled(nil))

	b.must(unix.Close(unix.Stdin))
	l, err := b.claim("test", roleReset, HeaderPin(17), isFilled)
	b.must(err)
	l.release()
}

func TestOtherBoardsHaveNoDefaultPins(t *testing.T) {
	for keys, want := range map[string]string{
		"":                            "name busy, dc, rst (",
		"rst=1 busy=gpiochip0:2":      "name dc (",
		"two dc=3 rst=1 busy=2 pwr=4": "name cs (",
	} {
		b := newBench(t, otherLabel)
		_, err := b.try(keys)
		if refused(t, err, fault.Invalid, want); b.history != nil {
			t.Errorf("%q drove %v", keys, b.history)
		}
	}
	for keys, want := range map[string][]int{
		"dc=25 rst=gpiochip0:17 busy=gpio24": {17, 24, 25},
		"dc=3 rst=1 busy=2 pwr=18 cs=8":      {1, 2, 3, 8, 18},
		"dc=none rst=1 busy=2":               {1, 2},
	} {
		t.Run(keys, func(t *testing.T) {
			b := newBench(t, otherLabel)
			if wires := b.connect(keys); !slices.Equal(b.claimed(), want) || wires.HasPower() != slices.Contains(want, 18) {
				t.Errorf("it claims %v, with PWR %v; want %v", b.claimed(), wires.HasPower(), want)
			}
		})
	}
}

func TestPinsAreFoundByNameLinkAndNumber(t *testing.T) {
	b := newBench(t, piLabel)
	b.must(os.Symlink("gpiochip0", filepath.Join(b.devices, "gpiochip4")))
	b.chips = slices.Insert(b.chips, 0, gpioChip{name: "gpiochip10", lines: []gpioLine{&fakeLine{}}})
	for text, says := range map[string]string{
		"25": "", "gpiochip0:25": "", "gpiochip4:25": "", "gpiochip0:28": "lines 0 to 27", "gpiochip3:25": "gpiodetect",
	} {
		pin, err := ParsePin(text)
		b.must(err)
		if found, err := b.find(pin); says != "" {
			refused(t, err, fault.Invalid, says)
		} else if found != b.lines[25] {
			t.Errorf("%s is %v, %v", text, found, err)
		}
	}
}

func TestABoardWithoutChipsSaysWhy(t *testing.T) {
	none := func() ([]gpioChip, error) { return nil, nil }
	refused(t, newBench(t, piLabel).findChips(none), fault.Hardware, "Linux 5.10")
	refused(t, (&board{devices: t.TempDir()}).findChips(none), fault.Hardware, "no /dev/gpiochip*")
}

func TestARefusedPinNamesItsHolderAndLeavesNothingClaimed(t *testing.T) {
	for holder, says := range map[string]string{"epdfs@42": `busy=GPIO24 is held by "epdfs@42"`, "": "held by another program"} {
		b := newBench(t, piLabel)
		b.lines[24].held, b.lines[24].consumer = true, holder
		_, err := b.try("")
		if refused(t, err, fault.Taken, says); b.claimed() != nil || isHeldByEpdfs(err) != (holder != "") {
			t.Errorf("%q: it keeps %v, and waits: %v", holder, b.claimed(), isHeldByEpdfs(err))
		}
	}
	b := newBench(t, piLabel)
	b.lines[25].failing = true
	_, err := b.try("")
	refused(t, err, fault.Hardware, "cannot claim dc=GPIO25")
}

func TestBusyIsPolledWhereItHasNoInterrupt(t *testing.T) {
	b := newBench(t, piLabel)
	b.lines[24].noInterrupt = true
	wires := b.connect("")
	b.lines[24].readings = []gpio.Level{gpio.Low, gpio.Low, gpio.High, gpio.High, gpio.High, gpio.Low}
	for _, step := range []struct {
		seen, want bus.Edges
		timeout    time.Duration
		level      bus.Level
	}{{0, 0, 0, bus.Low}, {0, 1, time.Minute, bus.High}, {1, 2, time.Minute, bus.Low}, {2, 2, time.Millisecond, bus.Low}} {
		if got, level := wires.AwaitEdge(step.seen, step.timeout), wires.Busy(); got != step.want || level != step.level {
			t.Errorf("%+v gives %d and %v", step, got, level)
		}
	}
}

func TestTransfersFitAfterSpidevHasRoundedThemUp(t *testing.T) {
	for bufsiz, want := range map[int]int{0: 4096, 64: 64, 4096: 4096, 10000: 9984, 65536: 65536} {
		t.Run("", func(t *testing.T) {
			b := newBench(t, piLabel)
			b.bufsiz = bufsiz
			if got := b.connect("").MaxTransfer(); got != want {
				t.Errorf("bufsiz=%d gives %d; want %d", bufsiz, got, want)
			}
		})
	}
}

func TestAFloatingBusyIsToldFromADrivenOne(t *testing.T) {
	for _, floating := range []bool{false, true} {
		for _, polled := range []bool{false, true} {
			t.Run("", func(t *testing.T) {
				b := newBench(t, piLabel)
				b.lines[24].floating, b.lines[24].noInterrupt = floating, polled
				if wires := b.connect(""); wires.BusyFloats() != floating || wires.Busy() != bus.Low {
					t.Errorf("floating %v, polled %v: it is taken for the other, or its pull is left reversed", floating, polled)
				}
			})
		}
	}
}

func TestAnUnnamedPWRIsNotTakenWithoutAWord(t *testing.T) {
	for _, c := range []struct {
		keys, holder, says string
		taken              bool
	}{{"", "", "GPIO18 is taken for PWR", true}, {"", "gpio-fan", `"gpio-fan"`, false}, {"pwr=18", "", "", true}, {"pwr=none", "", "", false}} {
		t.Run(c.keys, func(t *testing.T) {
			b := newBench(t, piLabel)
			b.lines[18].held, b.lines[18].consumer = c.holder != "", c.holder
			wires := b.connect(c.keys)
			if said := wires.PowerNotice(); wires.HasPower() != c.taken || !strings.Contains(said, c.says) || (said == "") != (c.says == "") {
				t.Errorf("%+v: it has PWR: %v, and says %q", c, wires.HasPower(), said)
			}
		})
	}
	b := newBench(t, piLabel)
	b.lines[18].held = true
	_, err := b.try("pwr=18")
	refused(t, err, fault.Taken, "pwr=GPIO18 is held")
}
