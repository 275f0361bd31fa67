package convert

import (
	"os/exec"
	"path/filepath"
	"strconv"

	"epdfs/codec/fault"
	"epdfs/codec/pictures"
	"epdfs/codec/words"
)

// A Converter is one of the machine's programs.
type Converter struct {
	Formats  []string
	programs []string // its names, the newest first
	packaged string   // in Debian
	args     func(c pictures.Conversion, input string) []string
}

// Converters lists them all.
var Converters = []Converter{
	{[]string{"HEIC", "AVIF"}, []string{"heif-dec", "heif-convert"}, "libheif-examples", heifArgs},
	{[]string{"SVG"}, []string{"rsvg-convert"}, "librsvg2-bin", svgArgs},
	{[]string{"PDF"}, []string{"pdftoppm"}, "poppler-utils", pdfArgs},
}

// outputs are the names that the arguments below lead to. libheif numbers the pictures of a file that has several.
var outputs = []string{"picture.png", "picture.jpg", "picture-1.png", "picture-1.jpg"}

// heifArgs asks for a JPEG where it can, which is several times sooner written, and is shrunk as it is read.
func heifArgs(c pictures.Conversion, input string) []string {
	if c.Photograph {
		return []string{"-q", "95", input, "picture.jpg"}
	}
	return []string{input, "picture.png"}
}

func svgArgs(c pictures.Conversion, input string) []string {
	args := []string{"--output", "picture.png"}
	if c.Size.X > 0 {
		args = append(args, "--width", strconv.Itoa(c.Size.X), "--height", strconv.Itoa(c.Size.Y))
	}
	// An embedded photograph can be longer than libxml2 lets an attribute be. Smaller files keep its other guards.
	const longestAttribute = 10e6
	if len(c.Data) > longestAttribute {
		args = append(args, "--unlimited")
	}
	if !c.Stretch {
		args = append(args, "--keep-aspect-ratio")
	}
	return append(args, input)
}

func pdfArgs(c pictures.Conversion, input string) []string {
	size := []string{"-r", "96"}
	if c.Stretch {
		size = []string{"-scale-to-x", strconv.Itoa(c.Size.X), "-scale-to-y", strconv.Itoa(c.Size.Y)}
		size = append(size, "-scale-dimension-before-rotation") // without which a page that has /Rotate is torn
	} else if c.Size.X > 0 {
		size = []string{"-scale-to", strconv.Itoa(max(c.Size.X, c.Size.Y))}
	}
	return append(size, "-png", "-singlefile", "-cropbox", input, "picture")
}

// Find returns the program's path, or says which package has it.
func (c Converter) Find() (path string, err error) {
	for _, name := range c.programs {
		if path, err := exec.LookPath(name); err == nil {
			return filepath.EvalSymlinks(path)
		}
	}
	return "", fault.Unsupported.Errorf("%s needs the program %s: sudo apt-get install %s",
		words.List(c.Formats, "or"), words.List(c.programs, "or"), c.packaged)
}
