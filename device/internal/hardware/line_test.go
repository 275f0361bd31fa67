package hardware

import (
	"errors"
	"strings"
	"testing"

	"epdfs/codec/fault"
)

func TestARefusedPinNamesItsHolder(t *testing.T) {
	for _, c := range []struct {
		fromPeriph, consumer string
		kind                 fault.Kind
		says                 string
	}{
		{"line_request ioctl: device or resource busy", "epdfs@42", fault.Taken, `rst=GPIO17 is held by "epdfs@42"`},
		{"GPIOLine.Out(): line_request ioctl: device or resource busy", "", fault.Taken, "held by another program"},
		{"line_request ioctl: invalid argument", "", fault.Hardware, "cannot claim rst=GPIO17"},
	} {
		err := refusal("rst", HeaderPin(17), errors.New(c.fromPeriph), c.consumer)
		if !errors.Is(err, c.kind) || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%q gives %v; want %v saying %q", c.fromPeriph, err, c.kind, c.says)
		}
	}
}
