package controller

import (
	"errors"
	"fmt"
	"time"

	"epdfs/codec/fault"
	"epdfs/codec/words"
	"epdfs/device/internal/it8951"
	"epdfs/device/internal/protocol"
	"epdfs/panels"
)

// IsBreakdown reports whether an error leaves the controller in an unknown state.
func IsBreakdown(err error) bool {
	return errors.Is(err, fault.Hardware) || errors.Is(err, fault.TimedOut)
}

// errLooseBusy marks a BUSY that not even a reset moves.
var errLooseBusy = errors.New("if the glass did change, only BUSY's wire is at fault, and busy=none does without it")

// IsWorthRetrying reports whether a refresh that failed should run once more.
// Behind a BUSY that never moves, it may have reached the glass.
func IsWorthRetrying(err error) bool { return IsBreakdown(err) && !errors.Is(err, errLooseBusy) }

// Warning is what went wrong after the latest refresh had reached the glass, or else empty.
func (c *Controller) Warning() string {
	warning, _ := c.warning.Load().(string)
	return warning
}

func (c *Controller) warn(warning string) { c.warning.Store(warning) }

// run runs an operation of the driver and returns its first failure, after which the panel has been made safe.
func (c *Controller) run(operation func()) error {
	before := c.link.Edges()
	operation()
	if warning := c.link.Warning(); warning != "" && !c.link.Failed() {
		if c.resetAfterOddPowerDown(); !c.link.Failed() {
			c.warn(warning + ", so the controller was reset")
		}
	}
	c.edges += c.link.Edges() - before
	c.powerOffAt = time.Now().Add(c.powerOffDelay)
	err := c.link.Err()
	if c.failed = IsBreakdown(err); c.failed {
		return c.withAdvice(err, c.makeSafe())
	}
	return err
}

// resetAfterOddPowerDown makes sure of the high voltage, and puts the controller to sleep. It fails if the panel has gone.
func (c *Controller) resetAfterOddPowerDown() {
	if !c.link.NeedsReset() {
		return
	}
	silence, before := c.link.Unanswered(), c.link.Edges()
	if c.driver.Reset(); c.link.Edges() == before {
		c.link.Fail(silence)
	}
	c.driver.Sleep()
	c.held = protocol.Shadow{}
	_ = c.link.Warning() // that of the sleep's own power-down is no news
}

func (c *Controller) withAdvice(err error, busyMoved bool) error {
	const wiring = `check the cable, the panel's power, the SPI wires and the other pins ("epdfs doctor" helps)`
	var revision string
	if siblings := c.model.Siblings(); siblings != nil && c.model.Controller.Family != panels.IT8951 { // which reports its own size
		revision = fmt.Sprintf(", and that the panel is a %s and not a %s", c.model.Name, words.List(siblings, "or"))
	}
	switch silent := errors.Is(err, protocol.ErrSilent); {
	case errors.Is(err, it8951.ErrNoBoard), errors.Is(err, it8951.ErrNoReply):
		return err // it says what to check
	case errors.Is(err, protocol.ErrBus):
		return fmt.Errorf("%w: check that the SPI and GPIO drivers are still loaded (dmesg tells), then refresh again", err)
	case silent && busyMoved:
		return fmt.Errorf("%w: BUSY does answer a reset, so commands do not arrive over SPI; reboot if one of Waveshare's C demos has run, "+
			"since they keep the SPI pins; check the DIN, CLK, CS and DC wires, the spi, cs and dc keys, that the board's switch suits the wire key%s", err, revision)
	case silent:
		return fmt.Errorf("%w: %s%s; %w", err, wiring, revision, errLooseBusy)
	}
	return fmt.Errorf("%w: %s%s", err, wiring, revision)
}
