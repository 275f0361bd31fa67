package hardware

import (
	"image"
	"os"
	"path/filepath"
	"testing"
	"testing/synctest"
	"time"

	"golang.org/x/sys/unix"
	"periph.io/x/conn/v3/i2c"
	"periph.io/x/conn/v3/i2c/i2ctest"

	"epdfs/codec/fault"
)

type failingI2C struct {
	i2ctest.Playback
	errno unix.Errno
}

func (f *failingI2C) Tx(uint16, []byte, []byte) error { return periphError(f.errno) }

func nameplateOn(b *bench, wires i2c.BusCloser) (EEPROM, error) {
	if wires != nil {
		b.must(os.WriteFile(filepath.Join(b.devices, "i2c-1"), nil, 0o600))
	}
	return b.readEEPROM(0, func() (i2c.BusCloser, error) { return wires, nil })
}

func TestTheEEPROMIsReadAndNeverWritten(t *testing.T) {
	wires := &i2ctest.Playback{Ops: []i2ctest.IO{{Addr: 0x50, W: []byte{0, 0}, R: []byte{0x20, 3, 0xe0, 1, 6, 12, 22}}}}
	if got, err := nameplateOn(newBench(t, piLabel), wires); err != nil || got != (EEPROM{image.Pt(800, 480), 22}) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestAnI2CBusThatIsLateAtBootIsWaitedFor(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b := newBench(t, piLabel)
		time.AfterFunc(time.Second, func() { _ = os.WriteFile(filepath.Join(b.devices, "i2c-1"), nil, 0o600) })
		_, err := b.readEEPROM(2*time.Second, func() (i2c.BusCloser, error) { return &failingI2C{errno: unix.EREMOTEIO}, nil })
		refused(t, err, fault.Hardware, "no EEPROM answers")
	})
}

func TestNoNameplateComesWithWhatToDo(t *testing.T) {
	for _, c := range []struct {
		label string
		wires i2c.BusCloser
		kind  fault.Kind
		says  string
	}{
		{piLabel, nil, fault.Hardware, "do_i2c"},
		{piLabel, &failingI2C{errno: unix.EREMOTEIO}, fault.Hardware, "no EEPROM answers"},
		{piLabel, &failingI2C{errno: unix.ETIMEDOUT}, fault.Hardware, "cannot read the EEPROM"},
		{otherLabel, &failingI2C{errno: unix.EIO}, fault.Unsupported, "not a Raspberry Pi"},
	} {
		_, err := nameplateOn(newBench(t, c.label), c.wires)
		refused(t, err, c.kind, c.says)
		refused(t, err, c.kind, "name the model")
	}
}
