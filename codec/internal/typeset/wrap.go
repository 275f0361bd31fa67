package typeset

import (
	"image"
	"slices"
	"sort"
	"strings"
)

// A cut is the way in which a row ends, from the gentlest to the roughest.
type cut int

const (
	atLineEnd cut = iota
	betweenWords
	insideWord
)

// A row is the part of a paragraph that is drawn on one line.
type row struct {
	text  string
	width int
	cut   cut
}

// firstRow takes as many words as fit in width, and at least one character.
func firstRow(f face, paragraph string, width int) (first row, rest string) {
	var (
		x        int
		previous = ' '
		words    row // up to the latest place where a line may break
	)
	for i, r := range paragraph {
		if r == ' ' && previous != ' ' {
			words = row{paragraph[:i], x, betweenWords}
		}
		advance := f.advance(r)
		if x+advance > width && i > 0 {
			if words.text == "" {
				words = row{paragraph[:i], x, insideWord}
			}
			return words, strings.TrimLeft(paragraph[len(words.text):], " ")
		}
		x, previous = x+advance, r
	}
	return row{paragraph, x, atLineEnd}, ""
}

// lastRows wraps paragraphs and returns at most the last n rows.
func lastRows(f face, paragraphs []string, width, n int) []row {
	var rows []row
	for i := len(paragraphs) - 1; i >= 0 && len(rows) < n; i-- {
		var wrapped []row
		for rest := paragraphs[i]; rest != "" || wrapped == nil; {
			var next row
			next, rest = firstRow(f, rest, width)
			wrapped = append(wrapped, next)
		}
		rows = slices.Concat(wrapped[max(0, len(wrapped)-n+len(rows)):], rows)
	}
	return rows
}

// fits reports whether all the paragraphs show with no cut rougher than allowed.
func fits(f face, paragraphs []string, size image.Point, allowed cut) bool {
	spare := size.Y / f.height
	for _, rest := range paragraphs {
		for more := true; more; more = rest != "" {
			var next row
			next, rest = firstRow(f, rest, size.X)
			if spare--; spare < 0 || next.cut > allowed || next.width > size.X {
				return false
			}
		}
	}
	return true
}

// largestFace returns the largest face in which the paragraphs fit with the
// gentlest cuts, or the smallest legible one if they must scroll.
func largestFace(family *family, paragraphs []string, size image.Point) face {
	smallest := face{family, min(bitmapHeight, max(size.Y, MinHeight))}
	gentlest := betweenWords
	if family == console && hasColumns(paragraphs) {
		gentlest = atLineEnd
	}
	for allowed := gentlest; allowed <= insideWord; allowed++ {
		fitting := sort.Search(min(size.Y, MaxHeight)-minOutlineHeight+1, func(i int) bool {
			return !fits(face{family, minOutlineHeight + i}, paragraphs, size, allowed)
		})
		if fitting > 0 {
			return face{family, minOutlineHeight + fitting - 1}
		}
		if fits(smallest, paragraphs, size, allowed) {
			break
		}
	}
	return smallest
}

// hasColumns reports whether spaces line something up, which wrapping would ruin.
func hasColumns(paragraphs []string) bool {
	hasGap := func(p string) bool { return strings.Contains(p, "  ") }
	return len(paragraphs) > 1 && slices.ContainsFunc(paragraphs, hasGap)
}
