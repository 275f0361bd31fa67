package terminal

import (
	"iter"
	"slices"
	"strconv"
	"strings"
)

const escape = "\x1b"

// A sequence is an escape sequence of ECMA-48. Its name is what follows the
// escape character, less the parameters: "[H", "[?h", "(0" or "7".
type sequence struct{ name, parameters string }

// cutSequence reads the rest of an escape whose first character has been read.
// A string, such as a window's title, and what is unfinished read as the zero value.
func cutSequence(s string) (_ sequence, rest string) {
	if s != "" && strings.IndexByte("]PX^_k", s[0]) >= 0 { // ended by BEL or ESC \, or at worst by the line
		if end := strings.IndexAny(s, "\a\x1b\r\n"); end >= 0 {
			return sequence{}, s[end:]
		}
		return sequence{}, ""
	}
	skip := func(at int, least, most byte) int {
		for at < len(s) && least <= s[at] && s[at] <= most {
			at++
		}
		return at
	}
	var from, to, final int // of the parameters, and the last byte
	if strings.HasPrefix(s, "[") {
		from = skip(1, '<', '?')
		to = skip(from, '0', ';')
		final = skip(to, ' ', '?')
	} else {
		final = skip(0, ' ', '/')
	}
	if final == len(s) || s[final] < '0' || s[final] > '~' {
		return sequence{}, s[final:]
	}
	if from == 1 && to == final { // the usual kind, whose name needs no allocation
		return sequence{controlNames[s[final]], s[from:to]}, s[final+1:]
	}
	return sequence{s[:from] + s[to:final+1], s[from:to]}, s[final+1:]
}

var controlNames = func() (names ['~' + 1]string) {
	for final := range names {
		names[final] = "[" + string(rune(final))
	}
	return names
}()

// sequences yields those of a text.
func sequences(text string) iter.Seq[sequence] {
	return func(yield func(sequence) bool) {
		for {
			_, rest, found := strings.Cut(text, escape)
			var s sequence
			if s, text = cutSequence(rest); !found || !yield(s) {
				return
			}
		}
	}
}

// parameter returns the ith as a number, which is 0 if it was left out.
func (s sequence) parameter(i int) int {
	for parameter := range strings.SplitSeq(s.parameters, ";") {
		if i == 0 {
			return number(parameter)
		}
		i--
	}
	return 0
}

// count returns the first parameter, for which 0 means 1.
func (s sequence) count() int { return max(1, s.parameter(0)) }

// number reads a parameter, which is 0 if it is empty and at most 65535.
func number(parameter string) int {
	if parameter == "" {
		return 0
	}
	n, _ := strconv.ParseUint(parameter, 10, 16)
	return int(n)
}

// names reports whether one of the modes is among the parameters.
func (s sequence) names(modes ...string) bool {
	for parameter := range strings.SplitSeq(s.parameters, ";") {
		if slices.Contains(modes, parameter) {
			return true
		}
	}
	return false
}
