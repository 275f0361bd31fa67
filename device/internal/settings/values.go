package settings

import (
	"cmp"
	"math"
	"strconv"
	"strings"
	"time"

	"epdfs/codec/fault"
	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/codec/lettering"
	"epdfs/codec/words"
	"epdfs/panels"
)

// This file has the kinds of value that settings take, to and from text.

// ParseSwitch reads on or off, however it is spelled.
func ParseSwitch(text string) (bool, error) {
	synonyms := map[string]string{"yes": "on", "true": "on", "1": "on", "no": "off", "false": "off", "0": "off"}
	word, err := words.Choose("value", cmp.Or(synonyms[text], text), "on", "off")
	return word == "on", err
}

// FormatSwitch writes on or off.
func FormatSwitch(on bool) string { return map[bool]string{true: "on", false: "off"}[on] }

func formatNumber[N ~uint8 | ~uint16 | ~uint64](n N) string { return strconv.FormatUint(uint64(n), 10) }

func parseRotation(text string) (frames.Rotation, error) {
	word, err := words.Choose("angle", strings.TrimSuffix(text, "°"), "0", "90", "180", "270")
	degrees, _ := strconv.ParseUint(word, 10, 16)
	return frames.Rotation(degrees), err
}

func parseCount(text string) (Count, error) {
	n, err := strconv.ParseUint(text, 10, 32)
	if err != nil {
		return 0, fault.Invalid.Errorf("%.64q is not a count: give a whole number, or 0 for never", text)
	}
	return Count(n), nil
}

func parseGreys(text string) (inks.Greys, error) {
	word, err := words.Choose("number of levels", text, "2", "4", "16")
	levels, _ := strconv.ParseUint(word, 10, 8)
	return inks.Greys(levels), err
}

func parseAdjustment(text string) (frames.Adjustment, error) {
	const most = 300
	percent, ok := words.Number(text, words.Units{"": 1, "%": 1})
	// A fraction is refused, since whoever writes 1.2 means 120.
	if !ok || percent != math.Trunc(percent) || percent < 0 || percent > most {
		return 0, fault.Invalid.Errorf("%.64q is not a percentage: give a whole number from 0 to %d, where 100 changes nothing", text, most)
	}
	return frames.Percent(int(percent)), nil
}

func formatAdjustment(a frames.Adjustment) string { return strconv.Itoa(a.Percent()) }

func parseFace(text string) (string, error) {
	if text == "default" {
		return "", nil
	}
	return lettering.FindFace(strings.Trim(text, `"'`))
}

func parseFont(text string) (frames.FontHeight, error) {
	if text == "auto" {
		return frames.FontAuto, nil
	}
	height, ok := words.Number(text, words.Units{"": 1, "px": 1})
	if !ok || height != math.Trunc(height) || height < float64(lettering.MinFont) || height > float64(lettering.MaxFont) {
		return 0, fault.Invalid.Errorf("%.64q is not a height: give %d to %d pixels, or auto", text, lettering.MinFont, lettering.MaxFont)
	}
	return frames.FontHeight(height), nil
}

func formatFont(height frames.FontHeight) string {
	if height == frames.FontAuto {
		return "auto"
	}
	return formatNumber(height)
}

func parseBorder(text string) (panels.Border, error) {
	if text == "default" {
		return "", nil
	}
	return words.Choose("value", text, panels.BorderWhite, panels.BorderBlack, panels.BorderRed, panels.BorderFloat)
}

func orDefault[Word ~string](w Word) string { return cmp.Or(string(w), "default") }

// A span is a duration, or one word for a special value.
type span struct {
	word     string
	means    time.Duration
	shortest time.Duration
}

var timeUnits = words.Units{
	"ms": float64(time.Millisecond), "s": float64(time.Second), "m": float64(time.Minute),
	"min": float64(time.Minute), "h": float64(time.Hour), "d": float64(24 * time.Hour),
}

const longestSpan = 366 * 24 * time.Hour

func (s span) setting(name string, of func(*Values) *time.Duration) setting {
	return field(name, of, s.parse, s.format)
}

func (s span) parse(text string) (time.Duration, error) {
	if text == s.word {
		return s.means, nil
	}
	nanoseconds, ok := words.Number(text, timeUnits)
	if compound, err := time.ParseDuration(text); err == nil {
		nanoseconds, ok = float64(compound), true
	}
	if !ok || nanoseconds < float64(s.shortest) || nanoseconds > float64(longestSpan) {
		return 0, fault.Invalid.Errorf("%.64q is not a time from %v to a year: write it with a unit, as 500ms, 30s, 5m or 24h, or write %s",
			text, s.shortest, s.word)
	}
	return time.Duration(math.Round(nanoseconds)), nil
}

func (s span) format(d time.Duration) string {
	if d < s.shortest {
		return s.word
	}
	return strings.NewReplacer("h0m0s", "h", "m0s", "m").Replace(d.String())
}
