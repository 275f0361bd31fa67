package pictures

import (
	"bytes"
	"crypto/sha256"
	"flag"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	xdraw "golang.org/x/image/draw"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
)

var (
	update        = flag.Bool("update", false, "rewrite "+goldenFile+"; look at `make sheet` first")
	sheetFile     = flag.String("sheet", "", "draw a contact sheet in this `file`")
	sheetPictures = flag.String("pictures", goldenPictures, "the `pattern` of the files on the sheet")
)

const goldenPictures, goldenFile = "testdata/*.png", "testdata/golden.txt"

var sheetPalettes = []inks.Palette{inks.BlackWhite, inks.BlackWhiteRed, sixInks}

func readFile(t testing.TB, name string) []byte {
	t.Helper()
	content, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

func decoded(t *testing.T, file []byte) image.Image {
	t.Helper()
	m, _, err := image.Decode(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestGoldenPictures(t *testing.T) {
	names, _ := filepath.Glob(goldenPictures)
	var got strings.Builder
	for _, name := range names {
		file := readFile(t, name)
		config, _, err := image.DecodeConfig(bytes.NewReader(file))
		if err != nil {
			t.Fatal(err)
		}
		for _, p := range sheetPalettes {
			m := shown(t, file, image.Pt(config.Width, config.Height), p, frames.DitherAuto, inks.Looks{})
			fmt.Fprintf(&got, "%.8x %s in %v\n", sha256.Sum256(m.Pix), filepath.Base(name), p)
		}
	}
	if *update {
		if err := os.WriteFile(goldenFile, []byte(got.String()), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if want := string(readFile(t, goldenFile)); got.String() != want {
		t.Errorf("the dots have changed: look at `make sheet`, then run with -update\ngot:\n%swant:\n%s", &got, want)
	}
}

func TestAnyNumberOfCoresGivesTheSameDots(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	file := readFile(t, "testdata/dark.png")
	onCores := func(n int) []uint8 {
		runtime.GOMAXPROCS(n)
		return shown(t, file, image.Pt(500, 300), sixInks, frames.DitherAuto, inks.Looks{}).Pix
	}
	if !bytes.Equal(onCores(1), onCores(4)) {
		t.Error("one core and four differ")
	}
}

// TestSheet draws a row for each picture: in full colour, then on each kind of glass, as its inks look.
func TestSheet(t *testing.T) {
	if *sheetFile == "" {
		t.Skip("make sheet runs it")
	}
	names, err := filepath.Glob(*sheetPictures)
	if len(names) == 0 {
		t.Fatalf("no file matches %s (%v)", *sheetPictures, err)
	}
	size := image.Pt(800, 480)
	cell := size.Add(image.Pt(8, 8))
	sheet := plainPicture(cell.X*(1+len(sheetPalettes)), cell.Y*len(names), color.Gray{0x80})
	for row, name := range names {
		file := readFile(t, name)
		place := func(column int) image.Rectangle {
			return image.Rectangle{Max: size}.Add(image.Pt(column*cell.X, row*cell.Y))
		}
		source := decoded(t, file)
		fitted, err := fitPicture(source.Bounds().Size(), size, frames.FitContain)
		if err != nil {
			t.Fatal(err)
		}
		xdraw.ApproxBiLinear.Scale(sheet, fitted.view.Window.Add(place(0).Min.Add(fitted.corner)), source, source.Bounds(), draw.Over, nil)
		for i, p := range sheetPalettes {
			m := shown(t, file, size, p, frames.DitherAuto, inks.Looks{})
			m.Palette = make(color.Palette, inks.Count)
			for ink := range m.Palette {
				m.Palette[ink] = inks.Looks{}.Of(inks.Ink(ink), p)
			}
			draw.Draw(sheet, place(1+i), m, image.Point{}, draw.Src)
		}
	}
	if err := os.WriteFile(*sheetFile, asPNG(t, sheet), 0o644); err != nil {
		t.Fatal(err)
	}
}

func BenchmarkPagePNG(b *testing.B) {
	for _, name := range []string{"calendar", "charts", "dark", "weather"} {
		for _, p := range []inks.Palette{inks.BlackWhite, sixInks} {
			b.Run(fmt.Sprintf("%s/%d-inks", name, len(p.Inks())), func(b *testing.B) {
				file := readFile(b, "testdata/"+name+".png")
				for b.Loop() {
					stagePicture(b, file, frames.Geometry{Width: 800, Height: 480, Palette: p})
				}
			})
		}
	}
}
