package solomon

import (
	"slices"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/codec/registers"
	"epdfs/device/internal/protocol"
	"epdfs/panels"
)

// A plan is a setup put in the order that the controller needs.
type plan struct {
	early    registers.Registers
	load     updateControl       // a separate load from OTP, or none
	late     registers.Registers // overrides that the load would undo
	show     updateControl
	preset   bool // show is what the module's OTP chose, and is not written
	harmless []registers.Opcode
}

func (d *Driver) plan(setup protocol.Setup) plan {
	p := plan{early: d.keepBorder(setup).Registers(), show: clockOn | analogOn | display, harmless: addressing}
	if setup.Temperature != nil && !p.early.Has(opTemperature) { // the fast mode brings its own
		p.early = p.early.With(registers.Register{Op: opTemperature, Data: setup.Temperature})
	}
	switch {
	case setup.Mode != panels.Partial:
		p.show |= analogOff | clockOff
	case !d.Model.Controller.OneBank:
		p.show |= mode2
	}
	if d.Model.Programs[setup.Mode].Mode2 {
		p.show |= mode2
	}
	if !setup.Stock.Has(registers.OpLUT) {
		d.planOTP(&p, d.Model.Programs[setup.Mode].Preset)
	}
	if !p.preset {
		p.harmless = slices.Concat(p.harmless, []registers.Opcode{opUpdateControl, opSelectSensor})
	}
	if p.show&loadOTP == 0 && p.load == 0 { // nothing looks at the temperature
		p.harmless = append(p.harmless, opTemperature)
	}
	return p
}

// planOTP adds the loading of the factory's waveform for the temperature.
func (d *Driver) planOTP(p *plan, presetWillDo bool) {
	load := loadOTP
	p.harmless = slices.Concat(p.harmless, d.inOTP())
	if !p.early.Has(opTemperature) {
		load |= sense
		p.harmless = append(p.harmless, opTemperature)
	}
	if p.late = d.undone(p.early); p.late == nil {
		p.show |= load
		p.preset = presetWillDo && load&sense != 0
	} else {
		p.load = load | p.show&mode2
		p.early = slices.DeleteFunc(p.early, func(r registers.Register) bool { return p.late.Has(r.Op) })
	}
	if load&sense != 0 && !p.preset && !p.early.Has(opSelectSensor) {
		p.early = append(p.early, internalSensor)
	}
}

// KnowsOldFrame reports whether the controller can be given the shown frame to
// compare with. With one bank, it has it only from the last refresh.
func (d *Driver) KnowsOldFrame(setup protocol.Setup) bool {
	if !d.Model.Controller.OneBank {
		return true
	}
	p := d.plan(setup)
	return d.held.RAM != nil && d.held.CanReach(p.early, p.harmless...)
}

// Refresh takes the glass from the shown frame, which only a partial refresh needs, to the next.
func (d *Driver) Refresh(setup protocol.Setup, shown, next *frames.Frame) {
	p := d.plan(setup)
	if !d.held.CanReach(p.early, p.harmless...) || setup.Mode == panels.Grey && d.held.RAM != nil {
		d.Reset()
	}
	d.SyncBanks()
	d.held.Write(d.link, p.early...)
	if p.load != 0 {
		d.load(p.load)
		d.held.Write(d.link, p.late...)
	}

	oneBank, windows := d.Model.Controller.OneBank, protocol.Changes(d.held.RAM, next)
	switch {
	case setup.Mode == panels.Grey:
		d.writeGreys(next)
	case oneBank, setup.Mode == panels.Partial && d.held.RAM != nil:
		d.write(windows, bank{opWriteNew, next, inks.PlaneBW})
	case setup.Mode == panels.Partial:
		d.write(windows, bank{opWriteNew, next, inks.PlaneBW}, bank{opWriteOld, shown, inks.PlaneBW})
		windows = protocol.Changes(shown, next)
	default:
		d.write(windows, d.banks(next)...)
	}

	if !p.preset {
		d.held.Write(d.link, p.show.register())
	}
	d.link.Drive("the "+string(setup.Mode)+" refresh", setup.Takes, opActivate)
	d.note(p.show)

	d.held.RAM, d.held.Greys = next, setup.Mode == panels.Grey
	if oneBank || setup.Mode == panels.Partial {
		d.held.Unsynced = windows
	}
}

// SyncBanks brings the banks in line with the glass after a refresh.
func (d *Driver) SyncBanks() {
	d.write(d.held.Unsynced, d.banks(d.held.RAM)...)
	d.held.Unsynced = nil
}
