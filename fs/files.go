package fs

import (
	"context"
	"fmt"
	"strings"
	"time"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/codec/pictures"
	"epdfs/codec/words"
	"epdfs/device"
	"epdfs/fs/internal/fileserver"
	"epdfs/fs/internal/python"
	"epdfs/panels"
)

// This file has a row for each file that the manual describes.

// surfaceFiles are those that a panel and a window have alike.
func surfaceFiles(t target) []fileserver.File {
	return []fileserver.File{
		pictureFile("image.png", t),
		{Name: "text", Content: text(func() string { return t.surface().Staged().Text() }), Modified: stagedAt(t), Writer: textWriters(t)},
		{Name: "ctl", Content: text(t.surface().Settings), Writer: ctlWriters(t)},
	}
}

// panelFiles are those of the panel whose directory is path.
func panelFiles(p *device.Panel, path string, journal *fileserver.Journal) []fileserver.File {
	files := append(surfaceFiles(target{panel: p}), []fileserver.File{
		{Name: "palette", Content: text(p.Palette), Writer: lines(p.SetPalette)},
		pythonFile("python.zip", path),
		{
			Name: "screen.png", Content: func() []byte { return p.Shown().PNG(p.Layout().Rotate) },
			Size: func() int { return p.Model().Frames().PNGSize(p.Layout().Rotate) },
		},
		{Name: "screen.txt", Content: text(func() string { return p.Shown().Blocks(p.Layout().Rotate) })},
		{Name: "status", Content: text(p.Status), Rereads: true},
		{Name: "error", Content: text(journal.LastError), Rereads: true},
		{Name: "event", Stream: func() fileserver.Stream { return events(p.Follow()) }},
		registerFile("vcom", p.VCOM, p.SampleVCOM, p.SetVCOM),
		registerFile("temperature", p.Temperature, p.SampleTemperature, p.SetTemperature),
		waveformFile("lut", p, panels.Full),
	}...)
	if p.Model().Has(panels.Partial) {
		files = append(files, waveformFile("lut.partial", p, panels.Partial))
	}
	for _, plane := range p.Model().Frames().Palette.Planes() {
		files = append(files, planeFile(p, plane))
	}
	return files
}

// simulatorFiles are those in sim.
func simulatorFiles(p *device.Panel) []fileserver.File {
	s := p.Simulator()
	return []fileserver.File{
		{
			Name: "glass.png", Content: func() []byte { return s.Glass().PNG(frames.Rotate0) },
			Size: func() int { return p.Model().Frames().PNGSize(frames.Rotate0) },
		},
		{Name: "trace", Content: s.Trace},
		{Name: "ctl", Content: text(s.Settings), Writer: lines(func(line string) error {
			fields := words.Of(line)
			return s.Set(fields[0], strings.Join(fields[1:], " "))
		})},
	}
}

// pictureFile stages a picture in the write that completes it.
func pictureFile(name string, t target) fileserver.File {
	s := t.surface()
	return fileserver.File{
		Name: name, Modified: stagedAt(t),
		Content: func() []byte { return s.Staged().Frame().PNG(s.Layout().Rotate) },
		Size:    func() int { return s.Staged().PNGSize(s.Layout().Rotate) },
		Writer: refreshing(t.panel, func(o fileserver.Open, auto *autorefresh) fileserver.Writer {
			newScanner := func() fileserver.Scanner { return new(pictures.PictureScanner) }
			return fileserver.Whole(o, newScanner, func(picture []byte) error {
				defer auto.queueSoon(o.Report)
				return auto.staged(s.StagePicture(picture))
			})
		}),
	}
}

// planeFile is written straight into the staged frame, as a frame buffer is.
func planeFile(p *device.Panel, plane inks.Plane) fileserver.File {
	glass := p.Model().Frames()
	accent, _ := glass.Palette.Accent()
	return fileserver.File{
		Name: [...]string{inks.PlaneBW: "bw", inks.PlaneAccent: accent.String()}[plane], Modified: stagedAt(target{panel: p}),
		Content: func() []byte { return p.Staged().Frame().Plane(plane) }, Size: glass.PlaneSize,
		Writer: refreshing(p, func(_ fileserver.Open, auto *autorefresh) fileserver.Writer {
			return fileserver.WriteFunc(func(data []byte, offset int64) error { return auto.staged(p.Patch(plane, offset, data)) })
		}),
	}
}

// pythonFile keeps its date, as zipimport expects.
func pythonFile(name, panelPath string) fileserver.File {
	attached := time.Now()
	return fileserver.File{
		Name: name, Content: func() []byte { return python.Zip(panelPath) }, Modified: func() time.Time { return attached },
	}
}

// registerFile holds one value, and takes each line as a new one.
func registerFile(name string, get func() string, sample func(context.Context), set func(string) error) fileserver.File {
	return fileserver.File{
		Name: name, Content: func() []byte { return []byte(get() + "\n") }, Sample: sample, Rereads: true,
		Writer: lines(func(line string) error { return set(words.Plain(line)) }),
	}
}

func waveformFile(name string, p *device.Panel, mode panels.Mode) fileserver.File {
	return fileserver.File{Name: name, Content: text(func() string { return p.Waveform(mode) }), Writer: waveformWriters(p, mode)}
}

func events(follower *device.Follower) fileserver.Stream {
	return func(ctx context.Context) (lines []byte, err error) {
		states, err := follower.Next(ctx)
		for _, state := range states {
			lines = fmt.Appendln(lines, state)
		}
		return lines, err
	}
}

// stagedAt makes a blank frame older than any file, so that cp -u and curl -z write to it.
func stagedAt(t target) func() time.Time {
	return func() time.Time {
		if at := t.surface().Staged().Written(); !at.IsZero() {
			return at
		}
		return time.Unix(0, 0)
	}
}

func text(get func() string) func() []byte { return func() []byte { return []byte(get()) } }

func lines(run func(line string) error) func(fileserver.Open) fileserver.Writer {
	return func(o fileserver.Open) fileserver.Writer {
		return fileserver.Lines(o, func(_ context.Context, line string) error { return run(line) })
	}
}
