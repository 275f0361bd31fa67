package it8951

import (
	"bytes"
	"errors"
	"image"
	"slices"
	"strings"
	"testing"
	"time"

	"epdfs/codec/fault"
	"epdfs/codec/registers"
	"epdfs/device/internal/it8951/itsim"
	"epdfs/device/internal/protocol"
	"epdfs/device/internal/sim"
	"epdfs/panels"
)

func (f *fixture) attempt(mode panels.Mode) { f.Refresh(f.setup(mode), f.shown, f.noise()) }

func (f *fixture) neverDrove() {
	f.Helper()
	if ran := f.board.Report().Latest; ran != nil {
		f.Errorf("the glass was driven: %v", ran)
	}
}

func TestVCOMIsNeverGuessed(t *testing.T) {
	for vcom, kind := range map[registers.Millivolts]error{0: fault.Invalid, -199: fault.OutOfRange, -5001: fault.OutOfRange, 1480: fault.OutOfRange} {
		onBoard(t, rigging{}, func(f *fixture) {
			f.Initialise(protocol.Setup{})
			f.succeeded()
			f.vcom = vcom
			f.attempt(panels.Full)
			f.failedWith(kind, "VCOM")
			f.neverDrove()
			if bytes.Contains(f.board.Trace(), []byte("\n0039")) || !f.held.Awake {
				f.Errorf("%v V reached the board, or it is no longer due to sleep:\n%s", vcom, f.board.Trace())
			}
		})
	}
}

func TestVCOMFollowsTheSetupAndOutlivesAReset(t *testing.T) {
	onBoard(t, rigging{}, func(f *fixture) {
		f.show(f.setup(panels.Full), f.noise())
		for _, f.vcom = range []registers.Millivolts{-200, -5000, -2500} {
			f.showsWith(f.setup(panels.Partial), f.noise(), itsim.GL16)
		}
		f.Reset()
		f.showsWith(f.setup(panels.Full), f.noise(), itsim.INIT, itsim.GC16)
	})
}

func TestAVCOMThatDoesNotTakeStopsTheRefresh(t *testing.T) {
	onBoard(t, rigging{}, func(f *fixture) {
		f.board.after = func(_, in []byte) error {
			if bytes.HasSuffix(in, bytesOf(1480)) {
				copy(in[replyOffset:], bytesOf(2500))
			}
			return nil
		}
		f.attempt(panels.Full)
		f.failedWith(fault.Hardware, "-2.5 V", "-1.48 V")
		f.neverDrove()
	})
}

func TestVCOMMayBeRoundedButByLessThanAStep(t *testing.T) {
	for reported, good := range map[word]bool{1470: false, 1471: true, 1489: true, 1490: false} {
		onBoard(t, rigging{}, func(f *fixture) {
			f.board.after = func(_, in []byte) error {
				if bytes.HasSuffix(in, bytesOf(1480)) {
					copy(in[replyOffset:], bytesOf(reported))
				}
				return nil
			}
			f.attempt(panels.Full)
			if err, ran := f.wire.Err(), f.board.Report().Refreshes; (err == nil) != good || (ran > 0) != good {
				f.Errorf("-%d mV for -1480 gives %v, and %d refreshes", reported, err, ran)
			}
		})
	}
}

func TestOtherFirmwareShowsPicturesToo(t *testing.T) {
	for _, quirk := range []sim.Fault{sim.SlowBoot, sim.WriteOnly} {
		onBoard(t, rigging{}, func(f *fixture) {
			f.board.SetFault(quirk, true)
			f.showsWith(f.setup(panels.Full), f.noise(), itsim.INIT, itsim.GC16)
			f.showsWith(f.setup(panels.Partial), f.noise(), itsim.GL16)
			f.Sleep()
			f.showsWith(f.setup(panels.Partial), f.noise(), itsim.GL16)
			if resets := f.board.Report().Resets; resets != 1 {
				f.Errorf("%s: %d resets", quirk, resets)
			}
		})
	}
}

func TestGlassOfAnotherSizeIsRefusedAndPutToSleep(t *testing.T) {
	for advice, r := range map[string]rigging{
		"epdfs panels mine": {reported: image.Pt(51, 200)},
		"groups of 4":       {size: image.Pt(202, 50)},
	} {
		onBoard(t, r, func(f *fixture) {
			for range 2 {
				f.attempt(panels.Full)
				f.failedWith(fault.Unsupported, advice)
				f.neverDrove()
				if _, answered := f.Identity(); !answered || f.board.Report().State != itsim.Asleep || f.held.Awake {
					f.Errorf("answered %v, and is %s", answered, f.board.Report().State)
				}
			}
		})
	}
}

func TestFaultsAreToldApartAndOutlived(t *testing.T) {
	for injected, want := range map[sim.Fault]struct {
		kind   error
		phrase string
	}{
		sim.Unplugged: {ErrNoBoard, "5 V"},
		sim.NoMISO:    {ErrNoReply, "MISO stayed low"},
		sim.Stuck:     {fault.TimedOut, "HRDY"},
		sim.BusError:  {protocol.ErrBus, "input/output error"},
	} {
		t.Run(string(injected), func(t *testing.T) {
			onBoard(t, rigging{}, func(f *fixture) {
				f.board.SetFault(injected, true)
				f.attempt(panels.Full)
				f.failedWith(want.kind, want.phrase)
				f.neverDrove()
				if id, answered := f.Identity(); answered {
					f.Errorf("the controller is taken to be %v", id)
				}
				f.board.SetFault(injected, false)
				f.recovers()
			})
		})
	}
}

