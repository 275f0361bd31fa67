package device

import (
	"errors"
	"fmt"
	"hash/crc32"
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"epdfs/codec/fault"
	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/device/internal/bus"
	"epdfs/device/internal/resume"
	"epdfs/device/internal/sim"
	"epdfs/panels"
)

// withStateFolder runs a test that starts panel after panel on one state folder.
// One that is not closed has had its plug pulled.
func withStateFolder(t *testing.T, test func(t *testing.T, folder string, start func(spec string) *fixture)) {
	synctest.Test(t, func(t *testing.T) {
		folder := t.TempDir()
		test(t, folder, func(spec string) *fixture {
			return newFixture(t, spec, rigging{options: Options{StateDir: folder}, rows: 64})
		})
	})
}

// afterPowerCut starts a panel on a copy of the state folder as it stands.
func (f *fixture) afterPowerCut(folder, keys string) *fixture {
	copied := f.t.TempDir()
	f.must(os.CopyFS(copied, os.DirFS(folder)))
	return newFixture(f.t, f.spec.String()+" "+keys, rigging{options: Options{StateDir: copied}, rows: 64})
}

func (f *fixture) window(name, area, text string, settings ...string) *Window {
	f.t.Helper()
	w, err := f.OpenNamedWindow(name)
	f.must(err)
	_, err = w.Place(area)
	f.must(err)
	for _, line := range settings {
		name, value, _ := strings.Cut(line, " ")
		f.must(w.Set(name, value))
	}
	if text != "" {
		f.must(w.AppendText("", text))
	}
	return w
}

// everything is all that a restart must not change.
func (f *fixture) everything() string {
	describe := func(d Draft) string {
		return fmt.Sprintf("%q %v %x\n", d.Text(), d.Written().UTC(), crc32.ChecksumIEEE(d.Frame().PNG(frames.Rotate0)))
	}
	all := f.Settings() + f.Palette() + fmt.Sprintln(f.Layout(), f.status("missing")) + describe(f.Staged())
	for _, w := range f.Windows() {
		all += fmt.Sprintf("%q\n%s", w.Name(), w.Settings()) + describe(w.Staged())
	}
	return all
}

func TestARestartCannotBeSeen(t *testing.T) {
	withStateFolder(t, func(t *testing.T, _ string, start func(string) *fixture) {
		first := start("2in13b_v4,resume=on")
		first.must(errors.Join(first.Set("mirror", "on"), first.Set("border", "black"), first.SetPalette("red #62201e")))
		first.scribble()
		first.window("../log\xff", "0 0 50% 100%", "one\U0010fffd\n", "align left")
		first.window("empty", "0 0 9 9", "")
		first.window("clock", "10 10 40 40", "21", "transparent on", "invert on")
		first.must(errors.Join(first.Set("mirror", "off"), first.Set("rotate", "270")))
		first.shows(Auto, panels.Full)
		want := first.everything()
		unnamed, err := first.OpenWindow()
		first.must(errors.Join(err, unnamed.Clear(inks.Red), first.Close()))

		second := start("2in13b_v4,resume=on")
		if got := second.everything(); got != want {
			t.Errorf("got\n%swant\n%s", got, want)
		}
		second.statusIs("dirty", "no")
		second.must(second.Refresh(t.Context(), Auto))
		second.refreshesAre(0)

		second.must(second.Windows()[0].AppendText("", "two\n"))
		if got := second.Windows()[0].Staged().Text(); got != "one\U0010fffd\ntwo\n" {
			t.Errorf("the log has %q", got)
		}
		for _, w := range second.Windows() {
			w.Close()
		}
		second.must(second.Close())
		if third := start("2in13b_v4,resume=on"); len(third.Windows()) > 0 || third.Staged().Frame().Differences(first.Staged().own.Frame()) != 0 {
			t.Error("what lay under the windows is lost, or they have come back")
		}
	})
}

