package format

import (
	"image/png"
	"os"
	"strings"
	"testing"

	"epdfs/codec/internal/icc"
)

func jpegProfileChunk(number byte, body string) string {
	const markerICC = 0xe2
	return jpegSegment(markerICC, "ICC_PROFILE\x00"+string([]byte{number, 2})+body)
}

// withProfile has halves in each format that can hold a profile.
func withProfile(profile string) map[string]string {
	photo, drawing, afterHeader := plainJPEG(), written(png.Encode), len(pngHeader(1, 1, 1, 0, 0))
	first, second := jpegProfileChunk(1, profile[:99]), jpegProfileChunk(2, profile[99:])
	// The field is given as one long, and then made into undefined bytes at the file's end.
	scan := tiffFile(tags{tagProfile: {0}}, halvesRows("\x00", "\xff"))
	scan = patched(scan, strings.Index(scan, be16(int(tagProfile)))+2, be16(7)+be32(int64(len(profile)))+be32(int64(len(scan))))
	return map[string]string{
		"JPEG profile":              photo[:2] + first + second + photo[2:],
		"JPEG profile out of order": photo[:2] + second + first + photo[2:],
		"PNG profile":               drawing[:afterHeader] + chunk("iCCP", "name\x00\x00"+deflated(profile)) + drawing[afterHeader:],
		"TIFF profile":              scan + profile,
		"WebP profile":              webpFile(webpCanvas("\x20", 16, 8), riffChunk(chunkProfile, profile), webpLossless),
	}
}

func displayP3() string { return string(must(os.ReadFile("testdata/display-p3.icc"))) }

func TestAProfileIsFoundInEveryFormat(t *testing.T) {
	want := icc.Parse([]byte(displayP3()))
	for name, file := range withProfile(displayP3()) {
		if got := must(decodeAll(file)).Correction.Profile; got == nil || *got != *want {
			t.Errorf("%s is not found", name)
		}
	}
}

func TestABrokenProfileCostsNoPicture(t *testing.T) {
	profile, photo := displayP3(), plainJPEG()
	files, withChunk := withProfile(profile[:200]), func(c string) string { return pngHead + c + pngColours + pngPixels + pngEnd }
	files["JPEG without its first chunk"] = photo[:2] + jpegProfileChunk(2, profile) + photo[2:]
	files["PNG with a bad checksum"] = withChunk(spoilt(chunk("iCCP", "name\x00\x00"+deflated(profile))))
	files["PNG not deflated"] = withChunk(chunk("iCCP", "name\x00\x00"+profile))
	files["PNG without a name"] = withChunk(chunk("iCCP", ""))
	for name, file := range files {
		t.Run(name, func(t *testing.T) {
			if wantHalves(t, file); must(decodeAll(file)).IsCorrected() {
				t.Error("the profile is taken")
			}
		})
	}
}
