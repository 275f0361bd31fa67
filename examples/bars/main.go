// Bars draws a staircase by writing windows of the bw plane, one step a refresh.
// Only the bytes that change go over the wire.
//
//	go run ./examples/bars /mnt/epd/2in13_v4
package main

import (
	"fmt"
	"log"
	"os"
	"strings"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("name a panel directory")
	}
	check(os.Chdir(os.Args[1]))

	status, err := os.ReadFile("status")
	check(err)
	_, rest, _ := strings.Cut(string(status), "\nstride ")
	var stride int64 // bytes in a row
	_, err = fmt.Sscan(rest, &stride)
	check(err)

	plane, err := os.OpenFile("bw", os.O_WRONLY, 0)
	check(err)
	defer plane.Close()

	const steps, rowsEach = 5, 16
	for step := range int64(steps) {
		black := make([]byte, step+1) // a byte is eight pixels, and 0 is black
		for row := step * rowsEach; row < (step+1)*rowsEach; row++ {
			_, err := plane.WriteAt(black, row*stride)
			check(err)
		}
		check(os.WriteFile("ctl", []byte("refresh\n"), 0))
	}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
