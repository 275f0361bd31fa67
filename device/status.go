package device

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"epdfs/device/internal/worker"
	"epdfs/panels"
)

// Status returns one "key value" a line. It never waits for the panel.
func (p *Panel) Status() string {
	state, queued := p.worker.State() // first, so that what follows is no older
	g, values, facts, view := p.model.Glass, p.settings.Get(), p.glass.Facts(), p.stage.View()
	canvas, showing := g.Canvas(values.Layout.Rotate), facts.Showing(values.Border)
	lines := []string{
		"model " + p.model.Name,
		"controller " + p.model.Controller.Name,
		fmt.Sprint("size ", canvas.X, canvas.Y),
		fmt.Sprint("native ", g.Width, g.Height),
		fmt.Sprint("stride ", g.Stride()),
		"inks " + g.Palette.String(),
		"modes " + strings.Trim(fmt.Sprint(p.model.Modes()), "[]"),
		"state " + state.String(),
		"dirty " + yesNo(showing == nil || view.Frame().Differences(showing) > 0),
		"queued " + yesNo(queued),
		"last " + cmp.Or(string(facts.Last), "none"),
		fmt.Sprint("refreshes ", facts.Refreshes),
		fmt.Sprint("partials ", facts.Partials),
		"temperature " + p.Temperature(),
		"vcom " + p.VCOM(),
		"lut " + p.overrides.WaveformSource(panels.Full),
	}
	if p.model.Has(panels.Partial) {
		lines = append(lines, "lut.partial "+p.overrides.WaveformSource(panels.Partial))
	}
	if warnings := p.warnings(); len(warnings) > 0 {
		lines = append(lines, "warning "+strings.Join(warnings, "; "))
	}
	if missing := view.Missing(); len(missing) > 0 {
		lines = append(lines, "missing "+missing.String())
	}
	return strings.Join(append(lines, p.overrides.SelfTest()...), "\n") + "\n"
}

func (p *Panel) warnings() []string {
	warnings := []string{worker.TemperatureWarning(p.model, p.overrides.Temperature()), p.worker.Warning()}
	if err := p.saveFailure(); err != nil {
		warnings = append(warnings, "cannot save the state: "+strings.ReplaceAll(err.Error(), "\n", ", "))
	}
	return slices.DeleteFunc(warnings, func(warning string) bool { return warning == "" })
}

func yesNo(yes bool) string { return map[bool]string{true: "yes", false: "no"}[yes] }
