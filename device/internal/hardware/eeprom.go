package hardware

import (
	"encoding/binary"
	"errors"
	"image"
	"os"
	"path/filepath"
	"time"

	"golang.org/x/sys/unix"
	"periph.io/x/conn/v3/i2c"
	"periph.io/x/host/v3/sysfs"

	"epdfs/codec/fault"
)

// Where an Inky board has its EEPROM.
const eepromBus, eepromDevice, eepromAddress = 1, "i2c-1", 0x50

// EEPROM is what an Inky board has stored about its glass.
type EEPROM struct {
	Size    image.Point
	Variant uint8
}

// ReadEEPROM asks the Inky board on the header what it is. It waits a
// while for the I2C bus, which may be late at boot.
func ReadEEPROM() (EEPROM, error) {
	on, err := thisBoard()
	if err != nil {
		return EEPROM{}, err
	}
	const patience = 3 * time.Second
	return on.readEEPROM(patience, func() (i2c.BusCloser, error) { return sysfs.NewI2C(eepromBus) })
}

func (b *board) readEEPROM(patience time.Duration, open func() (i2c.BusCloser, error)) (EEPROM, error) {
	const orName = `name the model, which "epdfs panels" lists`
	path := filepath.Join(b.devices, eepromDevice)
	if !b.isPi() {
		return EEPROM{}, fault.Unsupported.Errorf("this board is not a Raspberry Pi, so %s may lead anywhere: %s", path, orName)
	}
	retry(patience, func() bool { return checkAccess(path) != nil }) // udev gives it its group later still
	if _, err := os.Stat(path); errors.Is(err, os.ErrNotExist) {
		return EEPROM{}, fault.Hardware.Errorf(`there is no %s, on which an Inky board has its EEPROM: to turn I2C on, run "sudo raspi-config nonint do_i2c 0"; or %s`,
			path, orName)
	}
	if err := checkAccess(path); err != nil {
		return EEPROM{}, err
	}
	wires, err := open()
	if err != nil {
		return EEPROM{}, fault.Hardware.Errorf("cannot use %s (%w): %s", path, err, orName)
	}
	defer wires.Close()

	// Width, height, colour, board revision, variant. A third byte after the address would be stored.
	var content [7]byte
	switch err := wires.Tx(eepromAddress, []byte{0, 0}, content[:]); {
	case isErrno(err, unix.EREMOTEIO) || isErrno(err, unix.ENXIO):
		return EEPROM{}, fault.Hardware.Errorf("no EEPROM answers on %s: see that the board is seated; Waveshare's HATs and the first Inky pHATs have none, so %s",
			path, orName)
	case err != nil:
		return EEPROM{}, fault.Hardware.Errorf("cannot read the EEPROM on %s (%w): see that the board is seated, or %s", path, err, orName)
	}
	size := image.Pt(int(binary.LittleEndian.Uint16(content[0:])), int(binary.LittleEndian.Uint16(content[2:])))
	return EEPROM{size, content[6]}, nil
}
