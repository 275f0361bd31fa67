package solomon

import (
	"bytes"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/codec/registers"
	"epdfs/device/internal/protocol"
	"epdfs/panels"
)

// greyBanks are the RAMs of the low and the high bit of a row of the waveform.
var greyBanks = []registers.Opcode{opWriteNew, opWriteOld}

// greyRow returns the row of the grey waveform that makes an ink.
func (d Dialect) greyRow(ink inks.Ink) (row byte) {
	program := d.Model.Programs[panels.Grey]
	for bit, op := range greyBanks {
		if program.Banks != nil {
			row |= program.Banks[bit].Codes[ink] << bit
		}
		for _, step := range program.Steps {
			if step.Action == panels.StepPicture && step.Op == op {
				row |= step.Plane.Codes[ink] & 1 << bit
			}
		}
	}
	return row
}

// keepBorder has a white or black border follow its ink into the grey waveform,
// whose rows are not the usual ones.
func (d Dialect) keepBorder(setup protocol.Setup) protocol.Setup {
	const rowBits = 0x03
	if setup.Mode != panels.Grey {
		return setup
	}
	for border, ink := range map[panels.Border]inks.Ink{panels.BorderWhite: inks.White, panels.BorderBlack: inks.Black} {
		r, has := d.Model.Controller.Borders[d.Model.Glass.Palette][border]
		if has && bytes.Equal(setup.Overrides.Get(r.Op), r.Data) {
			setup.Overrides = setup.Overrides.With(registers.Register{Op: r.Op, Data: []byte{r.Data[0]&^rowBits | d.greyRow(ink)}})
			break
		}
	}
	return setup
}

// writeGreys gives each bank one bit of every pixel's level.
func (d *Driver) writeGreys(frame *frames.Frame) {
	d.held.Write(d.link, d.addresses(protocol.Whole(d.Model.Glass))...)
	for i, op := range greyBanks {
		d.link.Command(op, d.Model.Programs[panels.Grey].Banks[i].Append(nil, frame, d.Model.Glass.Bounds())...)
	}
}
