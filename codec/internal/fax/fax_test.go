package fax

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
)

const eol = "000000000001 "

// packed takes binary digits, and pads the last byte with zeros.
func packed(digits string) []byte {
	digits = strings.ReplaceAll(digits, " ", "")
	data := make([]byte, (len(digits)+7)/8)
	for i, digit := range []byte(digits) {
		data[i/8] |= (digit - '0') << (7 - i%8)
	}
	return data
}

// Package format tries every code, on files that libtiff wrote.
func TestRows(t *testing.T) {
	const runs, noCode = "0111 10 1000 ", "000000001 111111111111111" // 2 white, 3 black and 3 white
	for name, c := range map[string]struct {
		coding       Coding
		digits, rows string
		end          error
	}{
		"rows start on bytes":     {ModifiedHuffman, runs + "000000" + runs, "38 38 ", io.ErrUnexpectedEOF},
		"rows start on words":     {ModifiedHuffmanWords, "10011 00000000000" + runs, "00 38 ", io.ErrUnexpectedEOF},
		"fill before an EOL":      {Group3, eol + runs + strings.Repeat("0", 37) + eol + runs, "38 38 ", io.ErrUnexpectedEOF},
		"no first EOL":            {Group3, runs + eol + runs + eol + eol, "38 38 ", io.ErrUnexpectedEOF},
		"a row cut by an EOL":     {Group3, eol + "0111" + eol + runs, "", io.ErrUnexpectedEOF},
		"vertical modes":          {Group3TwoDimensional, eol + "1" + runs + eol + "0 010 000011 1", "38 7e ", io.ErrUnexpectedEOF},
		"horizontal, then pass":   {Group4, "001 0111 10 1 0001 1", "38 00 ", io.ErrUnexpectedEOF},
		"a run beyond the row":    {ModifiedHuffman, "10100 1111111111111111", "", errDamaged},
		"a change beyond it":      {Group4, "011 1111111111111111", "", errDamaged},
		"a change that goes back": {Group4, "001 0111 010 1 1 0000010 1111111111111111", "20 ", errDamaged},
		"no such run":             {ModifiedHuffman, noCode, "", errDamaged},
		"no such mode":            {Group4, noCode, "", errDamaged},
	} {
		d, rows := NewDecoder(packed(c.digits), c.coding, 8), ""
		row, err := d.NextRow()
		for ; err == nil; row, err = d.NextRow() {
			rows += fmt.Sprintf("%x ", row)
		}
		if rows != c.rows || !errors.Is(err, c.end) {
			t.Errorf("%s: got %q and %v, want %q and %v", name, rows, err, c.rows, c.end)
		}
	}
}

func FuzzDecoder(f *testing.F) {
	f.Add(packed("001 0111 10 1 0001 1"), uint8(Group4), uint8(7))
	f.Add(packed(eol+"1 0111 10 1000"+eol+"0 010 000011 1"), uint8(Group3TwoDimensional), uint8(7))
	f.Fuzz(func(t *testing.T, data []byte, coding, width uint8) {
		d := NewDecoder(data, Coding(coding)%(Group4+1), 1+int(width))
		for range 8*len(data) + 1 {
			if _, err := d.NextRow(); err != nil {
				return
			}
		}
		t.Error("there are more rows than bits")
	})
}
