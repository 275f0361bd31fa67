package sim

import (
	"encoding/binary"
	"image"
)

// The UC8179's registers that other commands consult.
const (
	ucPanelSetting = 0x00
	ucDeepSleep    = 0x07
	ucAutoSequence = 0x17
	ucLUTWhite     = 0x21 // white to white
	ucLUTWhiten    = 0x22
	ucLUTBlacken   = 0x23
	ucLUTBlack     = 0x24 // black to black
	ucDataSetting  = 0x50
	ucResolution   = 0x61
	ucWindow       = 0x90
	ucCascade      = 0xe0
	ucTemperature  = 0xe5
)

// The UC8179's banks. In black-and-white mode they hold the old picture and
// the new; in three-colour mode, the black-and-white plane and the red.
const (
	firstBank  = 0
	secondBank = 1
)

// The bits of the panel setting.
const (
	notSoftReset  = 0x01
	shiftRight    = 0x04
	scanUp        = 0x08
	blackAndWhite = 0x10
	hostLUT       = 0x20
)

// ultraChipFamily is the command language of the UC8179.
type ultraChipFamily struct{}

func (ultraChipFamily) newController(p *Panel) controller { return &ultraChip{p: p} }

// An ultraChip is a running UC8179.
type ultraChip struct {
	p        *Panel
	windowed bool // writes and refreshes keep to the partial window
	written  int  // bytes since the current RAM write began
}

func (u *ultraChip) restoreDefaults() { u.windowed = false }

func (u *ultraChip) commandSet() commandSet {
	lut := takes(42, 60)
	return commandSet{
		ucPanelSetting: {name: "panel setting", counts: takes(1), run: u.applyPanelSetting},
		0x01:           {name: "power setting", counts: takes(4, 5)},
		0x02:           {name: "power off", run: func() { u.p.powerDown() }},
		0x03:           {name: "power-off sequence", counts: takes(1)},
		0x04:           {name: "power on", run: u.powerOn},
		0x06:           {name: "booster soft start", counts: takes(3, 4)},
		ucDeepSleep:    {name: "deep sleep", counts: takes(1), run: u.sleep},
		0x10:           {name: "write first RAM", run: u.rewind, stream: u.writer(firstBank)},
		0x11:           {name: "data stop"},
		0x12:           {name: "refresh", run: func() { u.refresh() }},
		0x13:           {name: "write second RAM", run: u.rewind, stream: u.writer(secondBank)},
		0x15:           {name: "dual SPI", counts: takes(1)},
		ucAutoSequence: {name: "automatic sequence", counts: takes(1), run: u.runSequence},
		0x20:           {name: "VCOM LUT", counts: lut},
		ucLUTWhite:     {name: "white-to-white LUT", counts: lut},
		ucLUTWhiten:    {name: "black-to-white LUT", counts: lut},
		ucLUTBlacken:   {name: "white-to-black LUT", counts: lut},
		ucLUTBlack:     {name: "black-to-black LUT", counts: lut},
		0x25:           {name: "border LUT", counts: lut},
		0x2a:           {name: "LUT option", counts: takes(2)},
		0x2b:           {name: "black-and-white LUT option", counts: takes(3)},
		0x30:           {name: "frame rate", counts: takes(1)},
		0x40:           {name: "read temperature", read: u.readTemperature},
		0x41:           {name: "select sensor", counts: takes(1)},
		0x44:           {name: "test for a break", read: u.readBreak},
		ucDataSetting:  {name: "VCOM and data setting", counts: takes(1, 2)},
		0x52:           {name: "end voltage", counts: takes(1)},
		0x60:           {name: "gate and source timing", counts: takes(1)},
		ucResolution:   {name: "resolution", counts: takes(4), run: u.checkResolution},
		0x65:           {name: "first gate and source", counts: takes(4)},
		0x71:           {name: "read status", read: u.readStatus, anytime: true},
		0x82:           {name: "VCOM", counts: takes(1)},
		ucWindow:       {name: "partial window", counts: takes(9), run: u.checkWindow},
		0x91:           {name: "partial in", run: func() { u.windowed = true }},
		0x92:           {name: "partial out", run: func() { u.windowed = false }},
		0xa0:           {name: "programming mode", burnsOTP: true},
		0xa1:           {name: "program", burnsOTP: true},
		ucCascade:      {name: "cascade setting", counts: takes(1)},
		0xe3:           {name: "power saving", counts: takes(1)},
		0xe4:           {name: "low-voltage level", counts: takes(1)},
		ucTemperature:  {name: "temperature", counts: takes(1)},
	}
}

