package fs

import (
	"context"
	"path/filepath"
	"time"

	"epdfs/device"
	"epdfs/fs/internal/fileserver"
)

// advice completes the file server's refusals.
var advice = fileserver.Advice{
	ReadOnly: "pictures go to image.png, and commands to ctl",
	Create:   "copy pictures to image.png, in a panel's directory",
	Mkdir:    "windows go in a panel's win, and panels come by attaching",
	Rmdir:    "windows can, and panels go by detaching",
}

// panelDir is ROOT/NAME.
func panelDir(p *device.Panel, root string, journal *fileserver.Journal) fileserver.Dir {
	name := p.Spec().Name()
	d := fileserver.Dir{
		Name: name, Journal: journal, Files: panelFiles(p, filepath.Join(root, name), journal), Dirs: []fileserver.Dir{winDir(p)},
		Scratch: &scratchRules, Gone: "the panel has been detached",
	}
	if p.Simulator() != nil {
		d.Dirs = append(d.Dirs, fileserver.Dir{Name: "sim", Files: simulatorFiles(p)})
	}
	return d
}

// winDir starts with the windows that have outlived a restart.
func winDir(p *device.Panel) fileserver.Dir {
	d := fileserver.Dir{Name: "win", Mkdir: func(name string) (fileserver.Dir, error) {
		w, err := p.OpenNamedWindow(name)
		if err != nil {
			return fileserver.Dir{}, err
		}
		return windowDir(p, w), nil
	}}
	for _, w := range p.Windows() {
		d.Dirs = append(d.Dirs, windowDir(p, w))
	}
	return d
}

func windowDir(p *device.Panel, w *device.Window) fileserver.Dir {
	return fileserver.Dir{
		Name: w.Name(), Files: surfaceFiles(target{p, w}), Scratch: &scratchRules,
		Rmdir: func() error { return removeWindow(p, w) }, Gone: "the window has been removed",
	}
}

// rmdirTimeout bounds the wait for an automatic refresh, since the kernel keeps
// all other programs out of win meanwhile.
const rmdirTimeout = time.Second

func removeWindow(p *device.Panel, w *device.Window) error {
	if uncovered := w.Close(); !uncovered || !p.AutoRefresh() {
		return nil
	}
	ctx, cancel := context.WithTimeout(context.Background(), rmdirTimeout)
	defer cancel()
	if err := p.Refresh(ctx, device.Auto); ctx.Err() == nil {
		return err
	}
	return nil
}
