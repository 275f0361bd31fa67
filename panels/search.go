package panels

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// A label is what a model's name says of it, or what somebody typed in its place.
type label struct {
	name    string
	line    string // inky, it8951, bareGlass, or "" for Waveshare's SPI panels
	size    string // in inches, with a point: 2.13
	kind    string // the letters after the size: b, g, bc
	version int
}

// bareGlass is the product line of the models that are named after their glass.
const bareGlass = "glass"

var (
	// glassName matches the start of GDEY075T7, DEPG0213BN or ED060KC1.
	glassName   = regexp.MustCompile(`^(gde[a-z]?|depg|gye|se|ed|es)\d{2}`)
	productLine = regexp.MustCompile(`inky|it8951`)
	sizeAndKind = regexp.MustCompile(`(\d+)(?:(?:in|[.,])(\d+))?[ _(]*([b-k]{1,2}\b)?`)
	versionMark = regexp.MustCompile(`v ?(\d)`)
	longWord    = regexp.MustCompile(`[a-z]{3,}`)
	// shopWords are what shops and wikis have in a product's name besides what tells it from others.
	shopWords = regexp.MustCompile(`it8951|inch(es)?|e-?paper|e-?ink|\bhat\b\+?|module|display|waveshare|["″”-]`)
	// inkySizes are those of the boards whose names have none.
	inkySizes = strings.NewReplacer("phat", "2in13 ", "what", "4in2 ")
)

func parseLabel(name string) label {
	l := label{name: name, line: productLine.FindString(name), version: 1}
	text := inkySizes.Replace(name)
	if mark := versionMark.FindStringSubmatch(text); mark != nil {
		l.version, _ = strconv.Atoi(mark[1])
		text = strings.Replace(text, mark[0], " ", 1)
	}
	if parts := sizeAndKind.FindStringSubmatch(shopWords.ReplaceAllString(strings.ReplaceAll(text, "_", " "), " ")); parts != nil {
		tenths, rest := parts[2][:min(1, len(parts[2]))], parts[2][min(1, len(parts[2])):]
		l.size, l.kind = parts[1]+"."+tenths+strings.TrimRight(rest, "0"), parts[3]
	}
	return l
}

// label takes the size from the product where the name is that of a glass.
func (m *Model) label() label {
	if !glassName.MatchString(m.Name) {
		return parseLabel(m.Name)
	}
	return label{name: m.Name, line: bareGlass, size: parseLabel(m.Product).size, version: 1}
}

// builtInLabels reads only the files that it must.
var builtInLabels = sync.OnceValue(func() (labels []label) {
	for _, name := range names() {
		l := parseLabel(name)
		if glassName.MatchString(name) {
			l = builtIn()[name]().label()
		}
		labels = append(labels, l)
	}
	return labels
})

func labelsWhere(wanted func(label) bool) (labels []label) {
	for _, l := range builtInLabels() {
		if wanted(l) {
			labels = append(labels, l)
		}
	}
	return labels
}

// ofSize names the models of a label's size, the likeliest first. With none of
// exactly that size it takes those that begin so: 5.8 finds 5.83 and 5.84.
func ofSize(wanted label) (found []string) {
	if wanted.size == "" {
		return nil
	}
	labels := labelsWhere(func(l label) bool { return l.size == wanted.size })
	if labels == nil {
		labels = labelsWhere(func(l label) bool { return strings.HasPrefix(l.size, wanted.size) })
	}
	mentioned := longWord.FindAllString(shopWords.ReplaceAllString(wanted.name, " "), -1) // such as old, red or spectra
	mismatch := func(l label) (n int) {
		for _, word := range mentioned {
			if !strings.Contains(l.name, word) {
				n++
			}
		}
		for _, differs := range []bool{l.line != wanted.line, l.kind != wanted.kind, !strings.HasPrefix(l.kind, wanted.kind), l.version != wanted.version} {
			if n *= 2; differs {
				n++
			}
		}
		return n
	}
	slices.SortStableFunc(labels, func(a, b label) int { return cmp.Or(mismatch(a)-mismatch(b), b.version-a.version) })
	for _, l := range labels {
		found = append(found, l.name)
	}
	return found
}

var bareSize = regexp.MustCompile(`^\d+([.,]\d*)?[ -]?(in|inch|inches|["″”])?$`)

// OfSize returns the models of a size in inches, such as 7.3, ordered by name,
// or nil if text is no size or no model has it.
func OfSize(text string) []*Model {
	if text = strings.ToLower(text); !bareSize.MatchString(text) {
		return nil
	}
	return modelsOf(slices.Sorted(slices.Values(ofSize(parseLabel(text)))))
}

// Siblings names the other models of the same size and product line, which are easily mistaken for m.
func (m *Model) Siblings() (siblings []string) {
	own := m.label()
	for _, l := range labelsWhere(func(l label) bool { return l.name != own.name && l.size == own.size && l.line == own.line }) {
		siblings = append(siblings, l.name)
	}
	return siblings
}
