package fs

import (
	"epdfs/codec/frames"
	"epdfs/codec/inks"
)

// A View is a panel as an onlooker sees it.
type View struct {
	Name          string
	Status, Error string // as in the files
	Staged, Shown *frames.Frame
	Rotate        frames.Rotation
	Looks         inks.Looks
}

// Views returns the panels in order of name.
func (m *Mount) Views() []View {
	var views []View
	for _, a := range m.panels.all() {
		p := a.panel
		views = append(views, View{a.name, p.Status(), a.journal.LastError(), p.Staged().Frame(), p.Shown(), p.Layout().Rotate, p.Layout().Looks})
	}
	return views
}

// Changed returns a channel that is closed when Views may next differ.
func (m *Mount) Changed() <-chan struct{} { return m.panels.changes.wait() }
