package sim

import (
	"image"
	"math/bits"
	"slices"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/panels"
)

// An inkSet has a bit for each of a list of inks.
type inkSet uint16

// decode narrows each pixel to the inks that every plane allows. It returns nil
// if that leaves one with none, or a plane is missing.
func (s *scripted) decode(r reading) *image.Paletted {
	g := s.model.Glass
	if r.mode == panels.Grey {
		g = s.model.Frames()
	}
	list, unread := g.Palette.Inks(), slices.Clone(s.received)
	allowed := slices.Repeat([]inkSet{1<<len(list) - 1}, g.Width*g.Height)
	for _, e := range r.want {
		if e.Plane == nil {
			continue
		}
		i := slices.IndexFunc(unread, func(h received) bool { return e.matches(h.invocation) })
		if i < 0 {
			return nil
		}
		s.narrow(allowed, list, e, unread[i].params)
		unread = slices.Delete(unread, i, i+1)
	}
	picture := frames.NewCanvas(g, frames.Rotate0)
	for i, set := range allowed {
		if set == 0 {
			return nil
		}
		picture.Pix[i] = uint8(list[bits.TrailingZeros16(uint16(set))])
	}
	return picture
}

func (s *scripted) narrow(allowed []inkSet, list []inks.Ink, e expectation, data []byte) {
	plane, depth, g := e.Plane, int(e.Plane.Bits), s.model.Glass
	var having [256]inkSet // by code
	for i, ink := range list {
		having[plane.Codes[ink]] |= 1 << i
	}
	for place, row := range slices.Collect(slices.Chunk(data, plane.Stride)) {
		y := place
		if plane.Folded {
			y = [2]int{place / 2, g.Height - 1 - place/2}[place%2]
		}
		for x := range min(plane.Width, g.Width-plane.From) {
			bit, pixel := (plane.Skip+x)*depth, y*g.Width+plane.From+x
			code := row[bit/8] << (bit % 8) >> (8 - depth)
			if e.Action == panels.StepPicture {
				allowed[pixel] &= having[code]
			} else if code != plane.Codes[s.picture.Pix[pixel]] {
				allowed[pixel] = 0
			}
		}
	}
}
