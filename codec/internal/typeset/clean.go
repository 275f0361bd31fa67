package typeset

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

const (
	escape  = '\x1b'
	tabStop = 8
)

// lastLines returns at most n lines from the end of text. LF, CRLF and CR each
// end a line.
func lastLines(text string, n int) []string {
	var lines []string
	for first := true; len(lines) < n; first = false {
		end := strings.LastIndexAny(text, "\r\n")
		// After the final newline there is often just a colour reset.
		if line := text[end+1:]; !first || clean(line) != "" {
			lines = append(lines, line)
		}
		if end < 0 {
			break
		}
		text = strings.TrimSuffix(strings.TrimSuffix(text[:end+1], "\n"), "\r")
	}
	slices.Reverse(lines)
	return lines
}

// clean leaves of a line only tabs, spaces and the characters that take room,
// with accents joined to their letters.
func clean(line string) string {
	return strings.Map(printable, norm.NFC.String(dropEscapes(line)))
}

func printable(r rune) rune {
	switch {
	case ' ' <= r && r <= '~', r == '\t':
		return r
	case r == '\u00a0', r == '\u202f': // spaces that must not become line breaks
		return '\u00a0'
	case unicode.IsLetter(r):
		return r
	case unicode.IsSpace(r):
		return ' '
	case unicode.In(r, unicode.Cc, unicode.Cf, unicode.Mn, unicode.Me):
		return -1
	}
	return r
}

// dropEscapes removes the escape sequences of ECMA-48.
func dropEscapes(line string) string {
	var kept strings.Builder
	for {
		before, after, found := strings.Cut(line, string(escape))
		kept.WriteString(before)
		if !found {
			return kept.String()
		}
		line = afterEscape(after)
	}
}

// afterEscape skips the rest of a sequence whose escape character has been
// read. One that is unfinished ends with the line.
func afterEscape(s string) string {
	lastParameter := '/'
	switch {
	case s == "":
		return ""
	case strings.ContainsAny(s[:1], "]PX^_"): // a string, ended by BEL or the sequence ESC \
		if end := strings.IndexAny(s, "\a\x1b"); end >= 0 {
			return s[end:]
		}
		return ""
	case s[0] == '[':
		s, lastParameter = s[1:], '?'
	}
	s = strings.TrimLeftFunc(s, func(r rune) bool { return ' ' <= r && r <= lastParameter })
	if s != "" && '0' <= s[0] && s[0] <= '~' {
		return s[1:]
	}
	return s
}

// squeeze leaves one space between words and none around them.
func squeeze(line string) string {
	var out strings.Builder
	out.Grow(len(line))
	for word := range strings.FieldsFuncSeq(line, func(r rune) bool { return r == ' ' || r == '\t' }) {
		out.WriteByte(' ')
		out.WriteString(word)
	}
	return strings.TrimPrefix(out.String(), " ")
}

// expandTabs fills tabs with spaces as a terminal does, and drops trailing blanks.
func expandTabs(line string) string {
	var out strings.Builder
	for {
		cell, rest, found := strings.Cut(line, "\t")
		out.WriteString(cell)
		if !found {
			return strings.TrimRight(out.String(), " ")
		}
		out.WriteString(strings.Repeat(" ", tabStop-utf8.RuneCountInString(cell)%tabStop))
		line = rest
	}
}
