package terminal

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// keptEnd is how many of a text's last bytes Condense leaves as they are, at least.
const keptEnd = 64

// Condense returns a text of at most limit bytes that leaves a terminal as the
// given one does, if that overwrites anything. Where the screen itself is too
// much for the limit, its first rows are left blank.
func Condense(text string, limit int) (short string, redraws bool) {
	s := styleOf(text)
	hasReturn := strings.Count(strings.TrimSuffix(text, "\r"), "\r") > strings.Count(text, "\r\n")
	switch {
	case s.reach < wholeLine && !hasReturn && !strings.Contains(text, "\b"):
		return text, false
	case len(text) <= limit:
		return text, true
	case s.returnEndsLine && hasReturn: // a line feed may still come, and change what each return means
		return lastBytes(text, limit), true
	}
	e := newEmulator(s, 0)
	for text != "" && tokenLength(text) <= len(text)-keptEnd {
		text = e.step(text)
	}
	text = lastBytes(text, limit/4)
	return e.snapshot(limit-len(text)) + text, true
}

func tokenLength(text string) int {
	if after, isSequence := strings.CutPrefix(text, escape); isSequence {
		_, rest := cutSequence(after)
		return len(text) - len(rest)
	}
	return max(1, runLength(text))
}

// lastBytes keeps at most n, from a carriage return if there is one in their first half.
func lastBytes(text string, n int) string {
	if len(text) <= n {
		return text
	}
	text = text[len(text)-n:]
	text = text[max(0, strings.IndexByte(text[:n/2], '\r')):]
	for text != "" && !utf8.RuneStart(text[0]) {
		text = text[1:]
	}
	return strings.Clone(text)
}

// snapshot returns at most limit bytes that bring a new emulator to this one's state.
func (e *emulator) snapshot(limit int) string {
	const enter, leave = "\x1b[?1049h", "\x1b[?1049l"
	const forStates = 2*2*mostRows + 1024 // the line ends, cursors and modes of two screens
	limit -= forStates
	lineEnd := "\n"
	out := "\r\x1b[K" // by which it is still known for a text that redraws
	if e.hasCRLF {
		lineEnd = "\r\n"
		out += "\r\n\x1b[A"
	}
	switch {
	case e.alternate:
		shown := e.screen.snapshot(limit, lineEnd)
		out += e.hidden.snapshot(limit-len(shown), lineEnd) + enter + cursor{}.attributes() + shown
	case e.shown() == &e.hidden:
		hidden := e.hidden.snapshot(limit, lineEnd)
		out += enter + hidden + leave + e.screen.snapshot(limit-len(hidden), lineEnd)
	default:
		out += e.screen.snapshot(limit, lineEnd)
	}
	if e.inserting {
		out += "\x1b[4h"
	}
	return out
}

// snapshot spends at most limit bytes on the rows. It drops those above home, and the start of very long ones.
func (s *screen) snapshot(limit int, lineEnd string) string {
	const longestRow = 8192
	s.dropOldest(s.home)
	s.extend(max(s.y, s.saved.y) + 1)
	rows := make([]string, len(s.rows))
	for y, r := range slices.Backward(s.rows) {
		if excess := len(r.cells) - longestRow; excess > 0 {
			r.split(excess)
			if r.cells = r.cells[excess:]; y == s.y {
				s.left(excess)
			}
			s.rows[y] = r
		}
		text := r.snapshot()
		if limit -= len(text); limit < 0 {
			break
		}
		rows[y] = text
	}

	var out strings.Builder
	if s.hasHome {
		out.WriteString("\x1b[H")
	}
	out.WriteString(strings.Join(rows, lineEnd))
	y := len(rows) - 1
	if s.x >= mostColumns && s.y == y && s.end == 0 { // out of a move's reach, at the end of a long line
		return out.String() + s.attributes()
	}
	out.WriteString(s.saved.from(y) + "\x1b7")
	if y = s.saved.y; s.end > 0 {
		fmt.Fprintf(&out, "\x1b[%d;%dr\x1b[%dH", s.top+1, s.end, s.y+1)
		y = s.y
	}
	return out.String() + s.from(y)
}

func (r row) snapshot() string {
	var out strings.Builder
	var pen Pen
	use := func(p Pen) {
		if p != pen {
			out.WriteString(p.sequence())
		}
		pen = p
	}
	out.WriteString(r.marks)
	for _, c := range r.cells {
		if c.Columns > 0 {
			use(c.Pen)
			out.WriteRune(c.Rune)
			out.WriteString(c.marks)
		}
	}
	if use(r.fill); r.fill.Paints() {
		out.WriteString("\x1b[K")
	}
	use(Pen{})
	return out.String()
}

// from returns what makes this the cursor, when that is in row y.
func (c cursor) from(y int) string {
	move := fmt.Sprintf("\x1b[%dG", min(c.x+1, mostColumns))
	switch {
	case c.y < y:
		move += fmt.Sprintf("\x1b[%dA", y-c.y)
	case c.y > y:
		move += fmt.Sprintf("\x1b[%dB", c.y-y)
	}
	return move + c.attributes()
}

func (c cursor) attributes() string {
	set := map[bool]string{false: "B", true: "0"}
	return c.pen.sequence() + "\x1b(" + set[c.graphics[0]] + "\x1b)" + set[c.graphics[1]] + string([]rune{shiftIn, shiftOut}[c.set])
}
