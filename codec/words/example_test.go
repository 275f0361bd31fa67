package words_test

import (
	"fmt"

	"epdfs/codec/words"
)

func ExampleChoose() {
	for _, line := range []string{"Align Centre # as typed", "align middle"} {
		fmt.Println(words.Choose("value", words.Of(line)[1], "left", "center", "right"))
	}
	// Output:
	// center <nil>
	//  unknown value "middle": use left, center or right
}

func ExampleNumber() {
	fmt.Println(words.Number("2,5 MHz", words.Units{"khz": 1, "mhz": 1000}))
	// Output: 2500 true
}

func ExampleTranscoder() {
	var t words.Transcoder
	for _, write := range []string{"5 \xe2\x82", "\xac", " in K\xf6ln"} { // a split character, then Windows-1252
		fmt.Printf("%q\n", t.Write([]byte(write)))
	}
	// Output:
	// "5 "
	// "€"
	// " in Köln"
}
