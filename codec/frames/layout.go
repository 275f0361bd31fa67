package frames

import "epdfs/codec/inks"

// A Rotation turns the canvas anticlockwise onto the native frame.
type Rotation uint16

// The rotations, in degrees.
const (
	Rotate0   Rotation = 0
	Rotate90  Rotation = 90
	Rotate180 Rotation = 180
	Rotate270 Rotation = 270
)

// A Fit says what becomes of a picture that is not the size of the canvas.
type Fit string

// The fits.
const (
	FitContain Fit = "contain" // scale to show all of it, on white
	FitCover   Fit = "cover"   // scale to fill the canvas, and crop
	FitStretch Fit = "stretch" // scale each side on its own
	FitCenter  Fit = "center"  // do not scale
	FitExact   Fit = "exact"   // refuse it
	FitAuto    Fit = "auto"    // cover if that keeps 70% of the picture, else contain
)

// A Dither is a way to show tones in pure inks.
type Dither string

// The dithers.
const (
	DitherAuto     Dither = "auto"
	DitherNone     Dither = "none"
	DitherFloyd    Dither = "floyd"
	DitherAtkinson Dither = "atkinson"
	DitherBayer    Dither = "bayer"
)

// An Align places the lines of a text.
type Align string

// The alignments.
const (
	AlignAuto   Align = "auto" // centred, but terminal output keeps its columns
	AlignLeft   Align = "left"
	AlignCenter Align = "center"
	AlignRight  Align = "right"
)

// A FontHeight is the height of a line of text, in pixels.
type FontHeight uint16

// FontAuto picks the largest height at which the text fits.
const FontAuto FontHeight = 0

// An Adjustment is a percentage less 100, so that zero changes nothing.
type Adjustment int16

// Percent returns the adjustment to that percentage.
func Percent(n int) Adjustment { return Adjustment(n - 100) }

// Percent is 100 for no change.
func (a Adjustment) Percent() int { return 100 + int(a) }

// Factor is 1 for no change.
func (a Adjustment) Factor() float64 { return float64(a.Percent()) / 100 }

// A Layout says how pictures and text are put on the glass.
type Layout struct {
	Rotate Rotation
	Mirror bool // swap the canvas's left and right
	Invert bool // swap dark and light; colours stay
	Fit    Fit
	Dither Dither
	Font   FontHeight
	Align  Align
	Face   string // the family of an installed font, or "" for the built-in one
	Greys  inks.Greys
	Looks  inks.Looks

	// These leave text, and pictures in nominal colours, alone.
	Brightness, Contrast, Saturation Adjustment

	// Transparent leaves margins, the clear parts of a picture and the ground of
	// a text Clear. Such a frame is for laying over another, not for the glass.
	Transparent bool
}

// Palette returns the inks to draw with on glass of geometry g.
func (l Layout) Palette(g Geometry) inks.Palette {
	return g.Palette.Colours() | g.Palette&l.Greys.Palette()
}

// DefaultLayout is the layout of a panel that nobody has configured.
func DefaultLayout(g Geometry) Layout {
	return Layout{Rotate: g.Landscape(), Fit: FitContain, Dither: DitherAuto, Font: FontAuto, Align: AlignAuto, Greys: 2}
}
