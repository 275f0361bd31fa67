package inflate

import (
	"bytes"
	"compress/zlib"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"testing"
	"testing/iotest"

	"epdfs/codec/fault"
)

func deflated(data []byte, level int) []byte {
	var stream bytes.Buffer
	w, _ := zlib.NewWriterLevel(&stream, level) // the levels are valid, and a buffer takes everything
	for piece := range slices.Chunk(data, 70_000) {
		_, _ = w.Write(piece)
		_ = w.Flush() // an empty stored block
	}
	_ = w.Close()
	return stream.Bytes()
}

// mixture has rare bytes, which get long codes, runs, and matches at every distance.
func mixture(seed uint64, length int) []byte {
	random, data := rand.New(rand.NewPCG(seed, 0)), []byte{0xff}
	for len(data) < length {
		for range random.IntN(40) {
			data = append(data, ^byte(random.ExpFloat64()*12))
		}
		distance := 1 + random.IntN(min(len(data), 1<<random.IntN(16)))
		for range random.IntN(1 << random.IntN(10)) {
			data = append(data, data[len(data)-distance])
		}
	}
	return data[:length]
}

var levels = []int{zlib.NoCompression, zlib.HuffmanOnly, zlib.BestSpeed, zlib.DefaultCompression}

func TestEveryKindOfBlock(t *testing.T) {
	r := NewReader(nil)
	for _, data := range [][]byte{{}, mixture(1, 40), mixture(2, 250_000), bytes.Repeat([]byte{0xff}, 120_000)} {
		for _, level := range levels {
			r.Reset(iotest.HalfReader(bytes.NewReader(append(deflated(data, level), "a trailer"...))))
			if got, err := io.ReadAll(r); err != nil || !bytes.Equal(got, data) {
				t.Errorf("%d bytes at level %d become %d: %v", len(data), level, len(got), err)
			}
		}
	}
}

func TestACutStreamGivesNoWrongByte(t *testing.T) {
	data, r := mixture(3, 400), NewReader(nil)
	for _, level := range levels {
		stream := deflated(data, level)
		for length := range stream {
			r.Reset(bytes.NewReader(stream[:length]))
			got, err := io.ReadAll(r)
			if !errors.Is(err, io.ErrUnexpectedEOF) || !bytes.HasPrefix(data, got) || length >= len(stream)-4 && len(got) < len(data) {
				t.Fatalf("%d of %d bytes at level %d give %d: %v", length, len(stream), level, len(got), err)
			}
		}
	}
}

func TestTheSourcesErrorIsPassedOn(t *testing.T) {
	source := io.MultiReader(bytes.NewReader(deflated(mixture(4, 400), zlib.BestSpeed)[:99]), iotest.ErrReader(io.ErrClosedPipe))
	if _, err := io.ReadAll(NewReader(source)); !errors.Is(err, io.ErrClosedPipe) {
		t.Error(err)
	}
}

// wantAsZlib allows one difference: codes that leave some bits unassigned are no fault until those bits come.
func wantAsZlib(t *testing.T, r *Reader, stream []byte) {
	t.Helper()
	const enough = 1 << 20
	var want []byte
	standard, wantErr := zlib.NewReader(bytes.NewReader(stream))
	if wantErr == nil {
		want, wantErr = io.ReadAll(io.LimitReader(standard, enough))
	}
	r.Reset(bytes.NewReader(stream))
	got, err := io.ReadAll(io.LimitReader(r, enough))
	shared, hasDictionary := min(len(got), len(want)), len(stream) > 1 && stream[1]&0x20 != 0
	if !hasDictionary && (!bytes.Equal(got[:shared], want[:shared]) || wantErr == nil && (err != nil || len(got) != len(want)) ||
		errors.Is(wantErr, zlib.ErrChecksum) && err == nil && len(got) < enough) {
		t.Fatalf("%x gives %d bytes and %v, want %d and %v", stream, len(got), err, len(want), wantErr)
	}
}

func TestDamageIsNoticed(t *testing.T) {
	data, r := mixture(5, 300), NewReader(nil)
	for _, level := range levels {
		stream := deflated(data, level)
		for i := range stream {
			stream[i] ^= 1 << (i % 8)
			r.Reset(bytes.NewReader(stream))
			if got, err := io.ReadAll(r); err == nil && !bytes.Equal(got, data) {
				t.Fatalf("byte %d at level %d goes unnoticed", i, level)
			}
			stream[i] ^= 1 << (i % 8)
		}
	}
}

func FuzzReader(f *testing.F) {
	for _, level := range levels {
		f.Add(deflated(mixture(6, 20), level))
		f.Add(deflated(mixture(7, 900), level))
	}
	r := NewReader(nil)
	f.Fuzz(func(t *testing.T, stream []byte) { wantAsZlib(t, r, stream) })
}

func TestTheStreamsOfAFileShareALimitOfBlocks(t *testing.T) {
	stream := deflated(mixture(1, 2000), zlib.HuffmanOnly)
	r := NewReader(bytes.NewReader(stream))
	r.dynamicBlocks = maxDynamicBlocks - 1
	if _, err := io.ReadAll(r); err != nil {
		t.Fatal(err)
	}
	r.Reset(bytes.NewReader(stream))
	if _, err := io.ReadAll(r); !errors.Is(err, fault.TooLarge) {
		t.Error("one block too many gives", err)
	}
}

func TestAMatchCannotReachBeforeTheStart(t *testing.T) {
	const header, matchOfThree = "\x78\x9c", "\x03\x02" // in a last block of fixed codes, at a distance of 1
	for _, padding := range []int{4, 100} {             // the quick loop keeps clear of the end
		stream := append([]byte(header+matchOfThree), make([]byte, padding)...)
		if _, err := io.ReadAll(NewReader(bytes.NewReader(stream))); !errors.Is(err, errDamaged) {
			t.Error(err)
		}
	}
}
