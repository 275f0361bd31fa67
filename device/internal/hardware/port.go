package hardware

import (
	"cmp"
	"errors"
	"math"
	"os"
	"sync"
	"time"

	"golang.org/x/sys/unix"
	"periph.io/x/conn/v3/physic"
	"periph.io/x/conn/v3/spi"
	"periph.io/x/host/v3/sysfs"

	"epdfs/codec/fault"
)

const (
	readClock       = 2500 * physic.KiloHertz // the controllers' limit
	usualSpidevSize = 4096
)

// floors has a lock for each SPI bus. A read keeps its chip selected between two
// transfers, when another panel's picture would reach it as commands.
var floors [math.MaxUint8 + 1]sync.RWMutex

// A port is a claimed spidev device. Chip select is the kernel's.
type port struct {
	id     Port
	clock  physic.Frequency
	limit  int
	lock   *os.File
	device *sysfs.SPI // nil until the next write opens it
	conn   spi.Conn
}

// awaitPort gives udev the time to make the device and hand it to its group.
func awaitPort(id Port, patience time.Duration) error {
	for deadline := time.Now().Add(patience); ; time.Sleep(100 * time.Millisecond) {
		if err := CheckPort(id); err == nil || time.Now().After(deadline) {
			return err
		}
	}
}

// CheckPort reports why a port cannot be opened, if it cannot.
func CheckPort(id Port) error {
	if _, err := os.Stat(id.Path()); errors.Is(err, os.ErrNotExist) {
		enable := `run "sudo raspi-config nonint do_spi 0", or add dtparam=spi=on`
		if id.Bus > 0 {
			enable = "add that bus's overlay, such as dtoverlay=spi1-3cs,"
		}
		return fault.Hardware.Errorf("there is no %s: to turn SPI on, %s to /boot/firmware/config.txt and reboot; to go without a panel, use mount -sim",
			id.Path(), enable)
	}
	return checkAccess(id.Path())
}

func openPort(panel string, id Port, clock physic.Frequency) (*port, error) {
	claims.Lock()
	defer claims.Unlock()
	if owner, taken := claimedPorts[id]; taken {
		return nil, fault.Taken.Errorf("%s is already the port of panel %q: give each panel its own chip select", id.Path(), owner)
	}
	// spidev lets anyone in, so daemons keep each other out with a lock.
	lock, err := os.Open(id.Path())
	if err != nil {
		return nil, fault.Hardware.Errorf("%w", err)
	}
	if unix.Flock(int(lock.Fd()), unix.LOCK_EX|unix.LOCK_NB) == unix.EWOULDBLOCK {
		defer lock.Close()
		return nil, fault.Taken.Errorf("%s is held by %s: stop it, or use another port", id.Path(), lockHolder(lock))
	}
	p := &port{id: id, clock: clock, lock: lock}
	if err := p.connect(clock, spi.Mode0); err != nil {
		return nil, errors.Join(fault.Hardware.Errorf("cannot set up %s: %w", id.Path(), err), lock.Close())
	}
	p.limit = cmp.Or(p.device.MaxTxSize(), usualSpidevSize)
	claimedPorts[id] = panel
	return p, nil
}

// connect opens the device anew, because periph sets a mode once for each open.
func (p *port) connect(clock physic.Frequency, mode spi.Mode) error {
	p.disconnect()
	device, err := sysfs.NewSPI(int(p.id.Bus), int(p.id.ChipSelect))
	if err != nil {
		return err
	}
	if p.conn, err = device.Connect(clock, mode, 8); err != nil {
		return errors.Join(err, device.Close())
	}
	p.device = device
	return nil
}

func (p *port) disconnect() {
	if p.device != nil {
		_ = p.device.Close() // nothing is buffered
		p.device = nil
	}
}

func (p *port) write(data []byte) error {
	floors[p.id.Bus].RLock()
	defer floors[p.id.Bus].RUnlock()
	if p.device == nil {
		if err := p.connect(p.clock, spi.Mode0); err != nil {
			return err
		}
	}
	return p.conn.Tx(data, nil)
}

// query turns the data line round, for this one read: some kernels garble
// writes in half-duplex mode. Chip select stays low while between runs.
func (p *port) query(command byte, between func() error, reply []byte) error {
	floors[p.id.Bus].Lock()
	defer floors[p.id.Bus].Unlock()
	defer p.disconnect()
	if err := p.connect(min(p.clock, readClock), spi.Mode0|spi.HalfDuplex); err != nil {
		return err
	}
	if err := p.conn.TxPackets([]spi.Packet{{W: []byte{command}, KeepCS: true}}); err != nil {
		return err
	}
	return errors.Join(between(), p.conn.Tx(nil, reply))
}

func (p *port) close() error {
	claims.Lock()
	defer claims.Unlock()
	delete(claimedPorts, p.id)
	p.disconnect()
	return p.lock.Close()
}
