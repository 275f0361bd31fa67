package panels

import (
	"reflect"
	"slices"
	"strings"
	"testing"
)

func TestEveryTradeNameFindsItsModel(t *testing.T) {
	seen := map[string]bool{}
	for _, sold := range tradeNames() {
		if seen[sold.name] || !modelName.MatchString(sold.name) || sold.isAlias() == slices.Contains(names(), sold.name) {
			t.Errorf("%s is listed twice, cannot name a directory, or hides a model", sold.name)
		}
		seen[sold.name] = true
		isGlass := slices.Contains([]match{matchOwn, matchCompared, matchClaimed}, sold.match)
		if isGlass != glassName.MatchString(sold.name) || isGlass == (sold.pins != "") || sold.isAlias() == (sold.match == matchOwn) {
			t.Errorf("%s has the match %q and the pins %q", sold.name, sold.match, sold.pins)
		}

		got, want := *must(Find(strings.ToUpper(sold.name))), must(Find(sold.model))
		if got.KnownAs() != sold.name {
			t.Errorf("%s is known as %s", sold.name, got.KnownAs())
		}
		if got.Alias, got.Product = "", want.Product; !isGlass {
			got.Board.Pins = nil
		}
		if !reflect.DeepEqual(&got, want) {
			t.Errorf("%s is not driven as %s", sold.name, sold.model)
		}
	}
	for _, name := range names() {
		if glassName.MatchString(name) && !seen[name] {
			t.Errorf("the table of glass lacks %s", name)
		}
	}
}

func TestABoardHasItsOwnPins(t *testing.T) {
	for name, want := range map[string]Pins{
		"photopainter":          {DC: 25, RST: 17, Busy: 24, PWR: 27},
		"adafruit_bonnet_2in13": {DC: 22, RST: 27, Busy: 17, PWR: NoPin},
		"7in3e":                 {DC: 25, RST: 17, Busy: 24, PWR: 18},
	} {
		for _, given := range []string{name, write(t, "printed", must(File(name)))} {
			if got := must(Find(given)).Pins(); got != want {
				t.Errorf("%s, as %s, has the pins %+v; want %+v", name, given, got, want)
			}
		}
	}
}

func TestABoardKeepsItsModelsClock(t *testing.T) {
	board := tradeName{name: "board", model: "gdey029t94", product: "Board", pins: "pwr=none"}.parse()
	if model := must(Find("gdey029t94")); board.Clock() != model.Clock() || board.Pins().PWR != NoPin {
		t.Errorf("the board has %v and %+v", board.Clock(), board.Pins())
	}
}

func TestAFileHasNoAliases(t *testing.T) {
	if got := must(Find(write(t, "mine", must(File("7in3e"))))).Aliases(); got != nil {
		t.Errorf("a copy of 7in3e has %d aliases", len(got))
	}
}
