package words

import (
	"errors"
	"slices"
	"testing"

	"epdfs/codec/fault"
)

func TestOf(t *testing.T) {
	if got, want := Of("\ufeff  Rotate\u00a0\t−９0\u200b # Why"), []string{"rotate", "-90"}; !slices.Equal(got, want) {
		t.Errorf("got %q; want %q", got, want)
	}
}

func TestChoose(t *testing.T) {
	many := []string{"refresh", "reset", "rotate", "clear", "clean", "park", "sleep", "wake", "wait"}
	for _, c := range []struct {
		given string
		known []string
		kind  fault.Kind
		says  string
	}{
		{"refrsh", many, fault.Invalid, `unknown verb "refrsh": did you mean refresh?`},
		{"clea", many, fault.Incomplete, `unknown verb "clea": did you mean clear or clean?`},
		{"up", many[:3], fault.Invalid, `unknown verb "up": use refresh, reset or rotate`},
		{"", many[:1], fault.Incomplete, `the verb is missing: use refresh`},
	} {
		if _, err := Choose("verb", c.given, c.known...); !errors.Is(err, c.kind) || err.Error() != c.says {
			t.Errorf("%q gives %v; want %v: %s", c.given, err, c.kind, c.says)
		}
	}
	if got, err := Choose("verb", "wait", many...); got != "wait" || err != nil {
		t.Errorf("wait gives %q, %v", got, err)
	}
}

func TestChooseTakesEitherSpelling(t *testing.T) {
	known := []string{"center", "greys", "grey5", "colour"}
	for given, want := range map[string]string{"centre": "center", "center": "center", "grays": "greys", "gray5": "grey5", "color": "colour"} {
		if got, err := Choose("value", given, known...); got != want || err != nil {
			t.Errorf("%s gives %q, %v; want %s", given, got, err, want)
		}
	}
	if got, _ := Choose("value", "gray", "grey", "gray"); got != "gray" {
		t.Errorf("a word that is known as it stands gives %q", got)
	}
	// The rest of the word may come in the next write.
	for _, start := range []string{"centr", "gra"} {
		if _, err := Choose("value", start, known...); !errors.Is(err, fault.Incomplete) {
			t.Errorf("%s gives %v, which is not incomplete", start, err)
		}
	}
	if got, err := ChooseName("panel", "gray", "grey"); !errors.Is(err, fault.Invalid) {
		t.Errorf("the name gray gives %q, %v", got, err)
	}
}
