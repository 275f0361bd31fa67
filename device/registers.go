package device

import (
	"context"

	"epdfs/codec/registers"
	"epdfs/panels"
)

// VCOM returns the common voltage in volts, "otp" for the factory's unread
// value, or "unknown" where the controller's scale is.
func (p *Panel) VCOM() (volts string) {
	volts, _ = p.overrides.VCOM()
	return volts
}

// SetVCOM overrides the common voltage with volts or a code, until "default".
func (p *Panel) SetVCOM(text string) error {
	return p.update(func() error { return p.overrides.SetVCOM(text) })
}

// SampleVCOM lets VCOM give the factory's value, where that applies and can be read.
func (p *Panel) SampleVCOM(ctx context.Context) { p.worker.SampleVCOM(ctx) }

// Temperature returns the override or the latest reading in degrees Celsius, or "unknown".
func (p *Panel) Temperature() (degrees string) {
	if known := p.overrides.Temperature(); known != nil {
		return known.String()
	}
	return "unknown"
}

// SetTemperature overrides the sensor, until "default" or "auto".
func (p *Panel) SetTemperature(text string) error {
	return p.update(func() error { return p.overrides.SetTemperature(text) })
}

// SampleTemperature brings Temperature up to date, where the sensor can be read.
func (p *Panel) SampleTemperature(ctx context.Context) { p.worker.SampleTemperature(ctx) }

// Waveform returns a mode's waveform as lines of hex, or "otp".
func (p *Panel) Waveform(mode panels.Mode) (text string) { return p.overrides.Waveform(mode) }

// SetWaveform replaces a mode's waveform with hex text or raw bytes, until "default".
func (p *Panel) SetWaveform(mode panels.Mode, input []byte) error {
	return p.update(func() error { return p.overrides.SetWaveform(mode, input) })
}

// SetRegister writes a register now and after each initialisation.
func (p *Panel) SetRegister(ctx context.Context, r registers.Register) error {
	return p.worker.SetRegister(ctx, r)
}

// ClearRegisters ends all that SetRegister began, from the next refresh on.
func (p *Panel) ClearRegisters() error {
	return p.update(func() error { p.overrides.ClearRaw(); return nil })
}
