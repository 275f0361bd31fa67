package format

import (
	"os"
	"testing"
)

// isBlackInFax describes the picture in testdata/fax-*.tiff, which libtiff coded. Its first
// rows have a run of each code in each colour, and the last every two-dimensional mode.
func isBlackInFax(x, y int) bool {
	run := y
	switch {
	case y >= 105:
		return x < 120 && (x+y*y%7)/(2+y%3)*(x/11+1)%3 == 0
	case y >= 64:
		run = (y-63)*64 + y%7
	}
	return run <= x && x < 2*run
}

func TestFaxInEveryCoding(t *testing.T) {
	const width, height = 5400, 120
	var first string
	for _, coding := range []string{"group3", "group3-2d", "group3-2d-fill-lsb", "group4", "huffman", "huffman-words"} {
		picture, err := decodeAll(string(must(os.ReadFile("testdata/fax-" + coding + ".tiff"))))
		if err != nil {
			t.Fatal(coding, err)
		}
		if got := string(lumaOf(picture).Pix); first == "" {
			first = got
		} else if got != first {
			t.Errorf("%s gives another picture", coding)
		}
	}
	for i := range width * height {
		if (first[i] == 0) != isBlackInFax(i%width, i/width) {
			t.Fatalf("pixel %d,%d is %d", i%width, i/width, first[i])
		}
	}
}
