package frames_test

import (
	"fmt"
	"image"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
)

// A canvas is drawn upright, and packed in the glass's own orientation.
func ExamplePack() {
	glass := frames.Geometry{Width: 2, Height: 3, Palette: inks.BlackWhiteRed}
	layout := frames.DefaultLayout(glass)
	canvas := frames.NewCanvas(glass, layout.Rotate)
	canvas.SetColorIndex(0, 0, uint8(inks.Red))

	frame := frames.Pack(canvas, glass, layout)
	fmt.Println(canvas.Rect.Size(), frame.At(0, 2))
	fmt.Printf("%08b\n", frame.Plane(inks.PlaneAccent))
	// Output:
	// (3,2) red
	// [00000000 00000000 10000000]
}

func ExampleOverlaid() {
	paper := frames.Solid(frames.Geometry{Width: 8, Height: 2}, inks.White)
	box := frames.Solid(frames.Geometry{Width: 3, Height: 1}, inks.Black)

	whole := frames.Overlaid(paper, []frames.Inset{{Frame: box, Corner: image.Pt(2, 1)}})
	fmt.Printf("%08b, %d pixels changed\n", whole.Plane(inks.PlaneBW), whole.Differences(paper))
	// Output: [11111111 11000111], 3 pixels changed
}