func (u *ultraChip) panelSetting() byte { return u.p.registers.at(ucPanelSetting, 0, 0x0f) }

func (u *ultraChip) applyPanelSetting() {
	if u.panelSetting()&notSoftReset == 0 {
		u.p.softReset()
	}
}

func (u *ultraChip) powerOn() {
	u.p.analogOn = true
	u.p.work(boosterTime)
}

func (u *ultraChip) powerOff() { u.p.analogOn = false }

func (u *ultraChip) sleep() {
	const checkCode = 0xa5
	if code := u.p.registers[ucDeepSleep][0]; code != checkCode {
		u.p.reject("deep sleep with the check code %02x, not %02x", code, checkCode)
		return
	}
	u.p.deepSleep(false)
}

// number returns the nth big-endian number in a register.
func (u *ultraChip) number(op byte, n int) int {
	return int(binary.BigEndian.Uint16(u.p.registers[op][2*n:]))
}

// screen returns the cells within the resolution, which the module presets to its own.
func (u *ultraChip) screen() image.Rectangle {
	if _, written := u.p.registers[ucResolution]; written {
		return image.Rect(0, 0, u.number(ucResolution, 0)/8, u.number(ucResolution, 1))
	}
	m := u.p.module
	return image.Rect(0, 0, (m.FirstSource+m.Width+7)/8, m.Height)
}

// window returns the cells of the partial window, whose ends are inclusive.
func (u *ultraChip) window() image.Rectangle {
	if _, written := u.p.registers[ucWindow]; !written {
		return u.screen()
	}
	return image.Rectangle{
		Min: image.Pt(u.number(ucWindow, 0)/8, u.number(ucWindow, 2)),
		Max: image.Pt(u.number(ucWindow, 1)/8+1, u.number(ucWindow, 3)+1),
	}
}

func (u *ultraChip) memory() image.Rectangle {
	return image.Rect(0, 0, u.p.ram[firstBank].stride, u.p.ram[firstBank].rows)
}

// area returns the cells that writes and refreshes reach.
func (u *ultraChip) area() image.Rectangle {
	area := u.screen().Intersect(u.memory())
	if u.windowed {
		return area.Intersect(u.window())
	}
	return area
}

func (u *ultraChip) checkResolution() { u.checkWithin(u.screen(), u.memory()) }
func (u *ultraChip) checkWindow()     { u.checkWithin(u.window(), u.screen()) }

func (u *ultraChip) checkWithin(inner, outer image.Rectangle) {
	if inner.Empty() || !inner.In(outer) {
		u.p.reject("%s reaches outside RAM: %v is not within %v, in bytes and rows", u.p.current.label(), inner, outer)
	}
}

func (u *ultraChip) rewind() { u.written = 0 }

func (u *ultraChip) writer(bank int) func(data []byte) {
	return func(data []byte) {
		area := u.area()
		width, size := area.Dx(), area.Dx()*area.Dy()
		for _, b := range data {
			if u.written == size {
				u.p.reject("%s reaches outside RAM: the window takes %d bytes", u.p.current.label(), size)
				return
			}
			*u.p.ram[bank].at(cell{area.Min.X + u.written%width, area.Min.Y + u.written/width}) = b
			u.written++
		}
	}
}

func (u *ultraChip) readTemperature(reply []byte) {
	copy(reply, []byte{encodeTemperature(u.p.monitor.Ambient)[0], 0})
}

func (u *ultraChip) readBreak(reply []byte) {
	const intact = 0x01
	copy(reply, []byte{intact & ones(!u.p.monitor.Has(Broken))})
}

func (u *ultraChip) readStatus(reply []byte) {
	const idle, poweredOff, poweredOn = 0x01, 0x02, 0x04
	on := ones(u.p.analogOn)
	copy(reply, []byte{idle&ones(!u.p.busy.asserted) | poweredOff&^on | poweredOn&on})
}
