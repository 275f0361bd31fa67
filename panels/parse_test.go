package panels

import (
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"epdfs/codec/fault"
)

func frozen(name string) string {
	return string(must(os.ReadFile("testdata/version1/" + name + extension)))
}

func frozenRelease(model string) string {
	return string(must(os.ReadFile("testdata/509cf2b/" + model + extension)))
}

// A mistake replaces the first old in a file. The fault must be on the line that then has "<<".
type mistake struct{ old, new, cause string }

func (s mistake) check(t *testing.T, text string) {
	t.Helper()
	if !strings.Contains(text, s.old) {
		t.Fatalf("the file has no %q", s.old)
	}
	text = strings.Replace(text, s.old, s.new, 1)
	place := `mine:\d+: `
	if before, _, marked := strings.Cut(text, "<<"); marked {
		place = fmt.Sprintf("mine:%d: ", 1+strings.Count(before, "\n"))
	}
	_, err := parse("mine", strings.ReplaceAll(text, "<<", ""))
	if !errors.Is(err, fault.Invalid) || !regexp.MustCompile("^"+place+".*"+regexp.QuoteMeta(s.cause)).MatchString(err.Error()) {
		t.Errorf("%.80q for %q gives %v; want %s%s", s.new, s.old, err, place, s.cause)
	}
}

func TestMistakesInTheFacts(t *testing.T) {
	for _, s := range []mistake{
		{"epdfs-panel 1", "\n\nnonsense 1 2<<\nepdfs-panel 1", `begins with the line "epdfs-panel 1"`},
		{"epdfs-panel 1", "epdfs-panel 2<<", `version 1 of the format, not "2"`},
		{"epdfs-panel 1", "epdfs-panel<<", "the version is missing"},
		{"model Two_Chips", "model ../x<<", "names a directory"},
		{"model Two_Chips", "mode x<<", `unknown key "mode"`},
		{"model Two_Chips", "", `"model" is missing`},
		{"model Two_Chips", "model a\nmodel b<<", "already at line 4"},
		{"product A", "<<product \x1b[2J", "printable"},
		{"size 60 16", "size 60<<", "the height is missing"},
		{"size 60 16", "size 60 16 1<<", `unexpected "1"`},
		{"size 60 16", "size 60 99999999999999999999<<", "from 8 to 4096"},
		{"size 60 16", "size 4096 1025<<", "at most 4194304 pixels"},
		{"inks black white", "inks black red<<", "black and white"},
		{"inks black white", "inks black white pink<<", `unknown ink "pink"`},
		{"operating -10 50", "operating 50 10<<", "from 51 to 127"},
		{"operating -10 50", "operating -10 50\nbottom-up<<", "means nothing to this family"},
		{"[board]", "[board<<", "ends with ]"},
		{"[board]", "[bored]<<", `unknown section "bored"`},
		{"[board]", "[controller]<<", "already at line 10"},
		{"chip XY123", "chip XY 123<<", "one word"},
		{"family ultrachip", "family it8951<<", `only "driver built-in"`},
		{"limit 20MHz", "limit 20<<", "with its unit"},
		{"limit 20MHz", "limit 51MHz<<", "100kHz to 50MHz"},
		{"3a=-3000mV", "3a=-5.8V<<", "-5V to 0V"},
		{"3a=-3000mV", "01=-3V<<", "lowest and highest codes"},
		{"3a=-3000mV", "3a=-2.99V<<", "whole millivolts"},
		{"3a=-3000mV", "3a=3V<<", "-5V to 0V"},
		{" 3a=-3000mV", "<<", "lowest and highest codes"},
		{"temperature degrees", "temperature sixteenths<<", "in degrees"},
		{"temperature degrees", "lut ssd1680<<", "another family's"},
		{"temperature degrees", "lut uc8151<<", "[full] sends none"},
		{"border float 50 d7", "border white 50 d7<<", "given twice"},
		{"border float 50 d7", "border float 50<<", "value is missing"},
		{"border float 50 d7", "border float 12 00<<", "12 is an action"},
		{"vcom 82", "<<vcom 04", "04 is an action"},
		{"framing first-byte", "framing dc", "dc may be none only"},
		{"rst=27", "rst=none<<", "from 0 to 27"},
		{"rst=27", "rst 27<<", "not KEY=VALUE"},
		{"rst=27", "busy=27<<", "busy is given twice"},
		{"rst=27", "rst=17<<", "GPIO17 has two jobs"},
		{"selects 26 16", "selects 26 26<<", "GPIO26 has two jobs"},
		{"clock 488kHz", "clock 21MHz<<", "above the controller's limit"},
	} {
		s.check(t, frozen("sequence"))
	}
}

