package typeset

import (
	"image"
	"slices"
	"unicode"

	"github.com/go-text/typesetting/segmenter"

	"epdfs/codec/internal/typeset/fonts"
	"epdfs/codec/internal/typeset/terminal"
)

// A page is the lines of a text and the fonts that they are set in. A line is
// shaped only when it is wanted, and then once for all sizes.
type page struct {
	lines      []terminal.Line
	style      Style
	paragraphs [][]cluster
	segmenter  segmenter.Segmenter

	laidOut     bool // its columns must be kept
	blocks      bool // it has some, whose halves should be square
	mosaic      bool // it has nothing else
	fixedPitch  bool
	denseScript bool // it has letters that need more pixels than Latin ones

	installed *fonts.Session
	face      *fonts.Font          // the installed family that was asked for, or nil
	goFont    func() *fonts.Font   // sets the size if there is no face
	builtIn   []func() *fonts.Font // in the order in which they are tried
}

// The limits of what can show. A longer line loses its beginning unread.
const (
	smallestLetter = 16 // pixels in area
	shortestTail   = 2048
)

func newPage(lines []terminal.Line, room image.Point, style Style, installed *fonts.Session) *page {
	laidOut := style.Align.keepsColumns() && terminal.IsLaidOut(lines)
	for i, line := range lines {
		if style.Align != Left && !laidOut {
			line = line.Squeezed()
		}
		lines[i] = line.Tail(max(shortestTail, room.X*room.Y/smallestLetter))
	}
	p := &page{lines: lines, style: style, paragraphs: make([][]cluster, len(lines)), laidOut: laidOut, installed: installed}
	p.blocks, p.mosaic = laidOut && terminal.HasBlocks(lines), laidOut && terminal.IsMosaic(lines)
	if style.Face != "" {
		p.face, _ = installed.Face(style.Face)
	}
	p.fixedPitch = laidOut || style.Align == Left && p.face == nil
	p.goFont, p.builtIn = fonts.GoMedium, []func() *fonts.Font{fonts.DejaVu, fonts.DejaVuMono}
	if p.fixedPitch {
		p.goFont = fonts.GoMono
		slices.Reverse(p.builtIn)
	}
	if p.inspectLetters() {
		p.builtIn = slices.Insert(p.builtIn, 0, p.goFont)
	}
	return p
}

// inspectLetters reports whether the Go font will do. Two designs in one word
// clash, so a text that needs DejaVu's letters is all set in DejaVu.
func (p *page) inspectLetters() (goFontWillDo bool) {
	goFontWillDo = true
	for _, line := range p.lines {
		for _, c := range line {
			switch r := c.Rune; {
			case r <= unicode.MaxLatin1 || !unicode.IsLetter(r):
			case !unicode.In(r, unicode.Latin, unicode.Greek, unicode.Cyrillic):
				p.denseScript = p.denseScript || !unicode.In(r, unicode.Common, unicode.Hebrew)
			case goFontWillDo:
				goFontWillDo = p.goFont().HasAll([]rune{r}) || !fonts.DejaVu().HasAll([]rune{r})
			}
		}
	}
	return goFontWillDo
}

// fontFor returns the first font that has all of text, or nil.
func (p *page) fontFor(text []rune) *fonts.Font {
	if p.face != nil && p.face.HasAll(text) {
		return p.face
	}
	for _, font := range p.builtIn {
		if font().HasAll(text) {
			return font()
		}
	}
	return p.installed.Covering(text)
}

func (p *page) paragraph(i int) []cluster {
	if p.paragraphs[i] == nil {
		p.paragraphs[i] = p.shape(p.lines[i])
	}
	return p.paragraphs[i]
}

// draw returns the characters that no font has.
func (p *page) draw(dst *image.Paletted, box image.Rectangle) []rune {
	if !p.mosaic || p.style.Height != 0 {
		box = box.Inset(p.style.Margin)
	}
	s, allowed := p.chooseSize(box.Size())
	rows := p.lastRows(s, box.Size(), allowed)
	widest := slices.MaxFunc(rows, func(a, b row) int { return a.width - b.width }).width
	top := box.Min.Y
	if p.style.Align != Left {
		top += (box.Dy() - len(rows)*s.cell.Y) / 2
	}
	painter := painter{size: s, colours: newColours(p.style), dst: dst, transparent: p.style.Transparent}
	for i, r := range rows {
		spare := box.Dx() - r.width
		if p.laidOut {
			spare = box.Dx() - widest
		}
		indent := [...]int{Auto: spare / 2, Left: 0, Center: spare / 2, Right: spare}[p.style.Align]
		painter.row(r, image.Pt(box.Min.X+indent, top+i*s.cell.Y))
	}
	return painter.missing
}
