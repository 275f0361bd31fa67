package drawing

import (
	"encoding/binary"
	"image"
	"image/color"
)

// A Picture is three planes of sRGB. Those of a grey picture are one slice.
type Picture struct {
	Width, Height int
	R, G, B       []uint8
}

// Grey returns the picture of a plane of tones.
func Grey(tones []uint8, width int) Picture {
	return Picture{width, len(tones) / width, tones, tones, tones}
}

// IsGrey reports whether the planes are one.
func (p Picture) IsGrey() bool { return &p.R[0] == &p.G[0] }

func (p Picture) bounds() image.Rectangle { return image.Rect(0, 0, p.Width, p.Height) }

// Ones has 1 in every byte. Eight pixels at a time pass for one where they are equal.
const Ones = 0x0101_0101_0101_0101

// Eight returns so many bytes of a plane, from i on.
func Eight(plane []uint8, i int) uint64 { return binary.LittleEndian.Uint64(plane[i : i+8]) }

// lumaPlane is hues.Luma of every pixel.
func (p Picture) lumaPlane() []uint8 {
	if p.IsGrey() {
		return p.G
	}
	const even = 0x00ff_00ff_00ff_00ff
	weigh := func(r, g, b uint64) uint64 {
		return (77*(r&even) + 150*(g&even) + 29*(b&even) + 128*(Ones&even)) &^ even
	}
	luma, i := make([]uint8, len(p.G)), 0
	for ; i+8 <= len(luma); i += 8 {
		r, g, b := Eight(p.R, i), Eight(p.G, i), Eight(p.B, i)
		binary.LittleEndian.PutUint64(luma[i:], weigh(r, g, b)>>8|weigh(r>>8, g>>8, b>>8))
	}
	for ; i < len(luma); i++ {
		luma[i] = uint8(weigh(uint64(p.R[i]), uint64(p.G[i]), uint64(p.B[i])) >> 8)
	}
	return luma
}

// A colour has its luma at hand.
type colour struct{ r, g, b, luma uint8 }

func (s *scene) at(i int) colour { return colour{s.R[i], s.G[i], s.B[i], s.luma[i]} }

func (c colour) rgba() color.RGBA { return color.RGBA{c.r, c.g, c.b, 0xff} }

// distance goes mostly by luma, which a JPEG keeps sharper than colour.
func distance(c, d colour) int {
	return max(apart(c.luma, d.luma), apart(c.r, d.r)>>1, apart(c.b, d.b)>>1)
}

func apart(a, b uint8) int { return abs(int(a) - int(b)) }

func abs(n int) int { return max(n, -n) }

// stretched returns c moved to or away from a ground, until it is so far from it.
func (c colour) stretched(ground colour, to int) colour {
	from := max(distance(c, ground), 1)
	move := func(c, ground uint8) uint8 { return uint8(min(max(int(ground)+(int(c)-int(ground))*to/from, 0), 0xff)) }
	return colour{move(c.r, ground.r), move(c.g, ground.g), move(c.b, ground.b), move(c.luma, ground.luma)}
}

// A sum of colours gives their mean.
type sum struct{ r, g, b, luma, count int }

func (s *sum) add(c colour) {
	s.r += int(c.r)
	s.g += int(c.g)
	s.b += int(c.b)
	s.luma += int(c.luma)
	s.count++
}

func (s *sum) mean() colour {
	n := max(s.count, 1)
	return colour{uint8(s.r / n), uint8(s.g / n), uint8(s.b / n), uint8(s.luma / n)}
}

// fill sets every byte of a plane.
func fill(plane []uint8, value uint8) {
	if len(plane) < 8 {
		for i := range plane {
			plane[i] = value
		}
		return
	}
	binary.LittleEndian.PutUint64(plane[len(plane)-8:], uint64(value)*Ones)
	for ; len(plane) > 8; plane = plane[8:] {
		binary.LittleEndian.PutUint64(plane, uint64(value)*Ones)
	}
}
