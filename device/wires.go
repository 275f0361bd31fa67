package device

import (
	"time"

	"epdfs/device/internal/bus"
	"epdfs/device/internal/controller"
	"epdfs/device/internal/hardware"
)

// openHardware claims the panel's port and pins.
func (s Spec) openHardware(options Options) (bus.Bus, error) {
	return hardware.Open(s.name, s.wiring, options.Patience)
}

// newController puts the model's driver on the wires.
func (s Spec) newController(wires bus.Bus, deadline func(usual time.Duration) time.Duration) *controller.Controller {
	return controller.New(s.model, controller.Wires{
		Bus: wires, NineBit: s.nineBit, Speed: s.speed, BusyPin: s.wiring.Busy.String(), Deadline: deadline,
	})
}
