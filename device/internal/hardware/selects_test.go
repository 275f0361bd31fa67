package hardware

import (
	"testing"

	"epdfs/codec/fault"
	"epdfs/device/internal/bus"
)

func TestWhoDrivesChipSelect(t *testing.T) {
	for name, c := range map[string]struct {
		keys     string
		held     int // a line, or 0
		consumer string
		want     string
	}{
		"the kernel holds it":    {"", 8, "spi0 CS0", "[12] at 10MHz"},
		"on another line":        {"", 22, "spi0 CS0", "[12] at 10MHz"},
		"as the controller's":    {"", 8, "", "[12] at 10MHz"},
		"under a mainline name":  {"", 8, "cs", "[12] at 10MHz"},
		"under an older one":     {"", 8, "spi-bcm2835", "[12] at 10MHz"},
		"the kernel is asked to": {"cs=kernel", 0, "", "[12] at 10MHz"},
		"it has another job":     {"dc=8", 0, "", "[12] at 10MHz"},
		"it is free":             {"", 0, "", "8 Low, [12] at 10MHz, 8 High"},
		"the second is free":     {"spi=0.1", 8, "spi0 CS0", "7 Low, [12] at 10MHz, 7 High"},
		"a pin is named":         {"cs=5", 8, "spi0 CS0", "5 Low, [12] at 10MHz, 5 High"},
		"the first of two":       {"cs=26+16", 0, "", "26 Low, [12] at 10MHz, 26 High"},
	} {
		t.Run(name, func(t *testing.T) {
			b := newBench(t, piLabel)
			b.lines[c.held].held, b.lines[c.held].consumer = true, c.consumer
			wires := b.connect(c.keys)
			if kernels := c.want[0] == '['; kernels != (wires.Selects() == 0) {
				t.Errorf("it claims to drive %b", wires.Selects())
			}
			b.must(wires.Write(bus.Low, []byte{0x12}))
			b.expect(c.want)
		})
	}
}

func TestChipsStaySelectedAndKeepOtherPanelsOffTheBus(t *testing.T) {
	b := newBench(t, piLabel)
	wires := b.connect("two dc=none")
	if wires.Selects() != bus.ChipA|bus.ChipB {
		t.Errorf("it drives %b", wires.Selects())
	}
	b.must(wires.Select(bus.ChipA | bus.ChipB))
	b.must(wires.Write(bus.Low, []byte{1}))
	b.must(wires.Write(bus.High, []byte{2}))
	b.must(wires.Select(bus.ChipB))
	if busLocks[0].TryRLock() {
		t.Fatal("another panel may send")
	}
	b.must(wires.Select(0))
	b.expect("8 Low, 7 Low, [01] at 10MHz, [02] at 10MHz, 8 High, 7 High")

	b.lines[7].failing = true
	if wires.Select(bus.ChipA|bus.ChipB) == nil {
		t.Error("a failing line goes unnoticed")
	}
	b.expect("8 Low, 8 High")
	if !busLocks[0].TryLock() {
		t.Fatal("the bus stays taken")
	}
	busLocks[0].Unlock()
}

func TestTwoChipsNameTheOverlayThatFreesTheirLines(t *testing.T) {
	b := newBench(t, piLabel)
	b.lines[7].held, b.lines[7].consumer = true, "spi0 CS1"
	_, err := b.try("two")
	if refused(t, err, fault.Taken, "dtoverlay=spi0-0cs"); b.claimed() != nil || len(claimedPorts) > 0 {
		t.Errorf("it keeps %v and %v", b.claimed(), claimedPorts)
	}
}

func TestOnlyPanelsWithTheirOwnSelectsShareAPort(t *testing.T) {
	b := newBench(t, piLabel)
	b.connect("")
	_, err := b.try("cs=kernel dc=5 rst=6 busy=13")
	refused(t, err, fault.Taken, "its own chip select")
	_, err = b.try("dc=5 rst=6 busy=13")
	refused(t, err, fault.Taken, "cs=GPIO8 is already")
	b.must(b.connect("cs=7 dc=5 rst=6 busy=13").Write(bus.Low, []byte{1}))
	b.expect("7 Low, [01] at 10MHz, 7 High")
}

func TestReadsAreSlowAndLeaveThePortAsItWas(t *testing.T) {
	b := newBench(t, piLabel)
	wires, reply := b.connect(""), make([]byte, 1)
	b.must(wires.Exchange([]byte{1}, reply))
	b.must(wires.Write(bus.Low, reply))
	b.expect("8 Low, [01] at 2MHz, 8 High, 8 Low, [a5] at 10MHz, 8 High")
	b.must(wires.Query(0x2f, reply))
	b.expect("8 Low, Mode0|HalfDuplex, [2f] at 2.500MHz, 25 High, [] at 2.500MHz, Mode0, 8 High")
}
