package protocol

import (
	"errors"
	"fmt"
	"image"
	"math/rand/v2"
	"slices"
	"testing"

	"epdfs/codec/fault"
	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/codec/registers"
	"epdfs/device/internal/bus"
	"epdfs/panels"
)

var modelled = &panels.Model{Controller: &panels.Controller{Family: panels.Solomon}}

// A recorder is a bus that keeps its transfers.
type recorder struct {
	bus.Bus
	transfers []string
}

func (r *recorder) MaxTransfer() int { return 10 }

func (r *recorder) Write(dc bus.Level, data []byte) error {
	r.transfers = append(r.transfers, fmt.Sprintf("%v %x", dc, data))
	return nil
}

func TestCommandsOnTheWire(t *testing.T) {
	ones := slices.Repeat([]byte{0xff}, 11)
	for _, c := range []struct {
		nineBit bool
		data    []byte
		want    []string
	}{
		{false, nil, []string{"low 24"}},
		{false, ones, []string{"low 24", "high ffffffffffffffffffff", "high ff"}},
		{true, nil, []string{"low 1200"}},
		{true, []byte{0x01}, []string{"low 124040"}},
		{true, ones[:8], []string{"low 127fffffffffffffff", "low ff80"}},
	} {
		wire := &recorder{}
		link := Link{Bus: wire, Permit: modelled.Permit, NineBit: c.nineBit}
		if link.Command(0x24, c.data...); !slices.Equal(wire.transfers, c.want) {
			t.Errorf("nine bits %v, % x: sent %q; want %q", c.nineBit, c.data, wire.transfers, c.want)
		}
	}
}

func TestOTPOpcodesNeverReachTheWire(t *testing.T) {
	for _, op := range []registers.Opcode{0x08, 0x16, 0x17, 0x2a, 0x30, 0x36, 0x39, 0xa0, 0xa1} {
		wire := &recorder{}
		for _, send := range []func(*Link){func(l *Link) { l.Command(op, 3) }, func(l *Link) { l.Query(op, 1) }} {
			link := Link{Bus: wire, Permit: modelled.Permit}
			if send(&link); !errors.Is(link.Err(), fault.Forbidden) || wire.transfers != nil {
				t.Errorf("%v was not refused: %q", op, wire.transfers)
			}
		}
	}
}

func TestOppositeCornersAreTwoWindows(t *testing.T) {
	g := frames.Geometry{Width: 200, Height: 200}
	white := frames.Solid(g, inks.White)
	changed := white.Patched(inks.PlaneBW, 0, []byte{0}).Patched(inks.PlaneBW, 25+2, []byte{0}).Patched(inks.PlaneBW, 4999, []byte{0})
	if got, want := Changes(white, changed), []Window{{image.Rect(0, 0, 3, 2)}, {image.Rect(24, 199, 25, 200)}}; !slices.Equal(got, want) {
		t.Errorf("got %v; want %v", got, want)
	}
	if got := Changes(white, frames.Solid(g, inks.Black)); !slices.Equal(got, []Window{Whole(g)}) {
		t.Errorf("a whole new picture takes %v", got)
	}
}

func TestWindowsCoverEveryChange(t *testing.T) {
	random, g := rand.New(rand.NewPCG(3, 4)), frames.Geometry{Width: 400, Height: 300, Palette: inks.BlackWhiteRed}
	for range 100 {
		from := frames.Solid(g, inks.White)
		to := from
		var offsets []int
		for range random.IntN(60) {
			offsets = append(offsets, random.IntN(g.PlaneSize()))
			to = to.Patched(inks.Plane(random.IntN(2)), offsets[len(offsets)-1], []byte{0x55})
		}
		windows := Changes(from, to)
		for _, offset := range offsets {
			at := image.Pt(offset%g.Stride(), offset/g.Stride())
			if !slices.ContainsFunc(windows, func(w Window) bool { return at.In(w.Rectangle) }) {
				t.Fatalf("%v is in none of %v", at, windows)
			}
		}
	}
}
