package buffer

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"os"
	"testing"

	"epdfs/codec/fault"
)

func TestPiecesInAnyOrderMakeTheFile(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for _, piece := range []int{1, 1000, 40_000} {
		var budget Budget
		b, want := budget.New(), make([]byte, 20*piece)
		for i := range want {
			want[i] = byte(1 + random.IntN(255))
		}
		written := map[int]bool{}
		for _, n := range random.Perm(20) {
			if err := b.WriteAt(want[n*piece:][:piece], int64(n*piece)); err != nil {
				t.Fatal(err)
			}
			contiguous := 0
			for written[n] = true; written[contiguous]; {
				contiguous++
			}
			if !bytes.Equal(b.Contiguous(), want[:contiguous*piece]) {
				t.Fatalf("%d bytes are contiguous; want %d", len(b.Contiguous()), contiguous*piece)
			}
		}
		if err := errors.Join(b.Truncate(3), b.Truncate(int64(len(want)))); err != nil {
			t.Fatal(err)
		}
		if clear(want[3:]); !bytes.Equal(b.Bytes(), want) {
			t.Error("old content came back after a truncation")
		}
		if b.Free(); budget.Available() != MaxTotal {
			t.Errorf("%d bytes are still counted", MaxTotal-budget.Available())
		}
	}
}

func TestLimits(t *testing.T) {
	var budget Budget
	a, b, c := budget.New(), budget.New(), budget.New()
	defer b.Free()
	if err := errors.Join(a.WriteAt([]byte{1}, MaxFile-1), b.Truncate(MaxFile)); err != nil {
		t.Fatal(err)
	}
	for name, err := range map[string]error{
		"past one file": a.WriteAt([]byte{1}, MaxFile), "far past it": a.WriteAt([]byte{1}, 1<<62), "past all": c.WriteAt([]byte{1}, 0),
	} {
		if !errors.Is(err, fault.TooLarge) {
			t.Errorf("%s: %v", name, err)
		}
	}
	if a.Free(); c.WriteAt([]byte{1}, 0) != nil {
		t.Error("freeing one buffer made no room")
	}
}

func TestTruncationShrinksTheMapping(t *testing.T) {
	var budget Budget
	b := budget.New()
	defer b.Free()
	if err := errors.Join(b.WriteAt([]byte("abc"), 0), b.Truncate(MaxFile), b.Truncate(2)); err != nil {
		t.Fatal(err)
	}
	if mapped := cap(b.Bytes()); mapped > os.Getpagesize() {
		t.Errorf("%d bytes stay mapped", mapped)
	}
	if err := b.WriteAt([]byte("z"), 1<<20); err != nil || string(b.Bytes()[:4]) != "ab\x00\x00" {
		t.Errorf("it grew again to %q, %v", b.Bytes()[:4], err)
	}
}

func TestTruncationKeepsWhatIsWrittenBeyondAGap(t *testing.T) {
	var budget Budget
	b := budget.New()
	err := errors.Join(b.WriteAt([]byte("cdef"), 2), b.WriteAt([]byte("z"), 9), b.Truncate(4), b.WriteAt([]byte("ab"), 0))
	if err != nil || string(b.Contiguous()) != "abcd" {
		t.Errorf("got %q, %v", b.Contiguous(), err)
	}
}
