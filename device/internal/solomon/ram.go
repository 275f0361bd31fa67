package solomon

import (
	"slices"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/codec/registers"
	"epdfs/device/internal/protocol"
	"epdfs/panels"
)

// addressing lists the registers that are set afresh for each window.
var addressing = []registers.Opcode{opEntryMode, opWindowX, opWindowY, opCounterX, opCounterY}

// The orders in which data fills a window.
const (
	rightThenDown = 0x03
	rightThenUp   = 0x01
)

// A bank is a plane on its way into one of the controller's RAMs.
type bank struct {
	op    registers.Opcode
	frame *frames.Frame
	plane inks.Plane
}

// banks returns the writes that leave a frame in all the RAM that the host can reach.
func (d *Driver) banks(frame *frames.Frame) []bank {
	first := bank{opWriteNew, frame, inks.PlaneBW}
	if d.Model.Controller.OneBank {
		return []bank{first}
	}
	return []bank{first, {opWriteOld, frame, protocol.SecondPlane(d.Model.Glass)}}
}

// write fills each window whole, after which the address counter is back at its
// start: a second write to the same window needs no addresses.
func (d *Driver) write(windows []protocol.Window, banks ...bank) {
	for _, window := range windows {
		d.held.Write(d.link, d.addresses(window)...)
		for _, b := range banks {
			d.link.Command(b.op, window.Of(b.frame, b.plane)...)
		}
	}
}

func (d *Driver) addresses(w protocol.Window) registers.Registers {
	entry, top, bottom := byte(rightThenDown), w.Min.Y, w.Max.Y-1
	if last := d.Model.Glass.Height - 1; d.Model.BottomUp {
		entry, top, bottom = rightThenUp, last-top, last-bottom
	}
	x, y := d.Model.Controller.X, d.Model.Controller.Y
	left, right := w.Min.X*8, w.Max.X*8-1
	return registers.Registers{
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