func TestMistakesInSequences(t *testing.T) {
	for _, s := range []mistake{
		{"wait 0.2s", "wait 200<<", "with its unit"},
		{"wait 0.2s", "wiat 2ms<<", "neither an opcode"},
		{"wait 0.2s", "include chips/ssd1680<<", "neither an opcode"},
		{"wait 0.2s", "+ 00<<", "there is none before it"},
		{"+ 2b", "+ 2<<", "not two hex digits"},
		{"+ 2b", "+ 0x123<<", "not two hex digits"},
		{"do power", "do powr<<", "no section [steps powr]"},
		{"[sleep]", "[steps spare]<<\n[sleep]", `no line says "do spare"`},
		{"[sleep]", "[steps spare]\nzz<<\n[sleep]", "not two hex digits"},
		{"[sleep]", "[init]<<\n[sleep]", "[steps init]"},
		{"selects 26 16", "", "only with two selects"},
		{"takes 12s", "", `needs a line such as "takes 4s"`},
		{"takes 12s", "takes 12s\ntakes 1s<<", "once in each mode"},
		{"takes 12s", "preset<<", "built-in Solomon driver"},
		{"[full]", "[fast]", "[full] is missing"},
		{"[sleep]\n02\n07 a5", "", "[sleep] with at least one command is missing"},
		{"[grey]\ntakes 3s\nreset 1ms", "[grey]<<\ntakes 3s", "must begin with a reset"},
		{"refresh 12 00\nuntil idle", "refresh 12 00<<", `"until idle" must follow`},
		{"refresh 12 00\nuntil idle", "refresh 12 00\nuntil idle\nrefresh 12<<", "only commands, wait and until"},
		{"02\nuntil busy", "03\nuntil busy<<", "straight after the power-off"},
		{"10 fill ff", "reset 1ms<<", "which it would undo"},
		{"10 fill ff", "again<<", "belong in [partial]"},
		{"b: refresh 12", "again<<\nb: refresh 12", "again stands once"},
		{"07 a5", "reset 1ms<<", "[sleep] takes only"},
		{"[sleep]\n02\n07 a5", "[sleep]\n07 a5\n02", "before 07"},
		{"[sleep]\n02", "[sleep]", "nothing turns the high voltage off"},
		{"until busy", "until busy\n04<<\n07 a5", "nothing turns the high voltage off"},
		{"from=32 black=1 white=0", "from=32 black=1<<", "white has no code"},
		{"from=32 black=1 white=0", "from=32 black=2 white=0<<", "black=2 does not fit bits=1"},
		{"from=32 black=1 white=0", "from=32 black=0 white=0", "apart in column 32"},
		{"from=32", "from=40", "apart in column 32"},
		{"from=32", "<<from=32 width=29", "passes the edge"},
		{"from=32", "<<from=60", "passes the edge"},
		{"skip=4", "<<skip=3", "whole bytes"},
		{"stride=10", "<<stride=8", "too short for a row of 9"},
		{"bits=2", "<<bits=3", "use 1, 2, 4 or 8"},
		{"inks black white", "inks black white red", "red has no code"},
	} {
		s.check(t, frozen("sequence"))
	}
}

func TestMistakesForBuiltInDrivers(t *testing.T) {
	for _, s := range []mistake{
		{"1a 64 00", "reset 1ms<<", "takes only registers"},
		{"1a 64 00", "22 f7<<", "takes only registers"},
		{"1a 64 00", "20<<", "takes only registers"},
		{"[fast]", "[sleep]<<\n[fast]", "no use for [sleep]"},
		{"inks black white", "inks black white blue<<", "cannot show these inks"},
		{"size 122 250", "size 2056 250<<", "cannot address"},
		{"columns pixels=8 bytes=1", "", `"columns" is missing`},
		{"columns pixels=8 bytes=1", "columns pixels=4 bytes=1<<", "an address takes"},
		{"light=1 white=1", "light=0 white=1", "tell the four greys apart"},
		{"family solomon", "family jadard<<", `only "driver sequence"`},
	} {
		s.check(t, frozen("solomon"))
	}
	mistake{"takes 1s", "takes 1s\n38 01<<", "takes no commands"}.check(t, frozen("it8951"))
	for _, action := range []string{"02", "04", "07", "10", "12", "13"} {
		mistake{"\n15 00", "\n<<" + action + " a5", "takes only registers"}.check(t, frozenRelease("7in5_v2"))
	}
}

// The voltages that may end a waveform are checked against that scale.
func TestAWaveformThatCanHoldVCOMNeedsItsScale(t *testing.T) {
	withoutScale := strings.Replace(frozenRelease("inky_phat"), "vcom 2c", "# vcom 2c", 1)
	mistake{"lut ssd1675", "lut ssd1680<<", "the vcom line is needed too"}.check(t, withoutScale)
}

