package stage

import (
	"strings"
	"unicode/utf8"

	"epdfs/codec/fault"
	"epdfs/codec/frames"
	"epdfs/codec/lettering"
)

// Text stages a text without drawing it, and returns the content that it made.
func (y *Layer) Text(text string, l frames.Layout) (made *Content, err error) {
	if text = condensed(text); len(text) > lettering.MaxText {
		return nil, fault.TooLarge.Errorf("the text is over the limit of %d KiB: write less, or append with >> to scroll", lettering.MaxText>>10)
	}
	err = y.change(func() error { made = y.setText(text, l); return nil })
	return made, err
}

func (y *Layer) setText(text string, l frames.Layout) *Content {
	y.content = y.content.with(textSource(text, y.content.geometry, y.layoutFor(y.content, l)), l)
	return y.content
}

// An appendLog lets a text grow without being copied for each line. It scrolls
// only at twice the limit: whoever reads the text cuts it to size.
type appendLog struct {
	text strings.Builder
	of   *Content // the log is out of date once the layer holds any other
}

// Append adds to the text, after taking back an ending that the writer has
// thought better of. The oldest lines go, to stay within the limit.
func (y *Layer) Append(takeBack, more string, l frames.Layout) error {
	return y.change(func() error {
		log := &y.log
		if log.of != y.content || takeBack != "" || log.text.Len() > 2*lettering.MaxText {
			log.text.Reset()
			log.text.WriteString(strings.TrimSuffix(y.content.Text(), takeBack))
		}
		log.text.WriteString(more)
		text := log.text.String()
		if len(more) > lettering.MaxText { // not worth keeping whole
			log.text.Reset()
			log.text.WriteString(scrolled(text))
			text = log.text.String()
		}
		log.of = y.setText(text, l)
		return nil
	})
}

// condensed shortens a text that is over the limit only because it redraws its screen.
func condensed(text string) string {
	if len(text) > lettering.MaxText {
		text, _ = lettering.Condense(text)
	}
	return text
}

// scrolled returns what is kept of a text of any length.
func scrolled(text string) string { return lastLines(condensed(text), lettering.MaxText) }

// lastLines returns the whole lines at the end of text that fit in limit bytes,
// or the end of the last line if that alone is too long.
func lastLines(text string, limit int) string {
	if len(text) <= limit {
		return text
	}
	start := len(text) - limit
	if n := strings.IndexByte(text[start-1:len(text)-1], '\n'); n >= 0 {
		start += n
	}
	for start < len(text) && !utf8.RuneStart(text[start]) {
		start++
	}
	return text[start:]
}
