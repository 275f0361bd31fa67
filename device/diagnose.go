package device

import (
	"context"
	"errors"
	"fmt"
	"iter"

	"epdfs/device/internal/controller"
	"epdfs/device/internal/hardware"
	"epdfs/device/internal/it8951"
	"epdfs/panels"
)

// Diagnose checks all that a panel needs, without refreshing it. It yields the
// name of each check, and an error that says what to do if the check failed.
func Diagnose(spec Spec) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		if spec.detected && !yield("the EEPROM names this model, "+spec.model.Product, nil) {
			return
		}
		if !spec.sim && !checkBoard(spec.wiring.Port, yield) {
			return
		}
		p, err := open(spec, Options{})
		if err != nil {
			yield("the pins and the port are free", err)
			return
		}
		defer p.Close()
		switch {
		case !yield("the pins and the port are free", nil):
		case spec.model.Controller.Family == panels.IT8951:
			p.checkIT8951(yield)
		default:
			yield(fmt.Sprintf("BUSY (%v) answers a reset", spec.wiring.Busy), p.Reset(context.Background()))
		}
	}
}

// checkIT8951 tells how far one reset gets: to a board, to its reply, and to the right glass.
func (p *Panel) checkIT8951(yield func(string, error) bool) {
	var id it8951.Identity
	var answered bool
	err := p.worker.Use(context.Background(), func(c *controller.Controller) error {
		defer func() { id, answered = c.Identity() }()
		return c.Reset(p.overrides.Initialisation())
	})
	board := fmt.Sprintf("an IT8951 board is there, with HRDY on %v", p.spec.wiring.Busy)
	switch {
	case !answered && !errors.Is(err, it8951.ErrNoReply):
		yield(board, err)
	case !yield(board, nil):
	case !answered:
		yield("it replies on MISO", err)
	case yield(fmt.Sprintf("it replies on MISO: %v", id), nil):
		yield("it takes the settings of "+p.model.Name, err)
	}
}

// DiagnoseBoard is the part of Diagnose that needs no panel, for the usual port.
func DiagnoseBoard() iter.Seq2[string, error] {
	return func(yield func(string, error) bool) { checkBoard(hardware.Port{}, yield) }
}

func checkBoard(id hardware.Port, yield func(string, error) bool) (goOn bool) {
	port, gpio := hardware.CheckPort(id), hardware.CheckGPIO()
	return yield(id.Path()+" exists and you may use it", port) && yield("a GPIO chip exists and you may use it", gpio) &&
		port == nil && gpio == nil
}