func TestTheFirstRefreshAfterResumingIsFull(t *testing.T) {
	withStateFolder(t, func(_ *testing.T, folder string, start func(string) *fixture) {
		first := start("2in13_v4,resume=on")
		first.scribble()
		first.shows(Auto, panels.Full)
		second := first.afterPowerCut(folder, "") // the first refresh is saved before it returns
		second.statusIs("dirty", "no")
		second.nudge()
		second.shows(panels.Partial, panels.Full)
		first.afterPowerCut(folder, "resume=off").shows(Auto, panels.Full)
		first.afterPowerCut(folder, "vcom=-1.5").shows(Auto, panels.Full)
		first.afterPowerCut(folder, "dc=5").shows(Auto, panels.Full)
	})
}

func TestKeysWinOverWhatWasKeptAndEndWithTheConfig(t *testing.T) {
	withStateFolder(t, func(t *testing.T, folder string, start func(string) *fixture) {
		palette := filepath.Join(folder, "My Inks, 1")
		first := start("2in13_v4,resume=on,rotate=0,invert=on")
		first.must(os.WriteFile(palette, []byte("\ufeff# measured\r\nWhite #eeeeee\r\n"), 0o600))
		first.must(errors.Join(first.Set("fit", "cover"), first.Set("font", "20"), first.SetPalette("black #111111")))
		first.window("wide", "0 0 100 10", "x")
		first.must(first.Close())

		second := start(fmt.Sprintf("2in13_v4,resume=on,rotate=90,fit=stretch,contrast=120,palette=%q", palette))
		if l := second.Layout(); l.Fit != frames.FitStretch || l.Font != 20 || l.Invert || second.Palette() != "black #000000\nwhite #eeeeee\n" {
			t.Errorf("it has\n%s%s", second.Settings(), second.Palette())
		}
		wide := second.Windows()[0]
		if l := wide.Layout(); !strings.HasPrefix(wide.Settings(), "area 0 0 64 10\n") || l.Invert || l.Font != 20 || l.Contrast != frames.Percent(120) {
			t.Errorf("the window has\n%s", wide.Settings())
		}
	})
}

func TestResumeNeedsAStateFolder(t *testing.T) {
	spec, _ := ParseSpec("2in13,resume=on", true)
	if _, err := Open(spec, Options{}); !errors.Is(err, fault.Invalid) || !strings.Contains(err.Error(), "-state") {
		t.Errorf("got %v", err)
	}
}

func TestChangesAreSavedWithoutARefresh(t *testing.T) {
	withStateFolder(t, func(t *testing.T, folder string, start func(string) *fixture) {
		f := start("2in13_v4,resume=on")
		var w *Window
		for i, change := range []func(){
			func() { w = f.window("a", "0 0 9 9", "x") }, func() { f.must(w.Set("font", "20")) }, func() { f.must(f.SetPalette("black #111111")) }, func() { w.Close() },
		} {
			change()
			pass(3 * time.Second)
			if got := f.afterPowerCut(folder, "").everything(); got != f.everything() {
				t.Errorf("after change %d it has\n%s", i, got)
			}
			pass(10 * time.Minute)
		}
	})
}

func TestMaintenanceOutlivesARestart(t *testing.T) {
	withStateFolder(t, func(t *testing.T, folder string, start func(string) *fixture) {
		first := start("2in13b_v4")
		first.scribble()
		first.shows(Auto, panels.Full)
		first.must(first.Close())

		pass(20 * time.Hour)
		second := start("2in13b_v4")
		pass(3 * time.Hour)
		second.refreshesAre(0)
		pass(time.Hour + time.Minute)
		second.glassIs(first.Shown())

		second.must(second.Park(t.Context()))
		parked := second.afterPowerCut(folder, "")
		pass(100 * time.Hour)
		parked.refreshesAre(0)
	})
}

