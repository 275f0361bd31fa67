package device

import (
	"errors"
	"fmt"
	"iter"

	"epdfs/device/internal/bus"
	"epdfs/device/internal/controller"
	"epdfs/device/internal/hardware"
	"epdfs/device/internal/it8951"
	"epdfs/device/internal/settings"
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
		const free = "the pins and the port are free"
		wires, notice, err := spec.openForDiagnosis()
		if err != nil {
			yield(free, err)
			return
		}
		c := spec.newController(wires, deadlines(settings.Holding(spec.settings), spec.speed))
		defer c.Close()
		if yield(free+notice, nil) {
			spec.checkController(c, yield)
		}
	}
}

// openForDiagnosis also returns what there is to say of the pins, as the end of a sentence.
func (s Spec) openForDiagnosis() (wires bus.Bus, notice string, err error) {
	if s.sim {
		simulator, err := newSimulator(s)
		return simulator.panel, "", err
	}
	board, err := hardware.Open(s.name, s.wiring, 0)
	if err != nil {
		return nil, "", about(s.name, err)
	}
	if notice = board.PowerNotice(); notice != "" {
		notice = "; " + notice
	}
	return board, notice, nil
}

// checkController goes from the reset, which needs no SPI, to a command, which does.
func (s Spec) checkController(c *controller.Controller, yield func(string, error) bool) {
	switch err := c.Reset(s.overrides().Initialisation()); {
	case s.model.Controller.Family == panels.IT8951:
		s.checkIT8951(c, err, yield)
	case !s.wiring.Busy.Wired():
		yield("RST can be driven; with busy=none, only a refresh can show that the controller hears SPI", err)
	case yield(fmt.Sprintf("BUSY (%v) answers a reset", s.wiring.Busy), err) && err == nil:
		yield("the controller hears SPI", c.Probe())
	}
}

// checkIT8951 tells how far one reset gets: to a board, to its reply, and to the right glass.
func (s Spec) checkIT8951(c *controller.Controller, err error, yield func(string, error) bool) {
	id, answered := c.Identity()
	board := fmt.Sprintf("an IT8951 board is there, with HRDY on %v", s.wiring.Busy)
	switch {
	case !answered && !errors.Is(err, it8951.ErrNoReply):
		yield(board, err)
	case !yield(board, nil):
	case !answered:
		yield("it replies on MISO", err)
	case yield(fmt.Sprintf("it replies on MISO: %v", id), nil):
		yield("it takes the settings of "+s.model.Name, err)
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
