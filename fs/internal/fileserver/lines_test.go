package fileserver

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"epdfs/codec/fault"
	"epdfs/codec/words"
)

// feed writes the pieces and closes. It returns the lines that ran, with "|"
// for the end of each write, and the first error.
func feed(ctx context.Context, run LineFunc, pieces ...string) (log []string, first error) {
	w := &lineWriter{run: func(ctx context.Context, line string) error {
		err := run(ctx, line)
		if err == nil {
			log = append(log, words.Plain(line))
		}
		return err
	}}
	for i, piece := range pieces {
		err := w.Write(ctx, []byte(piece), int64(i))
		if log = append(log, "|"); err != nil {
			return log, err
		}
	}
	err := w.Flush(ctx)
	return log, err
}

func TestWhenLinesRun(t *testing.T) {
	run := func(_ context.Context, line string) error {
		_, err := words.Choose("command", words.Plain(line), "refresh", "refresh full", "clear")
		return err
	}
	block := strings.Repeat("\n", 512-len("refresh")) + "refresh"
	for _, c := range []struct {
		pieces []string
		want   string
		err    error
	}{
		{[]string{"clear\r\n\n# why\nrefresh\n"}, "clear,refresh,|", nil},
		{[]string{"refresh", "\nclear"}, "refresh,|,clear,|", nil},
		{[]string{"ref", "resh\n"}, "|,refresh,|", nil},
		{[]string{block, " full\n"}, "|,refresh full,|", nil},
		{[]string{block}, "|,refresh", nil},
		{[]string{"clear # not ", "refresh\n"}, "clear,|,|", nil},
		{[]string{"clear\nbogus\nrefresh\n"}, "clear,|", fault.Invalid},
		{[]string{"bogus"}, "|", fault.Invalid},
		{[]string{"ref"}, "|", fault.Incomplete},
		{[]string{strings.Repeat("x", 4096), "xxx"}, "|,|", fault.TooLarge},
	} {
		if log, err := feed(t.Context(), run, c.pieces...); strings.Join(log, ",") != c.want || !errors.Is(err, c.err) {
			t.Errorf("%.20q ran %q, %v; want %s, %v", c.pieces, log, err, c.want, c.err)
		}
	}
}

func FuzzLinesAByteAtATime(f *testing.F) {
	f.Add("\ufeffClear black\r\n# ä\nrefresh")
	f.Add("\x00\n\x00")
	f.Add("\xff\xfer\x00e\x00\n\x00x\x00")
	f.Fuzz(func(t *testing.T, input string) {
		if len(input) > maxLine/4 {
			return
		}
		var pieces, want []string
		for i := range len(input) {
			pieces = append(pieces, input[i:i+1])
		}
		for line := range strings.FieldsFuncSeq(words.Transcode([]byte(input)), func(r rune) bool { return r == '\r' || r == '\n' }) {
			want = append(want, words.Plain(line))
		}
		got, err := feed(t.Context(), func(context.Context, string) error { return nil }, pieces...)
		noise := func(line string) bool { return line == "" || line == "|" }
		if got, want = slices.DeleteFunc(got, noise), slices.DeleteFunc(want, noise); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q ran %q, %v; want %q", input, got, err, want)
		}
	})
}
