package controller

import (
	"cmp"
	"errors"
	"time"

	"epdfs/device/internal/bus"
	"epdfs/device/internal/protocol"
)

// powerOffDelay is the time from deep sleep until PWR may fall, as in all the vendor's drivers.
const powerOffDelay = 2 * time.Second

// powerOffDelayFor is that time on the clock of the host, and none where there is no PWR to lower.
func powerOffDelayFor(w Wires) time.Duration {
	if board, tells := w.Bus.(interface{ HasPower() bool }); tells && !board.HasPower() {
		return 0
	}
	return time.Duration(float64(powerOffDelay) / cmp.Or(w.Speed, 1))
}

// makeSafe cuts the high voltage by every means there is, since any may be the one
// that failed. A controller that goes to sleep keeps its power for the rest, so
// that neither a retry nor a report waits; any other loses it at once.
// It reports whether BUSY moved meanwhile, which shows that its wire is sound.
func (c *Controller) makeSafe() (busyMoved bool) {
	before := c.link.Edges()
	c.driver.Abort()
	asleep := c.link.Err() == nil && !c.link.Busy()
	if asleep {
		c.held.Charged = false
		c.driver.Sleep()
		asleep = c.link.Err() == nil
	}
	c.held, c.powerOffAt = protocol.Shadow{}, time.Now().Add(c.powerOffDelay)
	if !asleep {
		_ = c.PowerOff() // the failure that led here says it all
	}
	_ = c.link.Warning() // the high voltage was off already
	return c.link.Edges() != before
}

// RecoverFromCrash turns off a high voltage that a dead process may have left on, once its refresh is over.
func (c *Controller) RecoverFromCrash() {
	if wires, can := c.link.Bus.(bus.CrashGuard); can && wires.LeftCharged() {
		c.makeSafe()
	}
}

// PowerOff lowers PWR, which is for a failed controller once it has rested.
func (c *Controller) PowerOff() error {
	c.link.PowerOff()
	return c.link.Err()
}

// Close puts the controller to sleep, lets it rest, lowers PWR and gives back the bus.
func (c *Controller) Close() error {
	if c.failed { // the fault may have gone, and kept it from sleeping then
		c.makeSafe()
	}
	asleep := c.Sleep()
	if c.link.Powered() {
		time.Sleep(time.Until(c.powerOffAt))
	}
	return errors.Join(asleep, c.PowerOff(), c.link.Bus.Close())
}
