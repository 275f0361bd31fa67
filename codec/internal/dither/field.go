package dither

// reach is how far from a pixel the pen looks.
const reach = 3

// A field is a copy of some shares with the edges repeated, so that every
// pixel has all its neighbours.
type field struct {
	pix    []uint8
	stride int
}

func newField(shares []uint8, width int) field {
	height := len(shares) / width
	f := field{make([]uint8, (width+2*reach)*(height+2*reach)), width + 2*reach}
	for y := -reach; y < height+reach; y++ {
		from, to := shares[min(max(y, 0), height-1)*width:][:width], f.pix[f.index(-reach, y):]
		copy(to[reach:], from)
		for x := range reach {
			to[x], to[reach+width+x] = from[0], from[width-1]
		}
	}
	return f
}

func (f field) index(x, y int) int { return (y+reach)*f.stride + x + reach }

// extremes returns the lightest and darkest share within one pixel.
func (f field) extremes(at int) (lightest, darkest int) {
	lightest = solid
	for row := at - f.stride; row <= at+f.stride; row += f.stride {
		a, b, c := int(f.pix[row-1]), int(f.pix[row]), int(f.pix[row+1])
		lightest, darkest = min(lightest, a, b, c), max(darkest, a, b, c)
	}
	return lightest, darkest
}

func (f field) isBlankAround(at int) bool {
	_, darkest := f.extremes(at)
	return darkest == none
}

// spreads reports whether an area of about this share begins beside the pixel.
func (f field) spreads(at, share int) bool {
	const grain = 4
	for _, step := range [...]int{1, -1, f.stride, -f.stride} {
		if int(min(f.pix[at+step], f.pix[at+2*step], f.pix[at+3*step])) >= share-grain {
			return true
		}
	}
	return false
}
