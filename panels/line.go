package panels

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"periph.io/x/conn/v3/physic"

	"epdfs/codec/registers"
	"epdfs/codec/words"
)

// A line is the words of a line that have not been taken yet. It keeps its
// first fault, after which its methods return zero values.
type line struct {
	number int
	words  []string
	err    error
}

func (l *line) fail(format string, args ...any) { l.keepError(fmt.Errorf(format, args...)) }

func (l *line) keepError(err error) {
	if l.err == nil {
		l.err = err
	}
}

// peek returns the next word in lower case, or "".
func (l *line) peek() string {
	if len(l.words) == 0 || l.err != nil {
		return ""
	}
	return strings.ToLower(l.words[0])
}

// word takes the next word, which what names in the fault of its absence.
func (l *line) word(what string) string {
	word := l.peek()
	if word == "" {
		l.fail("%s is missing", what)
		return ""
	}
	l.words = l.words[1:]
	return word
}

// text takes the rest of the line, in its own case.
func (l *line) text(what string) string {
	const longest = 64
	text := strings.Join(l.words, " ")
	if l.word(what); len(text) > longest || strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsPrint(r) }) {
		l.fail("%s must be at most %d printable characters", what, longest)
	}
	l.words = nil
	return text
}

// end fails if words are left.
func (l *line) end() error {
	if l.peek() != "" {
		l.fail("unexpected %.64q", l.words[0])
	}
	return l.err
}

// choose takes one of the keys of known, and returns its value.
func choose[Value any](l *line, what string, known map[string]Value) Value {
	value, found := known[l.peek()]
	if !found {
		respelled, err := words.Choose(what, l.peek(), slices.Sorted(maps.Keys(known))...)
		value = known[respelled]
		l.keepError(err)
	}
	l.word(what)
	return value
}

// pairs takes the rest of the line as KEY=VALUE words, and gives each to read as a line of those two.
func (l *line) pairs(read func(pair *line)) {
	seen := map[string]bool{}
	for l.peek() != "" {
		word := l.word("")
		key, value, found := strings.Cut(word, "=")
		switch {
		case !found || key == "" || value == "":
			l.fail("%.64q is not KEY=VALUE", word)
		case seen[key]:
			l.fail("%s is given twice", key)
		default:
			seen[key] = true
			pair := &line{words: []string{key, value}}
			read(pair)
			l.keepError(pair.end())
		}
	}
}

func (l *line) integer(what string, least, most int) int {
	word := l.word(what)
	n, err := strconv.Atoi(word)
	if err != nil || n < least || n > most {
		l.fail("%s must be a whole number from %d to %d, not %.64q", what, least, most, word)
		return 0
	}
	return n
}

// quantity takes a number with one of the units, and returns it in the unit whose factor is 1.
func (l *line) quantity(what, span string, units words.Units, least, most float64) int64 {
	word := l.word(what)
	value, ok := words.Number(word, units)
	if !ok || value < least || value > most {
		l.fail("%s must be from %s, with its unit, not %.64q", what, span, word)
		return 0
	}
	return int64(math.Round(value))
}

func (l *line) duration(what string, most time.Duration) time.Duration {
	span := fmt.Sprintf("1ms to %gs", most.Seconds())
	return time.Duration(l.quantity(what, span, words.Units{"ms": 1e6, "s": 1e9}, 1e6, float64(most)))
}

func (l *line) frequency(what string) physic.Frequency {
	return physic.Frequency(l.quantity(what, "100kHz to 50MHz", words.Units{"hz": 1, "khz": 1e3, "mhz": 1e6}, 100e3, 50e6)) * physic.Hertz
}

func (l *line) volts(what string) registers.Millivolts {
	return registers.Millivolts(l.quantity(what, "-5V to 0V", words.Units{"v": 1000, "mv": 1}, -5000, 0))
}

var errNotHex = errors.New("not two hex digits")

// parseHex reads a byte as datasheets and C arrays spell it: 3f, 0x3F or 0x3F,
func parseHex(word string) (byte, error) {
	digits, marked := strings.CutPrefix(strings.TrimSuffix(word, ","), "0x")
	value, err := strconv.ParseUint(digits, 16, 8)
	if err != nil || !marked && len(digits) != 2 {
		return 0, errNotHex
	}
	return byte(value), nil
}

func (l *line) hex(what string) byte {
	word := l.word(what)
	value, err := parseHex(word)
	if err != nil {
		l.fail("%s, %.64q, is %w", what, word, err)
	}
	return value
}

// data takes the rest of the line as bytes that follow those given.
func (l *line) data(before []byte) []byte {
	for l.peek() != "" {
		if before = append(before, l.hex("a byte")); len(before) > maxCommandBytes {
			l.fail("a command may have at most %d bytes", maxCommandBytes)
		}
	}
	return before
}
