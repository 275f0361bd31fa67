package device

import (
	"time"

	"epdfs/device/internal/store"
)

// saveEvery spares the SD card: however often a clock ticks, its frame is
// written this often, and once more when the panel is closed.
const saveEvery = 5 * time.Minute

func (p *Panel) restore() {
	if p.options.StateDir == "" {
		return
	}
	p.file = store.In(p.options.StateDir, p.spec.name, p.model)
	state, err := p.file.Load()
	if err != nil {
		p.log.Warn("starting without the saved state", "error", err)
	}
	if now := time.Now(); state.LastFull.After(now) { // a Raspberry Pi boots with no clock
		state.LastFull = now
	}
	p.glass.State, p.savedParked = state, state.Parked
}

// saveIfDue saves at once when the panel has been parked or put to work again:
// the plug is pulled next, and maintenance must not wake a panel in storage.
func (p *Panel) saveIfDue() {
	if p.unsaved && (time.Since(p.lastSave) >= saveEvery || p.glass.Parked != p.savedParked) {
		p.save()
	}
}

// save never fails a refresh: the picture matters more than the memory of it.
func (p *Panel) save() {
	err := p.file.Save(p.glass.State)
	p.lastSave, p.savedParked, p.unsaved = time.Now(), p.glass.Parked, err != nil
	if err != nil {
		p.log.Warn("cannot save the state", "error", err)
	}
}
