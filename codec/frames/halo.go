package frames

import "epdfs/codec/inks"

// firstHalo is the least of the pixels that are no ink. Clear is the greatest.
const firstHalo uint8 = 0x80

// Halo returns the pixel that borders a letter of some ink, on a transparent
// canvas. It is clear, unless what lies beneath is about as dark as the letter:
// then it is white or black, so that the letter stands out.
func Halo(letter inks.Ink) uint8 { return firstHalo + uint8(letter) }

// IsClear reports whether a pixel is Clear or a Halo.
func IsClear(pixel uint8) bool { return pixel >= firstHalo }

// over returns what shows where a pixel lies on another.
func over(pixel, beneath uint8) uint8 {
	const leastDifference = 5 // in levels: black can be read on blue or green
	switch {
	case !IsClear(pixel):
		return pixel
	case pixel == Clear || IsClear(beneath):
		return beneath
	}
	letter := inks.Ink(pixel - firstHalo)
	a, b := letter.Level(), inks.Ink(beneath).Level()
	switch {
	case max(a, b)-min(a, b) >= leastDifference:
		return beneath
	case letter.Dark():
		return uint8(inks.White)
	}
	return uint8(inks.Black)
}
