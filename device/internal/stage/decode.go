package stage

import (
	"runtime/debug"
	"runtime/metrics"
	"sync"

	"epdfs/codec/frames"
	"epdfs/codec/pictures"
	"epdfs/device/internal/convert"
	"epdfs/device/internal/memory"
)

// A decoder turns one panel's picture files into frames.
type decoder struct {
	converting sync.Mutex // a panel runs one converter at a time, and waits for no other panel's
}

func (d *decoder) decode(data []byte, g frames.Geometry, l frames.Layout) (*frames.Frame, error) {
	data, err := pictures.Convert(data, g, l, d.convert)
	if err != nil {
		return nil, err
	}
	return decode(data, g, l)
}

func (d *decoder) convert(c pictures.Conversion) ([]byte, error) {
	d.converting.Lock()
	defer d.converting.Unlock()
	return convert.Run(c, convert.Limits(memory.Spare()))
}

// decoding lets one picture be decoded at a time, whatever the panel: the
// limit on a picture's memory is half of what a Raspberry Pi Zero has.
var decoding sync.Mutex

func decode(data []byte, g frames.Geometry, l frames.Layout) (*frames.Frame, error) {
	decoding.Lock()
	defer decoding.Unlock()
	before := allocated()
	frame, err := pictures.DecodeWithin(data, g, l, memory.Spare)
	const worthReturning = 8 << 20
	if allocated()-before > worthReturning {
		debug.FreeOSMemory()
	}
	return frame, err
}

func allocated() uint64 {
	sample := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}
