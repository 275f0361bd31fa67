package fonts

import (
	"cmp"
	"io"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/font/opentype/tables"
)

// An installedFont is one font of a file. Only its names are read until it is wanted.
type installedFont struct {
	file          fileState
	index         int
	names         [3]string // its family, then the narrower names: "DejaVu Sans", "DejaVu Sans Condensed", "... Bold"
	styleDistance float64   // how far it is from its family's regular style
	coverage      [][2]rune // nil until read

	// The garbage collector closes the file of a font that is dropped, since a text may still be drawing with it.
	font   *Font
	used   sessionID // that last wanted it
	failed sessionID // in which it last could not be read
}

// withDirectories opens a font file for as long as read takes.
func withDirectories(file fileState, read func([]directory) error) error {
	f, err := os.Open(file.path)
	if err != nil {
		return err
	}
	defer f.Close()
	directories, err := readDirectories(io.NewSectionReader(f, 0, file.info.Size()))
	if err != nil {
		return err
	}
	return recovering(func() error { return read(directories) })
}

// describe lists the fonts of a file that have outlines.
func describe(file fileState) (found []*installedFont, err error) {
	err = withDirectories(file, func(directories []directory) error {
		for index, d := range directories {
			if !d.has("glyf") && !d.has("CFF ") {
				continue
			}
			subset, err := opentype.NewLoader(d.subset("name", "OS/2", "head"))
			if err != nil {
				return err
			}
			if names, aspect := namesOf(subset); names[0] != "" {
				found = append(found, &installedFont{file: file, index: index, names: names, styleDistance: styleDistance(aspect)})
			}
		}
		return nil
	})
	return found, err
}

func namesOf(subset *opentype.Loader) (names [3]string, _ font.Aspect) {
	const family, fullName, wholeFamily = 1, 4, 16
	raw, _ := subset.RawTable(opentype.MustNewTag("name"))
	table, _, _ := tables.ParseName(raw)
	names = [...]string{cmp.Or(table.Name(wholeFamily), table.Name(family)), table.Name(family), table.Name(fullName)}
	for i, name := range names {
		names[i] = strings.Join(strings.Fields(name), " ")
	}
	description, _ := font.Describe(subset, nil)
	return names, description.Aspect
}

func styleDistance(a font.Aspect) float64 {
	distance := math.Abs(float64(a.Weight-font.WeightNormal)) + 1000*math.Abs(float64(a.Stretch-font.StretchNormal))
	if a.Style == font.StyleItalic {
		distance += 1000
	}
	return distance
}

// lists reports whether the font's character map has all of text, without opening it again.
func (i *installedFont) lists(text []rune, now sessionID) bool {
	if i.coverage == nil && i.failed != now && withDirectories(i.file, i.readCoverage) != nil {
		i.failed = now
	}
	return !slices.ContainsFunc(text, func(r rune) bool {
		at, _ := slices.BinarySearchFunc(i.coverage, r, func(span [2]rune, r rune) int { return cmp.Compare(span[1], r) })
		return (at == len(i.coverage) || i.coverage[at][0] > r) && !Invisible(r)
	})
}

func (i *installedFont) readCoverage(directories []directory) error {
	subset, err := opentype.NewLoader(directories[i.index].subset("cmap"))
	if err != nil {
		return err
	}
	raw, _ := subset.RawTable(opentype.MustNewTag("cmap"))
	table, _, err := tables.ParseCmap(raw)
	if err != nil {
		return err
	}
	characters, _, err := font.ProcessCmap(table, tables.FPNone)
	i.coverage = [][2]rune{}
	if ranger, ok := characters.(font.CmapRuneRanger); ok { // the others are for private symbols
		i.coverage = append(i.coverage, ranger.RuneRanges(nil)...)
	}
	return err
}

// open returns nil if the font cannot be read. It tries once a session.
func (i *installedFont) open(now sessionID) *Font {
	if i.used = now; i.font != nil || i.failed == now {
		return i.font
	}
	file, err := os.Open(i.file.path)
	if err == nil {
		if i.font, err = parse(io.NewSectionReader(file, 0, i.file.info.Size()), i.index); err != nil {
			file.Close()
		}
	}
	if err != nil {
		i.font, i.failed = nil, now
	}
	return i.font
}