func TestOverdueMaintenanceLetsTheScriptGoFirst(t *testing.T) {
	withStateFolder(t, func(_ *testing.T, folder string, start func(string) *fixture) {
		first := start("2in13_v4,maintain=off")
		first.shows(Auto, panels.Full)
		pass(48 * time.Hour)
		for period, wait := range map[string]time.Duration{"24h": time.Minute, "20s": 20 * time.Second} {
			f := first.afterPowerCut(folder, "maintain="+period)
			pass(wait - time.Second)
			f.statusIs("state", "asleep")
			pass(time.Second)
			f.statusIs("state", "refreshing")
			f.must(f.Close())
		}
	})
}

func TestAnOlderPictureNeverGoesOverANewerOne(t *testing.T) {
	withStateFolder(t, func(t *testing.T, folder string, start func(string) *fixture) {
		first := start("2in13_v4,resume=on")
		for range 2 {
			first.scribble()
			first.shows(Auto, panels.Full)
		}
		maintained, cleaned := first.afterPowerCut(folder, ""), first.afterPowerCut(folder, "")
		pass(100 * time.Hour)
		maintained.refreshesAre(0)
		maintained.shows(Auto, panels.Full)
		pass(25 * time.Hour)
		maintained.refreshesAre(2)
		cleaned.must(cleaned.Clean(t.Context()))
		cleaned.glassIs(cleaned.blank)
	})
}

func TestANewPictureIsSavedWithItsRefresh(t *testing.T) {
	withStateFolder(t, func(t *testing.T, folder string, start func(string) *fixture) {
		f := start("2in13_v4,resume=on")
		clock := f.window("clock", "0 0 30 30", "")
		for i, c := range []struct{ picture, kept bool }{{true, true}, {false, false}, {true, true}, {true, true}, {true, true}, {true, false}} {
			if f.must(clock.AppendText("", "1")); c.picture {
				f.scribble()
			}
			f.must(f.Refresh(t.Context(), Auto))
			if kept := f.afterPowerCut(folder, "").everything() == f.everything(); kept != c.kept {
				t.Errorf("refresh %d was kept: %v", i, kept)
			}
		}
	})
}

func TestAWindowThatARefreshTookAwayStaysAway(t *testing.T) {
	for name, takeAway := range map[string]func(alert, other *Window) error{
		"rmdir": func(alert, _ *Window) error { alert.Close(); return nil },
		"area":  func(alert, _ *Window) error { _, err := alert.Place("0 0 9 9"); return err },
		"raise": func(_, other *Window) error { return other.Raise() },
	} {
		withStateFolder(t, func(t *testing.T, folder string, start func(string) *fixture) {
			f := start("2in13_v4,resume=on")
			other, alert := f.window("other", "0 0 60 60", "calm"), f.window("alert", "0 0 60 60", "ALARM")
			f.must(errors.Join(f.Refresh(t.Context(), Auto), takeAway(alert, other), f.Refresh(t.Context(), Auto)))
			if f.afterPowerCut(folder, "").Staged().Frame().Differences(f.Shown()) > 0 {
				t.Errorf("it is back after %s", name)
			}
		})
	}
}

func TestARefreshWithoutResumeOutdatesTheKeptPictures(t *testing.T) {
	withStateFolder(t, func(t *testing.T, folder string, start func(string) *fixture) {
		first := start("2in13_v4,resume=on")
		first.must(errors.Join(first.Set("fit", "cover"), first.SetPalette("black #111111")))
		first.scribble()
		first.window("a", "0 0 9 9", "x")
		first.must(errors.Join(first.Refresh(t.Context(), Auto), first.Close()))

		plain := start("2in13_v4")
		if got := plain.afterPowerCut(folder, "resume=on").everything(); got != first.everything() {
			t.Errorf("before any refresh it has\n%s", got)
		}
		plain.must(errors.Join(plain.Refresh(t.Context(), Auto), plain.Close()))

		third := start("2in13_v4,resume=on")
		if len(third.Windows()) > 0 || third.Staged().Frame().Differences(third.blank) > 0 || third.Settings()+third.Palette() != first.Settings()+first.Palette() {
			t.Errorf("after a refresh it has\n%s", third.everything())
		}
		third.scribble()
		third.must(third.Close())
		if left, _ := filepath.Glob(folder + "/*.resume/*"); len(left) != 1 || start("2in13_v4,resume=on").everything() != third.everything() {
			t.Errorf("the next save is not the one that counts, or leaves %q", left)
		}
	})
}

