package sim

import (
	"fmt"
	"hash/crc32"
	"maps"
	"slices"
	"strings"
	"time"
)

// A Kind is a class of waveform.
type Kind string

// The kinds of waveform. Only Partial spares the pixels that it takes to be unchanged.
const (
	Full    Kind = "full"
	Fast    Kind = "fast"
	Partial Kind = "partial"
	Grey    Kind = "grey"
)

// A Refresh describes the start of one update of the glass.
type Refresh struct {
	Kind      Kind
	OTP       bool            // the waveform came from OTP, not from the host
	Scripted  bool            // only the kind is known
	Registers map[byte][]byte // those that the host wrote and that were still in force
}

// String gives the registers in hex, and the long ones as a checksum.
func (r Refresh) String() string {
	const longestShown = 10
	if r.Scripted {
		return string(r.Kind)
	}
	var s strings.Builder
	source := "host"
	if r.OTP {
		source = "otp"
	}
	fmt.Fprintf(&s, "%s lut=%s", r.Kind, source)
	for _, op := range slices.Sorted(maps.Keys(r.Registers)) {
		if value := r.Registers[op]; len(value) > longestShown {
			fmt.Fprintf(&s, " %02x=crc:%08x", op, crc32.ChecksumIEEE(value))
		} else {
			fmt.Fprintf(&s, " %02x=%x", op, value)
		}
	}
	return s.String()
}

// A waveform is as much of a LUT as matters without optics.
type waveform struct {
	kind     Kind
	duration time.Duration
	otp      bool
}

// canRefresh reports whether w would move any ink, and complains if not.
func (p *Panel) canRefresh(w *waveform) bool {
	switch {
	case !p.analogOn:
		p.complain("display without the high voltage on")
	case w == nil:
		p.complain("display with no waveform")
	default:
		return true
	}
	return false
}

// refresh holds BUSY for the length of w, paints the glass, and calls each of
// finish. RAM can be read that late because it takes no writes meanwhile.
func (p *Panel) refresh(w *waveform, strokeAt scan, finish ...func()) {
	p.noteRefresh(Refresh{Kind: w.kind, OTP: w.otp, Registers: maps.Clone(p.registers)})
	paint := func() { p.glass.paint(strokeAt) }
	p.begin(w.duration, operation{refresh: true, finish: slices.Insert(finish, 0, paint)})
}

func (p *Panel) noteRefresh(r Refresh) {
	p.counters.Refreshes++
	p.counters.Last = r
	p.note("refresh %v", r)
}

// greys is the cellUpdate for the two bits of each pixel's level, which is 0 for black.
func greys(low, high byte) cellUpdate { return cellUpdate{driven: 0xff, white: high, grey: low ^ high} }

// monochrome is the cellUpdate that takes a cell from one picture to the next; in
// both, 1 is white.
func (w *waveform) monochrome(old, next byte) cellUpdate {
	if w.kind == Partial {
		return cellUpdate{driven: old ^ next, white: next}
	}
	return cellUpdate{driven: 0xff, white: next}
}
