package main

import (
	"errors"
	"fmt"
	"io"
	"log"
	"strings"

	"epdfs/device"
	"epdfs/fs"
)

func doctor(args []string, out io.Writer) error {
	log.SetOutput(io.Discard) // periph would say the same, less helpfully
	var specs []device.Spec
	var undetected error
	for _, arg := range panelArguments(args) { // revisions that are tried in turn share their pins, and may share a name
		if strings.HasPrefix(arg, "-") {
			return usageError{fmt.Errorf("doctor takes panels and no flags, but got %q", arg)}
		}
		one, err := readSpecs("", []string{arg}, false)
		if errors.Is(err, device.ErrUndetected) {
			undetected = errors.Unwrap(err) // without the place
		} else if err != nil {
			return err
		}
		specs = append(specs, one...)
	}

	healthy := true
	report := func(check string, err error) {
		if err == nil {
			fmt.Fprintln(out, "ok    "+check)
			return
		}
		healthy = false
		fmt.Fprintf(out, "FAIL  %s\n      %v\n", check, err)
	}
	report("FUSE can mount", fs.Check())
	for check, err := range device.DiagnoseConverters() {
		if err != nil { // the panels work without them
			fmt.Fprintf(out, "note  %v\n", err)
			continue
		}
		report(check, nil)
	}
	if specs == nil {
		for check, err := range device.DiagnoseBoard() {
			report(check, err)
		}
	}
	if undetected != nil {
		report("auto: an Inky board's EEPROM names the model", undetected)
	}
	if len(args) == 0 {
		fmt.Fprintln(out, `To check the pins and the panel too, name it: "epdfs doctor 2in13_v4", or "epdfs doctor auto" for an Inky.`)
	}
	stop := stopSignals() // a check may have the high voltage on
	for _, spec := range specs {
		if len(stop) > 0 {
			return errors.New("interrupted")
		}
		for check, err := range device.Diagnose(spec) {
			report(spec.Name()+": "+check, err)
		}
	}
	if !healthy {
		return errors.New("some checks failed")
	}
	return nil
}
