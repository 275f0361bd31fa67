// Package settings holds what ctl can change while a panel is attached, and
// reads and writes it as text.
package settings

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"epdfs/codec/fault"
	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/codec/words"
	"epdfs/panels"
)

// Values are the settings of one panel.
type Values struct {
	Layout      frames.Layout
	Border      panels.Border // "" is the vendor's
	AutoRefresh bool
	AutoPartial bool
	FullEvery   Count // 0 is never
	Interval    time.Duration
	AutoSleep   time.Duration
	Maintain    time.Duration
	OutOfRange  RangePolicy
	Timeout     time.Duration // 0 is by model and mode
}

// A Count is a number of refreshes.
type Count uint64

// A RangePolicy says what a refresh does at a temperature that the glass is not made for.
type RangePolicy string

// The policies.
const (
	Warn   RangePolicy = "warn"
	Refuse RangePolicy = "refuse"
)

// Never is a duration that is turned off.
const Never time.Duration = -1

// Defaults returns the settings of a panel that nobody has configured.
func Defaults(model *panels.Model) Values {
	layout := frames.DefaultLayout(model.Glass)
	layout.Rotate = model.Rotation()
	if !model.Has(panels.Grey) { // greys that need no slow mode of their own cost nothing
		layout.Greys = max(layout.Greys, model.Greys)
	}
	return Values{
		Layout: layout, AutoPartial: true, FullEvery: 5, AutoSleep: 5 * time.Second, Maintain: 24 * time.Hour, OutOfRange: Warn,
	}
}

// A setting is one named field of Values, as text.
type setting struct {
	name  string
	get   func(*Values) string
	parse func(*Values, string) error
}

// field makes a setting of a field, a way to read it and a way to write it.
func field[T comparable](name string, of func(*Values) *T, parse func(string) (T, error), format func(T) string) setting {
	return setting{
		name:  name,
		get:   func(v *Values) string { return format(*of(v)) },
		parse: func(v *Values, text string) (err error) { *of(v), err = parse(text); return err },
	}
}

// choice makes a setting that takes one of a few words.
func choice[Word ~string](name string, of func(*Values) *Word, known ...Word) setting {
	parse := func(text string) (Word, error) { return words.Choose("value", text, known...) }
	return field(name, of, parse, func(w Word) string { return string(w) })
}

var table = []setting{
	field("rotate", func(v *Values) *frames.Rotation { return &v.Layout.Rotate }, parseRotation, formatNumber),
	field("mirror", func(v *Values) *bool { return &v.Layout.Mirror }, ParseSwitch, FormatSwitch),
	field("invert", func(v *Values) *bool { return &v.Layout.Invert }, ParseSwitch, FormatSwitch),
	choice("fit", func(v *Values) *frames.Fit { return &v.Layout.Fit },
		frames.FitContain, frames.FitCover, frames.FitStretch, frames.FitCenter, frames.FitExact, frames.FitAuto),
	field("brightness", func(v *Values) *frames.Adjustment { return &v.Layout.Brightness }, parseAdjustment, formatAdjustment),
	field("contrast", func(v *Values) *frames.Adjustment { return &v.Layout.Contrast }, parseAdjustment, formatAdjustment),
	field("saturation", func(v *Values) *frames.Adjustment { return &v.Layout.Saturation }, parseAdjustment, formatAdjustment),
	choice("dither", func(v *Values) *frames.Dither { return &v.Layout.Dither },
		frames.DitherAuto, frames.DitherNone, frames.DitherFloyd, frames.DitherAtkinson, frames.DitherBayer),
	field("greys", func(v *Values) *inks.Greys { return &v.Layout.Greys }, parseGreys, formatNumber),
	field("face", func(v *Values) *string { return &v.Layout.Face }, parseFace, orDefault),
	field("font", func(v *Values) *frames.FontHeight { return &v.Layout.Font }, parseFont, formatFont),
	choice("align", func(v *Values) *frames.Align { return &v.Layout.Align },
		frames.AlignAuto, frames.AlignLeft, frames.AlignCenter, frames.AlignRight),
	field(transparent, func(v *Values) *bool { return &v.Layout.Transparent }, ParseSwitch, FormatSwitch),
	field("border", func(v *Values) *panels.Border { return &v.Border }, parseBorder, orDefault),
	field("autorefresh", func(v *Values) *bool { return &v.AutoRefresh }, ParseSwitch, FormatSwitch),
	field("autopartial", func(v *Values) *bool { return &v.AutoPartial }, ParseSwitch, FormatSwitch),
	field("fullevery", func(v *Values) *Count { return &v.FullEvery }, parseCount, formatNumber),
	span{"off", 0, 0}.setting("interval", func(v *Values) *time.Duration { return &v.Interval }),
	span{"off", Never, 0}.setting("autosleep", func(v *Values) *time.Duration { return &v.AutoSleep }),
	span{"off", Never, 100 * time.Millisecond}.setting("maintain", func(v *Values) *time.Duration { return &v.Maintain }),
	choice("outofrange", func(v *Values) *RangePolicy { return &v.OutOfRange }, Warn, Refuse),
	span{"auto", 0, time.Millisecond}.setting("timeout", func(v *Values) *time.Duration { return &v.Timeout }),
}