func TestRepliesThatNameNoGlass(t *testing.T) {
	for want, reply := range map[string][]word{
		"MISO stayed high": slices.Repeat([]word{0xffff}, identityWords),
		"garbled":          append([]word{0x8320, 0x0258}, make([]word, identityWords-2)...),
	} {
		_, err := parseIdentity(reply, true, "GPIO24")
		if !errors.Is(err, ErrNoReply) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v; want %q", err, want)
		}
	}
}

func TestNamesAreOnePrintableWord(t *testing.T) {
	for want, field := range map[string][]word{"M641": {0x364d, 0x3134, 0x2000, 0x4141}, "a??b": {0x0a61, 0x62ff}, "unknown": {0x2020}} {
		if got := name(field); got != want {
			t.Errorf("got %q; want %q", got, want)
		}
	}
}

func TestBothWaitsHaveDeadlines(t *testing.T) {
	for phrase, c := range map[string]struct {
		hang  func(f *fixture, on bool)
		limit time.Duration
	}{
		"register 1224": {func(f *fixture, on bool) { f.board.SetFault(sim.Stuck, on) }, 2*partialTakes + time.Second},
		"HRDY":          {func(f *fixture, on bool) { f.board.deaf = on }, time.Second},
	} {
		onBoard(t, rigging{}, func(f *fixture) {
			f.show(f.setup(panels.Full), f.noise())
			c.hang(f, true)
			began := time.Now()
			f.attempt(panels.Partial)
			f.failedWith(fault.TimedOut, phrase)
			if late := time.Since(began) - c.limit; late < 0 || late > 2*pollEvery {
				f.Errorf("%s: gave up %v after the deadline", phrase, late)
			}
			c.hang(f, false)
			f.recovers()
		})
	}
}

// The board complains of a reset during a refresh, whatever went before.
func TestNoFailedTransferCutsARefreshShort(t *testing.T) {
	for n, polled := 0, 0; polled < 6; n++ {
		onBoard(t, rigging{size: image.Pt(8, 4)}, func(f *fixture) {
			f.show(f.setup(panels.Full), f.noise())
			f.Sleep()
			left := n
			f.board.after = func([]byte, []byte) error {
				if left--; left == -1 {
					return errors.New("it arrived, but failed")
				}
				return nil
			}
			f.attempt(panels.Partial)
			f.failedWith(protocol.ErrBus)
			polled += f.board.Report().Refreshes - 2
			f.recovers()
		})
	}
}

func TestARestartIsNoticed(t *testing.T) {
	dip := func(f *fixture) {
		f.board.SetFault(sim.Unplugged, true)
		f.board.SetFault(sim.Unplugged, false)
	}
	for _, writeOnly := range []bool{false, true} {
		onBoard(t, rigging{}, func(f *fixture) {
			f.board.SetFault(sim.WriteOnly, writeOnly)
			f.show(f.setup(panels.Full), f.noise())
			dip(f)
			f.showsWith(f.setup(panels.Full), f.noise(), itsim.INIT, itsim.GC16)

			f.Sleep()
			dip(f)
			f.attempt(panels.Partial)
			f.failedWith(fault.Hardware, "restarted since")
			f.recovers()

			go func() {
				time.Sleep(fullTakes / 2)
				dip(f)
			}()
			f.attempt(panels.Full)
			f.failedWith(fault.Hardware, "during the refresh")
			f.recovers()
		})
	}
}

func TestABufsizWithNoRoomForAReplyIsNamed(t *testing.T) {
	onBoard(t, rigging{options: itsim.Options{MaxTransfer: 5}}, func(f *fixture) {
		f.attempt(panels.Full)
		f.failedWith(fault.Unsupported, "spidev.bufsiz")
	})
}

func TestARefreshIsNotedWhileItRuns(t *testing.T) {
	onBoard(t, rigging{}, func(f *fixture) {
		f.show(f.setup(panels.Full), f.noise())
		var noted time.Duration
		f.board.after = func(out, _ []byte) error {
			if bytes.HasSuffix(out, bytesOf(word(enginesBusy))) {
				noted = f.board.noted
			}
			return nil
		}
		f.show(f.setup(panels.Full), f.noise())
		if noted < fullTakes || f.board.noted != 0 {
			f.Errorf("the note said %v during the refresh, and %v after it", noted, f.board.noted)
		}
	})
}

func TestVCOMIsSentAgainAfterASleep(t *testing.T) {
	onBoard(t, rigging{}, func(f *fixture) {
		for range 2 {
			f.show(f.setup(panels.Full), f.noise())
			f.Sleep()
		}
		if sent := bytes.Count(f.board.Trace(), []byte("\n0039 0001 05c8")); sent != 2 {
			f.Errorf("VCOM was sent %d times:\n%s", sent, f.board.Trace())
		}
	})
}
