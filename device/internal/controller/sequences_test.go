package controller

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"epdfs/codec/fault"
	"epdfs/codec/registers"
	"epdfs/device/internal/bus"
	"epdfs/device/internal/protocol"
	"epdfs/device/internal/sim"
	"epdfs/panels"
)

// kinds has a model for each way in which files differ.
var kinds = []string{"4in2g", "5in65f", "13in3k", "13in3e", "10in85", "1in54b", "3in52", "2in9d", "inky_what_ssd1683"}

func TestEveryModeOfEveryFile(t *testing.T) {
	names := sequenced()
	if len(names) < 90 {
		t.Errorf("only %d models follow sequences", len(names))
	}
	for _, name := range names {
		withPanel(t, name, false, func(f *fixture) {
			for _, mode := range append(f.model.Modes(), panels.Full) {
				f.shows(f.setup(mode))
				f.shows(f.setup(mode))
			}
			if !f.model.Has(panels.Partial) {
				return
			}
			for _, pause := range []func() error{f.Discharge, f.Sleep} {
				f.shows(f.setup(panels.Partial))
				f.must(pause())
				f.shows(f.setup(panels.Partial))
			}
		})
	}
}

func TestAPartialRefreshTakesUpWhereTheLastLeftOff(t *testing.T) {
	for _, name := range []string{"13in3k", "10in85", "5in83_v2"} {
		withPanel(t, name, false, func(f *fixture) {
			f.shows(f.setup(panels.Full))
			for range 3 {
				f.shows(f.setup(panels.Partial))
			}
			if resets := f.far.Report().Resets; resets != 2 {
				f.Errorf("%d resets; want 2", resets)
			}
			changed := f.setup(panels.Partial)
			changed.Overrides, f.departs = registers.Registers{{Op: 0x7f}}, true
			f.shows(changed)
			f.shows(f.setup(panels.Partial))
			if resets := f.far.Report().Resets; resets != 4 {
				f.Errorf("%d resets after an override came and went; want 4", resets)
			}
		})
	}
}

func TestNineBitWordsAndNarrowTransfers(t *testing.T) {
	for name, nineBit := range map[string]bool{"7in3e": true, "10in85": true, "13in3e": false} {
		withPanel(t, name, nineBit, func(f *fixture) {
			f.wires.limit = 32
			f.shows(f.setup(panels.Full))
		})
	}
}

func TestNothingIsSentWithoutTheSelectsThatAPanelNeeds(t *testing.T) {
	for name, unwired := range map[string]bus.Chips{"10in85": bus.ChipB, "13in3e": bus.ChipA | bus.ChipB} {
		withPanel(t, name, false, func(f *fixture) {
			f.wires.unwired = unwired
			if err := f.refresh(f.setup(panels.Full)); !errors.Is(err, fault.Unsupported) || f.far.Report().Transfers != 0 {
				f.Errorf("got %v after %d transfers", err, f.far.Report().Transfers)
			}
			f.wires.unwired = 0
		})
	}
}

func TestWakingNeverDrivesTheGlass(t *testing.T) {
	for _, name := range sequenced() {
		withPanel(t, name, false, func(f *fixture) {
			for _, work := range []func() error{func() error { return f.Wake(protocol.Setup{}) }, f.Probe, func() error { return f.Reset(protocol.Setup{}) }} {
				f.must(work())
				if r := f.far.Report(); r.Refreshes != 0 || r.AnalogOn {
					f.Fatalf("%+v", r)
				}
			}
			f.shows(f.setup(panels.Full))
		})
	}
}

func TestFaultsAreReportedAndOutlived(t *testing.T) {
	for _, name := range kinds {
		withPanel(t, name, false, func(f *fixture) {
			for injected, want := range map[sim.Fault]error{sim.Stuck: fault.TimedOut, sim.Unplugged: fault.Hardware, sim.BusError: fault.Hardware} {
				for refreshes, work := range map[bool]func() error{
					true:  func() error { return f.refresh(f.setup(panels.Full)) },
					false: func() error { return f.Reset(protocol.Setup{}) },
				} {
					f.far.SetFault(injected, true)
					err := work()
					spared := err == nil && injected == sim.BusError && !refreshes // a reset needs no transfer
					if !errors.Is(err, want) && !spared || f.far.Report().AnalogOn {
						f.Errorf("%s gives %v, and leaves %+v", injected, err, f.far.Report())
					}
					f.far.SetFault(injected, false)
					f.shows(f.setup(panels.Full))
				}
			}
		})
	}
}

// A loose wire looks like a missing panel. The simulator complains of a refresh that is cut short.
func TestASilentBusyGivesEveryRefreshItsTime(t *testing.T) {
	for _, name := range sequenced() {
		withPanel(t, name, false, func(f *fixture) {
			f.far.SetFault(sim.NoBusy, true)
			for _, mode := range f.model.Modes() {
				began, setup := time.Now(), f.setup(mode)
				err := f.refresh(setup)
				if !errors.Is(err, fault.Hardware) || IsWorthRetrying(err) || !strings.Contains(err.Error(), "busy=none") {
					f.Fatalf("%s: %v", mode, err)
				}
				if over := time.Since(began) - 2*setup.Takes; over < 0 || over > 7*time.Second || f.far.Report().AnalogOn {
					f.Errorf("%s: it took %v, and left %+v", mode, time.Since(began), f.far.Report())
				}
			}
		})
	}
}

