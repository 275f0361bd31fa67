// Package drawing gives solid inks to what is surely a letter, a code or a thin
// line, and to what lies behind it. All else is left to be diffused.
//
// It finds the areas of one colour (areas.go), and which of them are plain boxes
// (boxes.go). Marks are the thin strokes between areas (strokes.go), and shapes with
// a sharp edge (marks.go). A mark counts if it is part of a word (words.go), or
// is thin and lies on a box (judge.go). It gets an ink (choose.go), and so
// does a narrow margin around it, or the whole box if that holds words (paint.go).
// QR codes are known by their corners (codes.go).
package drawing

import "epdfs/codec/inks"

// Free marks a pixel that has no ink yet, in a plane of inks.
const Free = 0xff

// mostMarks is several large pages of small print. It bounds the memory.
const mostMarks = 50_000

// Options say what a picture is drawn with, and where it came from.
type Options struct {
	Palette inks.Palette
	Looks   inks.Looks
	Shrink  int  // how many pixels of the file lie along one of the picture
	Lossy   bool // the file has a JPEG's noise
}

// limits are distances between colours.
type limits struct {
	flat      int   // at most, among the pixels that start an area
	same      int   // at most, between colours that count as one
	tolerance int   // at most, from the colour of an area to its pixels
	faintest  int   // at least, from a stroke to its ground
	ringing   int   // at least, if the stroke is short
	blur      uint8 // how often a difference in red or blue is halved, for an area
}

// limits returns those that suit the file. Shrinking evens out the noise of a JPEG, and makes lines faint.
func (o Options) limits() limits {
	l := limits{flat: 1, same: 3, tolerance: max(8/o.Shrink, 4), faintest: max(20/o.Shrink, 8), ringing: 24}
	if o.Lossy && o.Shrink == 1 {
		l = limits{flat: 3, same: 5, tolerance: 12, faintest: 20, ringing: 64}
	}
	if o.Lossy {
		l.blur = 2
	}
	return l
}

func (l *limits) isWithin(limit int, c, d colour) bool {
	return apart(c.luma, d.luma) <= limit && max(apart(c.r, d.r), apart(c.b, d.b))>>(l.blur&3) <= limit
}

// A scene is a picture and what has been found in it.
type scene struct {
	Picture
	Options
	limits
	luma []uint8

	labels    []label // of each pixel's area
	grounds   []label // the same, and under a stroke that of the area beside it
	strengths []uint8 // how far each pixel of a stroke is from its ground
	spans     []span  // room for those of regions

	plain [256]plain // by label
	areas []area
	marks []mark
	words []word

	hasWords bool // on any box
}

// Ink returns an ink, or Free, for each pixel.
func Ink(p Picture, o Options) []uint8 {
	s := &scene{Picture: p, Options: o, limits: o.limits(), luma: p.lumaPlane(), labels: make([]label, len(p.G))}
	s.findAreas()
	s.findBoxes()
	s.findStrokes()
	s.findShapes()
	s.findWords()
	s.inkBoxes()
	s.judgeMarks()
	return s.paint()
}
