package worker

import (
	"fmt"
	"slices"
	"time"

	"epdfs/codec/inks"
	"epdfs/codec/registers"
	"epdfs/device/internal/glass"
	"epdfs/device/internal/settings"
	"epdfs/panels"
)

// This file has the rules for looking after glass, as pure functions.

// Auto asks for a refresh in whichever mode suits the change.
const Auto panels.Mode = ""

// tooColdForFast is where a waveform that ignores the temperature stops being
// long enough, since cold ink moves slowly.
const tooColdForFast registers.Celsius = 10

// modeInputs are all that the choice of a mode depends on.
type modeInputs struct {
	Model               *panels.Model
	Asked               panels.Mode
	Certain             bool // the glass is known to have the shown frame
	Comparable          bool // the controller can be given that frame as the old one
	NewBorder           bool
	GreyShown, GreyNext bool // which frames hold a grey
	Changed             int  // pixels
	AutoPartial         bool
	Partials, FullEvery settings.Count
	Temperature         *registers.Celsius // nil if unknown
}

// chooseMode returns the asked mode where that is safe, and otherwise a full one.
func chooseMode(c modeInputs) panels.Mode {
	hasGreyMode := c.Model.Has(panels.Grey)
	if hasGreyMode && c.GreyNext {
		return panels.Grey
	}
	mode := c.Asked
	if pixels := c.Model.Glass.Width * c.Model.Glass.Height; mode == Auto && c.AutoPartial && c.Changed*5 < pixels {
		mode = panels.Partial
	}
	reasonsForFull := []bool{
		!c.Model.Has(mode) || mode == panels.Grey,
		!c.Certain,
		hasGreyMode && c.GreyShown,
		c.FullEvery > 0 && c.Partials >= c.FullEvery,
		TemperatureWarning(c.Model, c.Temperature) != "",
		mode == panels.Fast && c.Temperature != nil && *c.Temperature < tooColdForFast,
		mode == panels.Partial && (!c.Comparable || c.NewBorder),
	}
	if slices.Contains(reasonsForFull, true) {
		return panels.Full
	}
	return mode
}

// startsAfresh reports whether a refresh must not build on the one before. A
// brown-out wipes the controller and may leave no sign, so the refresh that
// people use to mend a picture must not.
func startsAfresh(model *panels.Model, asked, chosen panels.Mode) bool {
	return glass.IsFull(chosen) && (asked == panels.Full || model.Has(panels.Partial))
}

// strongerMode returns the mode that satisfies two requests at once.
func strongerMode(a, b panels.Mode) panels.Mode {
	order := []panels.Mode{panels.Partial, Auto, panels.Fast, panels.Grey, panels.Full}
	return order[max(slices.Index(order, a), slices.Index(order, b), 0)]
}

// TemperatureWarning is empty unless the temperature is one that the glass is not made for.
func TemperatureWarning(model *panels.Model, t *registers.Celsius) string {
	if t == nil || model.Coldest <= *t && *t <= model.Hottest {
		return ""
	}
	return fmt.Sprintf("%v °C is outside the %s's range, %v to %v °C", *t, model.Name, model.Coldest, model.Hottest)
}

// CleaningInks lists the inks that a cleaning shows in turn: the colours, black, white.
func CleaningInks(model *panels.Model) []inks.Ink {
	all := model.Glass.Palette.Inks()
	return slices.Concat(all[2:], all[:2])
}

// Deadline is the longest wait for a step that usually takes so long. It has
// room for the cold, in which waveforms are several times longer.
func Deadline(usual time.Duration) time.Duration { return 4*usual + 3*time.Second }
