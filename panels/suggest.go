package panels

import (
	"regexp"
	"slices"
	"strings"

	"epdfs/codec/fault"
	"epdfs/codec/words"
)

const (
	longestTypedName = 64
	mostGuesses      = 5
)

// unknownModel suggests names for what was given, which plain has in lower case and without a demo's prefix and suffix.
func unknownModel(given, plain string) error {
	plain = strings.TrimPrefix(plain[:min(len(plain), longestTypedName)], "gxepd2_") // as in the names of its classes
	if ribbonCode.MatchString(plain) && byTradeName(plain) == nil {
		return fault.Invalid.Errorf("unknown model %.64q: the code on a ribbon is shared by different glass. "+
			"Take the name, such as GDEY075T7, from the order or the seller's demo. \"epdfs panels\" lists them all", given)
	}
	var likely []string
	for _, suggest := range []func(string) []string{byTradeName, byGlassName, bySeller, byMaker, bySize, byPart, bySpelling} {
		if likely = suggest(plain); len(likely) > 0 {
			break
		}
	}
	caution := ""
	if glassName.MatchString(alphanumeric(plain)) || makerPrefix(plain) != "" {
		caution = "Take one only if it is the name of your glass, since the others may have other voltages. "
	}
	return fault.Invalid.Errorf("unknown model %.64q: did you mean %s? %s\"epdfs panels\" lists them all", given, words.List(likely, "or"), caution)
}

var ribbonCode = regexp.MustCompile(`\bfpc`)

var separators = regexp.MustCompile(`[^a-z0-9]`)

func alphanumeric(text string) string { return separators.ReplaceAllString(text, "") }

func tradeNamesWhere(wanted func(tradeName) bool) (found []string) {
	for _, t := range tradeNames() {
		if wanted(t) {
			found = append(found, t.name)
		}
	}
	return found
}

// byTradeName finds the name inside "Photo Painter" or "GxEPD2_750_GDEY075T7".
func byTradeName(typed string) []string {
	return tradeNamesWhere(func(t tradeName) bool { return strings.Contains(alphanumeric(typed), alphanumeric(t.name)) })
}

// byGlassName keeps the digits of an unknown glass from being read as a size, which says nothing of its voltages.
func byGlassName(typed string) []string {
	if typed = alphanumeric(typed); !glassName.MatchString(typed) {
		return nil
	}
	if longer := tradeNamesWhere(func(t tradeName) bool { return strings.HasPrefix(t.name, typed) }); longer != nil {
		return longer
	}
	return nearest(typed, tradeNamesWhere(func(t tradeName) bool { return t.match != "" }))
}

// sellers are those whose modules the catalogue knows by other names than Waveshare's and Pimoroni's.
var sellers = regexp.MustCompile(`weact|lilygo|adafruit|bonnet|4687`)

// bySeller finds "WeAct 2.9" and "Adafruit".
func bySeller(typed string) []string {
	seller := sellers.FindString(typed)
	if seller == "" {
		return nil
	}
	sells := func(t tradeName) bool { return strings.Contains(strings.ToLower(t.soldIn+" "+t.product), seller) }
	return preferSize(strings.ReplaceAll(typed, "t5", ""), sells) // LilyGO's T5 comes in several sizes
}

// makerPrefix is how the names of a maker's glass begin, if one is named.
func makerPrefix(typed string) string {
	switch {
	case strings.Contains(alphanumeric(typed), "gooddisplay"):
		return "gde"
	case strings.HasPrefix(typed, "dke"):
		return "depg"
	}
	return ""
}

// byMaker finds "Good Display 4.2", for which Waveshare's models of that size would be wrong.
func byMaker(typed string) []string {
	prefix := makerPrefix(typed)
	if prefix == "" {
		return nil
	}
	return preferSize(typed, func(t tradeName) bool { return strings.HasPrefix(t.name, prefix) })
}

// preferSize lists the wanted names of the size that was typed, or all of them if none has it.
func preferSize(typed string, wanted func(tradeName) bool) []string {
	sized := ofSize(parseLabel(typed))
	if found := tradeNamesWhere(func(t tradeName) bool { return wanted(t) && slices.Contains(sized, t.model) }); found != nil {
		return found
	}
	return tradeNamesWhere(wanted)
}

func bySize(typed string) []string {
	wanted := parseLabel(typed)
	if !versionMark.MatchString(typed) {
		wanted.version = 0 // so the newest comes first
	}
	return ofSize(wanted)
}

func byPart(typed string) []string {
	part := alphanumeric(typed)
	if len(part) < 3 {
		return nil
	}
	return slices.DeleteFunc(everyName(), func(name string) bool { return !strings.Contains(alphanumeric(name), part) })
}

func bySpelling(typed string) []string { return nearest(typed, everyName()) }

func nearest(typed string, known []string) []string {
	found := words.Nearest(typed, known)
	return found[:min(len(found), mostGuesses)]
}

func everyName() []string { return slices.Concat(names(), tradeNamesWhere(tradeName.isAlias)) }
