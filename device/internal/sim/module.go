package sim

import (
	"math"
	"time"

	"epdfs/codec/fault"
	"epdfs/codec/inks"
)

// A Module is the physical facts about a part: its controller, its glass, how
// the two are wired, and what the factory left in OTP.
type Module struct {
	Controller    string       // IL3895, IL3820, SSD1675, SSD1680, SSD1681, SSD1683, SSD1677 or UC8179
	Width, Height int          // visible pixels, in native orientation
	Inks          inks.Palette // black and white, with a third ink or four greys
	FirstSource   int          // the source output wired to the leftmost column
	BottomUp      bool         // the top row is wired to the last gate

	// How long each waveform in OTP holds BUSY; zero if there is none.
	Full, Fast, Partial, Grey time.Duration

	// Only optics tell a host's waveform for greys from a full one, and which
	// of its rows is black.
	GreyLUT      []byte
	GreyInverted bool // black has both bits set
}

// Options are the board's wiring, and the behaviour that varies between
// modules of one kind.
type Options struct {
	NineBit bool    // D/C travels as the first of nine bits
	Speed   float64 // how many times faster the panel's clock runs; 0 means 1
	Banks   Banks
	KeepRAM bool // RAM survives a reset instead of turning to garbage
}

// Banks is what a partial refresh does to the two banks of RAM.
//
// The IL38xx chips hide the old bank from the host and must maintain it, so
// they act after every refresh and take Keep for Copy. The UC8179 obeys its
// N2OCP bit instead.
type Banks int

// The behaviours of the banks.
const (
	Swap Banks = iota // the banks trade places
	Copy              // the new picture replaces the old
	Keep              // both stay as they were
)

func (m Module) check(c chipSpec) error {
	switch {
	case m.Width < 1 || m.Height < 1 || m.FirstSource+m.Width > c.sources || m.Height > c.gates:
		return fault.Invalid.Errorf("glass of %dx%d from source %d does not fit the %s, which drives %dx%d",
			m.Width, m.Height, m.FirstSource, m.Controller, c.sources, c.gates)
	case m.FirstSource < 0 || m.FirstSource%8 != 0:
		return fault.Invalid.Errorf("first source %d does not begin a byte of RAM", m.FirstSource)
	}
	return nil
}

func (o Options) check() error {
	switch {
	case o.Speed < 0 || math.IsNaN(o.Speed) || math.IsInf(o.Speed, 0):
		return fault.Invalid.Errorf("speed %v is not a positive number", o.Speed)
	case o.Banks < Swap || o.Banks > Keep:
		return fault.Invalid.Errorf("unknown bank behaviour %d", o.Banks)
	}
	return nil
}

// storedWaveform returns the OTP waveform of that kind, or else the full one.
// It is nil if the OTP is blank.
func (m Module) storedWaveform(kind Kind) *waveform {
	durations := map[Kind]time.Duration{Full: m.Full, Fast: m.Fast, Partial: m.Partial, Grey: m.Grey}
	for _, k := range []Kind{kind, Full} {
		if durations[k] > 0 {
			return &waveform{kind: k, duration: durations[k], otp: true}
		}
	}
	return nil
}

// gate returns the gate output wired to a row of the glass.
func (m Module) gate(row int) int {
	if m.BottomUp {
		return m.Height - 1 - row
	}
	return row
}
