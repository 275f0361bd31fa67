package panels

import (
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"periph.io/x/conn/v3/physic"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/codec/registers"
)

const (
	ms   = time.Millisecond
	both = ChipA | ChipB
)

func reg(op registers.Opcode, data ...byte) registers.Register {
	return registers.Register{Op: op, Data: data}
}

func encoding(bits, black, dark, light, white uint8) frames.Encoding {
	e := frames.Encoding{Bits: bits}
	e.Codes[inks.Black], e.Codes[darkGrey], e.Codes[lightGrey], e.Codes[inks.White] = black, dark, light, white
	return e
}

func frozenSequence() *Model {
	idle, plain := Step{Action: StepUntil, High: true}, &Plane{Encoding: encoding(1, 0, 0, 0, 1), Width: 60, Stride: 8}
	start := func(rest ...Step) Sequence {
		return append(Sequence{
			{Action: StepReset, Duration: 2 * ms}, {Action: StepWait, Duration: 200 * ms},
			{Action: StepCommand, Chips: ChipA, Op: 0x01, Data: []byte{0x03, 0x2b, 0x2b}}, {Action: StepCommand, Chips: both, Op: 0x04}, idle,
		}, rest...)
	}
	return &Model{
		Name: "two_chips", Product: "A Two-Chip Panel (rev. 2)", Glass: frames.Geometry{Width: 60, Height: 16}, Greys: 4, Coldest: -10, Hottest: 50,
		Controller: &Controller{
			Name: "XY123", Family: UltraChip, MaxClock: 20 * physic.MegaHertz, IdleHigh: true, FirstByte: true,
			VCOM: registers.VCOMScale{Op: 0x82, Zero: -100, Step: -50, First: 0x02, Last: 0x3a}, Temperature: registers.WholeDegrees,
			Borders: map[inks.Palette]map[Border]registers.Register{inks.BlackWhite: {BorderWhite: reg(0x50, 0x97), BorderFloat: reg(0x50, 0xd7)}},
		},
		Board: Board{
			Pins: &Pins{DC: NoPin, RST: 27, Busy: 17, PWR: NoPin}, Selects: []int{26, 16},
			Clock: 488 * physic.KiloHertz, Rotate: new(frames.Rotate270), Variants: []uint8{200, 201},
		},
		Programs: map[Mode]Program{
			Full: {Takes: 12 * time.Second, Steps: start(
				Step{Action: StepFill, Chips: both, Op: 0x10, Data: []byte{0xff}, Count: 128},
				Step{Action: StepFill, Chips: ChipB, Op: 0x11, Data: []byte{0x00}, Count: 7},
				Step{Action: StepPicture, Chips: ChipA, Op: 0x13, Plane: &Plane{Encoding: encoding(2, 0, 0, 0, 3), Width: 32, Skip: 4, Stride: 10, Folded: true}},
				Step{Action: StepPicture, Chips: ChipB, Op: 0x13, Plane: &Plane{Encoding: encoding(1, 1, 0, 0, 0), From: 32, Width: 28, Stride: 4}},
				Step{Action: StepRefresh, Chips: both, Op: 0x12, Data: []byte{0x00}}, idle,
				Step{Action: StepCommand, Chips: both, Op: 0x02}, Step{Action: StepUntil},
			)},
			Partial: {Takes: 300 * ms, Steps: start(
				Step{Action: StepAgain},
				Step{Action: StepShown, Chips: both, Op: 0x10, Plane: plain}, Step{Action: StepPicture, Chips: both, Op: 0x13, Plane: plain},
				Step{Action: StepRefresh, Chips: ChipB, Op: 0x12}, idle,
			)},
			Grey: {Takes: 3 * time.Second, Steps: Sequence{
				{Action: StepReset, Duration: ms},
				{Action: StepPicture, Chips: both, Op: 0x10, Plane: &Plane{Encoding: encoding(2, 0, 1, 2, 3), Width: 60, Stride: 15}},
				{Action: StepRefresh, Chips: both, Op: 0x12}, {Action: StepWait, Duration: ms}, idle,
			}},
		},
		Sleep: Sequence{{Action: StepCommand, Chips: both, Op: 0x02}, {Action: StepCommand, Chips: both, Op: 0x07, Data: []byte{0xa5}}},
	}
}