func TestAFailedRefreshOfTheSamePictureIsNotSavedAsCertain(t *testing.T) {
	withStateFolder(t, func(_ *testing.T, folder string, start func(string) *fixture) {
		first := start("2in13_v4,resume=on")
		first.shows(Auto, panels.Full)
		pass(24*time.Hour - time.Second)
		first.far.SetFault(sim.Unplugged, true)
		pass(time.Minute)
		first.statusIs("state", "failed")
		first.afterPowerCut(folder, "").statusIs("dirty", "yes")
		first.far.SetFault(sim.Unplugged, false)
	})
}

// leftCharged is the wires that a dead process has used.
type leftCharged struct{ bus.Bus }

func (leftCharged) NoteRefresh(time.Duration) {}
func (leftCharged) LeftCharged() bool         { return true }

func TestAStartAfterACrashPutsTheControllerToSleep(t *testing.T) {
	withRigging(t, "7in5_v2", rigging{rows: 8, wrap: func(b bus.Bus) bus.Bus { return leftCharged{b} }}, func(f *fixture) {
		if pass(time.Second); !f.far.Report().Asleep {
			f.t.Errorf("it is left with %+v", f.far.Report())
		}
		f.shows(Auto, panels.Full)
	})
}

func TestMaintenanceWaitsAfterARefreshThatMayHaveRun(t *testing.T) {
	withRigging(t, "2in13_v4", rigging{rows: 64}, func(f *fixture) {
		f.shows(Auto, panels.Full)
		f.scribble()
		f.far.SetFault(sim.Stuck, true)
		if f.Refresh(f.t.Context(), Auto) == nil {
			f.t.Fatal("it succeeds")
		}
		f.far.SetFault(sim.Stuck, false)
		pass(100 * time.Hour)
		f.statusIs("refreshes", "1")
	})
}

func TestAFailedSaveShowsInStatusAndIsTriedAgain(t *testing.T) {
	for _, spec := range []string{"2in9", "2in9,resume=on"} {
		synctest.Test(t, func(t *testing.T) {
			folder := filepath.Join(t.TempDir(), "missing")
			f := newFixture(t, spec, rigging{options: Options{StateDir: folder}, rows: 64})
			f.shows(Auto, panels.Full)
			if got := f.status("warning"); !strings.HasPrefix(got, "cannot save the state: ") || !strings.Contains(got, "no such file") {
				t.Errorf("the warning is %q", got)
			}
			f.must(os.Mkdir(folder, 0o700))
			pass(5 * time.Minute)
			f.statusIs("warning", "")
			if f.afterPowerCut(folder, "").glass.Facts().Shown == nil {
				t.Error("it was not tried again")
			}
		})
	}
}

func TestASaveNeverHoldsTheHighVoltageOn(t *testing.T) {
	withStateFolder(t, func(t *testing.T, _ string, start func(string) *fixture) {
		f := start("1in54_v2,autosleep=off")
		f.shows(Auto, panels.Full)
		pass(2 * time.Hour) // so that the next refresh is saved at once
		f.nudge()
		if f.shows(Auto, panels.Partial); f.far.Report().AnalogOn {
			t.Error("it was saved with the high voltage on")
		}
	})
}

