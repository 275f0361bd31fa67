package viewer

import (
	"fmt"
	"image"
	"image/color"
	"strings"
	"testing"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/fs"
)

const (
	panelNames = `all("h2").map(h => h.textContent)`
	linkState  = `all("#link")[0].textContent`
)

// TestPage has few browsers, since starting one is most of its cost.
func TestPage(t *testing.T) {
	t.Run("desktop", func(t *testing.T) {
		b := startBrowser(t, 1)
		b.showsWholePixels(t, screen{"light", image.Pt(1280, 900), 2, 1})
		b.followsPanels(t)
	})
	t.Run("phone", func(t *testing.T) {
		b := startBrowser(t, 2.625)
		b.showsWholePixels(t, screen{"dark", image.Pt(412, 915), 4, 1})
		// A panel that is wider than the screen scrolls by itself.
		b.resize(t, image.Pt(300, 640))
		b.expect(t, `[all("html")[0], ...all(".paper").slice(2)].map(e => e.scrollWidth)`, "300,305,305")
	})
}

func (b *browser) followsPanels(t *testing.T) {
	small, large := newView("2in13", smallGlass), newView("7in5b_v2", largeGlass)
	source := newSource(large)
	server := serve(t, ":0", source)
	b.call(t, "Page.navigate", params{"url": server.URL()})
	b.expect(t, panelNames, "7in5b_v2")

	source.set(small, large)
	b.expect(t, panelNames, "2in13,7in5b_v2")
	b.expect(t, `all("canvas").map(c => c.width)`, "250,250,800,800")

	// Parts that overlap are drawn in their order, and leave the rest as it was.
	small.Shown = withPatch(small.Shown, small.Rotate, image.Rect(31, 17, 90, 60))
	source.set(small)
	b.expect(t, panelNames, "2in13")
	small.Shown, small.Status = withPatch(newView("2in13", smallGlass).Shown, small.Rotate, image.Rect(70, 40, 99, 77)), "state refreshing\nmodes full fast\n"
	source.set(small)
	b.expect(t, `all("h2, .state, dt, dd").map(e => e.textContent)`, "2in13,refreshing,state,refreshing,modes,full fast")
	expectFrame(t, dataURL(b.eval(t, `all(".shown canvas")[0].toDataURL()`)).decode(t), image.Point{}, small, 1)

	const markup = `<img src=x onerror="document.title='run'"></p><script>document.title='run'</script>`
	small.Name, small.Status, small.Error = markup, "model "+markup, markup+"\n"
	source.set(small)
	b.expect(t, `all("h2, .error, dd").map(e => e.textContent).join("")`, strings.Repeat(markup, 3))
	b.expect(t, `[document.title, all("main img, main script").length]`, "epdfs,0")

	source.set()
	b.expect(t, `[all("article").length, all("#empty")[0].hidden]`, "0,false")
	if len(b.complaints) > 0 {
		t.Errorf("the browser complains: %s", b.complaints)
	}

	check(t, server.Close())
	b.expect(t, linkState, "offline")
	serve(t, server.bound.String(), newSource(large))
	b.expect(t, linkState, "live")
	b.expect(t, panelNames, "7in5b_v2")
}

// A screen is a viewport in CSS pixels, and what the page should make of it.
type screen struct {
	scheme                 string
	size                   image.Point
	smallScale, largeScale int // device pixels for one of the panel's
}

func (b *browser) resize(t *testing.T, size image.Point) {
	b.call(t, "Emulation.setDeviceMetricsOverride", params{
		"width": size.X, "height": size.Y, "screenWidth": size.X, "screenHeight": size.Y,
		"deviceScaleFactor": b.density, "mobile": size.X < size.Y,
	})
}

func (b *browser) showsWholePixels(t *testing.T, s screen) {
	small, large := newView("2in13", smallGlass), newView("7in5b_v2", largeGlass)
	small.Error = `unknown command "refrsh"; did you mean "refresh"?` + "\n"
	b.call(t, "Emulation.setEmulatedMedia", params{"features": []params{{"name": "prefers-color-scheme", "value": s.scheme}}})
	b.resize(t, s.size)
	b.call(t, "Page.navigate", params{"url": serve(t, ":0", newSource(small, large)).URL()})
	b.expect(t, `all(".shown canvas").map(c => Math.round(c.getBoundingClientRect().width * devicePixelRatio))`,
		fmt.Sprintf("%d,%d", 250*s.smallScale, 800*s.largeScale))
	b.expect(t, `document.documentElement.scrollWidth`, fmt.Sprint(s.size.X))

	b.savePage(t)
	page, _ := b.screenshot(t, image.Rect(0, 0, 1, 1))
	if dark := inkOf(page.At(0, 0)) == inks.Black; dark != (s.scheme == "dark") {
		t.Errorf("the background is %v in %s mode", page.At(0, 0), s.scheme)
	}
	b.expectShown(t, 0, small, s.smallScale)
	b.expectShown(t, 1, large, s.largeScale)
}

// expectShown compares the nth panel's shown picture, as it is on the screen, with its frame.
func (b *browser) expectShown(t *testing.T, n int, view fs.View, scale int) {
	t.Helper()
	size := frames.Unpack(view.Shown, view.Rotate).Rect.Size().Mul(scale)
	picture, corner := b.screenshot(t, image.Rectangle{Max: size}.Add(b.cornerOfShown(t, n)))
	expectFrame(t, picture, corner, view, scale)
}

// cornerOfShown is in device pixels.
func (b *browser) cornerOfShown(t *testing.T, n int) (corner image.Point) {
	position := fmt.Sprintf(`["x", "y"].map(k => Math.round(all(".shown canvas")[%d].getBoundingClientRect()[k] * devicePixelRatio))`, n)
	_, err := fmt.Sscanf(b.eval(t, position), "%d,%d", &corner.X, &corner.Y)
	check(t, err)
	return corner
}

// expectFrame compares every pixel from a corner of a picture with a panel's shown frame.
func expectFrame(t *testing.T, picture image.Image, corner image.Point, view fs.View, scale int) {
	t.Helper()
	want, got := frames.Unpack(view.Shown, view.Rotate), picture.(image.RGBA64Image)
	for y := range want.Rect.Dy() * scale {
		for x := range want.Rect.Dx() * scale {
			if got, want := inkOf(got.RGBA64At(corner.X+x, corner.Y+y)), inks.Ink(want.ColorIndexAt(x/scale, y/scale)); got != want {
				t.Fatalf("%s: pixel %d,%d is %s, want %s", view.Name, x, y, got, want)
			}
		}
	}
}

// inkOf is generic so that a million colours need not each be allocated.
func inkOf[Colour color.Color](c Colour) inks.Ink {
	const half = 0x8000
	switch red, green, _, _ := c.RGBA(); {
	case green > half:
		return inks.White
	case red > half:
		return inks.Red
	}
	return inks.Black
}
