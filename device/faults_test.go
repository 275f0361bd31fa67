package device

import (
	"errors"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"epdfs/codec/fault"
	"epdfs/device/internal/bus"
	"epdfs/device/internal/sim"
	"epdfs/panels"
)

func TestFaultsAreReportedAndOutlived(t *testing.T) {
	for name, levels := range map[string][2]string{"2in9": {"high", "low"}, "2in13_v4": {"high", "low"}, "7in5_v2": {"low", "high"}} {
		for _, c := range []struct {
			fault sim.Fault
			kind  fault.Kind
			says  []string
		}{
			{sim.Stuck, fault.TimedOut, []string{"BUSY (GPIO24) stayed " + levels[0] + " for 5s during the", "and not a "}},
			{sim.Unplugged, fault.Hardware, []string{"stayed " + levels[1] + " when the partial refresh began", "cable", "busy=none", "and not a "}},
			{sim.BusError, fault.Hardware, []string{"the bus failed while sending command"}},
		} {
			withPanel(t, name+",timeout=5s", func(f *fixture) {
				f.shows(Auto, panels.Full)
				f.nudge()
				f.shows(Auto, panels.Partial)
				f.nudge()
				f.far.SetFault(c.fault, true)
				began, err := time.Now(), f.Refresh(f.t.Context(), Auto)
				for _, words := range c.says {
					if !errors.Is(err, c.kind) || !strings.Contains(err.Error(), words) {
						f.t.Errorf("%s gives %v; want %v saying %q", c.fault, err, c.kind, words)
					}
				}
				if took := time.Since(began); took > 11*time.Second || f.far.Report().AnalogOn {
					f.t.Errorf("%s took %v, and left %+v", c.fault, took, f.far.Report())
				}
				f.statusIs("state", "failed")
				f.statusIs("dirty", "yes")
				f.far.SetFault(c.fault, false)
				f.shows(Auto, panels.Full)
				f.statusIs("state", "idle")
			})
		}
	}
}

// A failingBus fails some transfers, after letting others through.
type failingBus struct {
	*sim.Panel
	spare, fail int
	arrives     bool // the first failed transfer reaches the panel all the same
}

func (b *failingBus) Write(dc bus.Level, data []byte) error {
	if b.spare--; b.spare >= 0 || b.fail == 0 {
		return b.Panel.Write(dc, data)
	}
	if b.fail--; b.arrives && b.spare == -1 {
		_ = b.Panel.Write(dc, data)
	}
	b.SetFault(sim.BusError, true) // which excuses a command that is left half sent
	defer b.SetFault(sim.BusError, false)
	return b.Panel.Write(dc, data)
}

func TestTheBusFailsAtEveryTransferInTurn(t *testing.T) {
	const forGood = 1 << 30
	for _, name := range []string{"2in13", "1in54_v2", "2in13b_v4", "7in5_v2"} {
		for _, mode := range []panels.Mode{panels.Full, panels.Partial} {
			t.Run(name+" "+string(mode), func(t *testing.T) {
				t.Parallel()
				synctest.Test(t, func(t *testing.T) {
					wires := &failingBus{}
					f := newFixture(t, name+",fullevery=0", rigging{rows: 48, wrap: func(b bus.Bus) bus.Bus { wires.Panel = b.(*sim.Panel); return wires }})
					f.shows(Auto, panels.Full)
					// breakAt reports whether the refresh had as many transfers.
					breakAt := func(transfer, failures int) bool {
						if mode == panels.Full {
							f.must(f.Sleep(t.Context()))
						}
						f.nudge()
						synctest.Wait()
						wires.spare, wires.fail, wires.arrives = transfer, failures, failures == 1
						err := f.Refresh(t.Context(), mode)
						pass(time.Second) // the last transfers come after the answer
						reached := wires.spare < 0
						wires.fail = 0
						if reached && failures == forGood {
							if f.statusIs("state", "failed"); err == nil {
								f.glassIs(f.Staged().Frame())
							} else if !errors.Is(err, fault.Hardware) {
								t.Fatalf("transfer %d: %v", transfer, err)
							}
							if f.far.Report().AnalogOn {
								t.Fatalf("transfer %d: %v, %+v", transfer, err, f.far.Report())
							}
							err = f.Refresh(t.Context(), Auto)
						}
						f.must(err) // a single failure is mended by the second try
						f.glassIs(f.Staged().Frame())
						f.must(f.Refresh(t.Context(), Auto))
						f.nudge() // which shows whether the banks are right again
						f.must(f.Refresh(t.Context(), Auto))
						f.glassIs(f.Staged().Frame())
						return reached
					}
					transfers := 0
					for breakAt(transfers, forGood) && breakAt(transfers, 1) {
						transfers++
					}
					if transfers < 6 {
						t.Errorf("only %d transfers were tried", transfers)
					}
				})
			})
		}
	}
}

func TestAResetNeedsAPanelThatAnswers(t *testing.T) {
	for _, name := range []string{"2in13", "7in5_v2"} {
		for injected, want := range map[sim.Fault]error{"": nil, sim.Unplugged: fault.Hardware, sim.BusError: fault.Hardware, sim.Stuck: fault.TimedOut} {
			withPanel(t, name, func(f *fixture) {
				if injected != "" {
					f.far.SetFault(injected, true)
				}
				if err := f.Reset(f.t.Context()); !errors.Is(err, want) {
					f.t.Errorf("%q gives %v; want %v", injected, err, want)
				}
				f.refreshesAre(0)
			})
		}
	}
}

func TestACablePulledAndPutBackBetweenRefreshes(t *testing.T) {
	for _, name := range []string{"2in9", "1in54_v2", "2in13_v4", "2in13b_v4", "7in5_v2"} {
		withPanel(t, name+",autosleep=off", func(f *fixture) {
			pull := func(d time.Duration) {
				synctest.Wait()
				f.far.SetFault(sim.Unplugged, true)
				pass(d)
				f.far.SetFault(sim.Unplugged, false)
				pass(time.Second)
			}
			f.scribble()
			f.shows(Auto, panels.Full)
			pull(time.Second)
			f.nudge()
			f.shows(panels.Full, panels.Full)
			if !f.model.Has(panels.Partial) {
				return
			}
			f.nudge()
			f.shows(Auto, panels.Partial)
			pull(6 * time.Second) // so that nothing answers the power-down, nor the reset after it
			f.statusIs("state", "failed")
			f.shows(Auto, panels.Full)
		})
	}
}
