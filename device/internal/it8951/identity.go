package it8951

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"slices"

	"epdfs/codec/fault"
	"epdfs/codec/words"
	"epdfs/panels"
)

// The reasons why a controller does not say what it is.
var (
	ErrNoBoard = errors.New("no IT8951 board answered")
	ErrNoReply = errors.New("the IT8951 board is there, but its replies do not arrive")
)

func errNoBoard(readyPin string) error {
	return fault.Hardware.Errorf("%w: nothing drove HRDY (%s) after a reset; see that the board is seated and has 5 V", ErrNoBoard, readyPin)
}

// An Identity is what a controller says about itself.
type Identity struct {
	Size                image.Point
	Firmware, Waveforms string
	buffer              uint32 // the address at which pictures are loaded
}

func (id Identity) String() string {
	return fmt.Sprintf("%dx%d pixels, firmware %s, waveforms %s", id.Size.X, id.Size.Y, id.Firmware, id.Waveforms)
}

const (
	identityWords = 20
	longestSide   = 4096 // more than the chip can drive
)

// parseIdentity reads the reply to getDeviceInfo. A board that is there moves HRDY
// at a reset, which tells a dead MISO line from a missing board.
func parseIdentity(reply []word, moved bool, readyPin string) (Identity, error) {
	id := Identity{
		Size:   image.Pt(int(reply[0]), int(reply[1])),
		buffer: uint32(reply[3])<<16 | uint32(reply[2]), Firmware: name(reply[4:12]), Waveforms: name(reply[12:20]),
	}
	level, still := map[word]string{0x0000: "low", 0xffff: "high"}[reply[0]]
	still = still && slices.Min(reply) == slices.Max(reply)
	switch {
	case min(id.Size.X, id.Size.Y) > 0 && max(id.Size.X, id.Size.Y) <= longestSide:
		return id, nil
	case !moved:
		return Identity{}, errNoBoard(readyPin)
	case still:
		return Identity{}, fault.Hardware.Errorf("%w: HRDY (%s) answered a reset, but MISO stayed %s; "+
			"see that MISO, MOSI, SCLK and chip select are wired and that the board's switch is at SPI, and reboot if one of Waveshare's C demos has run", ErrNoReply, readyPin, level)
	}
	return Identity{}, fault.Hardware.Errorf("%w: one was garbled, with a size of %dx%d; use shorter wires, or a lower hz",
		ErrNoReply, id.Size.X, id.Size.Y)
}

// name reads text that has the low byte of each word first, and makes one printable word of it.
func name(field []word) string {
	var text []byte
	for _, w := range field {
		text = binary.LittleEndian.AppendUint16(text, w)
	}
	text, _, _ = bytes.Cut(text, []byte{0})
	text = bytes.TrimSpace(text)
	for i, c := range text {
		if c <= ' ' || c > '~' {
			text[i] = '?'
		}
	}
	if len(text) == 0 {
		return "unknown"
	}
	return string(text)
}

// suits fails unless the controller drives glass of the model's size.
func (id Identity) suits(model *panels.Model) error {
	switch want := model.Glass.Bounds().Size(); {
	case id.Size != want:
		return fault.Unsupported.Errorf("the IT8951 reports glass of %dx%d pixels, but %s has %dx%d, so it was put to sleep: %s",
			id.Size.X, id.Size.Y, model.Name, want.X, want.Y, adviceFor(id.Size, model))
	case want.X%pixelsInWord != 0:
		return fault.Unsupported.Errorf("%s is %d pixels wide, and the IT8951 is loaded in groups of %d", model.Name, want.X, pixelsInWord)
	}
	return nil
}

func adviceFor(size image.Point, wrong *panels.Model) string {
	var fitting []string
	for _, m := range panels.All() {
		if m.Controller.Family == panels.IT8951 && m.Glass.Bounds().Size() == size {
			fitting = append(fitting, m.Name)
		}
	}
	if fitting == nil {
		return fmt.Sprintf("no built-in model has that size, so save the output of \"epdfs panels %s\", change its size, and mount that file", wrong.Name)
	}
	return "mount it as " + words.List(fitting, "or")
}
