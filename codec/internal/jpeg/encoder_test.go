package jpeg

import (
	"encoding/binary"
	"image"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
)

// A recipe describes a file of a kind that package image/jpeg cannot write.
type recipe struct {
	size            image.Point
	samplings       []image.Point
	names           string
	preamble        string // segments before the frame header
	progressive     bool
	passes          []pass // by default one, of everything
	restartInterval int
	// coefficients gives a block of a component, in zigzag order and in steps of quantum.
	coefficients func(component int, at image.Point) [blockArea]int
}

const quantum = 2

// A pass is a scan to write.
type pass struct {
	components               []int
	first, last, high, shift int
}

func everyComponent(count int) []int { return []int{0, 1, 2, 3}[:count] }

// refinement sends the coefficients in two bands, and then their two lowest bits.
func refinement(count, split int) (passes []pass) {
	passes = append(passes, pass{everyComponent(count), 0, 0, 0, 1})
	for _, p := range []pass{{nil, 1, split, 0, 2}, {nil, split + 1, last, 0, 2}, {nil, 0, 0, 1, 0}, {nil, 1, last, 2, 1}, {nil, 1, last, 1, 0}} {
		for c := range count {
			p.components = []int{c}
			passes = append(passes, p)
		}
	}
	return passes
}

// noise makes blocks from plain to busy, whose samples seldom clip.
func noise(seed uint64) func(int, image.Point) [blockArea]int {
	return func(component int, at image.Point) (b [blockArea]int) {
		random := rand.New(rand.NewPCG(seed, uint64(component<<20|at.Y<<10|at.X)))
		b[0] = random.IntN(201) - 100
		count := []int{0, 0, 1, 3, 12, 200}[random.IntN(6)]
		for range count {
			reach := 1 + 60/count
			b[1+random.IntN(last)] = random.IntN(2*reach+1) - reach
		}
		return b
	}
}

func segment(m marker, body ...byte) []byte {
	return append(binary.BigEndian.AppendUint16([]byte{0xff, byte(m)}, uint16(2+len(body))), body...)
}

// An encoder has one Huffman table for everything, with short codes and long.
type encoder struct {
	file          []byte
	bits, count   uint
	codes, widths [256]uint

	eobRun int
	owed   []int // the correction bits of those blocks
}

func (e *encoder) writeHuffmanTables() {
	counts, symbols := []byte{0, 0, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 50, 60, 69}, make([]byte, 256)
	for i := range symbols {
		symbols[i] = byte(i%16<<4 | i/16) // all runs of the small sizes come first
	}
	code, next := uint(0), symbols
	for i, count := range counts {
		for _, symbol := range next[:count] {
			e.codes[symbol], e.widths[symbol] = code, uint(i+1)
			code++
		}
		code, next = 2*code, next[count:]
	}
	e.file = append(e.file, segment(markerDHT, slices.Concat([]byte{0x00}, counts, symbols, []byte{0x10}, counts, symbols)...)...)
}

func (e *encoder) put(value int, width uint) {
	e.bits, e.count = e.bits<<width|uint(value)&(1<<width-1), e.count+width
	for ; e.count >= 8; e.count -= 8 {
		if e.file = append(e.file, byte(e.bits>>(e.count-8))); e.file[len(e.file)-1] == 0xff {
			e.file = append(e.file, 0)
		}
	}
}

func (e *encoder) symbol(s int) { e.put(int(e.codes[s]), e.widths[s]) }

func (e *encoder) number(zeros, value int) {
	size := bits.Len(uint(max(value, -value)))
	e.symbol(zeros<<4 | size)
	e.put(value+value>>31, uint(size))
}

func (e *encoder) corrections(owed []int) {
	for _, bit := range owed {
		e.put(bit, 1)
	}
}

func (e *encoder) endRun() {
	if e.eobRun > 0 {
		size := bits.Len(uint(e.eobRun)) - 1
		e.symbol(size << 4)
		e.put(e.eobRun, uint(size))
		e.corrections(e.owed)
	}
	e.eobRun, e.owed = 0, nil
}

func (e *encoder) flush() {
	e.endRun()
	e.put(0xff, -e.count%8)
}

