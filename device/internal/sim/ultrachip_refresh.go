package sim

import (
	"image"
	"math/bits"
)

// The bits of the data setting.
const (
	oneIsWhite   = 0x01 // DDX0
	secondOption = 0x02 // DDX1: 0 is red; in black-and-white mode, the old picture is ignored
	copyNewToOld = 0x08 // N2OCP
)

// falseTemperatures select the OTP slots that hold special waveforms.
var falseTemperatures = map[byte]Kind{0x5a: Fast, 0x5f: Grey, 0x6e: Partial}

func (u *ultraChip) dataSetting() byte { return u.p.registers.at(ucDataSetting, 0, 0x31) }

// waveform returns the one in force, or nil.
func (u *ultraChip) waveform() *waveform {
	const temperatureFixed = 0x02
	r := u.p.registers
	if u.panelSetting()&hostLUT != 0 {
		return separateRows([4][]byte{r[ucLUTBlack], r[ucLUTWhiten], r[ucLUTBlacken], r[ucLUTWhite]}).waveform(usualFrame)
	}
	kind, special := falseTemperatures[r.at(ucTemperature, 0, 0)]
	if !special || r.at(ucCascade, 0, 0)&temperatureFixed == 0 {
		kind = Full
	}
	return u.p.module.storedWaveform(kind)
}

// refresh shows RAM, and then calls each of finish.
func (u *ultraChip) refresh(finish ...func()) {
	if w := u.waveform(); u.p.canRefresh(w) {
		u.p.refresh(w, u.scan(w), append([]func(){u.copyIfAsked}, finish...)...)
	} else {
		u.p.work(shortWorkTime, finish...)
	}
}

// runSequence powers on, refreshes and powers off in one command.
func (u *ultraChip) runSequence() {
	const thenIdle, thenSleep = 0xa5, 0xa7
	switch code := u.p.registers[ucAutoSequence][0]; code {
	case thenIdle:
		u.p.analogOn = true
		u.refresh(u.powerOff)
	case thenSleep:
		u.p.analogOn = true
		u.refresh(u.powerOff, func() { u.p.deepSleep(false) })
	default:
		u.p.reject("unknown automatic sequence %02x", code)
	}
}

// scan leads RAM to the glass, inside the window if one is in force.
func (u *ultraChip) scan(w *waveform) scan {
	screen, area, firstColumn := u.screen(), u.area(), u.p.module.FirstSource/8
	setting, decode := u.panelSetting(), u.decoder(w)
	return func(output cell) cellUpdate {
		c := cell{firstColumn + output.column, output.row}
		if setting&scanUp == 0 {
			c.row = screen.Dy() - 1 - c.row
		}
		if setting&shiftRight == 0 {
			c.column = screen.Dx() - 1 - c.column
		}
		if !image.Pt(c.column, c.row).In(area) {
			return cellUpdate{}
		}
		first, second := *u.p.ram[firstBank].at(c), *u.p.ram[secondBank].at(c)
		if setting&shiftRight == 0 {
			first, second = bits.Reverse8(first), bits.Reverse8(second)
		}
		return decode(first, second)
	}
}

// decoder returns the meaning of a byte from each bank, by mode and polarity.
func (u *ultraChip) decoder(w *waveform) func(first, second byte) cellUpdate {
	toWhite, option := ones(u.dataSetting()&oneIsWhite == 0), u.dataSetting()&secondOption != 0
	switch {
	case u.panelSetting()&blackAndWhite == 0:
		return func(white, accent byte) cellUpdate {
			return cellUpdate{driven: 0xff, white: white ^ toWhite, accent: accent ^ ones(option)}
		}
	case w.kind == Grey:
		return func(first, second byte) cellUpdate { return greys(first^toWhite, second^toWhite) }
	case option:
		return func(_, next byte) cellUpdate { return cellUpdate{driven: 0xff, white: next ^ toWhite} }
	}
	return func(old, next byte) cellUpdate { return w.monochrome(old^toWhite, next^toWhite) }
}

// copyIfAsked makes what was just shown the old picture, if the host asked for that.
func (u *ultraChip) copyIfAsked() {
	if u.panelSetting()&blackAndWhite == 0 || u.dataSetting()&copyNewToOld == 0 {
		return
	}
	area := u.area()
	for row := area.Min.Y; row < area.Max.Y; row++ {
		for column := area.Min.X; column < area.Max.X; column++ {
			c := cell{column, row}
			*u.p.ram[firstBank].at(c) = *u.p.ram[secondBank].at(c)
		}
	}
}
