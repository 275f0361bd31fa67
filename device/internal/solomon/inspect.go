package solomon

import (
	"encoding/hex"
	"fmt"
	"time"

	"epdfs/codec/fault"
	"epdfs/codec/registers"
	"epdfs/device/internal/protocol"
)

const (
	opPanelBreak      registers.Opcode = 0x23
	opReadTemperature registers.Opcode = 0x1b
	opSenseVCOM       registers.Opcode = 0x28
	opReadOptions     registers.Opcode = 0x2d
	opReadUserID      registers.Opcode = 0x2e
	opReadStatus      registers.Opcode = 0x2f
)

const (
	statusFixedBits, statusOfEveryChip = 0xc3, 0x01

	vcomInOptions, versionInOptions = 1, 7
	versionBytes, userIDBytes       = 4, 10

	vcomSenseTakes = 10 * time.Second // the controller's default
)

// verdicts are the bits of the status byte, each with the command that makes it valid.
var verdicts = []struct {
	key        string
	test       registers.Opcode
	bit        byte
	clear, set string
}{
	{"supply", 0x15, 0x10, "ok", "low"},
	{"highvoltage", 0x14, 0x20, "ok", "not-ready"},
	{"panelbreak", opPanelBreak, 0x08, "ok", "broken"},
}

// CheckReads checks that the controller's answers reach the host. Every other
// read needs it first: a floating line gives numbers too.
func (d *Driver) CheckReads() {
	if status := d.link.Query(opReadStatus, 1)[0]; status&statusFixedBits != statusOfEveryChip {
		d.link.Fail(fault.Unsupported.Errorf(
			"the controller's status reads as %02x, which it never is: this board does not pass reads on its data line", status))
	}
}

// loadForAmbient samples the sensor and loads the factory's values for it.
func (d *Driver) loadForAmbient() {
	d.held.Write(d.link, internalSensor)
	d.load(sense | loadOTP)
}

// Temperature reads the controller's sensor.
func (d *Driver) Temperature() registers.Celsius {
	d.loadForAmbient()
	format := d.Model.Controller.Temperature
	reply := d.link.Query(opReadTemperature, int(format))
	degrees, plausible := format.Decode(reply)
	if !plausible {
		d.link.Fail(fault.Unsupported.Errorf("the sensor reads as % x, which is no temperature", reply))
	}
	return degrees
}

// FactoryVCOM reads the code that the controller's OTP gives.
func (d *Driver) FactoryVCOM() byte {
	d.loadForAmbient()
	return d.vcom()
}

// SenseVCOM has the controller measure the code that suits its glass.
func (d *Driver) SenseVCOM(setup protocol.Setup) byte {
	d.charge(setup)
	d.link.Drive("the sensing of VCOM", vcomSenseTakes, opSenseVCOM)
	d.held.Overwritten(d.Model.Controller.VCOM.Op)
	d.Discharge()
	return d.vcom()
}

func (d *Driver) vcom() byte {
	code := d.options()[vcomInOptions]
	if !d.Model.Controller.VCOM.Defines(code) {
		d.link.Fail(fault.Unsupported.Errorf("VCOM reads as %02x, which is outside the controller's range", code))
	}
	return code
}

func (d *Driver) options() []byte {
	return d.link.Query(opReadOptions, d.Model.Controller.Reads.OptionBytes)
}

// charge turns the high voltage on, at the levels of a refresh.
func (d *Driver) charge(setup protocol.Setup) {
	if !setup.Stock.Has(registers.OpLUT) {
		d.loadForAmbient()
	}
	d.held.Write(d.link, setup.Registers()...)
	d.powerUp("the power-up")
}

// SelfTest runs the controller's tests, and returns their results as "key value" lines.
func (d *Driver) SelfTest(setup protocol.Setup) []string {
	reads := d.Model.Controller.Reads
	d.charge(setup)
	for _, test := range reads.Tests {
		d.link.RunBusy("test "+test.Op.String(), 0, test.Op, test.Data...)
	}
	d.Discharge()

	status := d.link.Query(opReadStatus, 1)[0]
	lines := []string{fmt.Sprintf("chipstatus 0x%02x", status)}
	for _, v := range verdicts {
		verdict := "untested"
		if status&v.bit != 0 {
			verdict = v.set
		} else if reads.Tests.Has(v.test) {
			verdict = v.clear
		}
		lines = append(lines, v.key+" "+verdict)
	}
	userID, version := "unknown", "unknown"
	if reads.UserID {
		userID = hex.EncodeToString(d.link.Query(opReadUserID, userIDBytes))
	}
	if reads.OptionBytes == versionInOptions+versionBytes {
		version = hex.EncodeToString(d.options()[versionInOptions:])
	}
	return append(lines, "userid "+userID, "waveformversion "+version)
}
