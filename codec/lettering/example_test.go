package lettering_test

import (
	"fmt"
	"strings"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/codec/lettering"
)

func ExampleRender() {
	glass := frames.Geometry{Width: 18, Height: 17}
	frame, missing := lettering.Render("21", glass, frames.Layout{Font: 13})
	for y := 4; y < 13; y++ {
		for x := range glass.Width {
			fmt.Print(map[inks.Ink]string{inks.White: ".", inks.Black: "#"}[frame.At(x, y)])
		}
		fmt.Println()
	}
	fmt.Println(len(missing), "characters are missing")
	// Output:
	// ...####.....#.....
	// ..#....#...##.....
	// ..#....#..#.#.....
	// .......#....#.....
	// ......#.....#.....
	// ....##......#.....
	// ...#........#.....
	// ..#.........#.....
	// ..######..#####...
	// 0 characters are missing
}

func ExampleCondense() {
	progress := "Copying\n" + strings.Repeat("\r 42%", lettering.MaxText/4)
	short, redraws := lettering.Condense(progress)
	fmt.Println(redraws, len(short) < 200, strings.Contains(short, "Copying"))
	// Output: true true true
}
