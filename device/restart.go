package device

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"log/slog"
	"slices"
	"strings"

	"epdfs/codec/frames"
	"epdfs/device/internal/disk"
	"epdfs/device/internal/glass"
	"epdfs/device/internal/resume"
	"epdfs/device/internal/settings"
	"epdfs/device/internal/stage"
	"epdfs/panels"
)

// load takes up what the state folder has. A panel starts without whatever it cannot use.
func (p *Panel) load(path string, log *slog.Logger) {
	if path == "" {
		p.glass = &glass.Record{}
		return
	}
	folder := disk.Folder{Path: path, System: disk.OS{}}
	var err error
	file := &glass.File{Folder: folder, Name: p.spec.name, Model: p.model, Source: p.spec.source()}
	if p.glass, err = glass.Open(file, p.spec.resume); err != nil {
		log.Warn("starting without the saved state", "error", err)
	}
	if !p.spec.resume {
		file.MarkStageStale = func() error { return resume.MarkStale(folder, p.spec.name) }
		return
	}
	p.resume = resume.In(folder, p.spec.name, p.model.Name, p.stateToResume)
	if err := p.resume.Load(func(state resume.State) error { return p.restore(state, log) }); err != nil {
		log.Warn("starting without the saved picture, windows and settings", "error", err)
	}
}

// source tells this glass, driven in this way, from any other.
func (s Spec) source() (source glass.Source) {
	if !s.sim {
		source.Port = fmt.Sprint(s.wiring.Port.Path(), s.wiring.Select.Pins)
	}
	text, _ := panels.File(cmp.Or(s.model.Path, s.model.Name)) // if it has gone, that is a change too
	setup := []byte(text + s.given["vcom"])
	// On the wrong wires a refresh can succeed and never arrive, above all with busy=none.
	for _, key := range []string{"dc", "rst", "busy", "pwr", "wire", "hz"} {
		if value := s.given[key]; value != "" {
			setup = fmt.Appendf(setup, " %s=%s", key, value)
		}
	}
	source.Setup = fmt.Sprintf("%.8x", sha256.Sum256(setup))
	return source
}

// restore changes nothing if it fails.
func (p *Panel) restore(state resume.State, log *slog.Logger) error {
	// A setting that no longer applies, such as a face that has been uninstalled, costs only itself.
	apply := func(lines []string, set func(name, value string) error) {
		for _, line := range lines {
			name, value, _ := strings.Cut(line, " ")
			if err := set(name, value); err != nil {
				log.Warn("dropping a saved setting", "line", line, "error", err)
			}
		}
	}
	values := p.spec.settings
	apply(state.Settings, func(name, value string) error {
		if p.spec.given[name] != "" {
			return nil
		}
		return values.Set(p.model, name, value)
	})
	if p.spec.given[paletteKey] == "" {
		apply(state.Palette, func(ink, look string) error { return values.SetPalette(p.model, ink+" "+look) })
	}

	restored := stage.New(p.model.Frames(), state.Rotate)
	if err := restored.Background().Restore(state.Background); err != nil {
		return err
	}
	var windows []*Window
	for _, saved := range state.Windows {
		if saved.Name == "" || hasWindow(windows, saved.Name) {
			return fmt.Errorf("it is damaged: %.64q cannot name a window", saved.Name)
		}
		layer, err := restoreLayer(restored, saved)
		if err != nil {
			return fmt.Errorf("the window %.64q: %w", saved.Name, err)
		}
		own := p.spec.settings
		apply(saved.Settings, func(name, value string) error { return own.SetInWindow(p.model, name, value) })
		windows = append(windows, p.newWindow(saved.Name, layer, own))
	}
	restored.Turn(values.Layout.Rotate)
	p.settings, p.stage, p.windows = settings.Holding(values), restored, windows
	return nil
}

func restoreLayer(s *stage.Stage, saved resume.Window) (*stage.Layer, error) {
	area, err := stage.ParseArea(saved.Area)
	if err != nil {
		return nil, err
	}
	layer, err := s.OpenWindow()
	if err != nil {
		return nil, err
	}
	if _, err := layer.Place(area); err != nil {
		return nil, err
	}
	return layer, layer.Restore(saved.Content)
}

// stateToResume has only the settings that differ from the spec's, so that a key ends when it leaves the config.
func (p *Panel) stateToResume() resume.State {
	p.windowsMu.Lock()
	windows, values := slices.Clone(p.windows), p.settings.Get()
	rotate, background, layers := p.stage.Layers()
	p.windowsMu.Unlock()

	state := resume.State{
		Rotate: rotate, Background: background.Saved(),
		Settings: without(values.List(settings.Names()), p.spec.settings.List(settings.Names())),
		Palette:  without(values.GivenLooks(p.model), p.spec.settings.GivenLooks(p.model)),
	}
	for _, placed := range layers {
		if w := windows[slices.IndexFunc(windows, func(w *Window) bool { return w.layer == placed.Layer })]; w.name != "" {
			state.Windows = append(state.Windows, resume.Window{
				Name: w.name, Area: placed.Area.String(), Content: placed.Content.Saved(),
				Settings: without(w.settings.Get().List(settings.WindowNames()), p.spec.settings.List(settings.WindowNames())),
			})
		}
	}
	return state
}

func without(lines, others []string) []string {
	return slices.DeleteFunc(lines, func(line string) bool { return slices.Contains(others, line) })
}

// noteChange tells the owner of a change, and has it saved in time.
func (p *Panel) noteChange() {
	if p.resume != nil && p.resume.Changed() {
		p.worker.Reschedule()
	}
	p.changed()
}

// noteNewPicture has the stage saved by the next refresh.
func (p *Panel) noteNewPicture() {
	if p.resume != nil {
		p.resume.PictureChanged()
	}
}

// saveFailure is nil unless the latest write to the state folder failed.
func (p *Panel) saveFailure() error {
	if p.resume == nil {
		return p.glass.SaveFailure()
	}
	return cmp.Or(p.glass.SaveFailure(), p.resume.Failure())
}

// restoredFrame is what the glass has from before a restart, or nil.
func (p *Panel) restoredFrame() *frames.Frame {
	if facts := p.glass.Facts(); facts.Certain && facts.Refreshes == 0 {
		return facts.Shown
	}
	return nil
}
