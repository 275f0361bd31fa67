package typeset

import (
	"image"
	"slices"
	"unicode"

	"github.com/go-text/typesetting/segmenter"

	"epdfs/codec/internal/typeset/fonts"
	"epdfs/codec/internal/typeset/terminal"
)

// A breakKind is the way in which a row ends, from the gentlest to the roughest.
type breakKind uint8

const (
	atLineEnd    breakKind = iota
	betweenWords           // at a space, or between ideographs
	atOtherBreak           // where else Unicode allows: after a hyphen or a slash, or between Korean syllables
	insideWord
)

// breaksOf says what it would be to end a row after each character.
func breaksOf(s *segmenter.Segmenter, line terminal.Line, text []rune) []breakKind {
	const zeroWidthSpace = '\u200b'
	isIdeograph := func(c terminal.Char) bool { return c.Columns == 2 && !unicode.Is(unicode.Hangul, c.Rune) }
	breaks := slices.Repeat([]breakKind{insideWord}, len(text))
	s.Init(text)
	for parts := s.LineIterator(); parts.Next(); {
		next := parts.Line().Offset
		if next == 0 {
			continue
		}
		breaks[next-1] = atOtherBreak
		if last := line[next-1]; last.Rune == ' ' || last.Rune == zeroWidthSpace || isIdeograph(last) || isIdeograph(line[next]) {
			breaks[next-1] = betweenWords
		}
	}
	// Unicode ties a slash or a dot to the word before, but here they begin a path.
	for i := range len(text) - 2 {
		if text[i] == ' ' && (text[i+1] == '/' || text[i+1] == '.') && text[i+2] != ' ' {
			breaks[i] = betweenWords
		}
	}
	return breaks
}

// A row is the part of a paragraph that is drawn on one line.
type row struct {
	clusters []cluster
	width    int
	end      breakKind
	hyphen   bool // one is drawn after the clusters
}

// firstRow takes as much as fits in width, and at least one cluster. It ends
// where allowed if it can, and else inside a word.
func (p *page) firstRow(s size, paragraph []cluster, width int, allowed breakKind) (first row, rest []cluster) {
	x, taken := 0, row{end: insideWord} // which leaves out the blanks at its end
	for i := range paragraph {
		c := &paragraph[i]
		x += s.advance(c)
		switch {
		case c.Blank():
		case x <= width || i == 0:
			taken.clusters, taken.width = paragraph[:i+1], x
		case rest == nil:
			return taken, paragraph[i:]
		default:
			return first, rest
		}
		if c.after > min(allowed, atOtherBreak) || taken.clusters == nil {
			continue
		}
		ended := row{taken.clusters, taken.width, c.after, c.hyphenates}
		if c.hyphenates {
			ended.width += s.advance(p.hyphen(c))
		}
		if ended.width <= width {
			first, rest = ended, paragraph[i+1:]
		}
	}
	taken.end = atLineEnd
	return taken, nil
}

func (p *page) hyphen(after *cluster) *cluster {
	font := p.fontFor([]rune{'-'})
	g, _ := font.Glyph('-')
	return &cluster{Char: terminal.Char{Rune: '-', Pen: after.Pen, Columns: 1}, font: font, glyphs: []fonts.Glyph{g}, level: after.level}
}

// lastRows wraps the page and returns the rows that show, each in the order in which it is drawn.
func (p *page) lastRows(s size, room image.Point, allowed breakKind) []row {
	var rows []row
	n := max(1, room.Y/s.cell.Y)
	for i := len(p.lines) - 1; i >= 0 && len(rows) < n; i-- {
		var wrapped []row
		for rest := p.paragraph(i); len(rest) > 0 || wrapped == nil; {
			var next row
			next, rest = p.firstRow(s, rest, room.X, allowed)
			wrapped = append(wrapped, next)
		}
		slices.Reverse(wrapped)
		rows = append(rows, wrapped[:min(len(wrapped), n-len(rows))]...)
	}
	slices.Reverse(rows)
	for i := range rows {
		r := &rows[i]
		if r.hyphen {
			r.clusters = slices.Concat(r.clusters, []cluster{*p.hyphen(&r.clusters[len(r.clusters)-1])})
		}
		fromTheLeft(r.clusters)
	}
	return rows
}

// fits reports whether the whole page shows with no break rougher than allowed.
func (p *page) fits(s size, room image.Point, allowed breakKind) bool {
	spare := room.Y/s.cell.Y - len(p.lines)
	for i := len(p.lines) - 1; i >= 0 && spare >= 0; i-- {
		for rest := p.paragraph(i); len(rest) > 0 && spare >= 0; {
			var next row
			if next, rest = p.firstRow(s, rest, room.X, allowed); next.end > allowed || next.width > room.X {
				return false
			}
			if len(rest) > 0 {
				spare--
			}
		}
	}
	return spare >= 0
}
