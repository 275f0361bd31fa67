package panels_test

import (
	"fmt"
	"log"

	"epdfs/panels"
)

func ExampleFind() {
	for _, name := range []string{"epd2in13_V4", "GDEY075T7", "photopainter"} {
		model, err := panels.Find(name)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s is driven as %s: %v, PWR on GPIO%d\n", model.KnownAs(), model.Name, model.Modes(), model.Pins().PWR)
	}
	// Output:
	// 2in13_v4 is driven as 2in13_v4: [full fast partial], PWR on GPIO18
	// gdey075t7 is driven as 7in5_v2: [full fast partial grey], PWR on GPIO18
	// photopainter is driven as 7in3e: [full], PWR on GPIO27
}

func ExampleOfSize() {
	for _, model := range panels.OfSize("11.6") {
		fmt.Println(model.Name+":", model.Glass.Palette)
	}
	// Output:
	// gdeh116t91: black white
	// gdey116f51: black white red yellow
	// gdey116z91: black white red
}
