package panels

import (
	"periph.io/x/conn/v3/physic"

	"epdfs/codec/inks"
	"epdfs/codec/registers"
)

// A Family is a command set.
type Family uint8

// The families.
const (
	Solomon   Family = iota // IL38xx and SSD16xx
	UltraChip               // UC81xx
	IT8951
	Jadard // JD796xx, and other chips for colour glass whose commands are like UltraChip's
)

// A Border is a state of the rim around the picture.
type Border string

// The borders.
const (
	BorderWhite Border = "white"
	BorderBlack Border = "black"
	BorderRed   Border = "red"
	BorderFloat Border = "float" // not driven
)

// A Controller is what sets one chip apart from the rest of its family.
type Controller struct {
	Name     string
	Family   Family
	MaxClock physic.Frequency
	IdleHigh bool // BUSY's level at rest
	// FirstByte says that there is no D/C line: the first byte after a select
	// falls is the command, so the select stays low through the data.
	FirstByte bool

	// Each of these is zero where the register or its scale is not known for sure.
	VCOM        registers.VCOMScale
	VCOMSpan    registers.VCOMSpan // in place of a scale, where the chip takes millivolts and the user must give them
	Temperature registers.TemperatureFormat
	LUT         registers.LUTFormat
	Borders     map[inks.Palette]map[Border]registers.Register

	// The rest is for the built-in drivers.
	SleepCode     byte
	PowerDownCode byte // the steps of an activation that turn a Solomon chip's high voltage off

	X, Y Address
	// OneBank says that the host can write only one of the two RAM banks, and
	// that they trade places at a refresh.
	OneBank bool

	Reads Reads
}

// HasDC reports whether a D/C line tells commands from data.
func (c *Controller) HasDC() bool { return !c.FirstByte && c.Family != IT8951 }

// An Address is how a controller counts RAM along one axis.
type Address struct{ Pixels, Bytes int }

// Reads is what a controller can tell about itself.
type Reads struct {
	Status, Sensor, UserID bool
	OptionBytes            int                 // the length of the reply that holds VCOM
	Tests                  registers.Registers // commands that leave their results in the status byte
}
