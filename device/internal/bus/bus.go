// Package bus is the seam between a driver and a panel: the wires, and nothing
// that they do not carry. Hardware and the simulator both stand behind it.
package bus

import "time"

// A Level is the voltage on a pin.
type Level bool

// The levels.
const (
	Low  Level = false
	High Level = true
)

func (l Level) String() string {
	if l {
		return "high"
	}
	return "low"
}

// Edges counts the changes of the BUSY pin, up and down, since the bus was opened.
type Edges uint64

// A Bus is the wires to one panel. One goroutine uses it at a time.
type Bus interface {
	// Write is one SPI transfer of at most MaxTransfer bytes, with D/C at dc.
	// In the 9-bit mode D/C is not wired, and dc means nothing.
	Write(dc Level, data []byte) error
	// Query sends a command and reads its reply over the same data line.
	Query(command byte, reply []byte) error
	MaxTransfer() int

	SetPower(Level) error
	SetReset(Level) error

	// Busy returns the level of the BUSY pin.
	Busy() Level
	// AwaitEdge returns the count of edges as soon as it exceeds seen, or else
	// after timeout, which may be zero.
	AwaitEdge(seen Edges, timeout time.Duration) Edges

	// Pause lets d pass on the panel's clock.
	Pause(d time.Duration)
	Close() error
}

// Chips is a set of a panel's controllers. Most panels have only the first.
type Chips uint8

// The chips, in the order of their select lines.
const (
	ChipA Chips = 1 << iota
	ChipB
)

// A Selector is a bus that can hold chips selected.
type Selector interface {
	Bus
	// Select lowers these chips' select lines, raises the others, and keeps them
	// so across transfers until Select(0). Other panels on the SPI bus wait
	// meanwhile. While none is held, each transfer selects ChipA by itself.
	// Where the chip select is the kernel's, Select does nothing.
	Select(Chips) error
	// Selects returns the chips whose select lines the host drives: none if that is the kernel's work.
	Selects() Chips
}

// A Duplex is a bus with a MISO line.
type Duplex interface {
	Bus
	// Exchange is one transfer of at most MaxTransfer bytes, at no more than
	// 2 MHz, that fills in while it sends out. They have the same length.
	Exchange(out, in []byte) error
}

// A CrashGuard is a bus whose panel outlives the process.
type CrashGuard interface {
	// NoteRefresh says that a refresh begins which takes at most so long, or with zero that it is over.
	// Should the process die meanwhile, the next one lets the refresh finish.
	NoteRefresh(atMost time.Duration)
	// LeftCharged reports whether a process that died may have left the high voltage on.
	LeftCharged() bool
}

// A FloatDetector is a bus that can tell a BUSY pin which is driven from one that only follows the host's pull.
type FloatDetector interface {
	// BusyFloats pulls the pin the other way for a moment, and reports whether it followed.
	BusyFloats() bool
}