func (e *encoder) band(b [blockArea]int, p pass) {
	isNew := func(v int) bool { v /= 1 << p.shift; return v != 0 && (p.high == 0 || v*v == 1) }
	zeros, owed := 0, []int(nil)
	for i := max(p.first, 1); i <= p.last; i++ {
		value := b[i] / (1 << p.shift)
		if value == 0 {
			zeros++
			continue
		}
		for ; zeros > 15 && slices.ContainsFunc(b[i:p.last+1], isNew); zeros, owed = zeros-16, nil {
			e.endRun()
			e.symbol(0xf0)
			e.corrections(owed)
		}
		if !isNew(b[i]) {
			owed = append(owed, value&1)
			continue
		}
		e.endRun()
		e.number(zeros, value)
		e.corrections(owed)
		zeros, owed = 0, nil
	}
	if zeros > 0 || owed != nil {
		e.eobRun, e.owed = e.eobRun+1, append(e.owed, owed...)
	}
}

func (r recipe) maxSampling() (most image.Point) {
	for _, s := range r.samplings {
		most = image.Pt(max(most.X, s.X), max(most.Y, s.Y))
	}
	return most
}

func (r recipe) encode() []byte {
	frame := []byte{8, byte(r.size.Y >> 8), byte(r.size.Y), byte(r.size.X >> 8), byte(r.size.X), byte(len(r.samplings))}
	for i, s := range r.samplings {
		frame = append(frame, r.names[i], byte(s.X<<4|s.Y), 0)
	}
	kind := map[bool]marker{false: markerSOF1, true: markerSOF2}[r.progressive]
	e := encoder{file: slices.Concat([]byte("\xff\xd8"+r.preamble),
		segment(markerDQT, append([]byte{0x10}, slices.Repeat([]byte{0, quantum}, blockArea)...)...),
		segment(kind, frame...), segment(markerDRI, 0, byte(r.restartInterval)))}
	e.writeHuffmanTables()
	if r.passes == nil {
		r.passes = []pass{{everyComponent(len(r.samplings)), 0, last, 0, 0}}
	}
	for _, p := range r.passes {
		header := []byte{byte(len(p.components))}
		for _, c := range p.components {
			header = append(header, r.names[c], 0)
		}
		e.file = append(e.file, segment(markerSOS, append(header, byte(p.first), byte(p.last), byte(p.high<<4|p.shift))...)...)
		r.encodePass(&e, p)
	}
	return append(e.file, 0xff, byte(markerEOI))
}

func (r recipe) encodePass(e *encoder, p pass) {
	mcu, pitches := r.maxSampling().Mul(blockSide), slices.Clone(r.samplings)
	mcus := divideUp(r.size, mcu)
	if c := p.components[0]; len(p.components) == 1 {
		mcus, pitches[c] = divideUp(times(r.size, r.samplings[c]), mcu), image.Pt(1, 1)
	}
	var previous [4]int
	for n := range area(mcus) {
		if r.restartInterval > 0 && n > 0 && n%r.restartInterval == 0 {
			e.flush()
			e.file, previous = append(e.file, 0xff, byte(markerRST0)+byte((n/r.restartInterval-1)%8)), [4]int{}
		}
		for _, c := range p.components {
			for i := range area(pitches[c]) {
				b := r.coefficients(c, times(image.Pt(n%mcus.X, n/mcus.X), pitches[c]).Add(image.Pt(i%pitches[c].X, i/pitches[c].X)))
				if dc := b[0] >> p.shift; p.first == 0 && p.high > 0 {
					e.put(dc, 1)
				} else if p.first == 0 {
					e.number(0, dc-previous[c])
					previous[c] = dc
				}
				if e.band(b, p); !r.progressive {
					e.endRun()
				}
			}
		}
	}
	e.flush()
}

// zigzag lists the frequencies across and down.
var zigzag = func() (order []image.Point) {
	for i := range blockArea {
		order = append(order, image.Pt(i%blockSide, i/blockSide))
	}
	key := func(p image.Point) int { return 16*(p.X+p.Y) + []int{p.X, p.Y}[(p.X+p.Y)%2] }
	slices.SortFunc(order, func(a, b image.Point) int { return key(a) - key(b) })
	return order
}()

// average is what T.81 defines, in floating point: the mean of a square of a component's samples.
func (r recipe) average(component int, at image.Point, side int) uint8 {
	wave := func(frequency, start int) (sum float64) {
		if frequency == 0 {
			return math.Sqrt(0.125)
		}
		for i := start % blockSide; i < start%blockSide+side; i++ {
			sum += math.Cos(float64((2*i+1)*frequency)*math.Pi/16) / 2
		}
		return sum / float64(side)
	}
	sum := 128.0
	for i, value := range r.coefficients(component, at.Div(blockSide)) {
		if value != 0 {
			sum += float64(quantum*value) * wave(zigzag[i].X, at.X) * wave(zigzag[i].Y, at.Y)
		}
	}
	return uint8(min(max(math.Round(sum), 0), 255))
}
