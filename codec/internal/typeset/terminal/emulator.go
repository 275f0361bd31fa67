package terminal

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// The characters that have a part in layout.
const (
	SoftHyphen = '\u00ad' // shows only where a line breaks at it
	Keycap     = '\u20e3' // puts the character before it on a key

	ideographicSpace  = '\u3000'
	emojiStyle        = '\ufe0f'
	joiner            = "\u200d"
	shiftOut, shiftIn = '\x0e', '\x0f'
)

// A style is how a whole text uses its controls.
type style struct {
	reach          reach // of its sequences
	returnEndsLine bool  // it has no line feed and no sequence but colours, as from an old Mac
	hasCRLF        bool
}

func styleOf(text string) (s style) {
	for seq := range sequences(text) {
		if s.reach = max(s.reach, reachOf(seq)); s.reach == anyLine {
			break
		}
	}
	s.returnEndsLine = s.reach == penOnly && !strings.Contains(text, "\n")
	s.hasCRLF = strings.Contains(text, "\r\n")
	return s
}

// An emulator is the state of a terminal.
type emulator struct {
	style
	screen
	hidden    screen // the main screen while the alternate one shows, and then that one
	alternate bool
	inserting bool
	backed    int // the columns that backspaces have just gone back over
}

func newEmulator(s style, rows int) *emulator {
	return &emulator{style: s, screen: screen{capacity: max(rows, mostRows)}}
}

func (e *emulator) write(text string) {
	for text != "" {
		text = e.step(text)
	}
}

// step takes a sequence, a control character or a run of others.
func (e *emulator) step(text string) (rest string) {
	if after, isSequence := strings.CutPrefix(text, escape); isSequence {
		s, rest := cutSequence(after)
		if c, known := controls[s.name]; known {
			c.run(e, s)
			if c.reach > penOnly {
				e.backed = 0
			}
		}
		return rest
	}
	n := runLength(text)
	if n == 0 {
		e.control(text[0])
		return text[1:]
	}
	for _, r := range norm.NFC.String(text[e.appendASCII(text[:n]):n]) {
		e.take(r)
	}
	return text[n:]
}

// appendASCII is the short way for most text. It returns how many bytes of a run
// it took, which is never the last letter before others, since an accent may follow.
func (e *emulator) appendASCII(run string) int {
	n := strings.IndexFunc(run, func(r rune) bool { return r > '~' }) - 1
	if n < -1 {
		n = len(run)
	}
	row := e.row()
	if n <= 0 || e.x != len(row.cells) || e.graphics[e.set] {
		return 0
	}
	row.reserve(e.x + n)
	row.cells = row.cells[:e.x+n]
	for i := range n {
		row.cells[e.x+i] = cell{Char: Char{rune(run[i]), e.pen, 1}}
	}
	e.x, e.backed = e.x+n, 0
	return n
}

// runLength counts the bytes before the first control character. A long run is taken in parts.
func runLength(text string) int {
	const part = 1024
	for n := range len(text) {
		if text[n] < ' ' || n >= part && utf8.RuneStart(text[n]) && norm.NFC.PropertiesString(text[n:]).BoundaryBefore() {
			return n
		}
	}
	return len(text)
}

func (e *emulator) control(b byte) {
	backed := 0
	switch {
	case b == '\b':
		backed = e.backed + min(e.x, 1)
		e.left(1)
	case b == '\t':
		e.tab(1)
	case b == '\r' && !e.returnEndsLine:
		e.x = 0
	case b == '\n' && e.hasCRLF && e.end > 0: // a full-screen program that sends its own returns
		e.index()
	case '\n' <= b && b <= '\r':
		e.newLine()
	case b == shiftOut:
		e.set = 1
	case b == shiftIn:
		e.set = 0
	}
	e.backed = backed
}

func (e *emulator) newLine() {
	e.x, e.backed = 0, 0
	e.index()
}

