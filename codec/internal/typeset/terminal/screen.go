package terminal

import "slices"

// A program in a pipe does not say how large it takes its terminal to be, so
// the screen grows as it is used.
const (
	// These are more than any panel shows. A move beyond them is the idiom for "to the edge".
	mostColumns = 480
	mostRows    = 256

	// The edge is then that of the usual terminal, unless the text is larger.
	usualColumns = 80
	usualRows    = 24
)

// A cursor is what is saved and restored.
type cursor struct {
	x, y     int // y indexes the screen's rows
	pen      Pen
	graphics [2]bool // whether the character sets G0 and G1 are DEC's line drawing
	set      int     // which of them is in use
}

// A screen is the rows that have been written, and a cursor, which may be beyond them.
type screen struct {
	cursor
	saved    cursor
	rows     []row
	capacity int // the most rows: older ones scroll away

	// Positions count from the row home, which is settled when the first is given.
	home    int
	hasHome bool

	// A scrolling region runs from the row top to the one before end. There is none if end is 0.
	top, end int
}

// row returns the cursor's, to be changed.
func (s *screen) row() *row {
	s.extend(s.y + 1)
	return &s.rows[s.y]
}

func (s *screen) extend(n int) {
	for len(s.rows) < n {
		s.rows = append(s.rows, row{})
	}
}

// erasure is the pen of what is erased, which takes the background colour.
func (s *screen) erasure() Pen { return Pen{Ground: s.pen.Ground} }

// settleHome takes the screen of a long text to be its last lines.
func (s *screen) settleHome() {
	if !s.hasHome {
		s.home, s.hasHome = max(0, min(s.y, max(s.y+1, len(s.rows))-usualRows)), true
	}
}

func (s *screen) dropOldest(n int) {
	gone := min(n, len(s.rows))
	clear(s.rows[:gone])
	s.rows = s.rows[gone:]
	s.y, s.saved.y, s.home = max(0, s.y-n), max(0, s.saved.y-n), max(0, s.home-n)
}

func (s *screen) lastRow() int {
	s.trim()
	return min(max(s.home+usualRows, len(s.rows), s.end), s.capacity) - 1
}

// toRow counts from 1, as sequences do.
func (s *screen) toRow(n int) {
	s.settleHome()
	if n > mostRows {
		s.y = s.lastRow()
		return
	}
	s.y = s.home + max(n, 1) - 1
	s.dropOldest(max(0, s.y+1-s.capacity))
}

// toColumn counts from 1.
func (s *screen) toColumn(n int) {
	if s.x = max(n, 1) - 1; n > mostColumns {
		s.x = usualColumns - 1
	}
}

func (s *screen) up(n int) {
	limit := s.home
	if s.y >= s.top {
		limit = max(limit, s.top)
	}
	s.y = max(s.y-n, min(limit, s.y))
}

func (s *screen) down(n int) {
	limit := s.capacity - 1
	switch {
	case s.y < s.end:
		limit = s.end - 1
	case n > mostRows:
		limit = s.lastRow()
	}
	s.y = max(s.y, min(s.y+n, limit))
}

func (s *screen) left(n int) { s.x = max(0, s.x-n) }

func (s *screen) right(n int) {
	edge := mostColumns
	if n > mostColumns {
		edge = usualColumns - 1
	}
	s.x = max(s.x+1, min(s.x+n, edge))
}

const tabWidth = 8

func (s *screen) tab(n int) { s.right(n*tabWidth - s.x%tabWidth) }

func (s *screen) tabBack(n int) { s.left((n-1)*tabWidth + (s.x+tabWidth-1)%tabWidth + 1) }

// index goes down a row, and scrolls at the bottom.
func (s *screen) index() {
	switch {
	case s.y+1 == s.end:
		s.scrollUp(1)
	case s.y+1 < s.capacity:
		s.y++
	case s.end == 0:
		s.y++
		s.dropOldest(1)
	}
}

