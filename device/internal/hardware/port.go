package hardware

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"

	"golang.org/x/sys/unix"
	"periph.io/x/conn/v3/physic"
	"periph.io/x/conn/v3/spi"
	"periph.io/x/host/v3/sysfs"

	"epdfs/codec/fault"
)

const (
	queryClock      = 2500 * physic.KiloHertz // the controllers' limit
	exchangeClock   = 2 * physic.MegaHertz
	usualSpidevSize = 4096
	// spidev rounds a transfer up to this, at most, before it compares it with bufsiz.
	dmaAlignment = 128
)

// A spiDevice is an open spidev device.
type spiDevice interface {
	spi.PortCloser
	MaxTxSize() int
}

func openSpidev(id Port) (spiDevice, error) { return sysfs.NewSPI(int(id.Bus), int(id.ChipSelect)) }

// A port is one panel's use of a spidev device.
type port struct {
	id     Port
	clock  physic.Frequency
	limit  int
	open   func(Port) (spiDevice, error)
	device spiDevice // nil after a failure to open it
	conn   spi.Conn
}

// A portClaim is this process's hold on a spidev device.
type portClaim struct {
	panel    string // the first to claim it
	lock     *os.File
	users    int
	sharable bool // its panels have select lines of their own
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

func (b *board) openPort(panel string, w Wiring, sharable bool) (*port, error) {
	if err := b.claimPort(panel, w.Port, sharable); err != nil {
		return nil, err
	}
	p := &port{id: w.Port, clock: w.Clock, open: b.openSPI}
	busLocks[p.id.Bus].Lock() // connecting sets the mode, for all who share the port
	defer busLocks[p.id.Bus].Unlock()
	if err := p.connect(p.clock, spi.Mode0); err != nil {
		return nil, errors.Join(fault.Hardware.Errorf("cannot set up %s: %w", p.id.Path(), err), p.close())
	}
	size := cmp.Or(p.device.MaxTxSize(), usualSpidevSize)
	p.limit = cmp.Or(size-size%dmaAlignment, size)
	return p, nil
}

func (b *board) claimPort(panel string, id Port, sharable bool) error {
	claims.Lock()
	defer claims.Unlock()
	if claim := claimedPorts[id]; claim != nil {
		if !sharable || !claim.sharable {
			return fault.Taken.Errorf("%s is already the port of panel %q: give each panel its own chip select", id.Path(), claim.panel)
		}
		claim.users++
		return nil
	}
	// spidev lets anyone in, so daemons keep each other out with a lock.
	lock, err := os.Open(filepath.Join(b.devices, filepath.Base(id.Path())))
	if err != nil {
		return fault.Hardware.Errorf("%w", err)
	}
	if unix.Flock(int(lock.Fd()), unix.LOCK_EX|unix.LOCK_NB) == unix.EWOULDBLOCK {
		defer lock.Close()
		return fault.Taken.Errorf("%s is held by %w: stop it, or use another port", id.Path(), lockHolder(lock))
	}
	claimedPorts[id] = &portClaim{panel: panel, lock: lock, users: 1, sharable: sharable}
	return nil
}

// connect opens the device anew, because periph sets a mode once for each open.
func (p *port) connect(clock physic.Frequency, mode spi.Mode) error {
	p.disconnect()
	device, err := p.open(p.id)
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

func (p *port) ready() error {
	if p.device != nil {
		return nil
	}
	return p.connect(p.clock, spi.Mode0)
}

func (p *port) write(data []byte) error {
	if err := p.ready(); err != nil {
		return err
	}
	return p.conn.Tx(data, nil)
}

func (p *port) exchange(out, in []byte) error {
	if err := p.ready(); err != nil {
		return err
	}
	if err := p.device.LimitSpeed(exchangeClock); err != nil {
		return err
	}
	return errors.Join(p.conn.Tx(out, in), p.device.LimitSpeed(p.clock))
}

// query turns the data line round, for this one read: some kernels garble
// writes in half-duplex mode. Chip select stays low while between runs.
func (p *port) query(command byte, between func() error, reply []byte) (err error) {
	defer func() { err = errors.Join(err, p.connect(p.clock, spi.Mode0)) }()
	if err := p.connect(min(p.clock, queryClock), spi.Mode0|spi.HalfDuplex); err != nil {
		return err
	}
	if err := p.conn.TxPackets([]spi.Packet{{W: []byte{command}, KeepCS: true}}); err != nil {
		return err
	}
	return errors.Join(between(), p.conn.Tx(nil, reply))
}

func (p *port) close() error {
	p.disconnect()
	claims.Lock()
	defer claims.Unlock()
	claim := claimedPorts[p.id]
	if claim.users--; claim.users > 0 {
		return nil
	}
	delete(claimedPorts, p.id)
	return claim.lock.Close()
}
