// Package panels is the catalogue: a text file for each panel, and their reader.
// docs/panel-files.md describes the format.
package panels

import (
	"cmp"
	"time"

	"periph.io/x/conn/v3/physic"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/codec/registers"
)

// A Mode is a way to refresh the glass.
type Mode string

// The modes.
const (
	Full    Mode = "full"    // flashes, and clears ghosts
	Fast    Mode = "fast"    // a shorter flash, for a warm room
	Partial Mode = "partial" // drives only the pixels that change
	Grey    Mode = "grey"    // a full refresh with the waveform for greys
)

// A Model is one revision of one product.
type Model struct {
	Name       string // as in the vendor's demos, in lower case
	Alias      string // the name of the glass or board by which it was found, if that is not Name
	Product    string
	Path       string // the absolute path of its file, unless it is built in
	Controller *Controller
	Glass      frames.Geometry // with its inks, but without its greys
	Greys      inks.Greys      // 4 or 16 where it has any

	// How the glass is bonded to the controller.
	FirstSource int  // the source output of the leftmost column
	BottomUp    bool // the top row is on the last gate
	Mirrored    bool // the leftmost column is the controller's last (IT8951 only)

	Board Board

	Coldest, Hottest registers.Celsius // the range in which the glass may be refreshed

	Init     registers.Registers // in force in every mode
	Programs map[Mode]Program
	Sleep    Sequence // of a sequenced model
}

// KnownAs is the name that Find takes for this model: its alias, if it was found by one.
func (m *Model) KnownAs() string { return cmp.Or(m.Alias, m.Name) }

// A Board is the HAT that a panel comes on. The zero value is Waveshare's.
type Board struct {
	Pins     *Pins            // nil for Waveshare's
	Selects  []int            // the GPIO lines that select chips A and B, or nil for one chip
	Clock    physic.Frequency // what its maker's driver uses, where that is below both 10 MHz and the limit
	Rotate   *frames.Rotation // nil for landscape
	Variants []uint8          // the display variants that an Inky's EEPROM reports
}

// Pins are the GPIO lines of a Raspberry Pi that a HAT uses.
type Pins struct{ DC, RST, Busy, PWR int }

// NoPin stands for a signal that is not wired.
const NoPin = -1

// Pins returns the wiring of the model's HAT.
func (m *Model) Pins() Pins {
	if m.Board.Pins != nil {
		return *m.Board.Pins
	}
	return Pins{DC: 25, RST: 17, Busy: 24, PWR: 18}
}

// Rotation is the rotation of a panel that nobody has configured.
func (m *Model) Rotation() frames.Rotation {
	if m.Board.Rotate != nil {
		return *m.Board.Rotate
	}
	return m.Glass.Landscape()
}

// Clock is the SPI clock of a panel that nobody has configured.
func (m *Model) Clock() physic.Frequency {
	return cmp.Or(m.Board.Clock, min(10*physic.MegaHertz, m.Controller.MaxClock))
}

// Sequenced reports whether the model's programs are sequences to follow.
// Otherwise they are registers for its family's own driver.
func (m *Model) Sequenced() bool { return m.Programs[Full].Steps != nil }

// A Program is what one mode adds to a model's Init. Unless it loads a
// waveform, the controller takes one from its own OTP memory.
type Program struct {
	Takes     time.Duration // at room temperature
	Registers registers.Registers
	// Preset says that the vendor leaves the steps of the refresh to the value
	// which the module's OTP puts in the update control register.
	Preset bool
	// Mode2 says that the grey waveform runs in a Solomon chip's display mode 2.
	Mode2 bool
	// Banks gives each grey's bit in the two RAM banks: 24 and 26, or 10 and 13.
	Banks []frames.Encoding

	Steps Sequence // of a sequenced model, which has only this and Takes
}

// Frames is the geometry of the model's frames: Glass with its greys.
func (m *Model) Frames() frames.Geometry {
	g := m.Glass
	g.Palette |= m.Greys.Palette()
	return g
}

// Modes lists the model's modes, in the order full, fast, partial, grey.
func (m *Model) Modes() []Mode {
	var modes []Mode
	for _, mode := range []Mode{Full, Fast, Partial, Grey} {
		if m.Has(mode) {
			modes = append(modes, mode)
		}
	}
	return modes
}

// Has reports whether the model can refresh in a mode.
func (m *Model) Has(mode Mode) bool {
	_, has := m.Programs[mode]
	return has
}

// Registers returns everything that is written before a refresh in a mode.
func (m *Model) Registers(mode Mode) registers.Registers {
	if m.Sequenced() {
		return m.Programs[mode].Steps.Registers()
	}
	return m.Init.With(m.Programs[mode].Registers...)
}