func (s *screen) reverseIndex() {
	if s.y == max(s.home, s.top) {
		s.scrollDown(1)
	} else {
		s.up(1)
	}
}

// setRegion takes the first row and the last, counted from 1, or 0 for the screen's own.
func (s *screen) setRegion(first, last int) {
	switch {
	case first <= 1 && last == 0:
		s.top, s.end = 0, 0
	case last != 0 && last <= max(first, 1), first >= mostRows:
		return
	default:
		s.settleHome()
		s.dropOldest(s.home)
		if last == 0 || last > mostRows {
			last = max(first+1, min(s.lastRow()+1, mostRows))
		}
		s.top, s.end = max(first, 1)-1, last
	}
	s.toRow(1)
	s.x = 0
}

func (s *screen) scrollUp(n int) {
	s.settleHome()
	s.deleteRows(max(s.home, s.top), n)
}

func (s *screen) scrollDown(n int) {
	s.settleHome()
	s.insertRows(max(s.home, s.top), n)
}

// scrolling returns the rows from y to the region's end, with room for n more if there is no region.
func (s *screen) scrolling(y, n int) []row {
	s.trim()
	end := s.end
	if end == 0 {
		end = min(len(s.rows)+n, s.capacity)
	}
	if y < s.top || y >= end {
		return nil
	}
	s.extend(end)
	return s.rows[y:end]
}

func (s *screen) deleteRows(y, n int) {
	rows := s.scrolling(y, 0)
	s.eraseRows(rows[copy(rows, rows[min(n, len(rows)):]):])
}

func (s *screen) insertRows(y, n int) {
	rows := s.scrolling(y, n)
	n = min(n, len(rows))
	copy(rows[n:], rows)
	s.eraseRows(rows[:n])
}

func (s *screen) eraseRows(rows []row) {
	for i := range rows {
		rows[i] = row{fill: s.erasure()}
	}
}

// trim forgets the empty rows at the end, which are no part of the text's height.
func (s *screen) trim() {
	for last := len(s.rows) - 1; last >= 0 && len(s.rows[last].cells) == 0 && s.rows[last].marks == "" && !s.rows[last].fill.Paints(); last-- {
		s.rows = s.rows[:last]
	}
}

// The parts that can be erased, by their parameter.
const (
	fromCursor = iota
	toCursor
	whole
)

func (s *screen) eraseInLine(part int) {
	switch part {
	case fromCursor:
		s.row().eraseFrom(s.x, s.erasure())
	case toCursor:
		s.row().erase(max(0, s.x-mostColumns), s.x+1, s.erasure())
	case whole:
		s.row().eraseFrom(0, s.erasure())
	}
}

// eraseInDisplay reports whether it erased all.
func (s *screen) eraseInDisplay(part int) (all bool) {
	s.trim()
	s.extend(max(s.y+1, s.end))
	switch all = part == whole || part == fromCursor && s.x == 0 && s.y == s.home; {
	case all:
		s.settleHome()
		s.dropOldest(s.home)
		s.eraseRows(s.rows)
	case part == fromCursor:
		s.eraseInLine(part)
		s.eraseRows(s.rows[s.y+1:])
	case part == toCursor:
		s.eraseInLine(part)
		s.eraseRows(s.rows[:s.y])
	}
	return all
}

func (s *screen) shows() bool { return slices.ContainsFunc(s.rows, row.shows) }

// lastLines leaves out the blank ones at the end.
func (s *screen) lastLines(n int) []Line {
	rows := s.rows
	for len(rows) > 0 && !rows[len(rows)-1].shows() {
		rows = rows[:len(rows)-1]
	}
	rows = rows[max(0, len(rows)-n):]
	width := 1
	for _, r := range rows {
		width = max(width, min(len(r.cells), mostColumns))
	}
	lines := make([]Line, len(rows))
	for i, r := range rows {
		lines[i] = r.line(width)
	}
	return lines
}
