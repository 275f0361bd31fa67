package panels

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"epdfs/codec/fault"
)

func write(t *testing.T, name, text string) (path string) {
	t.Helper()
	path = filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestEveryPrintedFileStandsAlone(t *testing.T) {
	for _, m := range All() {
		sameModel(t, write(t, "printed", must(File(m.Name))), m)
	}
}

func TestFilesAsWindowsSavesThem(t *testing.T) {
	crlf := strings.ReplaceAll(frozen("sequence")+"# 25 °C", "\n", "\r\n")
	for _, text := range []string{
		crlf, "\ufeff" + crlf, strings.ReplaceAll(crlf, "\n", ""), strings.ReplaceAll("\t"+crlf, " ", "\u00a0\t"),
		must(charmap.Windows1252.NewEncoder().String(crlf)),
		must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(crlf)),
	} {
		sameModel(t, write(t, "Mine.panel.txt", text), frozenSequence())
	}
	if _, err := Find(write(t, "mine", "\ufeff\r\n\r\nsize\r\n")); err == nil || !strings.Contains(err.Error(), "mine:3: ") {
		t.Errorf("the third line is reported as %v", err)
	}
}

func TestAFileInTheWorkingDirectory(t *testing.T) {
	path := write(t, "Mine", frozen("sequence"))
	t.Chdir(filepath.Dir(path))
	if m, err := Find("Mine"); err != nil || m.Path != path {
		t.Errorf("got %v, %v; want the model at %s", m, err, path)
	}
}

func TestPathsThatAreNoPanelFiles(t *testing.T) {
	pipe := filepath.Join(t.TempDir(), "pipe")
	if err := syscall.Mkfifo(pipe, 0o600); err != nil {
		t.Fatal(err)
	}
	for path, cause := range map[string]string{
		"absent.panel": "cannot read the panel file absent.panel: no such file", pipe: "not a regular file", t.TempDir(): "not a regular file",
		write(t, "empty", ""): "empty:1: a panel file begins", write(t, "private", "secret words"): "private:1: a panel file begins",
	} {
		if _, err := Find(path); !errors.Is(err, fault.Invalid) || !strings.Contains(err.Error(), cause) || strings.Contains(err.Error(), "secret") {
			t.Errorf("%s gives %v; want %s", path, err, cause)
		}
	}
	if _, err := Find(write(t, "big", strings.Repeat("#", 256<<10+1))); !errors.Is(err, fault.TooLarge) {
		t.Errorf("a file over the limit gives %v", err)
	}
}

func TestNamesAsDemosSpellThem(t *testing.T) {
	for _, spelling := range []string{"2in13_v4", "2IN13_V4", "epd2in13_V4", "EPD_2in13_V4", "epd_2in13_V4_test.py"} {
		if m, err := Find(spelling); err != nil || m.Name != "2in13_v4" {
			t.Errorf("%s finds %v, %v", spelling, m, err)
		}
	}
}

