// Package convert has the machine's own programs read the formats that epdfs does not.
package convert

import (
	"errors"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"

	"epdfs/codec/fault"
	"epdfs/codec/pictures"
	"epdfs/device/internal/convert/sandbox"
)

const mebibyte = 1 << 20

// Limits returns those of a converter on a machine with so many bytes to spare.
func Limits(spare int64) sandbox.Limits {
	const leastMemory, mostMemory = 16 * mebibyte, 256 * mebibyte
	limits := sandbox.Limits{Time: 30 * time.Second, Memory: sandbox.Bytes(min(max(spare, leastMemory), mostMemory)), Output: 64 * mebibyte}
	if runtime.NumCPU() == 1 { // a Raspberry Pi Zero
		limits.Time *= 4
	}
	return limits
}

// Run carries out a conversion.
func Run(c pictures.Conversion, limits sandbox.Limits) ([]byte, error) {
	converter := Converters[slices.IndexFunc(Converters, func(k Converter) bool { return slices.Contains(k.Formats, c.Format) })]
	program, err := converter.Find()
	if err != nil {
		return nil, err
	}
	if need := memoryFor(c); need > float64(limits.Memory) {
		return nil, fault.TooLarge.Errorf("the %s's %.0f megapixels would take %.0f MiB to convert, and %d MiB can be spared; scale it down first",
			c.Format, float64(c.Pixels)/1e6, need/mebibyte, limits.Memory/mebibyte)
	}
	name := "picture." + strings.ToLower(c.Format)
	output, err := sandbox.Job{
		Program: program, Args: converter.args(c, filepath.Join(sandbox.InputFolder, name)),
		InputName: name, Input: c.Data, Outputs: outputs, Limits: limits,
	}.Run()
	return output, explain(err, filepath.Base(program), c.Format, limits)
}

// memoryFor is about what libheif takes: the decoded planes, and the picture in the colours that it writes.
func memoryFor(c pictures.Conversion) float64 {
	const bytesForJPEG, bytesForPNG = 5, 8
	if c.Photograph {
		return float64(c.Pixels) * bytesForJPEG
	}
	return float64(c.Pixels) * bytesForPNG
}

// outOfMemory is how libheif, Poppler and the runtimes of C++, Rust and GLib say so.
var outOfMemory = regexp.MustCompile(`(?i)(cannot|failed to) allocate|out of memory|bad_alloc|memory allocation (error|of)`)

func explain(err error, program, format string, limits sandbox.Limits) error {
	const byHand = "convert it to a PNG or a JPEG first"
	failure, failed := errors.AsType[*sandbox.Failure](err)
	switch {
	case err == nil:
		return nil
	case errors.Is(err, sandbox.ErrTime):
		return fault.TooLarge.Errorf("%s was stopped after %v, the limit of time for a %s; %s", program, limits.Time, format, byHand)
	case errors.Is(err, sandbox.ErrOutput):
		return fault.TooLarge.Errorf("%s was stopped at %d MiB, the limit of output for a %s; %s", program, limits.Output/mebibyte, format, byHand)
	case failed && outOfMemory.MatchString(failure.Complaint):
		return fault.TooLarge.Errorf("the %s takes more than the %d MiB of memory that %s may have; scale it down, or %s",
			format, limits.Memory/mebibyte, program, byHand)
	case failed && failure.Killed:
		return fault.Invalid.Errorf("%s crashed (%w): the %s is damaged, or takes more than the %d MiB of memory that it may; %s",
			program, failure, format, limits.Memory/mebibyte, byHand)
	case failed:
		return fault.Invalid.Errorf("%s cannot read the %s: %w; copy it afresh, or %s", program, format, failure, byHand)
	}
	return fault.Unsupported.Errorf("%s may only run in namespaces of its own, and epdfs %w; allow them (see converters.md), or %s", program, err, byHand)
}

// Try shows that the converter is installed and can be confined, and returns its path.
func (c Converter) Try() (path string, err error) {
	if path, err = c.Find(); err != nil {
		return "", err
	}
	limits := Limits(64 * mebibyte)
	_, err = sandbox.Job{Program: path, Args: []string{"-v"}, InputName: "nothing", Limits: limits}.Run()
	if !errors.Is(err, sandbox.ErrUnavailable) { // it has run, and made no picture of nothing
		return path, nil
	}
	return path, explain(err, filepath.Base(path), c.Formats[0], limits)
}
