package device

import (
	"fmt"

	"epdfs/codec/frames"
	"epdfs/device/internal/settings"
)

// SettingNames lists what Set accepts.
func SettingNames() []string { return settings.Names() }

// Set changes a setting; the value "default" restores it.
func (p *Panel) Set(name, value string) error {
	defer p.worker.Reschedule()
	return p.update(func() error {
		return p.settings.Change(func(v *settings.Values) error {
			err := v.Set(p.model, name, value)
			p.stage.Turn(v.Layout.Rotate)
			return err
		})
	})
}

// Settings returns the settings and raw registers as lines for ctl.
func (p *Panel) Settings() string {
	return p.settings.Get().Lines(settings.Names()) + p.overrides.RawLines()
}

// Layout returns the settings that apply to pictures and text.
func (p *Panel) Layout() frames.Layout { return p.settings.Get().Layout }

// AutoRefresh reports whether writers should refresh what they stage.
func (p *Panel) AutoRefresh() bool { return p.settings.Get().AutoRefresh }

// Palette returns how the inks look, as an "ink #rrggbb" line for each.
func (p *Panel) Palette() string { return p.settings.Get().Palette(p.model) }

// SetPalette takes a line as Palette returns it, or "default", for what is staged afterwards.
func (p *Panel) SetPalette(line string) error {
	return p.update(func() error {
		return p.settings.Change(func(v *settings.Values) error { return v.SetPalette(p.model, line) })
	})
}

// about says which key or setting an error concerns.
func about(name string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", name, err)
}
