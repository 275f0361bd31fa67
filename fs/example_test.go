package fs_test

import (
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"epdfs/device"
	"epdfs/fs"
)

// A program can serve a panel itself, here a simulated one, and watch what its clients do.
func Example() {
	spec, err := device.ParseSpec("2in13_v4,name=door,speed=1000,autorefresh=on", true)
	if err != nil {
		log.Fatal(err)
	}
	dir, err := os.MkdirTemp("", "epd")
	if err != nil {
		log.Fatal(err)
	}
	mount, err := fs.New(dir, fs.Options{Panels: []device.Spec{spec}})
	if err != nil {
		log.Fatal(err)
	}

	fmt.Println(os.WriteFile(filepath.Join(dir, "door/text"), []byte("Back at two\n"), 0))
	_ = os.WriteFile(filepath.Join(dir, "door/ctl"), []byte("refrsh\n"), 0)
	for _, view := range mount.Views() {
		fmt.Print(view.Name, ": ", view.Error)
	}

	if err := errors.Join(mount.Close(), os.Remove(dir)); err != nil {
		log.Fatal(err)
	}
	// Output:
	// <nil>
	// door: ctl: unknown command "refrsh": did you mean refresh?
}
