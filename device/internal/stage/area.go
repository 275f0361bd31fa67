package stage

import (
	"fmt"
	"image"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"epdfs/codec/fault"
	"epdfs/codec/words"
)

// An Area is a rectangle of the canvas, as its owner gave it.
type Area struct{ across, down extent }

// An extent is an area along one side of the canvas.
type extent struct{ start, length distance }

// A distance is pixels, or a share of the side.
type distance struct {
	amount  float64
	percent bool
}

var wholeCanvas = Area{extent{length: distance{100, true}}, extent{length: distance{100, true}}}

// ParseArea reads X Y W H, each in pixels or as a percentage.
func ParseArea(text string) (Area, error) {
	const form = "write X Y W H, each in pixels or per cent (33.3%), as in \"area 50% 0 50% 40\""
	fields := splitLengths(text)
	var given [4]distance
	if len(fields) > len(given) {
		return Area{}, fault.Invalid.Errorf("%.64q is a word too many: %s", fields[len(given)], form)
	}
	for i, field := range fields {
		number, percent := strings.CutSuffix(strings.TrimSuffix(field, ","), "%")
		amount, ok := words.Number(number, words.Units{"": 1, "px": 1})
		if !ok || !percent && amount != math.Trunc(amount) {
			return Area{}, fault.Invalid.Errorf("%.64q is not a length: %s", field, form)
		}
		given[i] = distance{amount, percent}
	}
	if len(fields) < len(given) {
		return Area{}, fault.Incomplete.Errorf("area needs four lengths: %s", form)
	}
	return Area{extent{given[0], given[2]}, extent{given[1], given[3]}}, nil
}

var decimalPercentage = regexp.MustCompile(`^[-+]?\d*,\d+%,?$`)

// splitLengths splits at spaces and commas. Where spaces separate, the comma of 33,3% is a decimal one.
func splitLengths(text string) (lengths []string) {
	fields := slices.DeleteFunc(words.Of(text), func(field string) bool { return field == "," })
	if len(fields) >= 4 {
		return fields
	}
	for _, field := range fields {
		if decimalPercentage.MatchString(field) {
			lengths = append(lengths, field)
		} else {
			lengths = append(lengths, strings.Split(strings.Trim(field, ","), ",")...)
		}
	}
	return lengths
}

func (a Area) String() string {
	return fmt.Sprint(a.across.start, a.down.start, a.across.length, a.down.length)
}

func (m distance) String() string {
	return strconv.FormatFloat(m.amount, 'f', -1, 64) + map[bool]string{true: "%"}[m.percent]
}

func (m distance) along(side int) float64 {
	if m.percent {
		return m.amount * float64(side) / 100
	}
	return m.amount
}

// edges rounds each end by itself, so that neighbours given in per cent meet.
func (s extent) edges(side int) (from, to int) {
	const justUnderHalf, farOff = 0.499, 1 << 30
	edge := func(at float64) int { return int(math.Floor(min(max(at, -farOff), farOff) + justUnderHalf)) }
	start := s.start.along(side)
	return edge(start), edge(start + s.length.along(side))
}

// on returns the area's pixels on a canvas, which they may not fit.
func (a Area) on(canvas image.Point) (r image.Rectangle) {
	r.Min.X, r.Max.X = a.across.edges(canvas.X)
	r.Min.Y, r.Max.Y = a.down.edges(canvas.Y)
	return r
}

// clippedTo returns an area that fits a canvas, if only with its last row or column.
func (a Area) clippedTo(canvas image.Point) Area {
	return Area{a.across.clippedTo(canvas.X), a.down.clippedTo(canvas.Y)}
}

func (s extent) clippedTo(side int) extent {
	from, to := s.edges(side)
	if 0 <= from && from < to && to <= side {
		return s
	}
	from = min(max(from, 0), side-1)
	return extent{distance{amount: float64(from)}, distance{amount: float64(max(min(to, side)-from, 1))}}
}
