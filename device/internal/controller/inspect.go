package controller

import (
	"errors"

	"epdfs/codec/fault"
	"epdfs/codec/registers"
	"epdfs/device/internal/chip"
)

// An Inspector is a driver that can read its controller.
type Inspector interface {
	CheckReads()
	Temperature() registers.Celsius
	FactoryVCOM() byte
	SenseVCOM(chip.Setup) byte
	SelfTest(chip.Setup) []string
}

// Inspect wakes the controller if need be, makes sure that it can be heard, and
// reads.
func (c *Controller) Inspect(read func(Inspector)) error {
	if c.inspector == nil {
		return fault.Unsupported.Errorf("epdfs cannot read from the %s's controller", c.model.Name)
	}
	err := c.talk(func() {
		if !c.held.Awake {
			c.driver.Reset()
		}
		c.inspector.CheckReads()
	})
	if err != nil {
		return err
	}
	return c.talk(func() { read(c.inspector) })
}

// InPassing runs reads that are no reason for a sleeping panel to stay awake,
// nor proof that a failed one is well.
func (c *Controller) InPassing(read func() error) error {
	wasAwake, hadFailed := c.held.Awake, c.failed
	err := read()
	if !wasAwake {
		err = errors.Join(err, c.Sleep())
	}
	c.failed = c.failed || hadFailed
	return err
}
