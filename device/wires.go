package device

import (
	"time"

	"epdfs/device/internal/bus"
	"epdfs/device/internal/controller"
	"epdfs/device/internal/hardware"
)

// openHardware claims the panel's port and pins.
func (s Spec) openHardware(options Options) (bus.Bus, error) {
	wires, err := hardware.Open(s.name, s.wiring, options.Patience)
	if err != nil {
		return nil, err
	}
	if notice := wires.PowerNotice(); notice != "" && options.Log != nil {
		options.Log.Warn(notice, "panel", s.name)
	}
	return wires, nil
}

// newController puts the model's driver on the wires.
func (s Spec) newController(wires bus.Bus, deadline func(usual time.Duration) time.Duration) *controller.Controller {
	return controller.New(s.model, controller.Wires{
		Bus: wires, NineBit: s.nineBit, Speed: s.speed, Deadline: deadline,
		BusyPin: s.wiring.Busy.String(), NoBusy: !s.wiring.Busy.Wired(),
	})
}
