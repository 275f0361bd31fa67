package glass

import (
	"errors"
	"os"
	"testing"
	"testing/synctest"
	"time"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/device/internal/disk/disktest"
	"epdfs/panels"
)

var (
	model = &panels.Model{Name: "test", Glass: frames.Geometry{Width: 3, Height: 2}}
	black = frames.Solid(model.Glass, inks.Black)
	white = frames.Solid(model.Glass, inks.White)
)

func TestPartialsAreCountedFromTheLastWholeWaveform(t *testing.T) {
	var r Record
	for i, mode := range []panels.Mode{panels.Partial, panels.Fast, panels.Partial, panels.Grey, panels.Partial, panels.Full} {
		r.Refreshed(black, mode, "")
		if got, want := r.Facts().Partials, []uint8{1, 1, 2, 0, 1, 0}[i]; uint8(got) != want {
			t.Errorf("%d after %s; want %d", got, mode, want)
		}
	}
}

func TestACleaningThatBreaksOffKeepsThePicture(t *testing.T) {
	for _, flushes := range []int{0, 1} {
		var r Record
		r.Refreshed(black, panels.Full, "")
		r.Park()
		before := r.Facts()
		for range flushes {
			r.Refreshed(white, panels.Full, "")
		}
		must(t, r.BeginRefresh(white))
		r.MarkUncertain()
		r.Cleaned(before, black)
		if f := r.Facts(); f.Shown != black || !f.Parked || f.Stale || f.Showing("") != nil {
			t.Errorf("after %d flushes: %+v", flushes, f)
		}
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func open(t *testing.T, file *File) *Record {
	t.Helper()
	r, err := Open(file, true)
	must(t, err)
	return r
}

// tryShow refreshes and saves, and goes on after errors, as the worker does.
func tryShow(r *Record, frame *frames.Frame) (begun, saved error) {
	begun = r.BeginRefresh(frame)
	r.Refreshed(frame, panels.Full, panels.BorderBlack)
	return begun, r.Save()
}

func show(t *testing.T, r *Record, frame *frames.Frame) {
	t.Helper()
	must(t, errors.Join(tryShow(r, frame)))
}

func showsSurely(r *Record, frame *frames.Frame) bool {
	showing := r.Facts().Showing(panels.BorderBlack)
	return showing != nil && showing.Differences(frame) == 0
}

func TestParkingIsSavedAtOnce(t *testing.T) {
	folder := t.TempDir()
	r := open(t, fileIn(folder, model))
	show(t, r, black)
	r.Refreshed(white, panels.Full, "")
	if at, wanted := r.SaveAt(); !wanted || !at.After(time.Now()) {
		t.Errorf("a refresh is to be saved at %v", at)
	}
	r.Park()
	if at, wanted := r.SaveAt(); !wanted || at.After(time.Now()) || r.Save() != nil {
		t.Errorf("parking is to be saved at %v", at)
	}
	if again, err := Open(fileIn(folder, model), false); err != nil || !again.Facts().Parked || again.Facts().Certain {
		t.Errorf("it opens as %+v, %v", again.Facts(), err)
	}
}

func TestWhatMakesTheSavedPictureUncertain(t *testing.T) {
	other := func(f *File, port string) *File {
		return &File{Folder: f.Folder, Name: "other", Model: model, Source: Source{Port: port}}
	}
	for name, c := range map[string]struct {
		happens        func(r *Record, next *File)
		certain, stale bool
	}{
		"nothing":                       {func(*Record, *File) {}, true, false},
		"a crash in a refresh":          {func(r *Record, _ *File) { _ = r.BeginRefresh(white) }, false, true},
		"a crash in maintenance":        {func(r *Record, _ *File) { _ = r.BeginRefresh(black) }, false, true},
		"a failed refresh, then a stop": {func(r *Record, _ *File) { _ = r.BeginRefresh(white); r.MarkUncertain(); _ = r.Save() }, false, true},
		"failed maintenance, and stop":  {func(r *Record, _ *File) { _ = r.BeginRefresh(black); r.MarkUncertain(); _ = r.Save() }, false, false},
		"an edited panel file":          {func(_ *Record, f *File) { f.Source.Setup = "two" }, false, false},
		"a card that turned read-only":  {func(_ *Record, f *File) { f.Folder.System = &disktest.System{ReadOnly: true} }, false, true},
		"another port":                  {func(_ *Record, f *File) { f.Source.Port = "spidev0.1" }, false, true},
		"another name on the same port": {func(_ *Record, f *File) { show(t, open(t, other(f, f.Source.Port)), white) }, false, true},
		"another panel":                 {func(_ *Record, f *File) { show(t, open(t, other(f, "spidev0.1")), white) }, true, false},
	} {
		folder := t.TempDir()
		r, next := open(t, fileIn(folder, model)), fileIn(folder, model)
		show(t, r, black)
		c.happens(r, next)
		r = open(t, next)
		if f := r.Facts(); showsSurely(r, black) != c.certain || f.Stale != c.stale || f.CanBuildOn() || f.Shown.Differences(black) != 0 {
			t.Errorf("after %s: %+v", name, f)
		}
	}
}

func TestRefreshesBetweenSavesWriteNothing(t *testing.T) {
	file, system := fileIn(t.TempDir(), model), &disktest.System{}
	file.Folder.System = system
	r := open(t, file)
	show(t, r, black)
	must(t, r.BeginRefresh(white))
	before := len(system.Calls)
	for range 3 {
		r.Refreshed(white, panels.Partial, "")
		must(t, r.BeginRefresh(black))
	}
	if len(system.Calls) != before {
		t.Errorf("they call %q", system.Calls[before:])
	}
}

func TestEveryCallOfASaveMayFail(t *testing.T) {
	disktest.FailEach(t, func(t *testing.T, system *disktest.System) {
		folder := t.TempDir()
		show(t, open(t, fileIn(folder, model)), black)
		file := fileIn(folder, model)
		file.Folder.System = system
		r := open(t, file)
		begun, saved := tryShow(r, white)
		if system.Failed != (begun != nil || saved != nil) || (saved != nil) != (r.SaveFailure() != nil) {
			t.Errorf("it reports %v, %v and %v", begun, saved, r.SaveFailure())
		}

		// The old picture must not be trusted, unless the folder took no change at all.
		switch after := open(t, fileIn(folder, model)); {
		case showsSurely(after, white):
		case saved == nil || after.Facts().Shown.Differences(black) != 0:
			t.Errorf("it has %+v", after.Facts())
		case !after.Facts().Stale && begun == nil:
			t.Error("the old picture passes for the new")
		}

		system.Mend()
		if _, wanted := r.SaveAt(); wanted {
			must(t, r.Save())
		}
		if entries, _ := os.ReadDir(folder); len(entries) != 1 || !showsSurely(open(t, fileIn(folder, model)), white) || r.SaveFailure() != nil {
			t.Errorf("the next try leaves %v", entries)
		}
	})
}

// A save may fail when its file is already in place.
func TestARefreshOutdatesWhatAFailedSaveHasLeft(t *testing.T) {
	disktest.FailEach(t, func(t *testing.T, system *disktest.System) {
		folder := t.TempDir()
		file := fileIn(folder, model)
		file.Folder.System = system
		r := open(t, file)
		_, _ = tryShow(r, black)
		system.Mend()
		must(t, r.BeginRefresh(white))
		if showsSurely(open(t, fileIn(folder, model)), black) {
			t.Error("the old picture passes for the new")
		}
	})
}

func TestAFileThatCannotBeRenamedIsRemoved(t *testing.T) {
	folder := t.TempDir()
	show(t, open(t, fileIn(folder, model)), black)
	file := fileIn(folder, model)
	file.Folder.System = &disktest.System{FailAt: 1}
	if r := open(t, file); r.BeginRefresh(white) == nil || r.SaveFailure() == nil || open(t, fileIn(folder, model)).Facts().Shown != nil {
		t.Error("the old picture is still there, or nobody was told")
	}
}

func TestADateInTheFutureDoesNotPutOffMaintenance(t *testing.T) {
	folder := t.TempDir()
	show(t, open(t, fileIn(folder, model)), black)
	synctest.Test(t, func(t *testing.T) { // whose clock starts in 2000
		if at := open(t, fileIn(folder, model)).Facts().LastFull; !at.Equal(time.Now()) {
			t.Errorf("the last full refresh is at %v", at)
		}
	})
}