func TestTheLikeliestModelIsSuggestedFirst(t *testing.T) {
	for given, want := range map[string]string{
		"2.13": "2in13_v4, 2in13_v3, 2in13_v2, 2in13,", "2.13 V4": "2in13_v4,", "2,13 v2": "2in13_v2,", "2in13v3": "2in13_v3,", "2in13_v5": "2in13_v4,",
		"2.13inch e-Paper HAT (B) V4": "2in13b_v4,", "Waveshare 2.13inch e-Paper HAT+": "2in13_v4,", "2.13 B": "2in13b_v4, 2in13b_v3, 2in13bc,",
		"7.5": "7in5_v2, 7in5_v2_old, 7in5,", `7.5" V1`: "7in5,", "7.5 HD": "7in5_hd,", "7.5 V2 old": "7in5_v2_old,", "epd2in9_V3.py": "2in9_v2,",
		"7.3 E": "7in3e,", "7.3e": "7in3e,", "3inch e-Paper (G)": "3in0g", "5.8": "5in83_v2,", "10.3": "it8951_10in3?", "it8951 6 hd": "it8951_6in0_hd",
		"Inky Spectra 7.3": "inky_spectra_7in3,", "inky what": "inky_what,", "inky": "inky_impression_4in0,", "spectra": "inky_spectra_13in3,",
		"2im13_v4": "2in13_v4", "inky_phta": "inky_phat",
		"Photo Painter": "photopainter?", "photopaintr": "photopainter?", "GxEPD2_750_GDEY075T7": "gdey075t7?", "GxEPD2_290_BS": "depg0290bs?",
		"GDEY075": "gdey075t7 or gdey075z08? Take one only if", "GDEY042T82": "gdey042t81? Take one only if", "075T7": "gdew075t7 or gdey075t7?",
		"WeAct 2.9": "depg0290bs or gdem029c90?", "weact 9.9": "depg0213bn,", "LilyGO T5 2.13": "depg0213bn?", "Adafruit 4687": "adafruit_bonnet_2in13?",
		"Good Display 4.26": "gdeq0426t82? Take one only if", "DKE 2.9": "depg0290bs? Take one only if", "GDEY029T94 FPC-A005": "gdey029t94?",
	} {
		if _, err := Find(given); !errors.Is(err, fault.Invalid) || !strings.Contains(err.Error(), "did you mean "+want) {
			t.Errorf("%s gives %v; want %s first", given, err, want)
		}
	}
	_, err := Find("7.5")
	for _, m := range OfSize("7.5") {
		if !strings.Contains(err.Error(), m.Name) {
			t.Errorf("%v leaves out %s", err, m.Name)
		}
	}
}

func TestARibbonsCodeSuggestsNoModel(t *testing.T) {
	for _, code := range []string{"FPC-7519", "fpc-a002 20.04.08", "2.9 FPC7519"} {
		if _, err := Find(code); !errors.Is(err, fault.Invalid) || !strings.Contains(err.Error(), "ribbon is shared") {
			t.Errorf("%s gives %v", code, err)
		}
	}
}

func TestOfSize(t *testing.T) {
	const seven3 = "7in3e 7in3f 7in3g inky_impression_7in3 inky_spectra_7in3"
	for size, want := range map[string]string{
		"7.3": seven3, "7,3": seven3, `7.3"`: seven3, "7.3 Inch": seven3, "7.30": seven3, "4.26": "4in26", "6": "it8951_6in0 it8951_6in0_hd",
		"10": "10in2b 10in2g 10in85 10in85g gdem102t91 it8951_10in3", "11.6": "gdeh116t91 gdey116f51 gdey116z91", "8.8": "", "7in5": "", "7.3e": "", "": "",
	} {
		var got []string
		for _, m := range OfSize(size) {
			got = append(got, m.Name)
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%q finds %v; want %s", size, got, want)
		}
	}
}

func TestSiblingsShareASizeAndAMaker(t *testing.T) {
	for name, want := range map[string]string{
		"7in3e": "7in3f 7in3g", "2in66": "2in66b 2in66g", "inky_spectra_7in3": "inky_impression_7in3", "4in26": "", "it8951_13in3": "",
		"depg0266bn": "gdey0266t90", "photopainter": "7in3f 7in3g",
	} {
		if got := strings.Join(must(Find(name)).Siblings(), " "); got != want {
			t.Errorf("the siblings of %s are %q; want %q", name, got, want)
		}
	}
	if got := frozenSequence().Siblings(); got != nil {
		t.Errorf("a model without a size has the siblings %v", got)
	}
}

func TestEachInkyVariantHasOneModel(t *testing.T) {
	for _, m := range All() {
		for _, variant := range m.Board.Variants {
			if found, _ := Inky(variant); found != m {
				t.Errorf("variant %d of %s finds %v", variant, m.Name, found)
			}
		}
	}
	for variant := range uint8(30) {
		if _, known := Inky(variant); known == (variant == 0 || variant == 9 || variant == 13 || variant == 29) {
			t.Errorf("variant %d is known: %v", variant, known)
		}
	}
}

func BenchmarkReadOneModel(b *testing.B) {
	for b.Loop() {
		must(parse("2in13_v4", expand("2in13_v4"+extension)))
	}
}
