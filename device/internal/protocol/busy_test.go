package protocol

import (
	"errors"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"epdfs/codec/fault"
	"epdfs/codec/registers"
	"epdfs/device/internal/bus"
)

// A pulser holds BUSY high after each command, and reports edges as badly as a kernel may.
type pulser struct {
	bus.Bus
	length time.Duration
	edges  []time.Duration // when they are counted, after the command
	unseen int             // commands whose pulse leaves no sign
	began  time.Time

	noted time.Duration // by NoteRefresh
	heard []heard
}

// heard is the state of things at a command.
type heard struct {
	busy  bus.Level
	noted time.Duration
}

func (p *pulser) NoteRefresh(atMost time.Duration) { p.noted = atMost }

func (p *pulser) LeftCharged() bool { return false }

func (p *pulser) link() *Link {
	return &Link{Bus: p, Permit: modelled.Permit, BusyWhen: bus.High, Deadline: func(time.Duration) time.Duration { return 3 * time.Second }}
}

func (p *pulser) MaxTransfer() int { return 4096 }

func (p *pulser) Write(bus.Level, []byte) error {
	p.heard = append(p.heard, heard{p.Busy(), p.noted})
	if p.unseen--; p.unseen < 0 {
		p.began = time.Now()
	}
	return nil
}

func (p *pulser) Busy() bus.Level { return time.Since(p.began) < p.length }

func (p *pulser) AwaitEdge(seen bus.Edges, timeout time.Duration) bus.Edges {
	for deadline := time.Now().Add(timeout); ; time.Sleep(time.Millisecond) {
		var count bus.Edges
		for _, at := range p.edges {
			if !p.began.IsZero() && time.Since(p.began) >= at {
				count++
			}
		}
		if count > seen || !time.Now().Before(deadline) {
			return count
		}
	}
}

func TestTheLevelOfBusyOutranksItsEdges(t *testing.T) {
	const ms = time.Millisecond
	for name, c := range map[string]struct {
		wire        pulser
		least, most time.Duration
		want        error
	}{
		"both edges":           {pulser{length: 30 * ms, edges: []time.Duration{0, 30 * ms}}, 30 * ms, 30 * ms, nil},
		"a pulse as one edge":  {pulser{edges: []time.Duration{0}}, 0, 50 * ms, nil},
		"the last edge late":   {pulser{length: 95 * ms, edges: []time.Duration{0, 130 * ms}}, 130 * ms, 130 * ms, nil},
		"the last edge lost":   {pulser{length: 430 * ms, edges: []time.Duration{0}}, 430 * ms, 600 * ms, nil},
		"no edges at all":      {pulser{length: 30 * ms}, 30 * ms, 200 * ms, nil},
		"a pulse that is lost": {pulser{length: 30 * ms, unseen: 1}, 530 * ms, 700 * ms, nil},
		"no panel":             {pulser{unseen: 2}, 1000 * ms, 1000 * ms, fault.Hardware},
		"stuck":                {pulser{length: time.Hour, edges: []time.Duration{0}}, 3000 * ms, 3000 * ms, fault.TimedOut},
	} {
		synctest.Test(t, func(t *testing.T) {
			link, began := c.wire.link(), time.Now()
			link.Probe("the power-up", 0, 0x20)
			if err, took := link.Err(), time.Since(began); !errors.Is(err, c.want) || took < c.least || took > c.most {
				t.Errorf("%s: %v after %v; want %v after %v to %v", name, err, took, c.want, c.least, c.most)
			}
		})
	}
}

func TestARefreshWaitsForEarlierWorkAndIsNotedWhileItRuns(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		wire := &pulser{length: 300 * time.Millisecond}
		link := wire.link()
		link.Command(0x04)
		link.Drive("the refresh", time.Second, 0x12)
		if err := link.Err(); err != nil || !slices.Equal(wire.heard, []heard{{}, {bus.Low, 3 * time.Second}}) || wire.noted != 0 {
			t.Errorf("got %v after %+v, and a note of %v", err, wire.heard, wire.noted)
		}
	})
}

func TestNoRefreshBeginsWhileAPowerDownHoldsBusy(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		wire := &pulser{length: time.Hour}
		link := wire.link()
		if link.PowerDown(true, 0x02); link.Failed() || !link.NeedsReset() {
			t.Fatalf("the power-down gives %v, and needs a reset: %v", link.Err(), link.NeedsReset())
		}
		link.Drive("the refresh", time.Second, 0x12)
		if err := link.Err(); !errors.Is(err, fault.TimedOut) || len(wire.heard) != 1 {
			t.Errorf("got %v after %d commands", err, len(wire.heard))
		}
	})
}

// A resettable is a pulser that counts the falls of RST.
type resettable struct {
	*pulser
	resets int
}

func (*resettable) SetPower(bus.Level) error { return nil }
func (*resettable) Pause(time.Duration)      {}

func (r *resettable) SetReset(level bus.Level) error {
	if level == bus.Low {
		r.resets++
	}
	return nil
}

func TestAnAbortPowersDownOnlyAnIdleController(t *testing.T) {
	for busyFor, want := range map[time.Duration]int{0: 1, time.Hour: 0} {
		synctest.Test(t, func(t *testing.T) {
			wire := &resettable{pulser: &pulser{length: busyFor, began: time.Now()}}
			link := wire.link()
			link.Bus = wire
			link.Abort(true, registers.Registers{{Op: 0x02}})
			if err := link.Err(); err != nil || len(wire.heard) != want || wire.resets != 1 {
				t.Errorf("busy for %v: got %v after %d commands and %d resets", busyFor, err, len(wire.heard), wire.resets)
			}
		})
	}
}
