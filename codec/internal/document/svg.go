package document

import "strings"

// longestProlog bounds what may stand before the root element.
const longestProlog = 64 << 10

// An svgParser follows XML's markup just far enough to see the root element open and close.
type svgParser struct {
	at       int
	encoding *encoding
	markup   []byte // the start of the markup in hand; empty in character data
	recent   [3]byte
	quote    byte
	depth    int // of svg elements alone, so that a slip in another is the converter's to name
	isSVG    bool
}

// An encoding says how wide a code unit is, and which of its bytes holds ASCII.
type encoding struct {
	mark       string
	width, low int
}

var encodings = []encoding{{utf8Mark, 1, 0}, {"\xff\xfe", 2, 0}, {"\xfe\xff", 2, 1}, {"", 1, 0}}

func (p *svgParser) scan(data []byte, _ bool) (File, bool) {
	for i := 0; p.encoding == nil; i++ {
		if e := &encodings[i]; mayStartWith(data, e.mark) {
			if len(data) < len(e.mark) {
				return File{}, true
			}
			p.encoding, p.at = e, len(e.mark)
		}
	}
	for e := p.encoding; p.at+e.width <= len(data) && (!p.isSVG || p.depth > 0); p.at += e.width {
		c := data[p.at+e.low]
		if e.width == 2 && data[p.at+1-e.low] != 0 {
			c = '?' // any letter that is not markup
		}
		if !p.take(c) || !p.isSVG && p.at > longestProlog {
			return File{}, false
		}
	}
	switch {
	case !p.isSVG:
		return File{}, true
	case p.depth > 0:
		return File{Format: SVG}, true
	}
	return File{Format: SVG, Length: p.at}, true
}

// take reports false for a character that shows the file to be no SVG.
func (p *svgParser) take(c byte) bool {
	const longestName = 64
	if len(p.markup) == 0 && c != '<' {
		return p.isSVG || strings.IndexByte(" \t\r\n]>", c) >= 0 // "]>" closes a DOCTYPE's declarations
	}
	if len(p.markup) < longestName {
		p.markup = append(p.markup, c)
	}
	p.recent = [3]byte{p.recent[1], p.recent[2], c}
	if !p.endsMarkup(c) {
		return true
	}
	markup := string(p.markup)
	p.markup = p.markup[:0]
	switch markup[1] {
	case '!', '?':
		return true
	case '/':
		if localName(markup[2:]) == "svg" {
			p.depth--
		}
		return p.isSVG
	}
	if localName(markup[1:]) == "svg" {
		if p.isSVG = true; p.recent[1] != '/' {
			p.depth++
		}
	}
	return p.isSVG
}

// sections are the markup within which quotes and brackets mean nothing.
var sections = []struct{ start, end string }{{"<!--", "-->"}, {"<![CDATA[", "]]>"}, {"<?", "?>"}}

func (p *svgParser) endsMarkup(c byte) bool {
	if p.quote != 0 {
		if c == p.quote {
			p.quote = 0
		}
		return false
	}
	for _, s := range sections {
		if mayStartWith(p.markup, s.start) {
			return string(p.recent[len(p.recent)-len(s.end):]) == s.end
		}
	}
	if c == '"' || c == '\'' {
		p.quote = c
	}
	return c == '>' || c == '[' && p.markup[1] == '!'
}

// localName is the name with which a tag's content starts, without its namespace.
func localName(name string) string {
	if end := strings.IndexAny(name, " \t\r\n/>"); end >= 0 {
		name = name[:end]
	}
	return name[strings.IndexByte(name, ':')+1:]
}