// transparent is the one setting that a window has and a panel has not.
const transparent = "transparent"

// Names lists a panel's settings.
func Names() (names []string) {
	for _, s := range table {
		if s.name != transparent {
			names = append(names, s.name)
		}
	}
	return names
}

// WindowNames lists a window's own settings. The panel's others apply to it too.
func WindowNames() []string {
	return []string{"invert", "fit", "brightness", "contrast", "saturation", "dither", "face", "font", "align", transparent}
}

// Set changes one of a panel's settings, or none if it fails. The value "default" restores it.
func (v *Values) Set(model *panels.Model, name, value string) error {
	return v.set(model, Names(), name, value)
}

// SetInWindow is Set for a window's own settings.
func (v *Values) SetInWindow(model *panels.Model, name, value string) error {
	return v.set(model, WindowNames(), name, value)
}

func (v *Values) set(model *panels.Model, known []string, name, value string) error {
	name, err := words.Choose("setting", name, known...)
	if err != nil {
		return err
	}
	entry, next := table[slices.IndexFunc(table, func(s setting) bool { return s.name == name })], *v
	switch value {
	case "":
		return fault.Incomplete.Errorf("%s needs a value, as in \"%s %s\"", name, name, entry.get(v))
	case "default":
		value = entry.get(new(Defaults(model)))
	}
	if err = entry.parse(&next, value); err == nil {
		err = next.suit(model)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	*v = next
	return nil
}

// suit fails for what the glass or its controller cannot do.
func (v *Values) suit(model *panels.Model) error {
	if most := max(model.Greys, 2); v.Layout.Greys > most {
		return fault.Unsupported.Errorf("the %s shows at most %d levels, black and white included", model.Name, most)
	}
	if v.Border == "" {
		return nil
	}
	if ink, err := model.Glass.Palette.Parse(string(v.Border)); err == nil && !model.Glass.Palette.Has(ink) {
		return fault.Unsupported.Errorf("the %s has no %v ink", model.Name, ink)
	}
	if _, known := model.Controller.Borders[model.Glass.Palette][v.Border]; !known {
		return fault.Unsupported.Errorf("epdfs does not know how the %s's controller sets the border to %s", model.Name, v.Border)
	}
	return nil
}

// Lines returns the named settings as lines for ctl.
func (v *Values) Lines(names []string) string { return strings.Join(v.List(names), "\n") + "\n" }

// List is Lines with a string for each.
func (v *Values) List(names []string) (lines []string) {
	for _, entry := range table {
		if slices.Contains(names, entry.name) {
			lines = append(lines, entry.name+" "+entry.get(v))
		}
	}
	return lines
}
