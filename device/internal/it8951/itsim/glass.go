package itsim

import (
	"fmt"
	"image"
	"slices"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
)

type level = inks.Level

const black, white level = 0, 15

// A Mode is a waveform, by the name that its makers use.
type Mode string

// The modes that have one number on all glass.
const (
	INIT Mode = "INIT"
	DU   Mode = "DU"
	GC16 Mode = "GC16"
	GL16 Mode = "GL16"
)

var modes = map[uint16]Mode{0: INIT, 1: DU, 2: GC16, 3: GL16}

// A Refresh describes one update of the glass.
type Refresh struct {
	Mode Mode
	Area image.Rectangle // as the controller counts columns
	VCOM uint16          // millivolts below zero
}

func (r Refresh) String() string {
	return fmt.Sprintf("%s area=%d,%d,%d,%d vcom=%d", r.Mode, r.Area.Min.X, r.Area.Min.Y, r.Area.Dx(), r.Area.Dy(), r.VCOM)
}

// A load is an area of the buffer that is being filled, four pixels to a word.
type load struct {
	area     image.Rectangle
	lowFirst bool // a word's first pixel is in its lowest bits
	words    int  // so far
}

func (l *load) size() int { return l.area.Dx() / 4 * l.area.Dy() }

// areaOf reads x, y, width and height, and complains unless they lie on the glass.
func (b *Board) areaOf(a []uint16, what string) (area image.Rectangle, ok bool) {
	area = image.Rect(0, 0, int(a[2]), int(a[3])).Add(image.Pt(int(a[0]), int(a[1])))
	switch {
	case area.Empty() || !area.In(image.Rectangle{Max: b.module.Size}):
		b.monitor.Complain("%s of %v, which is not on the glass", what, area)
	case area.Min.X%4 != 0 || area.Dx()%4 != 0:
		b.monitor.Complain("%s of %v, whose sides are not multiples of 4", what, area)
	case b.driving.on:
		b.monitor.Complain("%s during a refresh", what)
	default:
		ok = true
	}
	return area, ok
}

func (b *Board) beginLoad(a []uint16) {
	address := uint32(b.registers[addressHigh])<<16 | uint32(b.registers[addressLow])
	switch area, ok := b.areaOf(a[1:], "a load"); {
	case !ok:
	case a[0] != 0x0020 && a[0] != 0x0120:
		b.monitor.Complain("a load in format %04x, which is not simulated", a[0])
	case address != bufferAddress:
		b.monitor.Complain("a load at %x, which is not the buffer's address", address)
	default:
		b.load = &load{area: area, lowFirst: a[0] == 0x0020}
	}
}

func (b *Board) store(words []byte) {
	l := b.load
	b.counters.PixelBytes += len(words)
	for across := l.area.Dx() / 4; len(words) > 0 && l.words < l.size(); words = words[2:] {
		at := (l.area.Min.Y+l.words/across)*b.module.Size.X + l.area.Min.X + l.words%across*4
		group := [4]level{level(words[0] >> 4), level(words[0] & 15), level(words[1] >> 4), level(words[1] & 15)}
		if l.lowFirst {
			slices.Reverse(group[:])
		}
		*(*[4]level)(b.buffer[at:]) = group
		l.words++
	}
	l.words += len(words) / 2
}

func (b *Board) endLoad([]uint16) {
	switch l := b.load; {
	case l == nil:
		b.monitor.Complain("the end of a load that did not begin")
	case l.words != l.size():
		b.monitor.Complain("a load of %v with %d words, not %d", l.area, l.words, l.size())
	}
	b.load = nil
}

func (b *Board) display(a []uint16) {
	area, ok := b.areaOf(a, "a refresh")
	mode, known := modes[a[4]]
	switch {
	case !ok:
		return
	case !known:
		b.monitor.Complain("a refresh in mode %d, which is not the same on all glass", a[4])
		return
	case !b.vcomGiven:
		b.monitor.Harm("a refresh with the board's own VCOM")
	case mode != INIT && !b.whitened:
		b.monitor.Complain("%s with no INIT since the reset", mode)
	}
	b.refresh = Refresh{mode, area, b.vcom}
	b.monitor.Note("refresh %v", b.refresh)
	b.counters.Refreshes++
	b.counters.Latest = append(b.counters.Latest[max(len(b.counters.Latest)+1-remembered, 0):], b.refresh)
	takes := b.module.Partial
	if mode == INIT || mode == GC16 {
		takes = b.module.Full
	}
	b.driving = b.work(takes, "the refresh")
}

// finishRefresh can read the buffer this late because it takes no load meanwhile.
func (b *Board) finishRefresh() {
	r, width := b.refresh, b.module.Size.X
	for y := r.Area.Min.Y; y < r.Area.Max.Y; y++ {
		glass, buffer := b.glass[y*width:][r.Area.Min.X:r.Area.Max.X], b.buffer[y*width:][r.Area.Min.X:r.Area.Max.X]
		switch r.Mode {
		case INIT:
			fillWith(glass, white)
		case DU:
			for x, wanted := range buffer {
				if wanted == black || wanted == white {
					glass[x] = wanted
				}
			}
		case GC16, GL16:
			copy(glass, buffer)
		}
	}
	b.whitened = b.whitened || r.Mode == INIT && r.Area.Size() == b.module.Size
	b.driving = period{}
}

// Glass returns a copy of what the glass shows, seen from the front. Its pixels are inks.
func (b *Board) Glass() *image.Paletted {
	b.lock()
	defer b.mu.Unlock()
	size := b.module.Size
	picture := frames.NewCanvas(frames.Geometry{Width: size.X, Height: size.Y}, frames.Rotate0)
	for i, l := range b.glass {
		picture.Pix[i] = uint8(inks.Grey(l))
	}
	if b.module.Mirrored {
		for row := range slices.Chunk(picture.Pix, size.X) {
			slices.Reverse(row)
		}
	}
	return picture
}
