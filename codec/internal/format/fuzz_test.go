package format

import (
	"errors"
	"image"
	"maps"
	"slices"
	"strings"
	"testing"

	"epdfs/codec/fault"
	"epdfs/codec/internal/raster"
)

func FuzzPNG(f *testing.F)    { fuzzKinds(f, "PNG") }
func FuzzJPEG(f *testing.F)   { fuzzKinds(f, "JPEG") }
func FuzzGIF(f *testing.F)    { fuzzKinds(f, "GIF") }
func FuzzBMP(f *testing.F)    { fuzzKinds(f, "BMP") }
func FuzzTIFF(f *testing.F)   { fuzzKinds(f, "TIFF") }
func FuzzWebP(f *testing.F)   { fuzzKinds(f, "WebP") }
func FuzzNetpbm(f *testing.F) { fuzzKinds(f, "PBM", "PGM", "PPM") }

func FuzzEXIF(f *testing.F) {
	f.Add([]byte(exifPrefix + tiffFile(tags{tagOrientation: {6}})))
	f.Fuzz(func(_ *testing.T, block []byte) { exifOrientation(block) })
}

// fuzzKinds checks that the verdict on a file does not depend on how it is cut
// into writes, and that nothing panics, even without the recovery in Decode.
func fuzzKinds(f *testing.F, names ...string) {
	seeds := specimens()
	maps.Copy(seeds, imperfectSpecimens())
	maps.Copy(seeds, withProfile(displayP3()))
	for name, file := range seeds {
		if slices.Contains(names, strings.Fields(name)[0]) {
			f.Add([]byte(file))
		}
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		var s Scanner
		whole, err := s.Scan(file)
		if _, slowWhole, slowErr := trickle(file); whole != slowWhole || (err == nil) != (slowErr == nil) {
			t.Fatalf("at once: %v, %v; a byte at a time: %v, %v", whole, err, slowWhole, slowErr)
		}
		if err = s.Finish(file); err != nil {
			if errors.Is(err, fault.Invalid) == errors.Is(err, fault.TooLarge) {
				t.Fatal("not of one kind:", err)
			}
			return
		}
		picture := s.parser.metadata(file)
		if err := extentOf(picture.Size).checkLimits(0); err != nil {
			t.Fatal("a plan would be made for it:", err)
		}
		part := Part{Area: image.Rectangle{Max: picture.Size}}
		if s.parser.memory(part) > smallMemory || extentOf(picture.Size).pixels() > smallMemory {
			return
		}
		if picture.Pixels, picture.Origin, err = s.parser.decode(file, part); err == nil {
			view := raster.View{Scaled: image.Pt(9, 7), Window: image.Rect(0, 0, 9, 7)}
			picture.OnBlack = picture.VanishesOnWhite(true)
			picture.RGB(view)
			picture.Mask(view)
			picture.Luma(view)
		}
	})
}
