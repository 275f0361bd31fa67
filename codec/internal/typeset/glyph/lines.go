package glyph

import (
	"image"
	"math"
	"slices"
	"strings"
)

// A side is the direction of an arm from the middle of its cell. Opposites differ in the low bit.
type side int

const (
	left side = iota
	right
	up
	down
)

func (s side) opposite() side { return s ^ 1 }
func (s side) crossing() side { return s ^ 2 }

type weight int

const (
	none weight = iota
	light
	heavy
	double
)

// arms lists the box characters that have an arm of each weight on each side.
var arms = [...][double + 1]string{
	left:  {light: "─┄┈┐┒┘┚┤┦┧┨┬┮┰┲┴┶┸┺┼┾╀╁╂╄╆╊╌╖╜╢╥╨╫╴╼", heavy: "━┅┉┑┓┙┛┥┩┪┫┭┯┱┳┵┷┹┻┽┿╃╅╇╈╉╋╍╸╾", double: "═╕╗╛╝╡╣╤╦╧╩╪╬"},
	right: {light: "─┄┈┌┎└┖├┞┟┠┬┭┰┱┴┵┸┹┼┽╀╁╂╃╅╉╌╓╙╟╥╨╫╶╾", heavy: "━┅┉┍┏┕┗┝┡┢┣┮┯┲┳┶┷┺┻┾┿╄╆╇╈╊╋╍╺╼", double: "═╒╔╘╚╞╠╤╦╧╩╪╬"},
	up:    {light: "│┆┊└┕┘┙├┝┟┢┤┥┧┪┴┵┶┷┼┽┾┿╁╅╆╈╎╘╛╞╡╧╪╵╽", heavy: "┃┇┋┖┗┚┛┞┠┡┣┦┨┩┫┸┹┺┻╀╂╃╄╇╉╊╋╏╹╿", double: "║╙╚╜╝╟╠╢╣╨╩╫╬"},
	down:  {light: "│┆┊┌┍┐┑├┝┞┡┤┥┦┩┬┭┮┯┼┽┾┿╀╃╄╇╎╒╕╞╡╤╪╷╿", heavy: "┃┇┋┎┏┒┓┟┠┢┣┧┨┪┫┰┱┲┳╁╂╅╆╈╉╊╋╏╻╽", double: "║╓╔╖╗╟╠╢╣╥╦╫╬"},
}

// dashed lists the broken lines by the number of their dashes.
var dashed = [...]string{2: "╌╍╎╏", 3: "┄┅┆┇", 4: "┈┉┊┋"}

// arcs gives the corner of the cell that each curves round.
var arcs = map[rune]image.Point{'╭': {1, 1}, '╮': {-1, 1}, '╯': {-1, -1}, '╰': {1, -1}}

// A boxCell draws lines in cells of one size, so that they meet.
type boxCell struct {
	cell   image.Point
	stroke int // the width of a light line
}

func boxDrawing(r rune, cell image.Point) func(x, y int) bool {
	u := boxCell{cell, max(1, (min(cell.Y, 2*cell.X)+6)/14)}
	if towards, ok := arcs[r]; ok {
		return u.arc(towards)
	}
	if '╱' <= r && r <= '╳' {
		return u.diagonals(r != '╲', r != '╱')
	}
	holds := func(list string) bool { return strings.ContainsRune(list, r) }
	var weights [4]weight
	for s := range arms {
		weights[s] = weight(max(0, slices.IndexFunc(arms[s][:], holds)))
	}
	joint, dashes := u.joint(weights), slices.IndexFunc(dashed[:], holds)
	if dashes < 0 {
		return joint
	}
	return func(x, y int) bool {
		along, length := x, cell.X
		if weights[up] != none {
			along, length = y, cell.Y
		}
		period := max(2*dashes, length)
		return joint(x, y) && along*dashes%period < min(period*2/3, period-dashes)
	}
}

func (u boxCell) width(w weight) int {
	return [...]int{none: 0, light: u.stroke, heavy: u.stroke + 2*((u.stroke+1)/2), double: 3 * u.stroke}[w]
}

// middle is the square in the middle of the cell through which lines of a width run.
func (u boxCell) middle(width int) image.Rectangle {
	corner := u.cell.Sub(image.Pt(u.stroke, u.stroke)).Div(2)
	return image.Rectangle{corner, corner.Add(image.Pt(u.stroke, u.stroke))}.Inset((u.stroke - width) / 2)
}

// arm runs from a side until it has crossed a line of width reach, or if that is negative, met one.
func (u boxCell) arm(s side, width, reach int) image.Rectangle {
	band, end := u.middle(width), u.middle(max(reach, -reach))
	if reach < 0 {
		end.Min, end.Max = end.Max, end.Min
	}
	return [...]image.Rectangle{
		left:  {image.Pt(0, band.Min.Y), image.Pt(end.Max.X, band.Max.Y)},
		right: {image.Pt(end.Min.X, band.Min.Y), image.Pt(u.cell.X, band.Max.Y)},
		up:    {image.Pt(band.Min.X, 0), image.Pt(band.Max.X, end.Max.Y)},
		down:  {image.Pt(band.Min.X, end.Min.Y), image.Pt(band.Max.X, u.cell.Y)},
	}[s]
}

// joint draws a double line as a wide one with a hollow, and single lines over that.
func (u boxCell) joint(weights [4]weight) func(x, y int) bool {
	var singles, doubles, hollows []image.Rectangle
	for s := left; s <= down; s++ {
		one, other := weights[s.crossing()], weights[s.crossing().opposite()]
		reach := max(u.stroke, u.width(one), u.width(other))
		switch w := weights[s]; {
		case w == none:
		case w == double:
			doubles, hollows = append(doubles, u.arm(s, u.width(w), reach)), append(hollows, u.arm(s, u.stroke, u.stroke))
		case one == double && other == double && weights[s.opposite()] == none:
			singles = append(singles, u.arm(s, u.width(w), -reach))
		default:
			singles = append(singles, u.arm(s, u.width(w), reach))
		}
	}
	return func(x, y int) bool {
		in := image.Pt(x, y).In
		return slices.ContainsFunc(singles, in) || slices.ContainsFunc(doubles, in) && !slices.ContainsFunc(hollows, in)
	}
}

func (u boxCell) arc(towards image.Point) func(x, y int) bool {
	middle := u.middle(u.stroke)
	radius := float64(min(middle.Min.X, middle.Min.Y))
	return func(x, y int) bool {
		// How far the pixel is from the arc's centre, on the side where the line curves.
		dx := radius - float64(towards.X*(2*x+1-middle.Min.X-middle.Max.X))/2
		dy := radius - float64(towards.Y*(2*y+1-middle.Min.Y-middle.Max.Y))/2
		return (dx >= 0 || dy >= 0) && math.Abs(math.Hypot(max(dx, 0), max(dy, 0))-radius) < float64(u.stroke)/2
	}
}

func (u boxCell) diagonals(rising, falling bool) func(x, y int) bool {
	onFalling := func(x, y int) bool {
		off := (2*x+1)*u.cell.Y - (2*y+1)*u.cell.X
		return max(off, -off) <= u.stroke*u.cell.Y
	}
	return func(x, y int) bool { return falling && onFalling(x, y) || rising && onFalling(u.cell.X-1-x, y) }
}
