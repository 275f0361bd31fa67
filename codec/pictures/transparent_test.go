package pictures

import (
	"image"
	"image/color"
	"image/draw"
	"testing"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
)

const clearInk = inks.Ink(frames.Clear)

func cutOutCanvas(t *testing.T, file []byte, size image.Point) *image.Paletted {
	t.Helper()
	l := frames.Layout{Fit: frames.FitContain, Dither: frames.DitherAuto, Transparent: true}
	return stagedCanvas(t, file, frames.Geometry{Width: size.X, Height: size.Y, Palette: inks.BlackWhiteRed}, l)
}

func TestMarginsAndClearPartsStayClear(t *testing.T) {
	figure := image.Rect(28, 8, 52, 32)
	for _, ink := range inks.BlackWhiteRed.Inks() {
		canvas := cutOutCanvas(t, asPNG(t, icon(ink.Nominal(), ink.Nominal())), image.Pt(80, 40))
		if inkShare(canvas, figure, ink) < 1 || inkShare(canvas, canvas.Rect, clearInk) != (80*40-24*24)/(80*40.0) {
			t.Errorf("a square of %v is not cut out", ink)
		}
	}
}

func TestAnOpaquePictureHidesAllButItsMargins(t *testing.T) {
	canvas := cutOutCanvas(t, asJPEG(t, plainPicture(16, 16, color.White)), image.Pt(80, 40))
	if inkShare(canvas, image.Rect(20, 0, 60, 40), inks.White) < 1 || inkShare(canvas, canvas.Rect, clearInk) != 0.5 {
		t.Error("the white of a JPEG is clear, or its margins are not")
	}
}

func TestASoftEdgeLeavesNoHalo(t *testing.T) {
	m := image.NewNRGBA(image.Rect(0, 0, 40, 40))
	for i, alpha := range []uint8{60, 150, 255} {
		draw.Draw(m, m.Rect.Inset(8+i), image.NewUniform(color.NRGBA{A: alpha}), image.Point{}, draw.Src)
	}
	canvas := cutOutCanvas(t, asPNG(t, m), m.Rect.Max)
	if inkShare(canvas, canvas.Rect, inks.White) > 0 || inkShare(canvas, m.Rect.Inset(9), inks.Black) < 1 {
		t.Error("the edge has white in it, or is cut too deep")
	}
}

func TestAThinLineSurvivesShrinking(t *testing.T) {
	for _, times := range []int{3, 5, 8, 14} {
		m, middle := image.NewNRGBA(image.Rect(0, 0, 40*times, 40*times)), 20*times+1
		draw.Draw(m, image.Rect(0, middle, 15*times, middle+1), image.Black, image.Point{}, draw.Src)
		draw.Draw(m, image.Rect(middle, 0, middle+1, 15*times), image.Black, image.Point{}, draw.Src)
		canvas := cutOutCanvas(t, asPNG(t, m), image.Pt(40, 40))
		across, down := inkShare(canvas, image.Rect(0, 20, 15, 21), inks.Black), inkShare(canvas, image.Rect(20, 0, 21, 15), inks.Black)
		if across < 1 || down < 1 || inkShare(canvas, canvas.Rect, clearInk) != (40*40-30)/(40*40.0) {
			t.Errorf("shrunk %d times, a line is broken, or spread", times)
		}
	}
}

func TestATranslucentAreaIsStippled(t *testing.T) {
	m := image.NewNRGBA(image.Rect(0, 0, 40, 40))
	draw.Draw(m, m.Rect, image.NewUniform(color.NRGBA{R: 0xff, A: 64}), image.Point{}, draw.Src)
	canvas := cutOutCanvas(t, asPNG(t, m), m.Rect.Max)
	if red, through := inkShare(canvas, canvas.Rect, inks.Red), inkShare(canvas, canvas.Rect, clearInk); red != 0.25 || through != 0.75 {
		t.Errorf("%.2f is red and %.2f clear", red, through)
	}
}
