package terminal

import (
	"strings"
	"unicode/utf8"
)

// Last returns at most n lines from the end of what text leaves on a screen, not
// counting the blank ones that end it. Unless the text moves between lines, the
// earlier ones are read only for their colours.
func Last(text string, n int) []Line {
	e := newEmulator(styleOf(text), n)
	if e.reach < anyLine {
		var skipped string
		skipped, text = e.cutLastLines(text, n)
		e.pen = penAfter(skipped)
	}
	e.write(text)
	return e.shown().lastLines(n)
}

// cutLastLines drops the blank lines at the end, and parts the n before them from the rest.
func (s style) cutLastLines(text string, n int) (before, last string) {
	start, end := s.lastLine(text), len(text)
	for start > 0 && !s.showsAlone(text[start:end]) {
		end = endBefore(text, start)
		start = s.lastLine(text[:end])
	}
	for ; start > 0 && n > 1; n-- {
		start = s.lastLine(text[:endBefore(text, start)])
	}
	return text[:start], text[start:end]
}

// lastLine returns where it starts.
func (s style) lastLine(text string) int {
	end := strings.LastIndexFunc(text, func(r rune) bool {
		return '\n' <= r && r < '\r' || r == '\r' && s.returnEndsLine || isSeparator(r)
	})
	if end < 0 {
		return 0
	}
	_, size := utf8.DecodeRuneInString(text[end:])
	return end + size
}

// endBefore returns the end of the line before the one at start.
func endBefore(text string, start int) int {
	_, size := utf8.DecodeLastRuneInString(text[:start])
	return start - size
}

// showsAlone judges a line by itself, as if no colour had been set before it.
func (s style) showsAlone(line string) bool {
	if strings.Trim(line, " \t\r") == "" {
		return false
	}
	if !strings.ContainsAny(line, "\x1b\b\r") && strings.ContainsFunc(line, func(r rune) bool { return ' ' < r && r <= '~' }) {
		return true
	}
	e := newEmulator(s, 1)
	e.write(line)
	return e.shows()
}
