// Package words reads text, commands and values the way people save and type them.
package words

import (
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// typography undoes what word processors and web pages do to plain text.
var typography = strings.NewReplacer(
	"−", "-", "–", "-", "—", "-", "‐", "-", "‒", "-", "\ufeff", "", "\u200b", "")

// Plain returns a line without its # comment, its typography and stray spaces.
func Plain(line string) string {
	line, _, _ = strings.Cut(line, "#")
	return strings.Join(strings.Fields(typography.Replace(norm.NFKC.String(line))), " ")
}

// Of returns the words of a line in lower case.
func Of(line string) []string { return strings.Fields(strings.ToLower(Plain(line))) }

var quantity = regexp.MustCompile(`^([-+]?) ?(\d+(?:[.,]\d*)?|[.,]\d+) ?(.*)$`)

// Units maps the units that a number may carry to their factors.
type Units map[string]float64

// Number reads a decimal number, with a point or a comma, and one of the units.
func Number(text string, units Units) (float64, bool) {
	parts := quantity.FindStringSubmatch(strings.ToLower(Plain(text)))
	if parts == nil {
		return 0, false
	}
	value, err := strconv.ParseFloat(parts[1]+strings.Replace(parts[2], ",", ".", 1), 64)
	factor, known := units[parts[3]]
	return value * factor, err == nil && known
}

// List joins words as a sentence does: "a, b or c".
func List(items []string, conjunction string) string {
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " " + conjunction + " " + items[last]
}
