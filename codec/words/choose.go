package words

import (
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"epdfs/codec/fault"
)

// variants are the words that Britain and America spell differently.
var variants = [][2]string{{"grey", "gray"}, {"centre", "center"}, {"colour", "color"}}

// spellings returns the ways to write a word, its own first.
func spellings(word string) []string {
	all := []string{word}
	for _, pair := range variants {
		for i, variant := range pair {
			if strings.Contains(word, variant) {
				all = append(all, strings.ReplaceAll(word, variant, pair[1-i]))
			}
		}
	}
	return all
}

// Choose returns the known word that was given, in British or American
// spelling: "centre" chooses "center". Its error names the nearest.
func Choose[Word ~string](what, given string, known ...Word) (Word, error) {
	return choose(what, given, known, spellings)
}

// ChooseName is Choose for names that the user has given to things, which have one spelling.
func ChooseName(what, given string, known ...string) (string, error) {
	return choose(what, given, known, func(name string) []string { return []string{name} })
}

func choose[Word ~string](what, given string, known []Word, spellings func(string) []string) (Word, error) {
	if slices.Contains(known, Word(given)) {
		return Word(given), nil
	}
	names := make([]string, len(known))
	kind := fault.Invalid
	for i, word := range known {
		names[i] = string(word)
		for _, spelling := range spellings(names[i]) {
			if spelling == given {
				return word, nil
			}
			if strings.HasPrefix(spelling, given) {
				kind = fault.Incomplete
			}
		}
	}
	const fewEnoughToList = 8
	switch {
	case given == "":
		return "", kind.Errorf("the %s is missing: use %s", what, List(names, "or"))
	case len(names) <= fewEnoughToList:
		return "", kind.Errorf("unknown %s %.64q: use %s", what, given, List(names, "or"))
	}
	return "", kind.Errorf("unknown %s %.64q: did you mean %s?", what, given, List(Nearest(given, names), "or"))
}

// Nearest returns the known words that are fewest edits from the given one.
func Nearest(given string, known []string) []string {
	distances := make([]int, len(known))
	for i, word := range known {
		distances[i] = levenshtein.ComputeDistance(given, word)
	}
	var nearest []string
	least := slices.Min(distances)
	for i, word := range known {
		if distances[i] == least {
			nearest = append(nearest, word)
		}
	}
	return nearest
}
