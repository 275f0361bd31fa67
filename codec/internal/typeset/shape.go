package typeset

import (
	"slices"
	"unicode"

	"github.com/go-text/typesetting/bidi"
	"github.com/go-text/typesetting/language"

	"epdfs/codec/internal/typeset/fonts"
	"epdfs/codec/internal/typeset/terminal"
)

// A cluster is the least that can be put on a line: a letter with its marks, or a ligature.
type cluster struct {
	terminal.Char             // its first character, but with the columns of all
	font          *fonts.Font // nil for what is drawn to its cell: a space, a graphic or a box
	glyphs        []fonts.Glyph
	missing       rune       // a character of it that no font has, or 0
	level         bidi.Level // odd where the text runs from the right
	after         breakKind  // what it would be to end the row here
	onKey         bool       // it is drawn in the rim of a keycap
	shaped        bool       // its glyphs may not be those of its first character
	joins         bool       // it must touch its neighbours that do
	hyphenates    bool       // a row that ends with it takes a hyphen
}

// longestSpan bounds the work of the shaper, some of which is quadratic.
const longestSpan = 128

// standalone are the scripts whose letters look the same whatever is beside them.
var standalone = []language.Script{
	language.Latin, language.Common, language.Greek, language.Cyrillic, language.Han, language.Hiragana, language.Katakana,
	language.Hangul, language.Bopomofo, language.Hebrew, language.Armenian, language.Georgian, language.Braille,
	language.Inherited, language.Unknown,
}

// A lineShaper turns one line into clusters.
type lineShaper struct {
	*page
	line     terminal.Line
	text     []rune
	levels   []bidi.Level
	breaks   []breakKind // after each character
	glyphs   []fonts.Glyph
	clusters []cluster
}

func (p *page) shape(line terminal.Line) []cluster {
	c := lineShaper{page: p, line: line, text: make([]rune, len(line)), clusters: make([]cluster, 0, len(line))}
	c.glyphs = make([]fonts.Glyph, 0, len(line))
	for i, char := range line {
		c.text[i] = char.Rune
	}
	c.levels, c.breaks = levelsOf(c.text, p.laidOut), breaksOf(&p.segmenter, line, c.text)
	for from := 0; from < len(line); {
		to := c.spanEnd(from)
		if !c.compose(from, to) {
			for at := from; at < to; at = c.letterEnd(at) {
				c.composeLetter(at)
			}
		}
		from = to
	}
	return c.clusters
}

func (c *lineShaper) letterEnd(from int) int {
	to := from + 1
	for to < len(c.line) && c.line[to].Columns == 0 {
		to++
	}
	return to
}

func scriptOf(r rune) language.Script {
	const tatweel = 'ـ'
	switch {
	case r <= unicode.MaxLatin1:
		return language.Latin
	case r == tatweel:
		return language.Arabic
	}
	return language.LookupScript(r)
}

// spanEnd finds what must be shaped together: a word of a script that joins its
// letters, a word that the face may kern, or else one letter.
func (c *lineShaper) spanEnd(from int) int {
	script, to := scriptOf(c.text[from]), c.letterEnd(from)
	belongs := func(at int) bool {
		r := c.text[at]
		if scriptOf(r) != script || c.levels[at] != c.levels[from] || slices.Contains(c.text[at:c.letterEnd(at)], terminal.Keycap) {
			return false
		}
		return !slices.Contains(standalone, script) ||
			c.face != nil && !c.fixedPitch && !unicode.IsSpace(r) && !terminal.IsGraphic(r) && c.face.HasAll(c.text[at:c.letterEnd(at)])
	}
	if belongs(from) {
		for to < min(len(c.text), from+longestSpan) && belongs(to) {
			to = c.letterEnd(to)
		}
	}
	return to
}

// compose adds a span if one font has all of it.
func (c *lineShaper) compose(from, to int) bool {
	switch r := c.text[from]; {
	case terminal.IsGraphic(r), fonts.Invisible(r) && c.letterEnd(from) == to, unicode.IsSpace(r) && r > terminal.NoBreakSpace:
		c.add(from, to, cluster{})
		return true
	case slices.Contains(c.text[from:to], terminal.Keycap):
		return c.composeKey(from, to)
	}
	font := c.fontFor(c.text[from:to])
	if font != nil {
		c.set(from, to, font)
	}
	return font != nil
}

func (c *lineShaper) composeKey(from, to int) bool {
	font := c.fontFor(c.text[from : from+1])
	if font != nil {
		g, _ := font.Glyph(c.text[from])
		c.add(from, to, cluster{font: font, glyphs: []fonts.Glyph{g}, onKey: true})
	}
	return font != nil
}

// composeLetter makes do without the marks that the letter's font lacks.
func (c *lineShaper) composeLetter(from int) {
	to := c.letterEnd(from)
	if c.compose(from, to) {
		return
	}
	font := c.fontFor(c.text[from : from+1])
	if font == nil {
		c.add(from, to, cluster{missing: c.text[from]})
		return
	}
	c.set(from, to, font)
	for at := from + 1; at < to; at++ {
		if c.fontFor(c.text[at:at+1]) == nil {
			c.clusters[len(c.clusters)-1].missing = c.text[at]
		}
	}
}

func (c *lineShaper) set(from, to int, font *fonts.Font) {
	r, script := c.text[from], scriptOf(c.text[from])
	joins, rightToLeft := !slices.Contains(standalone, script), c.levels[from]%2 == 1
	mayMirror := rightToLeft && unicode.In(r, unicode.Ps, unicode.Pe, unicode.Pi, unicode.Pf, unicode.Sm)
	if !joins && !mayMirror && !slices.ContainsFunc(c.text[from+1:to], func(r rune) bool { return !fonts.Invisible(r) }) {
		g, _ := font.Glyph(r)
		c.glyphs = append(c.glyphs, g)
		c.add(from, to, cluster{font: font, glyphs: c.glyphs[len(c.glyphs)-1:]})
		return
	}
	shaped := font.Shape(fonts.Span{Text: c.text, From: from, To: to, Script: script, RightToLeft: rightToLeft})
	for i, s := range shaped {
		end := to
		if i+1 < len(shaped) {
			end = shaped[i+1].From
		}
		c.add(from, end, cluster{font: font, glyphs: s.Glyphs, shaped: true, joins: joins})
		from = end
	}
}

func (c *lineShaper) add(from, to int, next cluster) {
	next.Char, next.level, next.after = c.line[from], c.levels[from], c.breaks[to-1]
	next.Columns, next.hyphenates = uint8(c.line[from:to].Columns()), c.text[to-1] == terminal.SoftHyphen
	c.clusters = append(c.clusters, next)
}
