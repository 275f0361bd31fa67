package device

import (
	"slices"

	"epdfs/codec/fault"
	"epdfs/codec/frames"
	"epdfs/device/internal/settings"
	"epdfs/device/internal/stage"
)

// A Window is a rectangle of a panel's canvas that one program owns.
type Window struct {
	surface
	name     string
	settings *settings.Current
}

// OpenWindow puts a window on top, as large as the canvas. It shows nothing until it is written.
func (p *Panel) OpenWindow() (*Window, error) { return p.OpenNamedWindow("") }

// OpenNamedWindow is OpenWindow for a window that resume=on keeps, and that Windows then lists.
func (p *Panel) OpenNamedWindow(name string) (*Window, error) {
	p.windowsMu.Lock()
	defer p.windowsMu.Unlock()
	if name != "" && hasWindow(p.windows, name) {
		return nil, fault.Taken.Errorf("there is a window named %.64q already", name)
	}
	var layer *stage.Layer
	if err := p.update(func() (err error) { layer, err = p.stage.OpenWindow(); return err }); err != nil {
		return nil, err
	}
	w := p.newWindow(name, layer, *p.settings.Get())
	p.windows = append(p.windows, w)
	return w, nil
}

func hasWindow(windows []*Window, name string) bool {
	return slices.ContainsFunc(windows, func(w *Window) bool { return w.name == name })
}

func (p *Panel) newWindow(name string, layer *stage.Layer, values settings.Values) *Window {
	w := &Window{name: name, settings: settings.Holding(values)}
	w.surface = surface{p, layer, w.Layout}
	return w
}

// Windows lists the open windows, those from before a restart included.
func (p *Panel) Windows() []*Window {
	p.windowsMu.Lock()
	defer p.windowsMu.Unlock()
	return slices.Clone(p.windows)
}

// Name is empty for a window from OpenWindow.
func (w *Window) Name() string { return w.name }

// Layout returns the settings that apply to the window's pictures and text.
func (w *Window) Layout() frames.Layout {
	own, shared := w.settings.Get().Layout, w.panel.Layout()
	_, own.Rotate = w.layer.Content()
	own.Mirror, own.Greys, own.Looks = shared.Mirror, shared.Greys, shared.Looks
	return own
}

// Staged returns what the window holds.
func (w *Window) Staged() Draft {
	content, _ := w.layer.Content()
	return Draft{own: content}
}

// SettingNames lists what Set accepts.
func (*Window) SettingNames() []string { return settings.WindowNames() }

// Set changes one of the window's own settings.
func (w *Window) Set(name, value string) error {
	defer w.panel.noteChange()
	return w.settings.Change(func(v *settings.Values) error { return v.SetInWindow(w.panel.model, name, value) })
}

// Settings returns the area and the settings as lines for ctl.
func (w *Window) Settings() string {
	return "area " + w.layer.Area().String() + "\n" + w.settings.Get().Lines(settings.WindowNames())
}

// Place gives the window the area "X Y W H", in pixels or per cent. A change
// empties it, and Place reports whether that uncovered anything.
func (w *Window) Place(text string) (uncovered bool, err error) {
	area, err := stage.ParseArea(text)
	if err != nil {
		return false, err
	}
	err = w.panel.update(func() (err error) {
		if uncovered, err = w.layer.Place(area); uncovered {
			w.panel.noteNewPicture()
		}
		return err
	})
	return uncovered, err
}

// Hold says that a text is coming in pieces. Until done is called, a refresh waits a moment for the rest.
func (w *Window) Hold() (done func()) { return w.layer.Hold() }

// Raise puts the window on top of the others.
func (w *Window) Raise() error { return w.draw(w.layer.Raise) }

// Close removes the window, and reports whether that uncovered anything.
func (w *Window) Close() (uncovered bool) {
	p := w.panel
	defer p.noteChange()
	defer p.noteNewPicture()
	p.windowsMu.Lock()
	defer p.windowsMu.Unlock()
	p.windows = slices.DeleteFunc(p.windows, func(other *Window) bool { return other == w })
	return w.layer.Remove()
}
