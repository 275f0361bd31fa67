package fonts

import (
	"slices"
	"sync"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/harfbuzz"
	"github.com/go-text/typesetting/language"
	"golang.org/x/image/font/sfnt"
)

// Invisible reports whether r only steers the shaping or the order of others.
func Invisible(r rune) bool { return harfbuzz.IsDefaultIgnorable(r) }

// A Span is characters of one script and direction. The rest of Text is their context.
type Span struct {
	Text        []rune
	From, To    int
	Script      language.Script
	RightToLeft bool
}

// A Cluster is the glyphs of characters that cannot be parted, from left to right.
type Cluster struct {
	From   int // the first of its characters
	Glyphs []Glyph
}

type shaper struct {
	mu     sync.Mutex // held for one span
	font   *harfbuzz.Font
	buffer *harfbuzz.Buffer
}

// newShaper returns nil for a damaged font.
func newShaper(d directory) (s *shaper) {
	err := recovering(func() error {
		tables, err := opentype.NewLoader(d.subset("cmap", "head", "maxp", "hhea", "hmtx", "OS/2", "GDEF", "GSUB", "GPOS", "kern"))
		if err != nil {
			return err
		}
		parsed, err := font.NewFont(tables)
		if err == nil {
			s = &shaper{font: harfbuzz.NewFont(font.NewFace(parsed)), buffer: harfbuzz.NewBuffer()}
			s.font.XScale, s.font.YScale = Em, Em
		}
		return err
	})
	if err != nil {
		return nil
	}
	return s
}

// Shape joins, reorders and places the characters of a span, and returns their
// clusters in the order of the text. A font with damaged rules leaves them as they are.
func (f *Font) Shape(span Span) (clusters []Cluster) {
	if s := f.shaper(); s != nil && recovering(func() error { clusters = s.shape(span); return nil }) == nil && len(clusters) > 0 {
		return clusters
	}
	for i := span.From; i < span.To; i++ {
		c := Cluster{From: i}
		if g, ok := f.Glyph(span.Text[i]); ok && !Invisible(span.Text[i]) {
			c.Glyphs = []Glyph{g}
		}
		clusters = append(clusters, c)
	}
	return clusters
}

func (s *shaper) shape(span Span) (clusters []Cluster) {
	s.mu.Lock()
	defer s.mu.Unlock()
	b := s.buffer
	b.Clear()
	b.AddRunes(span.Text, span.From, span.To-span.From)
	b.Flags = harfbuzz.RemoveDefaultIgnorables
	b.Props = harfbuzz.SegmentProperties{Script: span.Script, Direction: harfbuzz.LeftToRight}
	if span.RightToLeft {
		b.Props.Direction = harfbuzz.RightToLeft
	}
	b.Shape(s.font, nil)

	within := func(length harfbuzz.Position) int16 { return int16(min(max(length, -reach), reach)) }
	for i, info := range b.Info {
		n, known := slices.BinarySearchFunc(clusters, info.Cluster, func(c Cluster, from int) int { return c.From - from })
		if !known {
			clusters = slices.Insert(clusters, n, Cluster{From: info.Cluster})
		}
		if c, at := &clusters[n], b.Pos[i]; info.Glyph != 0 {
			c.Glyphs = append(c.Glyphs, Glyph{sfnt.GlyphIndex(info.Glyph), max(0, within(at.XAdvance)), within(at.XOffset), -within(at.YOffset)})
		}
	}
	return clusters
}
