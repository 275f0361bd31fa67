package registers_test

import (
	"fmt"

	"epdfs/codec/registers"
)

func ExampleVCOMScale_Parse() {
	ssd1680 := registers.VCOMScale{Op: 0x2c, Step: -25, First: 0x08, Last: 0x78}
	code, _ := ssd1680.Parse("-1,35 V")
	fmt.Printf("%#x is %v V\n", code, ssd1680.Volts(code))

	_, err := ssd1680.Parse("-9")
	fmt.Println(err)
	// Output:
	// 0x36 is -1.35 V
	// VCOM "-9" is outside this controller's range, -0.2 to -3.0 V (0x08 to 0x78)
}

func ExampleTemperatureFormat_Encode() {
	degrees, _ := registers.ParseCelsius("21.5 °C")
	fmt.Printf("% x\n", registers.Sixteenths.Encode(degrees))
	// Output: 15 80
}
