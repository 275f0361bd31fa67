package protocol

import (
	"errors"
	"testing"
	"testing/synctest"
	"time"

	"epdfs/codec/fault"
	"epdfs/device/internal/bus"
)

// A pulser holds BUSY high after each command, and reports edges as badly as a kernel may.
type pulser struct {
	bus.Bus
	length time.Duration
	edges  []time.Duration // when they are counted, after the command
	unseen int             // commands whose pulse leaves no sign
	began  time.Time
}

func (p *pulser) MaxTransfer() int { return 4096 }

func (p *pulser) Write(bus.Level, []byte) error {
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
			link := Link{Bus: &c.wire, Permit: modelled.Permit, BusyWhen: bus.High, Deadline: func(time.Duration) time.Duration { return 3 * time.Second }}
			began := time.Now()
			link.Probe("the power-up", 0, 0x20)
			if err, took := link.Err(), time.Since(began); !errors.Is(err, c.want) || took < c.least || took > c.most {
				t.Errorf("%s: %v after %v; want %v after %v to %v", name, err, took, c.want, c.least, c.most)
			}
		})
	}
}