// lineDrawing is DEC's character set from '_' to '~'.
var lineDrawing = []rune(" ◆▒␉␌␍␊°±░␋┘┐┌└┼⎺⎻─⎼⎽├┤┴┬│≤≥π≠£·")

func (e *emulator) take(r rune) {
	switch {
	case '_' <= r && r <= '~' && e.graphics[e.set]:
		e.print(lineDrawing[r-'_'])
	case ' ' <= r && r <= '~', r == ideographicSpace:
		e.print(r)
	case isSeparator(r):
		e.newLine()
	case r == NoBreakSpace, r == '\u2007', r == '\u202f':
		e.print(NoBreakSpace)
	case unicode.IsSpace(r):
		e.print(' ')
	case unicode.IsControl(r), r == '\ufeff', '🏻' <= r && r <= '🏿': // an outline has no skin tone
	default:
		e.print(r)
	}
}

func isSeparator(r rune) bool { return r == '\u0085' || r == '\u2028' || r == '\u2029' }

func (e *emulator) print(r rune) {
	row := e.row()
	if e.x > mostColumns { // so that the gaps cost no more than a screen's width
		e.x = min(e.x, max(len(row.cells)+1, mostColumns))
	}
	c := cell{Char: Char{r, e.pen, columnsOf(r)}}
	switch {
	case c.Columns == 0 || e.continuesEmoji(r):
		e.attach(r)
	case e.backed > 0 && e.x < len(row.cells):
		e.overstrike(c)
	default:
		e.put(c)
	}
}

func (e *emulator) put(c cell) {
	if e.inserting {
		e.row().insert(e.x, int(c.Columns), e.pen)
	}
	e.row().put(e.x, c)
	e.x, e.backed = e.x+int(c.Columns), max(0, e.backed-int(c.Columns))
}

// overstrike puts c in place of what a backspace went over, unless it underlines that.
func (e *emulator) overstrike(c cell) {
	cells := e.row().cells
	if cells[e.x].Columns == 0 { // programs take one step or two over a wide character
		e.x, e.backed = e.x-1, e.backed+1
	}
	if c.Rune == '_' && cells[e.x].Rune != ' ' && e.end == 0 {
		c = cells[e.x]
	}
	e.put(c)
}

// continuesEmoji reports whether r is a later part of a joined emoji or a flag.
func (e *emulator) continuesEmoji(r rune) bool {
	const firstEmoji = '\u2190'
	if r < firstEmoji {
		return false
	}
	at, found := e.row().before(e.x)
	if !found {
		return false
	}
	last := e.row().cells[at]
	return strings.HasSuffix(last.marks, joiner) && unicode.In(r, unicode.So, unicode.Sm) ||
		isFlagLetter(r) && isFlagLetter(last.Rune) && last.marks == ""
}

func isFlagLetter(r rune) bool { return '🇦' <= r && r <= '🇿' }

// attach adds a mark to the character before the cursor. One that makes an emoji of it makes it wide.
func (e *emulator) attach(mark rune) {
	row := e.row()
	if e.x == 0 {
		row.marks = withMark(row.marks, mark)
		return
	}
	row.extend(e.x)
	at, _ := row.before(e.x)
	c := row.cells[at]
	c.marks = withMark(c.marks, mark)
	if c.Columns == 1 && (mark == emojiStyle || mark == Keycap || isFlagLetter(mark)) {
		c.Columns++
		e.x++
	}
	row.put(at, c)
}

// repeat prints the character before the cursor again, as far as a screen can go.
func (e *emulator) repeat(n int) {
	if at, found := e.row().before(e.x); found {
		c := e.row().cells[at]
		c.Pen = e.pen
		for ; n > 0 && e.x < mostColumns; n-- {
			e.row().put(e.x, c)
			e.x += int(c.Columns)
		}
	}
}

// shown is the screen in use. A full-screen program that has ended, and left
// nothing else, keeps its last picture.
func (e *emulator) shown() *screen {
	if !e.alternate && !e.shows() {
		return &e.hidden
	}
	return &e.screen
}
