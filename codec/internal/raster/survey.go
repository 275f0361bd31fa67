package raster

import "image"

// Line art is told from photographs by the steps between neighbouring pixels
// of the source, where the evidence is: scaling makes small text look like
// foliage. Line art is mostly level, and changes in a few sharp steps.
const (
	levelStep  = 2  // at most
	sharpStep  = 24 // at least
	paperGrain = 8  // how far from the paper's tone is still paper
	tileSide   = 8  // in scaled or source pixels, whichever are larger
	tileReach  = 2  // a tile is judged with its neighbours this far away
)

// steps sums up a region.
type steps struct {
	pixels, level, paper int64 // counts
	soft, sharp          int64 // total heights
}

func (s *steps) add(other steps) {
	s.pixels += other.pixels
	s.level += other.level
	s.paper += other.paper
	s.soft += other.soft
	s.sharp += other.sharp
}

// isLineArt judges a tile in its region. The more bare paper there is, the more
// soft steps are excused as pale lines or as the ringing of a JPEG.
func isLineArt(tile, region steps) bool {
	onPaper := 4*tile.paper >= tile.pixels
	switch {
	case onPaper && 5*region.paper >= 4*region.pixels:
		return 8*region.sharp >= region.soft
	case onPaper && 2*region.paper >= region.pixels:
		return region.sharp >= region.soft
	}
	return 5*region.level >= 2*region.pixels && region.sharp >= 4*region.soft
}

// LineArt returns a plane that is 255 where the view shows text, diagrams or
// plain areas, and 0 where it shows a photograph. Paper is the background's luma.
func (p Picture) LineArt(v View, paper uint8) *image.Gray {
	side, v := tileSide*p.Zoom(v), p.Orientation.stored(v)
	tiles, mask := p.surveyTiles(v, side, paper), image.NewGray(image.Rectangle{Max: v.Window.Size()})
	columns := make([]steps, len(tiles[0]))
	for row := range tiles {
		clear(columns)
		for _, neighbours := range around(tiles, row) {
			for column := range neighbours {
				columns[column].add(neighbours[column])
			}
		}
		for column, tile := range tiles[row] {
			var region steps
			for _, neighbour := range around(columns, column) {
				region.add(neighbour)
			}
			if isLineArt(tile, region) {
				fill(mask, image.Rect(0, 0, side, side).Add(image.Pt(column, row).Mul(side)))
			}
		}
	}
	return p.Orientation.upright(mask)
}

func around[T any](s []T, i int) []T { return s[max(i-tileReach, 0):min(i+tileReach+1, len(s))] }

func fill(mask *image.Gray, area image.Rectangle) {
	area = area.Intersect(mask.Rect)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		row := mask.Pix[mask.PixOffset(area.Min.X, y):][:area.Dx()]
		for x := range row {
			row[x] = 0xff
		}
	}
}

// surveyTiles samples one pair of source rows for every other row of the view.
func (p Picture) surveyTiles(v View, side int, paper uint8) [][]steps {
	source, size, window := p.rows(luma), p.Size, v.Window.Size()
	tiles := make([][]steps, (window.Y+side-1)/side)
	for i := range tiles {
		tiles[i] = make([]steps, (window.X+side-1)/side)
	}
	sourceX := func(x int) int {
		return int(int64(v.Window.Min.X+min(x, window.X)) * int64(size.X) / int64(v.Scaled.X))
	}
	upper := make([]uint8, size.X+1)
	for y := 0; y < window.Y; y += 2 {
		sourceY := int(int64(v.Window.Min.Y+y) * int64(size.Y) / int64(v.Scaled.Y))
		copy(upper, source(sourceY))
		upper[size.X] = upper[size.X-1]
		lower := source(min(sourceY+1, size.Y-1))
		for column := range tiles[y/side] {
			from, to := sourceX(column*side), sourceX((column+1)*side)
			tiles[y/side][column].add(measure(upper[from:to+1], lower[from:to], paper))
		}
	}
	return tiles
}

// measure takes the greater of each pixel's steps to the right and down.
func measure(upper, lower []uint8, paper uint8) steps {
	s := steps{pixels: int64(len(lower))}
	for x, below := range lower {
		height := max(distance(upper[x], upper[x+1]), distance(upper[x], below))
		sharp := height * oneIf(height >= sharpStep)
		s.sharp += sharp
		s.soft += height - sharp
		s.level += oneIf(height <= levelStep)
		s.paper += oneIf(distance(upper[x], paper) <= paperGrain)
	}
	return s
}

func distance(a, b uint8) int64 { return max(int64(a)-int64(b), int64(b)-int64(a)) }

// oneIf compiles to no branch, which a photograph would mispredict.
func oneIf(condition bool) int64 {
	if condition {
		return 1
	}
	return 0
}
