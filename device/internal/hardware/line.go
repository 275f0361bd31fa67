package hardware

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"unsafe"

	"golang.org/x/sys/unix"
	"periph.io/x/conn/v3/driver/driverreg"
	"periph.io/x/conn/v3/gpio"
	"periph.io/x/host/v3/gpioioctl"

	"epdfs/codec/fault"
)

// A role is the wiring key that names a pin.
type role string

// rolePower is the one role in which panels may share a line.
const rolePower role = "pwr"

// A line is a GPIO line that this process has claimed.
type line struct {
	*gpioioctl.GPIOLine
	panel          string // the first to claim it
	role           role
	users, demands int
}

// claims guards the two maps and every line's counts.
var (
	claims       sync.Mutex
	claimedLines = map[*gpioioctl.GPIOLine]*line{}
	claimedPorts = map[Port]string{}
)

// claimLine returns nil for a pin that is not wired.
func claimLine(panel string, r role, pin Pin, configure func(*line) error) (*line, error) {
	if !pin.Wired() {
		return nil, nil
	}
	chip, found, err := findLine(pin)
	if err != nil {
		return nil, err
	}
	claims.Lock()
	defer claims.Unlock()
	if l := claimedLines[found]; l != nil {
		if r != rolePower || l.role != rolePower {
			return nil, fault.Taken.Errorf("%s=%v is already the %s pin of panel %q: give each pin one job", r, pin, l.role, l.panel)
		}
		l.users++
		return l, nil
	}
	l := &line{GPIOLine: found, panel: panel, role: r, users: 1}
	if err := configure(l); err != nil {
		found.Close()
		return nil, refusal(r, pin, err, consumerOf(chip, found))
	}
	claimedLines[found] = l
	return l, nil
}

// refusal explains a failed claim. periph keeps only the text of the errno.
func refusal(r role, pin Pin, err error, consumer string) error {
	if !strings.HasSuffix(err.Error(), unix.EBUSY.Error()) {
		return fault.Hardware.Errorf("cannot claim %s=%v: %w", r, pin, err)
	}
	holder := "another program or a driver"
	if consumer != "" {
		holder = strconv.Quote(consumer)
	}
	return fault.Taken.Errorf("%s=%v is held by %s: stop that program, remove that overlay from config.txt, or wire another pin", r, pin, holder)
}

func (l *line) release() {
	claims.Lock()
	defer claims.Unlock()
	if l.users--; l.users == 0 {
		delete(claimedLines, l.GPIOLine)
		l.Close()
	}
}

// demand adds or takes back one panel's need for a high level, and reports the level.
func (l *line) demand(on bool) (bool, error) {
	claims.Lock()
	defer claims.Unlock()
	if !on {
		l.demands--
		return l.demands > 0, l.Out(l.demands > 0)
	}
	err := l.Out(gpio.High)
	if err == nil {
		l.demands++
	}
	return true, err
}

// CheckGPIO reports why no GPIO chip can be used, if none can. periph looks
// for chips only once, and only logs what it cannot open.
func CheckGPIO() error {
	err := fault.Hardware.Errorf("there is no /dev/gpiochip*: run epdfs on the board that the panel is wired to, or try mount -sim")
	paths, _ := filepath.Glob("/dev/gpiochip*")
	for _, path := range paths {
		if err = checkAccess(path); err == nil {
			_, err = driverreg.Init()
			break
		}
	}
	return err
}

func findLine(pin Pin) (*gpioioctl.GPIOChip, *gpioioctl.GPIOLine, error) {
	if err := CheckGPIO(); err != nil {
		return nil, nil, err
	}
	// Chip numbers move between kernels, so names come first.
	for _, chip := range gpioioctl.Chips {
		if found := chip.ByName(pin.String()); found != nil {
			return chip, found, nil
		}
	}
	// periph puts the header's chip first.
	for _, chip := range gpioioctl.Chips {
		if pin.chip == "" || pin.chip == filepath.Base(chip.Path()) || pin.chip == chip.Name() {
			if int(pin.number) >= chip.LineCount() {
				return nil, nil, fault.Invalid.Errorf("there is no pin %v: %s has lines 0 to %d", pin, chip.Name(), chip.LineCount()-1)
			}
			return chip, chip.ByNumber(int(pin.number)), nil
		}
	}
	return nil, nil, fault.Invalid.Errorf("there is no pin %v: gpiodetect lists the chips", pin)
}

// consumerOf asks the kernel who has a line, since periph remembers only who had
// it when this process began.
func consumerOf(chip *gpioioctl.GPIOChip, l *gpioioctl.GPIOLine) string {
	info := unix.GPIOV2LineInfo{Offset: uint32(l.Number())}
	if file, err := os.Open(chip.Path()); err == nil {
		defer file.Close()
		_, _, _ = unix.Syscall(unix.SYS_IOCTL, file.Fd(), unix.GPIO_V2_GET_LINEINFO_IOCTL, uintptr(unsafe.Pointer(&info)))
	}
	return unix.ByteSliceToString(info.Consumer[:])
}
