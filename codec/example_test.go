package codec_test

import (
	"fmt"

	"epdfs/codec"
)

// A picture file becomes the bytes that a controller takes, in which 1 is white.
func Example() {
	glass := codec.Geometry{Width: 8, Height: 2, Palette: codec.BlackWhite}
	const pbm = "P1 8 2  1 1 1 1 0 0 0 0  1 0 1 0 1 0 1 0\n"
	frame, err := codec.DecodePicture([]byte(pbm), glass, codec.DefaultLayout(glass))
	if err != nil {
		panic(err)
	}
	fmt.Printf("%08b\n", frame.Plane(codec.PlaneBW))
	// Output: [00001111 01010101]
}
