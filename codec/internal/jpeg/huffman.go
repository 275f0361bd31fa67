package jpeg

const (
	longestCode = 16
	lookupBits  = 10 // tokens up to this long take one look in a table
)

// A huffmanSpec is a Huffman table as a file has it: how many codes there are of
// each length, and then their symbols.
type huffmanSpec string

// huffmanSpecAt returns the table that data starts with, or "" if it is not one.
func huffmanSpecAt(data []byte) huffmanSpec {
	if len(data) < longestCode {
		return ""
	}
	symbols, free := 0, 1
	for _, count := range data[:longestCode] {
		if symbols, free = symbols+int(count), 2*free-int(count); free < 0 {
			return ""
		}
	}
	if symbols > 256 || longestCode+symbols > len(data) {
		return ""
	}
	return huffmanSpec(data[:longestCode+symbols])
}

// A token is a code and the number after it, packed for the inner loops. From the
// low end it has their length, how far they step through the block, and a value.
type token uint32

const (
	endOfBlock = 2 * blockArea // a step that leaves any block
	// badToken stands for bits that are no code. It steps out of the block with a value.
	badToken token = 1<<16 | (endOfBlock+1)<<8 | 1
)

func newToken(length, step uint32, value int32) token {
	return token(uint32(value)<<16 | step<<8 | length)
}

func (t token) length() uint32 { return uint32(t) & 31 }
func (t token) step() uint32   { return uint32(uint8(t >> 8)) }
func (t token) value() int32   { return int32(t) >> 16 }

// A tableClass says what the symbols of a huffmanSpec mean.
type tableClass uint8

const (
	classDC            tableClass = iota // the size of a difference
	classAC                              // a count of zeros and the size of a coefficient, or the end of the block
	classProgressiveAC                   // likewise, but an end counts the empty blocks after it
)

// token reads a symbol's number from the top 32 bits of the stream, which start with its code.
func (class tableClass) token(symbol uint8, codeLength, bits uint32) token {
	const longestRun = 15
	zeros, size := uint32(symbol>>4), uint32(symbol&0xf)
	number := func(size uint32) int32 { return int32(bits << (codeLength & 31) >> 1 >> (31 - size)) }
	switch {
	case class == classDC && zeros > 0:
		return badToken
	case class == classDC || size > 0 || zeros == longestRun:
		value, mask := number(size), int32(1)<<size-1
		return newToken(codeLength+size, zeros+1, value-mask&((2*value-mask)>>31)) // a low top bit means negative
	case class == classProgressiveAC:
		return newToken(codeLength+zeros, endOfBlock, 1<<zeros-1+number(zeros))
	}
	return newToken(codeLength, endOfBlock, 0)
}

// A lookupTable is indexed by the next bits of the stream. It has 0 where they are too few.
type lookupTable [1 << lookupBits]token

func (q *lookupTable) of(w word) token { return q[w>>(wordBits-lookupBits)] }

// A huffmanTable is a huffmanSpec laid out for decoding.
type huffmanTable struct {
	quick lookupTable
	// skips sum up all the tokens that lie within the index, for those who skip them.
	skips *lookupTable

	class    tableClass
	symbols  [256]uint8
	shortest [256]uint8 // the length of the shortest code that starts with a byte
	// For each length, ends has the first 16 bits that start with a longer code,
	// and offsets what turns a code into an index of symbols.
	ends, offsets [longestCode + 1]uint32
}

func newHuffmanTable(spec huffmanSpec, class tableClass) *huffmanTable {
	h := &huffmanTable{class: class}
	copy(h.symbols[:], spec[longestCode:])
	var code, index, prefix uint32
	for length := 1; length <= longestCode; length++ {
		count := uint32(spec[length-1])
		h.offsets[length], h.ends[length] = index-code, (code+count)<<(longestCode-length)
		for ; prefix<<8 < h.ends[length]; prefix++ {
			h.shortest[prefix] = uint8(length)
		}
		code, index = 2*(code+count), index+count
	}
	for i := 0; i < len(h.quick); {
		t := h.search(word(i) << (wordBits - lookupBits))
		if t == badToken || t.length() > lookupBits {
			i++
			continue
		}
		for end := i + len(h.quick)>>t.length(); i < end; i++ {
			h.quick[i] = t
		}
	}
	return h
}

// search finds any token that w starts with.
func (h *huffmanTable) search(w word) token {
	bits := uint32(w >> (wordBits - 32))
	for length := uint32(h.shortest[bits>>24]); length <= longestCode; length++ {
		if bits>>16 < h.ends[length] {
			return h.class.token(h.symbols[uint8(bits>>(-length&31)+h.offsets[length])], length, bits)
		}
	}
	return badToken
}

// find is search, but quick for the common tokens.
func (h *huffmanTable) find(w word) token {
	if t := h.quick[w>>(wordBits-lookupBits)]; t != 0 {
		return t
	}
	return h.search(w)
}

func (h *huffmanTable) makeSkips() {
	h.skips = new(lookupTable)
	for i := range h.skips {
		var length, step uint32
		for step < endOfBlock {
			t := h.quick[i<<length%len(h.quick)]
			if t == 0 || length+t.length() > lookupBits || (step+t.step())%endOfBlock >= blockArea {
				break
			}
			length, step = length+t.length(), step+t.step()
		}
		h.skips[i] = newToken(length, step, 0)
	}
}
