package sim_test

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"epdfs/codec/fault"
	"epdfs/device/internal/bus"
	"epdfs/device/internal/sim"
)

func TestNewRefuses(t *testing.T) {
	tests := map[string]struct {
		module  sim.Module
		options sim.Options
		want    fault.Kind
	}{
		"unknown controller": {tiny("ST7789"), sim.Options{}, fault.Unsupported},
		"no glass":           {sim.Module{Controller: "SSD1680"}, sim.Options{}, fault.Invalid},
		"too wide":           {sim.Module{Controller: "SSD1680", Width: 176, Height: 1, FirstSource: 8}, sim.Options{}, fault.Invalid},
		"odd source":         {sim.Module{Controller: "SSD1680", Width: 8, Height: 1, FirstSource: 3}, sim.Options{}, fault.Invalid},
		"negative speed":     {tiny("SSD1680"), sim.Options{Speed: -1}, fault.Invalid},
		"unknown banks":      {tiny("SSD1680"), sim.Options{Banks: 3}, fault.Invalid},
	}
	for name, test := range tests {
		if _, err := sim.New(test.module, test.options); !errors.Is(err, test.want) {
			t.Errorf("%s: got %v, want %v", name, err, test.want)
		}
	}
}

func TestBusyLevel(t *testing.T) {
	tests := []struct {
		name, controller, script string
		want                     bus.Level
	}{
		{"idle", "SSD1680", "", bus.Low},
		{"refreshing", "SSD1680", "20", bus.High},
		{"asleep", "SSD1680", "10 01", bus.High},
		{"woken", "SSD1680", "10 01; reset", bus.Low},
		{"asleep", "IL3820", "10 01", bus.Low},
		{"idle", "UC8179", "", bus.High},
		{"powering on", "UC8179", "04", bus.Low},
		{"not yet stuck", "SSD1680", "inject stuck", bus.Low},
		{"stuck", "SSD1680", "inject stuck; 20; wait; 22 03; 20; reset", bus.High},
		{"stuck until reset", "SSD1680", "inject stuck; 20; clear stuck; wait", bus.High},
		{"freed", "SSD1680", "inject stuck; 20; clear stuck; reset", bus.Low},
		{"unplugged", "SSD1680", "inject unplugged; 20", bus.Low},
		{"unplugged", "UC8179", "04; inject unplugged", bus.High},
		{"plugged back midway", "SSD1680", "inject unplugged; reset; clear unplugged; data 00; " + hosted, bus.Low},
	}
	for _, test := range tests {
		simulate(t, test.controller+" "+test.name, tiny(test.controller), sim.Options{}, func(h host) {
			h.run(boot + test.script)
			if got := h.Busy(); got != test.want {
				h.t.Errorf("BUSY is %v", got)
			}
			h.wantNoComplaints()
		})
	}
}

func TestAwaitEdge(t *testing.T) {
	tests := []struct {
		name     string
		speed    float64
		unplugAt time.Duration
		timeout  time.Duration
		took     time.Duration
		edges    bus.Edges
	}{
		{"refresh ends", 1, time.Hour, time.Minute, 3 * time.Second, 2},
		{"faster", 1e6, time.Hour, time.Minute, 3 * time.Microsecond, 2},
		{"below a nanosecond", 1e12, time.Hour, time.Minute, time.Nanosecond, 2},
		{"timeout is real time", 2, time.Hour, time.Second, time.Second, 1},
		{"no timeout", 1, time.Hour, 0, 0, 1},
		{"unplugged meanwhile", 1, time.Second, time.Minute, time.Second, 2},
	}
	for _, test := range tests {
		simulate(t, test.name, tiny("SSD1680"), sim.Options{Speed: test.speed}, func(h host) {
			h.run(start)
			before, began := h.AwaitEdge(0, 0), time.Now()
			h.run("20")
			defer time.AfterFunc(test.unplugAt, func() { h.run("inject unplugged") }).Stop()
			edges := h.AwaitEdge(before+1, test.timeout) - before
			if took := time.Since(began); edges != test.edges || took != test.took {
				h.t.Errorf("%d edges after %v, want %d after %v", edges, took, test.edges, test.took)
			}
			h.wantNoComplaints()
		})
	}
}

func TestFailedTransfers(t *testing.T) {
	h := newHost(t, tiny("SSD1680"), sim.Options{})
	tooLong := h.Write(bus.High, make([]byte, h.MaxTransfer()+1))
	h.run("inject broken; inject eio")
	for _, err := range []error{tooLong, h.Write(bus.Low, []byte{0x12}), h.Query(0x2f, []byte{0})} {
		if !errors.Is(err, fault.Hardware) {
			t.Errorf("got %v, want a hardware failure", err)
		}
	}
	if got := slices.DeleteFunc(h.Injectable(), func(f sim.Fault) bool { return !h.HasFault(f) }); !slices.Equal(got, []sim.Fault{sim.BusError, sim.Broken}) {
		t.Errorf("faults are %v", got)
	}
}

func TestTrace(t *testing.T) {
	simulate(t, "readable", tiny("SSD1680"), sim.Options{}, func(h host) {
		h.run(boot + "24 00 00; data 00; " + full + "80; 3c 05")
		const want = `# power on
# reset
24 write RAM: <3 bytes>
22 update sequence: f7
20 activate
# refresh full lut=otp 22=f7
80 unknown
# complaint: unknown opcode 80 for the SSD1680
3c border: 05
`
		if string(h.Trace()) != want {
			h.t.Errorf("want:\n%s", want)
		}
	})
	simulate(t, "bounded", tiny("SSD1680"), sim.Options{}, func(h host) {
		h.run(boot + strings.Repeat("80; ", 2000))
		trace, complaints := h.Trace(), h.Report().Complaints
		wholeLine := bytes.HasPrefix(trace, []byte("80 unknown")) || bytes.HasPrefix(trace, []byte("# "))
		if len(trace) > 40<<10 || !wholeLine || len(complaints) > 100 {
			h.t.Errorf("%d bytes of trace, %d complaints", len(trace), len(complaints))
		}
	})
}

func TestObservedOnTheRealClock(t *testing.T) {
	const rounds = 10
	h := newHost(t, tiny("SSD1680"), sim.Options{Speed: 1e6})
	var observer sync.WaitGroup
	observer.Go(func() {
		for range 10 * rounds {
			h.Glass()
			h.Trace()
			h.Report()
			h.SetAmbient(h.Ambient())
		}
	})
	for range rounds {
		h.run(start + "24 7f ff*3; " + full + "10 01; off")
	}
	observer.Wait()
	h.wantGlass(corner)
	h.wantNoComplaints()
	if r := h.Report(); r.Refreshes != rounds || r.Resets != rounds || r.RAMBytes != 4*rounds || r.Powered {
		t.Errorf("report is %+v", r)
	}
}
