package fs

import (
	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/device"
)

// A surface is what pictures and text are written to: a panel, or a window.
type surface interface {
	Staged() device.Draft
	Layout() frames.Layout
	Erase() error
	Clear(inks.Ink) error
	StagePicture(data []byte) error
	StageText(text string) (device.Draft, error)
	AppendText(takeBack, more string) error
	Revert(from, to device.Draft)
	Set(name, value string) error
	Settings() string
}

// A target is what the files of a directory act on.
type target struct {
	panel  *device.Panel
	window *device.Window // nil in the panel's own directory
}

func (t target) surface() surface {
	if t.window != nil {
		return t.window
	}
	return t.panel
}
