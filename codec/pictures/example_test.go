package pictures_test

import (
	"fmt"
	"log"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/codec/pictures"
)

func ExampleDecode() {
	file := []byte("P1 2 2  1 0  1 1") // a PBM; any format will do
	glass := frames.Geometry{Width: 8, Height: 4, Palette: inks.BlackWhite}
	layout := frames.DefaultLayout(glass)

	frame, err := pictures.Decode(file, glass, layout)
	if err != nil {
		log.Fatal(err)
	}
	canvas := frames.Unpack(frame, layout.Rotate)
	for y := range glass.Height {
		for x := range glass.Width {
			fmt.Print(map[inks.Ink]string{inks.White: ".", inks.Black: "#"}[inks.Ink(canvas.ColorIndexAt(x, y))])
		}
		fmt.Println()
	}
	// Output:
	// ..##....
	// ..##....
	// ..####..
	// ..####..
}

func ExamplePictureScanner() {
	var scanner pictures.PictureScanner
	var received []byte
	for _, write := range []string{"P5 2 2 255\n", "\x00\xff", "\xff\x00"} {
		received = append(received, write...)
		fmt.Println(scanner.Scan(received))
	}
	// Output:
	// false <nil>
	// false <nil>
	// true <nil>
}
