package viewer

import (
	"bytes"
	"encoding/base64"
	"image"
	"image/png"
	"maps"
	"slices"
	"sync"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
)

// A picture is a frame as the page shows it. The zero value is none.
type picture struct {
	frame  *frames.Frame
	rotate frames.Rotation
	looks  inks.Looks
}

// canvas has the inks' real colours, and only those, so that a pixel takes few bits.
func (p picture) canvas() *image.Paletted {
	canvas, palette := frames.Unpack(p.frame, p.rotate), p.frame.Geometry().Palette
	canvas.Palette = nil
	var indexOf [256]uint8
	for i, ink := range palette.Inks() {
		indexOf[ink], canvas.Palette = uint8(i), append(canvas.Palette, p.looks.Of(ink, palette))
	}
	for i, ink := range canvas.Pix {
		canvas.Pix[i] = indexOf[ink]
	}
	return canvas
}

// A dataURL is a PNG that travels inside an event, so that pictures and status
// always belong together.
type dataURL string

// A position is a column and a row.
type position [2]int

// An update brings a client from one picture to another. It is empty if they look alike.
type update struct {
	url dataURL
	at  *position // where the PNG goes, if it is only a part
}

// A change is what an update is made from.
type change struct {
	from, to picture
	inPart   bool // the client takes parts
}

func (c change) encode() update {
	var u update
	canvas := c.to.canvas()
	part := canvas.Rect
	if c.from.frame != nil {
		if before := c.from.canvas(); before.Rect == canvas.Rect && slices.Equal(before.Palette, canvas.Palette) {
			changed := changedArea(before, canvas)
			if changed.Empty() {
				return u
			}
			if c.inPart {
				part, u.at = changed, &position{changed.Min.X, changed.Min.Y}
			}
		}
	}
	var file bytes.Buffer
	encoder := png.Encoder{CompressionLevel: png.BestSpeed}
	if err := encoder.Encode(&file, canvas.SubImage(part)); err != nil {
		panic(err) // only an empty picture fails
	}
	u.url = dataURL("data:image/png;base64," + base64.StdEncoding.EncodeToString(file.Bytes()))
	return u
}

// changedArea is the smallest rectangle around the pixels that differ.
func changedArea(a, b *image.Paletted) (area image.Rectangle) {
	for y := range a.Rect.Dy() {
		before, after := a.Pix[y*a.Stride:][:a.Stride], b.Pix[y*b.Stride:][:b.Stride]
		if bytes.Equal(before, after) {
			continue
		}
		left, right := 0, len(before)
		for before[left] == after[left] {
			left++
		}
		for before[right-1] == after[right-1] {
			right--
		}
		area = area.Union(image.Rect(left, y, right, y+1))
	}
	return area
}

// An updateCache encodes each change once, however many clients watch.
type updateCache struct {
	mu      sync.Mutex
	updates map[change]update
}

func (u *updateCache) get(c change) update {
	if c.from == c.to {
		return update{}
	}
	u.mu.Lock()
	defer u.mu.Unlock()
	if _, known := u.updates[c]; !known {
		u.updates[c] = c.encode()
	}
	return u.updates[c]
}

// keepOnly forgets the updates that lead to other pictures.
func (u *updateCache) keepOnly(current []picture) {
	u.mu.Lock()
	defer u.mu.Unlock()
	maps.DeleteFunc(u.updates, func(c change, _ update) bool { return !slices.Contains(current, c.to) })
}
