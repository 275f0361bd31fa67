package inks_test

import (
	"fmt"
	"image/color"

	"epdfs/codec/inks"
)

func Example() {
	glass := inks.Of(inks.Red, inks.Yellow)
	fmt.Println(glass)
	fmt.Println(glass.Require(inks.Blue))

	measured := inks.Looks{}.With(inks.Red, color.RGBA{R: 0x62, G: 0x20, B: 0x1e})
	fmt.Println(inks.Red.Nominal(), measured.Of(inks.Red, glass))
	// Output:
	// black white red yellow
	// this panel has no blue ink, only black, white, red and yellow
	// {255 0 0 255} {98 32 30 255}
}