func TestTheClockStaysWithinTheLimit(t *testing.T) {
	for limit, want := range map[string]string{"4MHz": "4MHz", "20MHz": "10MHz"} {
		m := must(parse("mine", strings.Replace(frozen("solomon"), "limit 20MHz", "limit "+limit, 1)))
		if got := m.Clock().String(); got != want {
			t.Errorf("with a limit of %s the clock is %s; want %s", limit, got, want)
		}
	}
}

func TestTheFaultThatStandsFirstIsReported(t *testing.T) {
	text := frozen("sequence")
	for _, later := range [][2]string{{"takes 12s", "takes ever"}, {"[sleep]", "[slep]"}, {"07 a5", "a1"}} {
		broken := strings.Replace(text, later[0], later[1], 1)
		mistake{"size 60 16", "size 60<<", "the height"}.check(t, broken)
		mistake{"clock 488kHz", "clock 21MHz<<", "above the controller's limit"}.check(t, broken)
		mistake{"+ 2b", "+ zz<<", "hex"}.check(t, broken)
		mistake{"+ 2b", "a0<<", "one-time memory"}.check(t, broken)
	}
}

func TestLimitsOnMemoryAndPatience(t *testing.T) {
	var doubling strings.Builder
	for depth := range maxNesting - 1 {
		fmt.Fprintf(&doubling, "[steps s%d]\n%s", depth, strings.Repeat(fmt.Sprintf("do s%d\n", depth+1), 100))
	}
	for _, s := range []mistake{
		{"wait 0.2s", "wait 11s<<", "1ms to 10s"},
		{"takes 12s", "takes 121s<<", "1ms to 120s"},
		{"wait 0.2s", strings.Repeat("wait 10s\n", 5) + "wait 10s<<", "too long"},
		{"wait 0.2s", strings.Repeat("until idle\n", maxUntils) + "until idle<<", "too long"},
		{"count=7", "count=8000000<<", "too long"},
		{"count=7", "count=9000000<<", "from 1 to 8388608"},
		{"+ 2b", "+<<" + strings.Repeat(" 00", maxCommandBytes), "at most 1024 bytes"},
		{"stride=10", "stride=8193<<", "from 1 to 8192"},
		{"do power", "do start<<", "more than 8 deep: does [steps start] take itself in"},
		{"07 a5", fmt.Sprintf("do s0\n%s[steps s%d]\n", &doubling, maxNesting-1), "more than 2000 lines"},
	} {
		s.check(t, frozen("sequence"))
	}
	quick := strings.Replace(frozen("sequence"), "clock 488kHz", "clock 20MHz", 1)
	mistake{"count=7", "count=8000000\n11 fill 00 count=400000<<", "too long"}.check(t, quick)
	mistake{"stride=10", "stride=2049<<", "too long"}.check(t, strings.Replace(quick, "size 60 16", "size 60 4096", 1))
}

func FuzzPanelFile(f *testing.F) {
	for _, name := range []string{"sequence", "solomon", "it8951"} {
		f.Add(frozen(name))
	}
	f.Add(must(File("2in13d")))
	place := regexp.MustCompile(`^mine:[1-9]\d*: .+$`)
	f.Fuzz(func(t *testing.T, text string) {
		m, err := parse("mine", text)
		if err != nil {
			if !place.MatchString(err.Error()) || len(err.Error()) > 1000 {
				t.Errorf("the error is %q", err)
			}
			return
		}
		if problems := inconsistencies(m); problems != nil {
			t.Errorf("the file was taken, but %v", problems)
		}
	})
}

// inconsistencies lists the promises to the drivers that a model breaks.
func inconsistencies(m *Model) (problems []string) {
	expect := func(holds bool, claim string) {
		if !holds {
			problems = append(problems, "it is not true that "+claim)
		}
	}
	expect(m.Has(Full) && m.Glass.PlaneSize() > 0 && m.Clock() > 0, "it has a size, a clock and a full refresh")
	expect(m.Sequenced() == (len(m.Sleep) > 0), "a sequenced model, and no other, has a sleep")
	for mode, program := range m.Programs {
		refreshes := 0
		for _, step := range slices.Concat(program.Steps, m.Sleep) {
			expect(step.Action < StepCommand || step.Chips != 0 && m.Permit(step.Op) == nil, "each command is permitted, and has chips")
			if p := step.Plane; p != nil {
				expect(p.Width > 0 && p.From+p.Width <= m.Glass.Width && p.Encoding.Stride(p.Skip+p.Width) <= p.Stride, "each plane fits")
			}
			if step.Action == StepRefresh {
				refreshes++
			}
		}
		expect(program.Takes > 0 && (refreshes == 1) == m.Sequenced(), "each mode has a time, and one refresh")
		for _, r := range m.Registers(mode) {
			expect(m.Permit(r.Op) == nil && len(r.Data) > 0, "each register is permitted, and has a value")
		}
	}
	return problems
}
