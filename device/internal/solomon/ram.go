package solomon

import (
	"slices"

	"epdfs/codec"
	"epdfs/device/internal/chip"
	"epdfs/panels"
)

// addressing lists the registers that are set afresh for each window.
var addressing = []codec.Opcode{opEntryMode, opWindowX, opWindowY, opCounterX, opCounterY}

// The orders in which data fills a window.
const (
	rightThenDown = 0x03
	rightThenUp   = 0x01
)

// A bank is a plane on its way into one of the controller's RAMs.
type bank struct {
	op    codec.Opcode
	frame *codec.Frame
	plane codec.Plane
}

// banks returns the writes that leave a frame in all the RAM that the host can reach.
func (d *Driver) banks(frame *codec.Frame) []bank {
	first := bank{opWriteNew, frame, codec.PlaneBW}
	switch {
	case d.model.Controller.OneBank:
		return []bank{first}
	case d.model.Glass.Palette.Has(codec.Red):
		return []bank{first, {opWriteOld, frame, codec.PlaneRed}}
	}
	return []bank{first, {opWriteOld, frame, codec.PlaneBW}}
}

// write fills each window whole, after which the address counter is back at its
// start: a second write to the same window needs no addresses.
func (d *Driver) write(windows []chip.Window, banks ...bank) {
	for _, window := range windows {
		d.held.Write(d.link, d.addresses(window)...)
		for _, b := range banks {
			d.link.Command(b.op, window.Of(b.frame, b.plane)...)
		}
	}
}

func (d *Driver) addresses(w chip.Window) codec.Registers {
	entry, top, bottom := byte(rightThenDown), w.Min.Y, w.Max.Y-1
	if last := d.model.Glass.Height - 1; d.model.BottomUp {
		entry, top, bottom = rightThenUp, last-top, last-bottom
	}
	x, y := d.model.Controller.X, d.model.Controller.Y
	left, right := w.Min.X*8, w.Max.X*8-1
	return codec.Registers{
		{Op: opEntryMode, Data: []byte{entry}},
		{Op: opWindowX, Data: slices.Concat(address(x, left), address(x, right))},
		{Op: opWindowY, Data: slices.Concat(address(y, top), address(y, bottom))},
		{Op: opCounterX, Data: address(x, left)},
		{Op: opCounterY, Data: address(y, top)},
	}
}

// address encodes a pixel's position, low byte first.
func address(axis panels.Address, pixel int) []byte {
	unit := pixel / axis.Pixels
	return []byte{byte(unit), byte(unit >> 8)}[:axis.Bytes]
}
