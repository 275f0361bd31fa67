package buffer

import (
	"bytes"
	"errors"
	"math/rand/v2"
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
			solid := 0
			for written[n] = true; written[solid]; {
				solid++
			}
			if !bytes.Equal(b.Solid(), want[:solid*piece]) {
				t.Fatalf("%d bytes are solid; want %d", len(b.Solid()), solid*piece)
			}
		}
		if err := errors.Join(b.Truncate(3), b.Truncate(int64(len(want)))); err != nil {
			t.Fatal(err)
		}
		if clear(want[3:]); !bytes.Equal(b.Bytes(), want) {
			t.Error("old content came back after a truncation")
		}
		if b.Empty(); budget.Free() != MaxTotal {
			t.Errorf("%d bytes are still counted", MaxTotal-budget.Free())
		}
	}
}

func TestLimits(t *testing.T) {
	var budget Budget
	a, b, c := budget.New(), budget.New(), budget.New()
	defer b.Empty()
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
	if a.Empty(); c.WriteAt([]byte{1}, 0) != nil {
		t.Error("freeing one buffer made no room")
	}
}
