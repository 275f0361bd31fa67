package panels

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite the tables in docs/panels.md and docs/glass.md")

func tableOfModels() string {
	var table strings.Builder
	table.WriteString("| Model | Product | Size | Inks | Modes, with seconds | Controller | °C | Overrides | Driver |\n|---|---|---|---|---|---|---|---|---|\n")
	for _, m := range All() {
		var modes, overrides []string
		for _, mode := range m.Modes() {
			modes = append(modes, fmt.Sprintf("%s %.2g", mode, m.Programs[mode].Takes.Seconds()))
		}
		c, size := m.Controller, m.Glass.Canvas(m.Rotation())
		for i, known := range []bool{c.VCOM.Step != 0 || c.VCOMSpan.Strongest != 0, c.Temperature != 0, c.LUT != 0, c.Borders != nil} {
			if known {
				overrides = append(overrides, []string{"vcom", "temperature", "lut", "border"}[i])
			}
		}
		inkNames := m.Glass.Palette.String()
		if m.Greys != 0 && !m.Has(Grey) {
			inkNames = fmt.Sprint(m.Greys, " greys")
		}
		driver := "built-in"
		if m.Sequenced() {
			driver = "sequence"
		}
		fmt.Fprintf(&table, "| `%s` | %s | %dx%d | %s | %s | %s | %.0f to %.0f | %s | %s |\n", m.Name, m.Product, size.X, size.Y,
			inkNames, strings.Join(modes, ", "), c.Name, m.Coldest, m.Hottest, strings.Join(overrides, " "), driver)
	}
	return table.String()
}

func tablesOfTradeNames() (glass, boards string) {
	glass, boards = "| Glass | Size | Model | Match | Sold in | Remark |\n|---|---|---|---|---|---|\n", "| Board | Product | Stands for | Remark |\n|---|---|---|---|\n"
	for _, t := range tradeNames() {
		if t.match == "" {
			boards += fmt.Sprintf("| `%s` | %s | `%s,%s` | %s |\n", t.name, t.product, t.model, strings.ReplaceAll(t.pins, " ", ","), t.remark)
			continue
		}
		m := must(Find(t.model))
		size := m.Glass.Canvas(m.Rotation())
		glass += fmt.Sprintf("| %s | %dx%d | `%s` | %s | %s | %s |\n", strings.ToUpper(t.name), size.X, size.Y, t.model, t.match, t.soldIn, t.remark)
	}
	return glass, boards
}

func TestTheTablesInTheDocsAreTrue(t *testing.T) {
	glass, boards := tablesOfTradeNames()
	for want, path := range map[string]string{tableOfModels(): "../docs/panels.md", glass: "../docs/glass.md", boards: "../docs/glass.md"} {
		page := string(must(os.ReadFile(path)))
		heading, _, _ := strings.Cut(want, "\n")
		switch has := regexp.MustCompile(regexp.QuoteMeta(heading) + `\n(\|.*\n)+`).FindString(page); {
		case has == want:
		case *update && has != "":
			if err := os.WriteFile(path, []byte(strings.Replace(page, has, want, 1)), 0o644); err != nil {
				t.Fatal(err)
			}
		default:
			t.Errorf("the table %s in %s is stale: run go test ./panels -update", heading, path)
		}
	}
}

func TestTheExampleInTheDocsDrivesItsGlass(t *testing.T) {
	example := regexp.MustCompile("(?s)```\n(epdfs-panel .*?)```").FindSubmatch(must(os.ReadFile("../docs/panel-files.md")))
	got, want := must(parse("example", string(example[1]))), must(Find("2in9b_v3"))
	if !reflect.DeepEqual(got.Programs, want.Programs) || !reflect.DeepEqual(got.Sleep, want.Sleep) {
		t.Errorf("the example sends %v; want %v", got.Programs, want.Programs)
	}
}

func TestTheDocsNameEveryKey(t *testing.T) {
	page := string(must(os.ReadFile("../docs/panel-files.md")))
	keys := slices.Concat(slices.Collect(maps.Keys(keywords)), slices.Collect(maps.Keys(planeKeys)), slices.Collect(maps.Keys(lutFormats)))
	for _, section := range facts {
		keys = slices.AppendSeq(keys, maps.Keys(section))
	}
	for _, key := range keys {
		if !regexp.MustCompile(`\|.*[` + "`" + ` ]` + key + `\b`).MatchString(page) {
			t.Errorf("no table in docs/panel-files.md has %s", key)
		}
	}
}