func TestEveryFileOutlivesTheQuirksOfBusy(t *testing.T) {
	for _, name := range sequenced() {
		withPanel(t, name, false, func(f *fixture) {
			f.far.SetFault(sim.LateBusy, true)
			f.far.SetFault(sim.RestLow, true)
			for _, mode := range f.model.Modes() {
				f.shows(f.setup(mode))
			}
			if r := f.far.Report(); r.Refreshes != len(f.model.Modes()) || f.Condition().Failed {
				f.Errorf("%+v, and %+v", r, f.Condition())
			}
		})
	}
}

// Their partial refreshes power up again while the high voltage is on, which need not move BUSY.
func TestARepeatedPowerUpIsWaitedForIfTheFirstWasLate(t *testing.T) {
	for _, name := range []string{"2in9d", "2in13d"} {
		withPanel(t, name, false, func(f *fixture) {
			f.wires.latePowerUp = true
			for _, mode := range []panels.Mode{panels.Full, panels.Partial, panels.Partial} {
				f.shows(f.setup(mode))
			}
		})
	}
}

func TestABusyWireThatComesOffBringsNoResetIntoTheRefresh(t *testing.T) {
	for _, name := range []string{"7in3e", "2in13bc", "4in2g"} {
		withPanel(t, name, false, func(f *fixture) {
			f.departs = true // the power-down does come early
			time.AfterFunc(f.model.Programs[panels.Full].Takes/4, func() { f.far.SetFault(sim.NoBusy, true) })
			err := f.refresh(f.setup(panels.Full))
			if r := f.far.Report(); IsWorthRetrying(err) || !f.isShown() || r.AnalogOn || slices.Contains(r.Complaints, "reset during a refresh") {
				f.Errorf("got %v, and %+v", err, r)
			}
		})
	}
}

func TestAControllerThatCannotSleepLosesItsPowerAtOnce(t *testing.T) {
	withPanel(t, "7in3e", false, func(f *fixture) {
		f.far.SetFault(sim.Stuck, true)
		if err := f.refresh(f.setup(panels.Full)); !errors.Is(err, fault.TimedOut) || f.far.Report().Powered {
			f.Errorf("got %v, and %+v", err, f.far.Report())
		}
	})
}

func TestAPanelLostDuringARefreshIsNoticed(t *testing.T) {
	for _, name := range []string{"7in3e", "2in13bc", "4in2g"} {
		withPanel(t, name, false, func(f *fixture) {
			time.AfterFunc(f.model.Programs[panels.Full].Takes/2, func() { f.far.SetFault(sim.Unplugged, true) })
			if err := f.refresh(f.setup(panels.Full)); !IsBreakdown(err) {
				f.Errorf("got %v", err)
			}
			f.far.SetFault(sim.Unplugged, false)
			f.shows(f.setup(panels.Full))
		})
	}
}

// A chip of another family looks busy for ever, and may take a harmless opcode for one that programs OTP.
func TestNoCommandGoesToAChipThatLooksBusy(t *testing.T) {
	for _, name := range sequenced() {
		withPanel(t, name, false, func(f *fixture) {
			f.link.BusyWhen, f.departs = !f.link.BusyWhen, true
			if err := f.refresh(f.setup(panels.Full)); !errors.Is(err, fault.TimedOut) || f.far.Report().Transfers > 0 {
				f.Errorf("got %v after %d transfers", err, f.far.Report().Transfers)
			}
		})
	}
}

func TestARegisterReachesAChipWhosePowerDownIsItsSleep(t *testing.T) {
	withPanel(t, "1in54b", false, func(f *fixture) {
		f.wires.polled, f.departs = true, true
		f.must(f.Write(protocol.Setup{}, registers.Register{Op: 0x50, Data: []byte{0x17}}))
		f.wantTrace(`;04;.*;02;.*50 17;`)
	})
}

func TestAHighVoltageThatTheFileLeavesOnIsTurnedOff(t *testing.T) {
	withPanel(t, "13in3k", false, func(f *fixture) {
		full := f.model.Programs[panels.Full]
		full.Steps = protocol.Override(f.model, full.Steps, registers.Registers{{Op: 0x22, Data: []byte{0xf4}}})
		f.model.Programs = map[panels.Mode]panels.Program{panels.Full: full}
		f.shows(f.setup(panels.Full))
		f.wantTrace(`;22 f4;20;# full;22 83;20;$`)
		f.departs = true
	})
}

