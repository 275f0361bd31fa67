package device

import (
	"context"

	"epdfs/device/internal/controller"
	"epdfs/device/internal/stage"
	"epdfs/device/internal/worker"
	"epdfs/panels"
)

// Auto asks for a refresh in whichever mode suits the change.
const Auto = worker.Auto

// Refresh shows the staged frame, and returns when the glass is done.
func (p *Panel) Refresh(ctx context.Context, mode panels.Mode) error {
	await, err := p.enqueue(p.stage.FinishedView(), mode, false)
	if err != nil {
		return err
	}
	return await(ctx)
}

// Queue is Refresh without the waiting.
func (p *Panel) Queue(mode panels.Mode) error {
	_, err := p.enqueue(p.stage.FinishedView(), mode, true)
	return err
}

// enqueue draws outside its lock, so that callers do not wait for each
// other. One that is overtaken meanwhile asks for the later picture too.
func (p *Panel) enqueue(view *stage.View, mode panels.Mode, unattended bool) (await func(context.Context) error, err error) {
	view.Frame()
	p.queueing.Lock()
	defer p.queueing.Unlock()
	if p.lastQueued == nil || p.lastQueued.Before(view) {
		p.lastQueued = view
	}
	return p.worker.Refresh(p.lastQueued.Frame().Visible(), mode, unattended)
}

// Wait returns when all that is queued now is done, with the error of a queued refresh.
func (p *Panel) Wait(ctx context.Context) error { return p.worker.Wait(ctx) }

// Clean flushes the glass with each ink, against ghosting, and shows the shown frame again.
func (p *Panel) Clean(ctx context.Context) error { return p.worker.Clean(ctx) }

// Park shows white and sleeps, as glass should be stored. It leaves the staged frame alone.
func (p *Panel) Park(ctx context.Context) error { return p.worker.Park(ctx) }

// Sleep puts the controller into deep sleep.
func (p *Panel) Sleep(ctx context.Context) error {
	return p.worker.Use(ctx, (*controller.Controller).Sleep)
}

// Wake initialises the controller ahead of need.
func (p *Panel) Wake(ctx context.Context) error {
	return p.worker.Use(ctx, func(c *controller.Controller) error { return c.Wake(p.overrides.Initialisation()) })
}

// Reset pulses RST and initialises the controller.
func (p *Panel) Reset(ctx context.Context) error {
	return p.worker.Use(ctx, func(c *controller.Controller) error { return c.Reset(p.overrides.Initialisation()) })
}

// SelfTest has the controller test itself, and adds the results to Status.
func (p *Panel) SelfTest(ctx context.Context) error { return p.worker.SelfTest(ctx) }

// SenseVCOM has the controller measure the VCOM of its glass, and makes that the override.
func (p *Panel) SenseVCOM(ctx context.Context) error { return p.worker.SenseVCOM(ctx) }