func frozenSolomon() *Model {
	return &Model{
		Name: "solomon", Product: "Solomon", Glass: frames.Geometry{Width: 122, Height: 250}, Greys: 4, Hottest: 40, FirstSource: 8, BottomUp: true,
		Controller: &Controller{
			Name: "SSD1680", Family: Solomon, MaxClock: 20 * physic.MegaHertz,
			VCOM: registers.VCOMScale{Op: 0x2c, Step: -25, First: 0x08, Last: 0x78}, Temperature: registers.Sixteenths, LUT: registers.LUTSSD1680,
			SleepCode: 0x01, PowerDownCode: 0x83, X: Address{Pixels: 8, Bytes: 1}, Y: Address{Pixels: 1, Bytes: 2},
			Reads: Reads{Status: true, Sensor: true, UserID: true, OptionBytes: 11, Tests: registers.Registers{reg(0x14, 0x00), reg(0x23)}},
		},
		Init: registers.Registers{reg(0x01, 0xf9, 0x00, 0x00)},
		Programs: map[Mode]Program{
			Full: {Takes: 2500 * ms, Preset: true},
			Fast: {Takes: time.Second, Registers: registers.Registers{reg(0x1a, 0x64, 0x00)}},
			Grey: {
				Takes: 3 * time.Second, Mode2: true, Registers: registers.Registers{reg(0x2c, 0x28)},
				Banks: []frames.Encoding{encoding(1, 0, 1, 0, 1), encoding(1, 0, 0, 1, 1)},
			},
		},
	}
}

func frozenIT8951() *Model {
	return &Model{
		Name: "it8951", Product: "IT8951", Glass: frames.Geometry{Width: 1872, Height: 1404}, Greys: 16, Hottest: 40, Mirrored: true,
		Controller: &Controller{
			Name: "unknown", Family: IT8951, MaxClock: 24 * physic.MegaHertz, IdleHigh: true, VCOMSpan: registers.VCOMSpan{Weakest: -200, Strongest: -5000},
		},
		Programs: map[Mode]Program{Full: {Takes: time.Second}},
	}
}

// sameModel fails unless the file at path holds want.
func sameModel(t *testing.T, path string, want *Model) {
	t.Helper()
	got, err := Find(path)
	if err != nil {
		t.Fatal(err)
	}
	if got.Path = ""; !reflect.DeepEqual(got, want) {
		t.Errorf("%s holds\n%+v with %+v; want\n%+v with %+v", path, got, got.Controller, want, want.Controller)
	}
}

func TestFilesOfVersion1KeepTheirMeaning(t *testing.T) {
	sameModel(t, "testdata/version1/sequence.panel", frozenSequence())
	sameModel(t, "testdata/version1/solomon.panel", frozenSolomon())
	sameModel(t, "testdata/version1/it8951.panel", frozenIT8951())
}

// Each file is what "epdfs panels MODEL" printed in that release, and its JSON the model that it then gave.
func TestFilesPrintedByAReleaseKeepTheirMeaning(t *testing.T) {
	unseen := map[Family]bool{Solomon: true, UltraChip: true, Jadard: true, IT8951: true}
	for _, path := range must(filepath.Glob("testdata/509cf2b/*" + extension)) {
		var want Model
		if err := json.Unmarshal(must(os.ReadFile(strings.TrimSuffix(path, extension)+".json")), &want); err != nil {
			t.Fatal(err)
		}
		sameModel(t, path, &want)
		delete(unseen, want.Controller.Family)
	}
	if len(unseen) > 0 {
		t.Errorf("no file is of the families %v", unseen)
	}
}

func TestASequencesRegistersAreTheLastBeforeItsRefresh(t *testing.T) {
	got := must(Find("inky_spectra_7in3")).Registers(Full)
	if booster, panel := got.Get(0x06), got.Get(0x00); booster[3] != 0x49 || panel[0] != 0x5f || got.Has(0x04) || got.Has(0x10) {
		t.Errorf("the registers are %v", got)
	}
}
