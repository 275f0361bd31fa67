package device_test

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"epdfs/device"
)

// A program can drive a panel without mounting anything.
func Example() {
	spec, err := device.ParseSpec("2in13_v4,sim=on,speed=1000", false) // on a real HAT, just "2in13_v4"
	if err != nil {
		panic(err)
	}
	panel, err := device.Open(spec, device.Options{})
	if err != nil {
		panic(err)
	}
	defer panel.Close()

	if _, err := panel.StageText("Hello"); err != nil {
		panic(err)
	}
	if err := panel.Refresh(context.Background(), device.Auto); err != nil {
		panic(err)
	}
	for line := range strings.Lines(panel.Status()) {
		if key, _, _ := strings.Cut(line, " "); key == "size" || key == "dirty" || key == "last" {
			fmt.Print(line)
		}
	}
	// Output:
	// size 250 122
	// dirty no
	// last full
}

func ExamplePanel_OpenWindow() {
	spec, err := device.ParseSpec("2in13_v4", true)
	if err != nil {
		panic(err)
	}
	panel, err := device.Open(spec, device.Options{})
	if err != nil {
		panic(err)
	}
	defer panel.Close()

	clock, err := panel.OpenWindow()
	if err != nil {
		panic(err)
	}
	_, err = clock.Place("50% 0 50% 40")
	if err := errors.Join(err, clock.Set("transparent", "on"), clock.AppendText("", "21:45")); err != nil {
		panic(err)
	}
	fmt.Println(clock.Staged().Text(), clock.Staged().Geometry().Canvas(clock.Layout().Rotate))
	// Output: 21:45 (125,40)
}
