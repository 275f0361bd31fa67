package protocol

import (
	"testing"
	"testing/synctest"
	"time"

	"epdfs/device/internal/bus"
)

const opPowerUp, opRefresh = 0x04, 0x12

// A lateModule hears nothing from a power-up until the end of its late pulse. With no lateness it gives no pulse.
type lateModule struct {
	pulser
	lateBy    time.Duration
	changes   []time.Time // of BUSY
	refreshes int
}

func (m *lateModule) Write(_ bus.Level, data []byte) error {
	switch now := time.Now(); {
	case len(m.changes) > 0 && now.Before(m.changes[len(m.changes)-1]):
	case data[0] == opPowerUp && m.lateBy > 0:
		m.changes = append(m.changes, now.Add(m.lateBy), now.Add(m.lateBy+150*time.Millisecond))
	case data[0] == opRefresh:
		m.changes = append(m.changes, now, now.Add(time.Second))
		m.refreshes++
	}
	return nil
}

func (m *lateModule) Busy() bus.Level { return m.AwaitEdge(0, 0)%2 == 1 }

func (m *lateModule) AwaitEdge(seen bus.Edges, timeout time.Duration) (count bus.Edges) {
	if seen < bus.Edges(len(m.changes)) {
		timeout = min(timeout, time.Until(m.changes[seen]))
	}
	time.Sleep(timeout)
	for _, at := range m.changes {
		if !at.After(time.Now()) {
			count++
		}
	}
	return count
}

func TestALatePowerUpNeverPassesForTheRefresh(t *testing.T) {
	const ms = time.Millisecond
	for _, lateBy := range []time.Duration{0, 30 * ms, 505 * ms, 700 * ms, 1500 * ms, 3000 * ms} {
		for _, planes := range []time.Duration{0, 600 * ms} { // which some models send after the power-up
			synctest.Test(t, func(t *testing.T) {
				m := &lateModule{lateBy: lateBy}
				link := m.link()
				link.Bus = m
				refresh := func() error {
					link.PowerUp("the power-up", 0, opPowerUp)
					time.Sleep(planes)
					link.Drive("the refresh", time.Second, opRefresh)
					return link.Err()
				}
				err := refresh()
				if failed, want := err != nil, lateBy > longestStep; failed != want {
					t.Errorf("%v late, with %v for the planes: the first try gives %v", lateBy, planes, err)
				} else if failed {
					err = refresh()
				}
				if err != nil || m.refreshes != 1 {
					t.Errorf("%v late, with %v for the planes: %v, after %d refreshes", lateBy, planes, err, m.refreshes)
				}
			})
		}
	}
}
