package sim

import (
	"encoding/binary"
	"time"

	"epdfs/device/internal/bus"
)

const (
	settlingTime  = 10 * time.Millisecond  // from power or reset to the first command
	shortestReset = 200 * time.Microsecond // that RST must stay low
	restartTime   = time.Millisecond       // that BUSY is held after either kind of reset
	boosterTime   = 80 * time.Millisecond  // to raise or drain the high voltage
)

// SetPower switches the module's supply.
func (p *Panel) SetPower(level bus.Level) error {
	p.lock()
	defer p.unlock()
	if level == p.power {
		return nil
	}
	p.power = level
	if level == bus.High {
		p.note("power on")
		p.loseState()
		p.beginSettling()
		return nil
	}
	p.note("power off")
	p.checkNotRefreshing("power cut")
	if p.analogOn {
		p.complain("power cut with the high voltage on")
	}
	p.loseState()
	return nil
}

// SetReset drives the RST pin, which is active low.
func (p *Panel) SetReset(level bus.Level) error {
	p.lock()
	defer p.unlock()
	if level == p.reset {
		return nil
	}
	p.reset = level
	switch {
	case !p.powered():
	case level == bus.Low:
		p.enterReset()
	default:
		p.leaveReset()
	}
	return nil
}

func (p *Panel) enterReset() {
	p.note("reset")
	p.counters.Resets++
	p.resetSince = time.Now()
	p.checkNotRefreshing("reset")
	if p.spec.powerOffBeforeReset && p.analogOn {
		p.complain("reset with the high voltage on")
	}
	p.halt()
	if !p.options.KeepRAM {
		p.scrambleRAM()
	}
}

func (p *Panel) leaveReset() {
	if time.Since(p.resetSince) < p.clock.AtMost(shortestReset) {
		p.complain("reset pulse shorter than %v", shortestReset)
	}
	p.beginSettling()
	p.begin(restartTime, operation{prompt: true})
}

func (p *Panel) powered() bool { return p.power == bus.High && !p.monitor.Has(Unplugged) }

// beginSettling begins the settling time. From here on the host is answerable
// again, unless a fault is still in the way.
func (p *Panel) beginSettling() {
	p.startedAt = time.Now()
	p.monitor.Restarted()
}

// halt stops the controller in its tracks and clears all but its RAM.
func (p *Panel) halt() {
	p.abandonOperation()
	p.current = nil
	p.asleep = false
	p.restoreDefaults()
}

// loseState is what a break in the supply does.
func (p *Panel) loseState() {
	p.halt()
	p.scrambleRAM()
}

func (p *Panel) restoreDefaults() {
	p.analogOn = false
	clear(p.registers)
	p.controller.restoreDefaults()
}

func (p *Panel) softReset() {
	p.restoreDefaults()
	p.begin(restartTime, operation{prompt: p.spec.promptSoftReset})
}

// powerDown holds BUSY while the high voltage drains, and then calls each of finish.
func (p *Panel) powerDown(finish ...func()) {
	p.work(boosterTime, append(finish, func() { p.analogOn, p.busy.latched = false, p.monitor.Has(RestLow) })...)
}

func (p *Panel) deepSleep(retainRAM bool) {
	p.note("deep sleep")
	if p.analogOn {
		p.complain("deep sleep with the high voltage on")
	}
	p.asleep, p.analogOn = true, false
	if !retainRAM {
		p.scrambleRAM()
	}
}

// scrambleRAM fills both banks with noise, the same in every run.
func (p *Panel) scrambleRAM() {
	var word [8]byte
	for _, bank := range p.ram {
		for i := 0; i < len(bank.bits); i += len(word) {
			binary.LittleEndian.PutUint64(word[:], p.noise.Uint64())
			copy(bank.bits[i:], word[:])
		}
	}
}
