package inflate

import "encoding/binary"

// An adler32 is the checksum of a zlib stream. It takes eight bytes at a time,
// since package adler32 would be a quarter of a drawing's time.
type adler32 struct{ a, b uint64 }

func newAdler32() adler32 { return adler32{a: 1} }

func (c *adler32) sum() uint32 { return uint32(c.b<<16 | c.a) }

// add is for at most a mebibyte, which cannot overflow the sums.
func (c *adler32) add(data []byte) {
	const (
		modulus = 65521
		stretch = 128 // bytes, whose sums fit lanes of 16 bits
		lanes   = 0x00ff00ff00ff00ff
	)
	a, b := c.a, c.b
	for ; len(data) >= stretch; data = data[stretch:] {
		// Even and odd have the sums of each of a word's bytes, and the others the sums of those sums.
		var even, odd, evens, odds uint64
		for i, words := 0, (*[stretch]byte)(data); i <= stretch-8; i += 8 {
			w := binary.LittleEndian.Uint64(words[i:])
			evens, odds = evens+even, odds+odd
			even, odd = even+w&lanes, odd+w>>8&lanes
		}
		b += stretch * a
		for weight := uint64(8); weight > 0; weight -= 2 {
			a += even&0xffff + odd&0xffff
			b += 8*(evens&0xffff+odds&0xffff) + weight*(even&0xffff) + (weight-1)*(odd&0xffff)
			even, odd, evens, odds = even>>16, odd>>16, evens>>16, odds>>16
		}
	}
	for _, v := range data {
		a += uint64(v)
		b += a
	}
	c.a, c.b = a%modulus, b%modulus
}
