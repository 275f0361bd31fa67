package terminal

import (
	"slices"
	"unicode/utf8"
)

// A cell is one column of a row. The right half of a wide character has no Columns.
type cell struct {
	Char
	marks string // the characters without a width that follow it
}

func blank(p Pen) cell { return cell{Char: Char{' ', p, 1}} }

// A row is one line of the screen. It has no right edge: lines are wrapped when they are set.
type row struct {
	marks string // before the first cell, such as a mark of direction
	cells []cell
	fill  Pen // of the columns after the cells
}

// reserve makes room for n columns. It doubles, where append would copy a long row many times.
func (r *row) reserve(n int) {
	if n > cap(r.cells) {
		r.cells = slices.Grow(r.cells, max(n, 2*cap(r.cells), usualColumns)-len(r.cells))
	}
}

// extend makes the row at least n columns long.
func (r *row) extend(n int) {
	r.reserve(n)
	for len(r.cells) < n {
		r.cells = append(r.cells, blank(r.fill))
	}
}

// split blanks a wide character that lies on both sides of the start of column x.
func (r *row) split(x int) {
	if x < len(r.cells) && r.cells[x].Columns == 0 {
		r.cells[x-1] = blank(r.cells[x-1].Pen)
		r.cells[x] = r.cells[x-1]
	}
}

func (r *row) put(x int, c cell) {
	end := x + int(c.Columns)
	r.split(x)
	r.split(end)
	r.extend(end)
	r.cells[end-1] = cell{}
	r.cells[x] = c
}

// before returns the column of the character that ends where column x starts.
func (r *row) before(x int) (at int, found bool) {
	if x == 0 || x > len(r.cells) {
		return 0, false
	}
	if r.cells[x-1].Columns == 0 {
		return x - 2, true
	}
	return x - 1, true
}

func (r *row) erase(from, to int, p Pen) {
	if p != r.fill {
		r.extend(min(to, mostColumns))
	}
	r.split(from)
	r.split(to)
	for x := from; x < min(to, len(r.cells)); x++ {
		r.cells[x] = blank(p)
	}
}

// eraseFrom erases column x and all after it.
func (r *row) eraseFrom(x int, p Pen) {
	if p != r.fill {
		r.extend(min(x, mostColumns))
	}
	r.split(x)
	r.cells, r.fill = r.cells[:min(x, len(r.cells))], p
	if x == 0 {
		r.marks = ""
	}
}

// canShift reports whether there is something at x to move. No program edits a
// row wider than any screen, and it would cost the row's length each time.
func (r *row) canShift(x int) bool { return x < len(r.cells) && len(r.cells) <= mostColumns }

func (r *row) insert(x, n int, p Pen) {
	if !r.canShift(x) {
		return
	}
	r.split(x)
	n = min(n, mostColumns-x)
	r.eraseFrom(mostColumns-n, r.fill)
	length := len(r.cells)
	r.extend(length + n)
	copy(r.cells[x+n:], r.cells[x:length])
	for i := range n {
		r.cells[x+i] = blank(p)
	}
}

func (r *row) delete(x, n int) {
	if r.canShift(x) {
		r.split(x)
		r.split(x + n)
		r.cells = slices.Delete(r.cells, x, min(x+n, len(r.cells)))
	}
}

func (r row) shows() bool {
	return r.fill.Paints() || slices.ContainsFunc(r.cells, cell.shows)
}

// line returns the characters of the row. A coloured fill runs to the given width.
func (r row) line(width int) Line {
	line := make(Line, 0, len(r.cells))
	addMarks := func(marks string, p Pen) {
		for _, mark := range marks {
			line = append(line, Char{mark, p, 0})
		}
	}
	addMarks(r.marks, Pen{})
	for _, c := range r.cells {
		if c.Columns > 0 {
			line = append(line, c.Char)
			addMarks(c.marks, c.Pen)
		}
	}
	for x := len(r.cells); x < width && r.fill.Paints(); x++ {
		line = append(line, blank(r.fill).Char)
	}
	for len(line) > 0 && line[len(line)-1].Blank() {
		line = line[:len(line)-1]
	}
	return line
}

// withMark adds to the marks of a letter, unless it has too many.
func withMark(marks string, mark rune) string {
	const mostMarks = 10
	if utf8.RuneCountInString(marks) >= mostMarks {
		return marks
	}
	return marks + string(mark)
}
