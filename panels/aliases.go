package panels

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
)

// A match says what is known of how a model suits a glass.
type match string

const (
	matchOwn      match = "own"      // the model's file was written for this glass
	matchCompared match = "compared" // their full refreshes have the same voltages and waveform
	matchClaimed  match = "claimed"  // GxEPD2 says that they are the same glass
)

// A tradeName is a row of catalogue/names: what a glass or a board is sold as.
type tradeName struct {
	name    string // in lower case
	model   string
	product string
	remark  string

	match  match  // of a glass
	soldIn string // other makers' modules that have this glass
	pins   string // of a board, as in a panel file
}

// isAlias is false where the glass has a panel file of its own.
func (t tradeName) isAlias() bool { return t.name != t.model }

// tradeNames lists the glass, then the boards.
var tradeNames = sync.OnceValue(func() (all []tradeName) {
	for _, row := range readTable("glass") {
		all = append(all, tradeName{
			name: strings.ToLower(row[0]), model: row[1], product: row[0] + " glass", match: match(row[2]), soldIn: row[3], remark: row[4],
		})
	}
	for _, row := range readTable("boards") {
		all = append(all, tradeName{name: row[0], model: row[1], pins: row[2], product: row[3], remark: row[4]})
	}
	return all
})

func readTable(name string) (rows [][5]string) {
	for line := range strings.Lines(string(must(catalogue.ReadFile("catalogue/names/" + name + ".txt")))) {
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		var row [5]string
		for i, cell := range strings.SplitN(line, "|", len(row)) {
			row[i] = strings.TrimSpace(cell)
		}
		rows = append(rows, row)
	}
	return rows
}

func findAlias(name string) (alias tradeName, found bool) {
	i := slices.IndexFunc(tradeNames(), func(t tradeName) bool { return t.name == name && t.isAlias() })
	if i < 0 {
		return tradeName{}, false
	}
	return tradeNames()[i], true
}

var productFact = regexp.MustCompile(`(?m)^product .*\n`)

// file is the model's panel file with the alias's product, limits and pins.
func (t tradeName) file() string {
	product := fmt.Sprintf("product %s, as %s\n", t.product, t.model)
	if t.match != "" {
		product += "# On this glass, only the full refresh is vouched for.\n"
	}
	if t.remark != "" {
		product += "# " + strings.ReplaceAll(t.remark, ". ", ".\n# ") + ".\n"
	}
	text := productFact.ReplaceAllLiteralString(expand(t.model+extension), product)
	if t.pins == "" {
		return text
	}
	const heading = "\n[board]\n"
	before, after, _ := strings.Cut(text, heading)
	return before + heading + "pins " + t.pins + "\n" + after
}

func (t tradeName) parse() *Model {
	model := must(parse(t.name, t.file()))
	model.Alias = t.name
	return model
}

// Aliases returns what Find gives for each name of a glass or a board that stands for a built-in model.
func (m *Model) Aliases() (aliases []*Model) {
	for _, t := range tradeNames() {
		if t.isAlias() && t.model == m.Name && m.Path == "" {
			aliases = append(aliases, t.parse())
		}
	}
	return aliases
}
