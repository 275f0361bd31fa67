package device

import (
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"epdfs/codec/words"
)

var (
	firstKey     = regexp.MustCompile(`[,\s]+\pL+\s*=`)
	spacedEquals = regexp.MustCompile(` ?= ?`)
	decimalComma = regexp.MustCompile(`(^\d+|=-?\d+),(\d)`) // no key starts with a digit
	palettePath  = regexp.MustCompile(`(?i)([,\s]` + paletteKey + `\s*=\s*)("(?:[^"\\]|\\.)*"|[^,#=]*?)\s*($|[,#]|\s\pL+\s*=)`)
	plainPath    = regexp.MustCompile(`^[\w/.+@~-]+$`)
)

// splitSpec separates the model, which may be several words, from the fields that follow it.
func splitSpec(text string) (model string, fields []string) {
	model, rest := cutPath(strings.TrimSpace(text))
	rest = palettePath.ReplaceAllStringFunc(rest, protectPath)
	rest = decimalComma.ReplaceAllString(spacedEquals.ReplaceAllString(words.Plain(rest), "="), "$1.$2")
	for part := range strings.SplitSeq(rest, ",") {
		for i, word := range strings.Fields(part) {
			last := len(fields) - 1
			isKey := strings.Contains(word, "=") || slices.Contains(keyNames(), strings.ToLower(word))
			switch {
			case model == "":
				model = word
			case i > 0 && !isKey && last < 0:
				model += " " + word
			case i > 0 && !strings.Contains(word, "=") && last >= 0 && strings.HasPrefix(strings.ToLower(fields[last]), faceKey+"="):
				fields[last] += " " + word
			default:
				fields = append(fields, word)
			}
		}
	}
	return model, fields
}

// protectPath respells the path in a match of palettePath, so that it survives as one word.
func protectPath(match string) string {
	parts := palettePath.FindStringSubmatch(match)
	path, err := strconv.Unquote(parts[2])
	if err != nil {
		path = parts[2]
	}
	if path == "" {
		return match
	}
	return parts[1] + spellPath(path) + parts[3]
}

// faceKey is the one key whose value may be several words.
const faceKey = "face"

// cutPath takes the path of a panel file off the front exactly as it is spelled:
// in quotes, or as it stands if there is such a file.
func cutPath(text string) (path, rest string) {
	if quoted, err := strconv.QuotedPrefix(text); err == nil && quoted[0] == '"' {
		path, _ = strconv.Unquote(quoted)
		return path, text[len(quoted):]
	}
	path = text
	if at := firstKey.FindStringIndex(text); at != nil {
		path = text[:at[0]]
	}
	if info, err := os.Stat(path); err != nil || info.IsDir() {
		return "", text
	}
	return path, text[len(path):]
}

// spellPath quotes a path unless it would survive as a word in a line of a config file or of ctl.
func spellPath(path string) string {
	if plainPath.MatchString(path) {
		return path
	}
	return strings.NewReplacer("#", `\x23`, " ", `\x20`, ",", `\x2c`, "=", `\x3d`).Replace(strconv.QuoteToASCII(path))
}
