package controller

import (
	"errors"

	"epdfs/codec/fault"
	"epdfs/codec/registers"
	"epdfs/device/internal/protocol"
)

// An Inspector is a driver that can read its controller.
type Inspector interface {
	CheckReads()
	Temperature() registers.Celsius
	FactoryVCOM() byte
	SenseVCOM(protocol.Setup) byte
	SelfTest(protocol.Setup) []string
}

// Inspect wakes the controller if need be, makes sure that it can be heard, and
// reads.
func (c *Controller) Inspect(read func(Inspector)) error {
	if c.inspector == nil {
		return fault.Unsupported.Errorf("epdfs cannot read from the %s's controller", c.model.Name)
	}
	err := c.run(func() {
		if !c.held.Awake {
			c.driver.Reset()
		}
		c.inspector.CheckReads()
	})
	if err != nil {
		return err
	}
	return c.run(func() { read(c.inspector) })
}

// Peek runs reads that are no reason for a sleeping panel to stay awake,
// nor proof that a failed one is well.
func (c *Controller) Peek(read func() error) error {
	wasAwake, hadFailed := c.held.Awake, c.failed
	err := read()
	if !wasAwake {
		err = errors.Join(err, c.Sleep())
	}
	c.failed = c.failed || hadFailed
	return err
}