func TestTheBusFailsAtEveryTransferInTurn(t *testing.T) {
	for _, name := range kinds {
		withPanel(t, name, false, func(f *fixture) {
			f.wires.limit = 4096
			for transfer := 1; ; transfer++ {
				f.wires.failIn = transfer
				err := f.refresh(f.setup(panels.Full))
				if f.wires.failIn > 0 {
					f.wires.failIn = 0
					f.must(err)
					return
				}
				reported := errors.Is(err, fault.Hardware)
				if f.isShown() { // an error would have it driven again
					reported = err == nil && strings.Contains(f.Warning(), "the bus failed")
				}
				if r := f.far.Report(); !reported || r.AnalogOn || !r.Asleep {
					f.Fatalf("transfer %d gives %v, and leaves %+v", transfer, err, r)
				}
				if trace := string(f.far.Trace()); strings.Contains(trace, "reset with the high voltage on") { // which the fault would excuse
					f.Fatalf("transfer %d: no power-down before the reset:\n%s", transfer, trace)
				}
			}
		})
	}
}

func TestOverridesInASequence(t *testing.T) {
	vcom := func(op registers.Opcode) registers.Registers {
		return registers.Registers{{Op: op, Data: []byte{0x20}}}
	}
	for _, c := range []struct {
		name        string
		mode        panels.Mode
		overrides   registers.Registers
		temperature []byte
		want        string
	}{
		{"4in2", panels.Full, vcom(0x82), nil, `;61 [^;]*;82 20;50 97;`},
		{"2in13d", panels.Full, vcom(0x82), nil, `;82 20;10 .*;82 20;50 97;`},
		{"4in2bc", panels.Full, vcom(0x82), []byte{0x0a}, `;00 0f;82 20;e0 02;e5 0a;10 `},
		{"10in85", panels.Full, vcom(0x82), []byte{0x0a}, `;ab: e0 03;.*;ab: 82 20;ab: e5 0a;a: 10 `},
		{"5in83_v2", panels.Fast, nil, []byte{0x0a}, `;e0 02;e5 5a;04;10 `},
		{"inky_what", panels.Full, vcom(0x2c), []byte{0x0a, 0}, `;2c 20;3c 00;.*;22 c7;20;`},
		{"13in3k", panels.Full, vcom(0x2c), nil, `;22 b1;20;2c 20;22 c7;20;`},
		{"13in3k", panels.Full, nil, []byte{0x0a, 0}, `;1a 0a 00;22 d7;20;`},
		{"13in3k", panels.Grey, registers.Registers{{Op: 0x3c, Data: []byte{0x00}}}, nil, `;3c 03;`}, // a black border
		{"10in2b", panels.Full, vcom(0x2c), []byte{0x0a, 0}, `;1a 0a 00;22 91;20;4e [^;]*;4f [^;]*;2c 20;24 .*;22 c7;20;`},
		{"3in97", panels.Fast, vcom(0x2c), []byte{0x0a, 0}, `;1a 6a;2c 20;24 [^;]*;22 d7;22 91;20;2c 20;22 c7;20;`},
		{"inky_what_ssd1683", panels.Full, vcom(0x2c), []byte{0x0a, 0}, `;1a 0a 00;22 d7;22 91;20;2c 20;22 c7;20;`},
	} {
		withPanel(t, c.name, false, func(f *fixture) {
			setup := f.setup(c.mode)
			setup.Overrides, setup.Temperature, f.departs = c.overrides, c.temperature, true
			f.shows(setup)
			f.wantTrace(c.want)
			for _, complaint := range f.far.Report().Complaints {
				if !strings.Contains(complaint, "the file") {
					f.Errorf("more than a departure: %s", complaint)
				}
			}
		})
	}
}

func TestUsersMayWriteOnlySettings(t *testing.T) {
	for name, c := range map[string]struct{ refused, allowed []registers.Opcode }{
		"13in3k": {[]registers.Opcode{0x08, 0x30, 0x10, 0x20, 0x22, 0x24, 0x44}, []registers.Opcode{0x2c, 0x3c}},
		"5in79":  {[]registers.Opcode{0xa4, 0xa6, 0xc4, 0xb0, 0xa0}, []registers.Opcode{0x3c}},
		"3in52":  {[]registers.Opcode{0xa0, 0xa1, 0x02, 0x04, 0x05, 0x07, 0x12, 0x13, 0x16, 0x17}, []registers.Opcode{0x30, 0x82}},
		"7in3e":  {[]registers.Opcode{0xa0, 0x90, 0x91, 0x04, 0x10, 0x12}, []registers.Opcode{0x05, 0x08, 0x50}},
	} {
		withPanel(t, name, false, func(f *fixture) {
			for _, op := range c.refused {
				if err := f.Permit(op, true); !errors.Is(err, fault.Forbidden) {
					f.Errorf("%v gives %v", op, err)
				}
			}
			for _, op := range c.allowed {
				f.must(f.Permit(op, true))
				f.must(f.Write(protocol.Setup{}, registers.Register{Op: op, Data: []byte{0x11}}))
				f.wantTrace(";" + op.String() + " 11;$")
			}
		})
	}
}
