package it8951

import (
	"image"
	"math/bits"
	"slices"
	"time"

	"epdfs/codec/fault"
	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/device/internal/protocol"
	"epdfs/panels"
)

// A waveform is one of those in the board's flash. These have the same numbers on all glass.
type waveform word

const (
	modeINIT waveform = 0 // flashes to white, whatever was there
	modeDU   waveform = 1 // no flash, to black or white only
	modeGC16 waveform = 2 // sixteen greys
	modeGL16 waveform = 3 // sixteen greys, and no flash on white
)

const (
	// fourBitsHighFirst is the format of a load whose bytes are in the order of their pixels.
	fourBitsHighFirst word = 0x0120

	pixelsInWord = 4

	initTakes = 2 * time.Second
	pollEvery = 4 * time.Millisecond
)

var levels = func() frames.Encoding {
	e := frames.Encoding{Bits: 4}
	for ink := range e.Codes {
		e.Codes[ink] = uint8(inks.Ink(ink).Level())
	}
	return e
}()

// Refresh takes the glass from shown, which is nil if that is unknown, to next.
func (d *Driver) Refresh(setup protocol.Setup, shown, next *frames.Frame) {
	if !d.checkVCOM(setup.VCOM) {
		return
	}
	defer d.forgetIfFailed()
	partial := setup.Mode == panels.Partial && shown != nil && d.known.glass && !setup.FlushFirst
	d.Wake(setup)
	switch {
	case d.wire.Failed():
		return
	case !partial:
		d.refreshAll(next, shown == nil || !d.known.glass || setup.FlushFirst, setup.Takes)
	case d.known.glass:
		d.refreshChanges(shown, next, setup.Takes)
	default:
		d.wire.Fail(fault.Hardware.Errorf("the IT8951 has restarted since the last refresh, as it does when its 5 V supply dips"))
	}
	d.held.Charged = true
}

// refreshAll loads every pixel, so that it mends whatever went wrong before.
func (d *Driver) refreshAll(next *frames.Frame, initFirst bool, takes time.Duration) {
	whole := next.Geometry().Bounds()
	if initFirst {
		// The controller takes its buffer for what the glass shows afterwards.
		d.load(frames.Solid(next.Geometry(), inks.White), whole)
		d.drive(whole, modeINIT, initTakes)
	}
	d.load(next, whole)
	d.drive(whole, modeGC16, takes)
	d.known.glass, d.known.buffer = true, true
}

func (d *Driver) refreshChanges(shown, next *frames.Frame, takes time.Duration) {
	loaded := changes(shown, next).atMost(mostLoaded, loadGap)
	driven := loaded.atMost(mostDriven, driveGap)
	if !d.known.buffer { // what lies between the changes is driven too
		loaded = driven
	}
	for _, w := range loaded {
		d.load(next, w.Rectangle)
	}
	for _, w := range driven {
		how := modeDU
		if w.grey {
			how = modeGL16
		}
		d.drive(w.Rectangle, how, takes)
	}
}

// place gives an area of a frame as the controller's x, y, width and height.
func (d *Driver) place(area image.Rectangle) []word {
	x := area.Min.X
	if d.model.Mirrored {
		x = d.model.Glass.Width - area.Max.X
	}
	return []word{word(x), word(area.Min.Y), word(area.Dx()), word(area.Dy())}
}

// load puts an area, whose sides lie between words, into the controller's buffer.
func (d *Driver) load(frame *frames.Frame, area image.Rectangle) {
	pixels := levels.Append(nil, frame, area)
	if d.model.Mirrored {
		for row := range slices.Chunk(pixels, levels.Stride(area.Dx())) {
			slices.Reverse(row)
			for i, pair := range row {
				row[i] = bits.RotateLeft8(pair, 4)
			}
		}
	}
	d.wire.send(beginLoad, slices.Insert(d.place(area), 0, fourBitsHighFirst)...)
	d.wire.writePixels(pixels)
	d.wire.send(endLoad)
}

// drive shows an area of the buffer, and returns when the glass is done.
func (d *Driver) drive(area image.Rectangle, how waveform, takes time.Duration) {
	d.wire.send(display, d.place(area)...)
	if d.wire.Failed() {
		return
	}
	d.wire.NoteRefresh(protocol.ClockTime(takes))
	d.wire.writeWord(dataFollows, word(how)) // the last argument starts it
	d.awaitGlass(d.wire.RefreshLimit(takes))
	d.wire.NoteRefresh(0)
	// A board that is gone may read as one that has finished.
	if d.restarted() {
		d.wire.Fail(fault.Hardware.Errorf("the IT8951 restarted or fell silent during the refresh, as it does when its 5 V supply is too weak"))
	}
}

// awaitGlass waits until the deadline if it cannot ask, since the reset that
// follows a failure must not cut a refresh short. Even a transfer that failed may have begun one.
func (d *Driver) awaitGlass(limit time.Duration) {
	deadline := time.Now().Add(limit)
	for {
		late := !time.Now().Before(deadline)
		switch busy := d.wire.get(enginesBusy) != 0; {
		case d.wire.Failed():
			time.Sleep(time.Until(deadline))
		case busy && late:
			d.wire.Fail(fault.TimedOut.Errorf("the IT8951 still showed a refresh in register %04x after %v", enginesBusy, limit))
		case busy:
			d.wire.Pause(pollEvery)
			continue
		}
		return
	}
}
