package settings

import (
	"encoding/hex"
	"fmt"
	"image/color"
	"strings"

	"epdfs/codec/fault"
	"epdfs/codec/inks"
	"epdfs/codec/words"
	"epdfs/panels"
)

// Palette returns an "ink #rrggbb" line for each ink that pictures are dithered to.
func (v *Values) Palette(model *panels.Model) string {
	var text strings.Builder
	palette := v.Layout.Palette(model.Frames())
	for _, ink := range palette.Inks() {
		fmt.Fprintln(&text, paletteLine(ink, v.Layout.Looks.Of(ink, palette)))
	}
	return text.String()
}

// GivenLooks returns a line as Palette does for each ink that the user has given a look.
func (v *Values) GivenLooks(model *panels.Model) (lines []string) {
	looks, palette := v.Layout.Looks, model.Frames().Palette
	for _, ink := range palette.Inks() {
		if look := looks.Of(ink, palette); looks.With(ink, look) == looks {
			lines = append(lines, paletteLine(ink, look))
		}
	}
	return lines
}

func paletteLine(ink inks.Ink, look color.RGBA) string {
	return fmt.Sprintf("%v #%02x%02x%02x", ink, look.R, look.G, look.B)
}

// SetPalette takes a line as Palette returns it, or "default".
func (v *Values) SetPalette(model *panels.Model, line string) error {
	const restore = "default"
	// The first # belongs to the colour, unless the colour came without one.
	before, after, hasHash := strings.Cut(line, "#")
	fields := words.Of(before)
	if len(fields) == 1 && fields[0] == restore {
		v.Layout.Looks = inks.Looks{}
		return nil
	}
	if len(fields) == 1 && hasHash {
		fields = append(fields, words.Of(after)...)
	}
	fields = append(fields, "", "")

	palette := model.Frames().Palette
	ink, err := palette.Parse(fields[0])
	if err != nil && fields[1] == "" && strings.HasPrefix(restore, fields[0]) {
		return fault.Incomplete.Errorf("%w, or default", err)
	}
	if err != nil {
		return err
	}
	if err := palette.Require(ink); err != nil {
		return err
	}
	look, err := parseLook(strings.TrimSpace(strings.Join(fields[1:], " ")))
	if err == nil {
		v.Layout.Looks = v.Layout.Looks.With(ink, look)
	}
	return err
}

func parseLook(digits string) (color.RGBA, error) {
	const length = 6
	rgb, err := hex.DecodeString(digits + strings.Repeat("0", max(length-len(digits), 0)))
	if err == nil && len(digits) == length {
		return color.RGBA{R: rgb[0], G: rgb[1], B: rgb[2]}, nil
	}
	kind := fault.Invalid
	if err == nil && len(digits) < length {
		kind = fault.Incomplete
	}
	return color.RGBA{}, kind.Errorf("%.64q is not a colour: write six hex digits, as in \"red #b21318\"", digits)
}