func TestAClockIsSavedSeldom(t *testing.T) {
	withStateFolder(t, func(t *testing.T, folder string, start func(string) *fixture) {
		f := start("2in9,resume=on")
		versions := map[string]bool{}
		for range 65 {
			f.nudge()
			f.must(f.Refresh(t.Context(), Auto))
			for _, name := range []string{"2in9.json", "2in9.resume/index.json.gz"} {
				content, _ := os.ReadFile(filepath.Join(folder, name))
				versions[string(content)] = true
			}
			pass(time.Minute)
		}
		if saves := len(versions) - 1; saves > 12 { // one is the empty content of a file that has been renamed
			t.Errorf("%d saves in 65 minutes", saves)
		}
		pass(10 * time.Minute)
		f.afterPowerCut(folder, "").statusIs("dirty", "no")
	})
}

func TestStateThatDoesNotFitTheGlassIsSetAside(t *testing.T) {
	withStateFolder(t, func(t *testing.T, folder string, start func(string) *fixture) {
		first := start("2in13_v4,resume=on")
		first.must(first.Set("fit", "cover"))
		first.window("a", "0 0 9 9", "x")
		first.shows(Auto, panels.Full)
		first.must(first.Close())
		second := newFixture(t, "2in13_v4,resume=on", rigging{options: Options{StateDir: folder}, rows: 32})
		if aside, _ := filepath.Glob(folder + "/*.bad"); len(aside) != 2 || len(second.Windows()) > 0 || second.Layout().Fit != frames.FitContain {
			t.Errorf("it has set aside %q, and starts with\n%s", aside, second.everything())
		}
		second.shows(Auto, panels.Full)
	})
}

// A power cut between the two must not leave a certain picture with an older stage, which a refresh would then show.
func TestTheStageIsSavedBeforeTheShownFrame(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		folder := t.TempDir()
		has := func(name string) bool { _, err := os.Stat(filepath.Join(folder, name)); return err == nil }
		changed := func() {
			if has("2in9.json") && !has("2in9.resume/index.json.gz") {
				t.Error("the shown frame is there without the stage")
			}
		}
		f := newFixture(t, "2in9,resume=on", rigging{options: Options{StateDir: folder, Changed: changed}, rows: 64})
		f.must(f.Queue(Auto))
		pass(time.Second / 2)
		f.scribble() // too late for its own save to come first
		if f.must(f.Wait(t.Context())); !has("2in9.json") {
			t.Error("nothing was saved")
		}
	})
}

func TestAnEditedPanelFileIsTriedOnTheGlass(t *testing.T) {
	withStateFolder(t, func(t *testing.T, _ string, start func(string) *fixture) {
		text, _ := panels.File("2in13_v4")
		path := filepath.Join(t.TempDir(), "mine.panel")
		for _, c := range []struct {
			text      string
			refreshes int
		}{{text, 1}, {text, 0}, {text + "# edited\n", 1}} {
			if err := os.WriteFile(path, []byte(c.text), 0o600); err != nil {
				t.Fatal(err)
			}
			f := start(path + ",resume=on")
			f.must(errors.Join(f.Refresh(t.Context(), Auto), f.Close()))
			f.refreshesAre(c.refreshes)
		}
	})
}

func TestWindowsThatCannotBeRestoredChangeNothing(t *testing.T) {
	withRigging(t, "2in13_v4", rigging{rows: 64}, func(f *fixture) {
		good, before := resume.Window{Name: "a", Area: "0 0 9 9"}, f.everything()
		for _, bad := range []resume.Window{good, {Area: good.Area}, {Name: "b", Area: "left"}, {Name: "b", Area: "0 0 999 9"}} {
			state := resume.State{Settings: []string{"fit cover"}, Windows: []resume.Window{good, bad}}
			if err := f.restore(state, slog.Default()); err == nil || f.everything() != before {
				f.t.Errorf("%+v gives %v", bad, err)
			}
		}
	})
}
