package worker

import (
	"context"

	"epdfs/codec/fault"
	"epdfs/codec/registers"
	"epdfs/device/internal/controller"
	"epdfs/device/internal/events"
	"epdfs/device/internal/protocol"
	"epdfs/panels"
)

// Reading is what decides whether the controller's answers reach the host.
type Reading struct{ On, NineBit bool }

// canRead says why a kind of reading is impossible, if it is.
func (w *Worker) canRead(what string, controllerCan bool) error {
	switch {
	case !controllerCan:
		return fault.Unsupported.Errorf("epdfs cannot read %s from the %s's controller", what, w.parts.Model.Name)
	case !w.parts.Read.On:
		return fault.Unsupported.Errorf("reading %s needs a board that passes reads, and the panel attached with read=on", what)
	case w.parts.Read.NineBit:
		return fault.Unsupported.Errorf("%s cannot be read with wire=3", what)
	}
	return nil
}

func (w *Worker) canReadVCOM() error {
	return w.canRead("VCOM", w.parts.Model.Controller.Reads.OptionBytes > 0)
}

// sample reads ahead of the queue, but never makes a reader wait for a refresh.
func (w *Worker) sample(ctx context.Context, read func() error) {
	j := &job{urgent: true, unattended: true, run: func() error {
		if err := w.parts.Controller.Peek(read); controller.IsBreakdown(err) {
			return err
		}
		return nil // a reading that stays unknown says enough
	}}
	w.transition.Lock()
	_, due := w.queue.pending(w.queueInputs())
	if due || w.parts.History.Current() == events.Refreshing {
		w.transition.Unlock()
		return
	}
	await, err := w.add(j)
	w.transition.Unlock()
	if err == nil {
		_ = await(ctx) // a breakdown goes to Failed
	}
}

func (w *Worker) wantsSensor() bool {
	return w.parts.Overrides.UsesSensor() && w.canRead("the temperature", w.parts.Model.Controller.Reads.Sensor) == nil
}

func (w *Worker) measureTemperature() error {
	if !w.wantsSensor() {
		return nil
	}
	var degrees *registers.Celsius
	err := w.parts.Controller.Inspect(func(i controller.Inspector) { degrees = new(i.Temperature()) })
	if err != nil {
		degrees = nil
	}
	w.parts.Overrides.NoteSensor(degrees)
	return err
}

// SampleTemperature reads the sensor, where it is in use and can be read.
func (w *Worker) SampleTemperature(ctx context.Context) {
	if w.wantsSensor() {
		w.sample(ctx, w.measureTemperature)
	}
}

// SampleVCOM reads the factory's value, where that applies and can be read.
func (w *Worker) SampleVCOM(ctx context.Context) {
	if _, known := w.parts.Overrides.VCOM(); known || w.canReadVCOM() != nil {
		return
	}
	w.sample(ctx, func() error {
		var code byte
		err := w.parts.Controller.Inspect(func(i controller.Inspector) { code = i.FactoryVCOM() })
		if err == nil {
			w.parts.Overrides.NoteFactoryVCOM(code)
		}
		return err
	})
}

// inspectPowered queues a reading that needs the high voltage, and keeps its result.
func inspectPowered[Result byte | []string](ctx context.Context, w *Worker, read func(controller.Inspector, protocol.Setup) Result, keep func(Result)) error {
	return w.Use(ctx, func(c *controller.Controller) error {
		return c.Peek(func() error {
			w.parts.History.Enter(events.Idle)
			w.parts.Changed()
			var result Result
			setup := w.parts.Overrides.Setup(panels.Full, w.parts.Settings.Get().Border)
			err := c.Inspect(func(i controller.Inspector) { result = read(i, setup) })
			if err == nil {
				keep(result)
			}
			return err
		})
	})
}

// SelfTest has the controller test itself.
func (w *Worker) SelfTest(ctx context.Context) error {
	if err := w.canRead("a self-test", w.parts.Model.Controller.Reads.Status); err != nil {
		return err
	}
	return inspectPowered(ctx, w, controller.Inspector.SelfTest, w.parts.Overrides.NoteSelfTest)
}

// SenseVCOM has the controller measure the VCOM of its glass, and makes that the override.
func (w *Worker) SenseVCOM(ctx context.Context) error {
	if err := w.canReadVCOM(); err != nil {
		return err
	}
	return inspectPowered(ctx, w, controller.Inspector.SenseVCOM, w.parts.Overrides.SetVCOMCode)
}
