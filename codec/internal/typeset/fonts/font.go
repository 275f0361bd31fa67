// Package fonts finds the font that has a character, among those built in and
// those installed, and gives its glyphs. Outlines stay in their files until
// they are drawn. Fonts and the library may be used from several goroutines.
package fonts

import (
	"io"
	"slices"
	"sync"
	"sync/atomic"
	"unicode"

	"github.com/go-fonts/dejavu/dejavusans"
	"github.com/go-fonts/dejavu/dejavusansmono"
	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gomedium"
	"golang.org/x/image/font/gofont/gomono"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"

	"epdfs/codec/internal/typeset/glyph"
)

// Em is the size of every font, in the units of this package.
const Em = 2048

// The built-in fonts, each parsed when it is first needed. Prose is of medium
// weight, to carry across a room. Go Mono Bold would clog at the sizes of a console.
var (
	GoMedium   = builtIn(gomedium.TTF)
	GoMono     = builtIn(gomono.TTF)
	DejaVu     = builtIn(dejavusans.TTF)
	DejaVuMono = builtIn(dejavusansmono.TTF)
)

func builtIn(ttf []byte) func() *Font {
	return sync.OnceValue(func() *Font {
		f, err := parse(inMemory(ttf), 0)
		if err != nil {
			panic(err)
		}
		return f
	})
}

// A Font is a scalable font.
type Font struct {
	Serial                uint64 // tells it from every other, those that have been closed included
	Line, Ascent, XHeight int
	Column                int // the width of a digit
	Stem                  fixed.Int26_6

	outlines *sfnt.Font
	shaper   func() *shaper

	mu     sync.Mutex // held for one glyph
	buffer sfnt.Buffer
	glyphs map[rune]Glyph // of the characters that it lists; ID is 0 if damaged
}

// A Glyph is a shape of a font and its place, from the pen and downwards.
type Glyph struct {
	ID            sfnt.GlyphIndex
	Advance, X, Y int16
}

var lastSerial atomic.Uint64

func parse(file *io.SectionReader, index int) (*Font, error) {
	directories, err := readDirectories(file)
	if err != nil || index >= len(directories) {
		return nil, errDamaged
	}
	f := &Font{Serial: lastSerial.Add(1), glyphs: map[rune]Glyph{}}
	f.shaper = sync.OnceValue(func() *shaper { return newShaper(directories[index]) })
	return f, recovering(func() (err error) {
		tables := directories[index].subset("cmap", "head", "maxp", "hhea", "hmtx", "OS/2", "post", "loca", "glyf", "CFF ")
		if f.outlines, err = sfnt.ParseReaderAt(tables); err != nil {
			return err
		}
		return f.measure()
	})
}

func (f *Font) measure() error {
	m, err := f.outlines.Metrics(&f.buffer, Em, font.HintingNone)
	if m.Height < Em/2 || m.Height > 4*Em || m.Ascent <= 0 || m.Ascent > m.Height {
		return errDamaged
	}
	f.Line, f.Ascent, f.Column = int(m.Height), int(m.Height+m.Ascent-m.Descent)/2, Em*3/5
	if digit, ok := f.Glyph('0'); ok && digit.Advance > Em/4 {
		f.Column = int(digit.Advance)
	}
	if height := max(m.XHeight, -m.XHeight); Em/4 < height && height < Em {
		f.XHeight = int(height)
	}
	if capital, ok := f.Glyph('I'); ok {
		f.Stem = glyph.Stem(f.Outline(capital.ID))
	}
	return err
}

// Glyph returns that of a character which needs no shaping. A character whose
// outline is damaged, or is a colour bitmap, counts as lacking.
func (f *Font) Glyph(r rune) (Glyph, bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	g, known := f.glyphs[r]
	if known {
		return g, g.ID != 0
	}
	err := recovering(func() error {
		id, err := f.outlines.GlyphIndex(&f.buffer, r)
		if err != nil || id == 0 {
			return err
		}
		advance, err := f.outlines.GlyphAdvance(&f.buffer, id, Em, font.HintingNone)
		if err == nil && advance < reach && (len(f.loadOutline(id)) > 0 || unicode.In(r, unicode.Z, unicode.M, unicode.Cf)) {
			g = Glyph{ID: id, Advance: int16(advance)}
		}
		f.glyphs[r] = g
		return err
	})
	return g, err == nil && g.ID != 0
}

// HasAll reports whether the font has every character of text that shows.
func (f *Font) HasAll(text []rune) bool {
	for _, r := range text {
		if _, ok := f.Glyph(r); !ok && !Invisible(r) {
			return false
		}
	}
	return true
}

// The limits of a sound glyph, which bound the memory for drawing one.
const (
	reach       = 15 * Em
	largestArea = 16 * Em * Em
)

// Outline returns a glyph's shape, or nothing if it is damaged.
func (f *Font) Outline(id sfnt.GlyphIndex) sfnt.Segments {
	f.mu.Lock()
	defer f.mu.Unlock()
	return slices.Clone(f.loadOutline(id))
}

// loadOutline returns a part of the font's buffer.
func (f *Font) loadOutline(id sfnt.GlyphIndex) (segments sfnt.Segments) {
	err := recovering(func() (err error) {
		segments, err = f.outlines.LoadGlyph(&f.buffer, id, Em, nil)
		return err
	})
	box := segments.Bounds()
	if err != nil || !box.In(fixed.Rectangle26_6{Min: fixed.Point26_6{X: -reach, Y: -reach}, Max: fixed.Point26_6{X: reach, Y: reach}}) ||
		(box.Max.X-box.Min.X)*(box.Max.Y-box.Min.Y) > largestArea {
		return nil
	}
	return segments
}
