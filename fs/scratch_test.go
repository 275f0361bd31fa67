package fs

import (
	"testing"

	"epdfs/fs/internal/fileserver"
)

func TestScratchNames(t *testing.T) {
	for _, c := range []struct {
		name string
		how  fileserver.Naming
		want string
	}{
		{".image.png.Xk3j9a", fileserver.Plainly, "quiet"},
		{"image.png.part", fileserver.Plainly, "quiet"},
		{"image.png.Xk3j9a", fileserver.Exclusively, "quiet"},
		{"tmp.Xk3j9aQ2zz", fileserver.ByMkstemp, "quiet"},
		{"._IMG_0001.JPG", fileserver.Exclusively, "quiet"},
		{"tmp.jpg", fileserver.Plainly, "warned"},
		{"sedXk3j9a", fileserver.ByMkstemp, "warned"},
		{"frame-123456789.png", fileserver.ByMkstemp, "warned"},
		{"frame4611686018427387904.png", fileserver.Exclusively, "warned"},
		{"photo", fileserver.Exclusively, "warned"},
		{"IMG_0001.JPG", fileserver.Exclusively, "refused"},
		{"PXL_20260101_123456789.heic", fileserver.Exclusively, "refused"},
		{"notes.txt", fileserver.Exclusively, "refused"},
		{"photo", fileserver.Plainly, "refused"},
	} {
		got := "quiet"
		if checkScratchName(c.name, c.how) != nil {
			got = "refused"
		} else if warnOfScratchFile(c.name) != nil {
			got = "warned"
		}
		if got != c.want {
			t.Errorf("%s is %s; want %s", c.name, got, c.want)
		}
	}
}
