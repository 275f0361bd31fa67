package dither

// reach is how many steps from a pixel the pen looks.
const reach = 3

// A field is a copy of some shares with the edges repeated, so that every
// pixel has all its neighbours. In an enlarged picture a neighbour is one
// source pixel away.
type field struct {
	pix            []uint8
	stride, margin int
	right, down    int // the steps to a pixel's neighbours
}

func newField(shares []uint8, width, zoom int) *field {
	height, margin := len(shares)/width, reach*zoom
	stride := width + 2*margin
	f := &field{make([]uint8, stride*(height+2*margin)), stride, margin, zoom, zoom * stride}
	for y := -margin; y < height+margin; y++ {
		from, to := shares[min(max(y, 0), height-1)*width:][:width], f.pix[f.index(-margin, y):]
		copy(to[margin:], from)
		for x := range margin {
			to[x], to[margin+width+x] = from[0], from[width-1]
		}
	}
	return f
}

func (f *field) index(x, y int) int { return (y+f.margin)*f.stride + x + f.margin }

// extremes returns the lightest and darkest share among a pixel and its neighbours.
func (f *field) extremes(at int) (lightest, darkest int) {
	lightest = solid
	for row := at - f.down; row <= at+f.down; row += f.down {
		a, b, c := int(f.pix[row-f.right]), int(f.pix[row]), int(f.pix[row+f.right])
		lightest, darkest = min(lightest, a, b, c), max(darkest, a, b, c)
	}
	return lightest, darkest
}

func (f *field) isBlankAround(at int) bool {
	_, darkest := f.extremes(at)
	return darkest == none
}

// spreads reports whether an area of about this share begins beside the pixel.
func (f *field) spreads(at, share int) bool {
	for _, step := range [...]int{f.right, -f.right, f.down, -f.down} {
		if int(min(f.pix[at+step], f.pix[at+2*step], f.pix[at+3*step])) >= share*3/4 {
			return true
		}
	}
	return false
}
