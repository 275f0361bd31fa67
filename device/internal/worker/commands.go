package worker

import (
	"context"

	"epdfs/codec/registers"
	"epdfs/device/internal/controller"
)

// This file has the commands that leave the glass as it is.

// Use queues work with the controller, and waits for it.
func (w *Worker) Use(ctx context.Context, work func(*controller.Controller) error) error {
	return w.do(ctx, &job{run: func() error { return work(w.parts.Controller) }})
}

// SetRegister writes a register now and after each initialisation.
func (w *Worker) SetRegister(ctx context.Context, r registers.Register) error {
	if err := w.parts.Controller.Permit(r.Op, w.parts.Raw); err != nil {
		return err
	}
	return w.Use(ctx, func(c *controller.Controller) error {
		err := c.Write(w.parts.Overrides.Initialisation(), r)
		if err == nil {
			w.parts.Overrides.AddRaw(r)
		}
		return err
	})
}
