// Package codec is the root of the packages that turn what people write into
// what controllers take, and back. They do no I/O, but for reading fonts.
//
// This package has only aliases of the names that were released here. New code
// uses the packages beneath.
package codec

import (
	"image"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/codec/lettering"
	"epdfs/codec/pictures"
	"epdfs/codec/registers"
	"epdfs/codec/words"
)

//revive:disable:exported They are documented where they are defined.

type (
	Ink     = inks.Ink
	Palette = inks.Palette
	Plane   = inks.Plane

	Align      = frames.Align
	Dither     = frames.Dither
	Fit        = frames.Fit
	FontHeight = frames.FontHeight
	Frame      = frames.Frame
	Geometry   = frames.Geometry
	Layout     = frames.Layout
	Rotation   = frames.Rotation

	Celsius           = registers.Celsius
	LUTFormat         = registers.LUTFormat
	Millivolts        = registers.Millivolts
	Opcode            = registers.Opcode
	Register          = registers.Register
	Registers         = registers.Registers
	TemperatureFormat = registers.TemperatureFormat
	VCOMScale         = registers.VCOMScale

	PictureScanner = pictures.PictureScanner
	Transcoder     = words.Transcoder
)

const (
	White, Black, Red         = inks.White, inks.Black, inks.Red
	BlackWhite, BlackWhiteRed = inks.BlackWhite, inks.BlackWhiteRed
	PlaneBW, PlaneRed         = inks.PlaneBW, inks.PlaneAccent

	Rotate0, Rotate90, Rotate180, Rotate270  = frames.Rotate0, frames.Rotate90, frames.Rotate180, frames.Rotate270
	FitContain, FitCover, FitStretch         = frames.FitContain, frames.FitCover, frames.FitStretch
	FitCenter, FitExact                      = frames.FitCenter, frames.FitExact
	DitherAuto, DitherNone                   = frames.DitherAuto, frames.DitherNone
	DitherFloyd, DitherAtkinson, DitherBayer = frames.DitherFloyd, frames.DitherAtkinson, frames.DitherBayer
	AlignLeft, AlignCenter, AlignRight       = frames.AlignLeft, frames.AlignCenter, frames.AlignRight
	FontAuto, MinFont, MaxFont, MaxText      = frames.FontAuto, lettering.MinFont, lettering.MaxFont, lettering.MaxText

	NoLUT, LUTIL3895, LUTIL3820     = registers.NoLUT, registers.LUTIL3895, registers.LUTIL3820
	LUTSSD1675, LUTSSD1677          = registers.LUTSSD1675, registers.LUTSSD1677
	LUTSSD1680, LUTSSD1683          = registers.LUTSSD1680, registers.LUTSSD1683
	OpLUT, WholeDegrees, Sixteenths = registers.OpLUT, registers.WholeDegrees, registers.Sixteenths
)

func DefaultLayout(g Geometry) Layout                    { return frames.DefaultLayout(g) }
func Solid(g Geometry, ink Ink) *Frame                   { return frames.Solid(g, ink) }
func FrameOf(picture *image.Paletted, g Geometry) *Frame { return frames.Pack(picture, g, Layout{}) }
func TestCard(g Geometry, l Layout, model string) *Frame { return lettering.TestCard(g, l, model) }
func ParseCelsius(text string) (Celsius, error)          { return registers.ParseCelsius(text) }
func Transcode(input []byte) string                      { return words.Transcode(input) }

func DecodePicture(data []byte, g Geometry, l Layout) (*Frame, error) {
	return pictures.Decode(data, g, l)
}

func RenderText(text string, g Geometry, l Layout) *Frame {
	frame, _ := lettering.Render(text, g, l)
	return frame
}
