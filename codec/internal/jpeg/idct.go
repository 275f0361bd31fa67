package jpeg

// An idct turns a block into side*side samples at the start of pix, and
// leaves the block zero. All are inverse cosine transforms in 32-bit integers.
type idct func(b *block, pix []uint8, stride int)

var idcts = map[int]idct{1: idct1, 2: idct2, 4: idct4, 8: idct8}

const (
	// sampleShift takes a sum of coefficients to a sample.
	sampleShift = blockFraction + 3
	// sampleBias is mid-grey, and a half for rounding.
	sampleBias = 128<<sampleShift + 1<<(sampleShift-1)

	cosineFraction = 13
	cosineHalf     = 1 << (cosineFraction - 1)
	// cosN is √2 cos(Nπ/16) in fixed point. cos4 is 1.
	cos1, cos2, cos3, cos5, cos6, cos7 = 11363, 10703, 9633, 6436, 4433, 2260
)

func clamp(v int32) uint8 {
	if uint32(v) > 0xff {
		v = ^v >> 31
	}
	return uint8(v)
}

// sample is for the results of a pass, which are scaled like the cosines.
func sample(v int32) uint8 { return clamp(v >> (cosineFraction + sampleShift)) }

func idct1(b *block, pix []uint8, _ int) {
	pix[0], b[0] = clamp((int32(b[0])+sampleBias)>>sampleShift), 0
}

func idct2(b *block, pix []uint8, stride int) {
	dc, down, across, both := int32(b[0])+sampleBias, int32(b[1]), int32(b[2]), int32(b[3])
	b[0], b[1], b[2], b[3] = 0, 0, 0, 0
	top, bottom := (*[2]uint8)(pix), (*[2]uint8)(pix[stride:])
	top[0], top[1] = clamp((dc+down+across+both)>>sampleShift), clamp((dc+down-across-both)>>sampleShift)
	bottom[0], bottom[1] = clamp((dc-down+across-both)>>sampleShift), clamp((dc-down-across+both)>>sampleShift)
}

// pass4 is the transform of four numbers. It is also the even half of that of eight.
func pass4(c0, c1, c2, c3 int32) (s0, s1, s2, s3 int32) {
	sum, difference := (c0+c2)<<cosineFraction+cosineHalf, (c0-c2)<<cosineFraction+cosineHalf
	outer, inner := c1*cos2+c3*cos6, c1*cos6-c3*cos2
	return sum + outer, difference + inner, difference - inner, sum - outer
}

func idct4(b *block, pix []uint8, stride int) {
	var rows [4][4]int32
	b[0] += sampleBias
	for x := range 4 {
		s0, s1, s2, s3 := pass4(int32(b[4*x]), int32(b[4*x+1]), int32(b[4*x+2]), int32(b[4*x+3]))
		rows[0][x], rows[1][x], rows[2][x], rows[3][x] = s0>>cosineFraction, s1>>cosineFraction, s2>>cosineFraction, s3>>cosineFraction
	}
	clear(b[:16])
	for y := range rows {
		c, out := &rows[y], (*[4]uint8)(pix[y*stride:])
		s0, s1, s2, s3 := pass4(c[0], c[1], c[2], c[3])
		out[0], out[1], out[2], out[3] = sample(s0), sample(s1), sample(s2), sample(s3)
	}
}

// oddHalf is what the odd frequencies add to the first four of eight samples,
// and take from the last four. The factoring is that of Loeffler, Ligtenberg and Moschytz.
func oddHalf(c1, c3, c5, c7 int32) (s0, s1, s2, s3 int32) {
	shared := (c1 + c3 + c5 + c7) * cos3
	c17, c35 := (c1+c7)*(cos7-cos3), (c3+c5)*(-cos1-cos3)
	c37, c15 := (c3+c7)*(-cos3-cos5)+shared, (c1+c5)*(cos5-cos3)+shared
	return c1*(cos1+cos3-cos5-cos7) + c17 + c15, c3*(cos1+cos3+cos5-cos7) + c35 + c37,
		c5*(cos1+cos3-cos5+cos7) + c35 + c15, c7*(-cos1+cos3+cos5-cos7) + c17 + c37
}

func idct8(b *block, pix []uint8, stride int) {
	var rows [8][8]int32
	var detail int16 // is zero if every row is of one tone
	b[0] += sampleBias
	for x := range 8 {
		c := (*[8]int16)(b[8*x:])
		slopes := c[1] | c[2] | c[3] | c[4] | c[5] | c[6] | c[7]
		if x > 0 {
			detail |= slopes | c[0]
		}
		if v := int32(c[0]); slopes == 0 {
			rows[0][x], rows[1][x], rows[2][x], rows[3][x], rows[4][x], rows[5][x], rows[6][x], rows[7][x] = v, v, v, v, v, v, v, v
			continue
		}
		o0, o1, o2, o3 := oddHalf(int32(c[1]), int32(c[3]), int32(c[5]), int32(c[7]))
		e0, e1, e2, e3 := pass4(int32(c[0]), int32(c[2]), int32(c[4]), int32(c[6]))
		rows[0][x], rows[7][x] = (e0+o0)>>cosineFraction, (e0-o0)>>cosineFraction
		rows[1][x], rows[6][x] = (e1+o1)>>cosineFraction, (e1-o1)>>cosineFraction
		rows[2][x], rows[5][x] = (e2+o2)>>cosineFraction, (e2-o2)>>cosineFraction
		rows[3][x], rows[4][x] = (e3+o3)>>cosineFraction, (e3-o3)>>cosineFraction
	}
	*b = block{}
	for y := range rows {
		c, out := &rows[y], (*[8]uint8)(pix[y*stride:])
		if detail == 0 {
			v := clamp(c[0] >> sampleShift)
			out[0], out[1], out[2], out[3], out[4], out[5], out[6], out[7] = v, v, v, v, v, v, v, v
			continue
		}
		o0, o1, o2, o3 := oddHalf(c[1], c[3], c[5], c[7])
		e0, e1, e2, e3 := pass4(c[0], c[2], c[4], c[6])
		out[0], out[7], out[1], out[6] = sample(e0+o0), sample(e0-o0), sample(e1+o1), sample(e1-o1)
		out[2], out[5], out[3], out[4] = sample(e2+o2), sample(e2-o2), sample(e3+o3), sample(e3-o3)
	}
}
