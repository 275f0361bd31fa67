package fileserver

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"epdfs/codec/fault"
	"epdfs/fs/internal/buffer"
)

// A lengthScanner knows contents such as "<0002hi": a mark, a length, and so many
// bytes. The length may be NULs for now, and with "????" the content ends at a close.
type lengthScanner struct{}

func (lengthScanner) Scan(prefix []byte) (bool, error) {
	if len(prefix) > 0 && prefix[0] != '<' {
		return false, fault.Invalid
	}
	length, err := strconv.Atoi(string(prefix[min(1, len(prefix)):min(5, len(prefix))]))
	return err == nil && len(prefix) >= 5+length, nil
}

func (s lengthScanner) Finish(content []byte) error {
	if whole, err := s.Scan(content); whole || err != nil || strings.HasPrefix(string(content), "<????") {
		return err
	}
	return fault.Incomplete
}

// runWhole takes steps: "OFFSET TEXT", "truncate SIZE" or "close". For each it
// returns what was committed, "-" for nothing, or "!" for an error.
func runWhole(t *testing.T, flags openFlags, steps []string) (results []string) {
	var budget buffer.Budget
	var result string
	w := Whole(Open{Budget: &budget, Report: func(error) {}, flags: flags}, func() Scanner { return lengthScanner{} }, func(content []byte) error {
		if strings.Contains(string(content), "bad") {
			return errors.New("it is whole, but bad")
		}
		result = string(content[5:])
		return nil
	})
	for _, step := range steps {
		var err error
		result = "-"
		verb, rest, _ := strings.Cut(step, " ")
		switch offset, _ := strconv.ParseInt(verb, 10, 64); verb {
		case "close":
			err = w.Flush(t.Context())
		case "truncate":
			size, _ := strconv.ParseInt(rest, 10, 64)
			err = w.Truncate(size)
		default:
			err = w.Write(t.Context(), []byte(rest), offset)
		}
		if err != nil {
			result = "!"
		}
		results = append(results, result)
	}
	if w.Release(); budget.Available() != buffer.MaxTotal {
		t.Errorf("%.40q left %d bytes counted", steps, buffer.MaxTotal-budget.Available())
	}
	return results
}

func TestWhole(t *testing.T) {
	x, y, blank := strings.Repeat("x", 2000), strings.Repeat("y", 2000), "\x00\x00\x00\x00"
	long := strings.NewReplacer("X", x, "Y", y, "Z", strings.Repeat(blank, 500), "____", blank)
	for name, c := range map[string]struct{ steps, want string }{
		"in pieces":         {"0 <0004a|6 bcd|9 trailer|close", "-|abcd|-|-"},
		"out of order":      {"6 bcd|0 <0004a", "-|abcd"},
		"with a hole":       {"0 <0006a|10 b|close", "-|-|a____b"},
		"empty":             {"truncate 0|truncate 99|close", "-|-|-"},
		"closed too early":  {"0 <0004a|close|6 bcd|close", "-|!|abcd|-"},
		"ended by a close":  {"0 <????a|close|close", "-|a|-"},
		"a rejection stays": {"0 <0003b|6 ad|6 ad|8 more|close", "-|!|!|!|-"},
		"cut short":         {"0 <0004abcd|truncate 7|close", "abcd|-|!"},
		"edited in place":   {"0 <0004abcd|6 B|close", "abcd|aBcd|-"},

		"the next":                      {"0 <2000X|0 <2000|5 y|6 " + y[1:], "X|-|-|Y"},
		"the same again":                {"0 <2000X|0 <|1 2000X", "X|-|X"},
		"the next is shorter":           {"0 <2000X|0 <0002|5 a|6 b|close", "X|-|-|ab|-"},
		"the next is longer":            {"0 <0002ab|0 <2000|5 X", "ab|-|X"},
		"the next has a close in it":    {"0 <2000X|0 <2000|close|5 y|6 " + y[1:], "X|-|-|-|Y"},
		"the next is out of order":      {"0 <4000XX|0 <4000|2005 Y|5 Y", "XX|-|-|YY"},
		"the next is incomplete":        {"0 <2000X|0 <2000|5 " + y[:40] + "|close", "X|-|-|!"},
		"the same again, incomplete":    {"0 <4000XX|0 <4000X|close", "XX|-|!"},
		"the next is over zeros":        {"0 <2000Z|0 <2000y|6 " + y[1:], "Z|-|Y"},
		"the next is ended by a close":  {"0 <2000X|0 <????a|close", "X|-|a"},
		"ended by the next":             {"0 <????a|0 <????|5 b|close", "-|a|-|b"},
		"the next, truncated first":     {"0 <2000X|truncate 0|0 <0002|5 ab", "X|-|-|ab"},
		"the next, truncated midway":    {"0 <2000X|0 <0002|truncate 5|close", "X|-|-|!"},
		"the next after a rejection":    {"0 <0003bad|0 <0002|5 ab", "!|-|ab"},
		"the next after an abandonment": {"0 <4000X|0 <0002|5 ab", "-|-|ab"},
		"the next is none":              {"0 <2000X|0 junk|4 more|close", "X|!|!|-"},

		"a placeholder is filled":        {"0 <____X|1 2000|close", "-|X|-"},
		"the same, from the start":       {"0 <____X|0 <2000|close", "-|X|-"},
		"the same, with a whole block":   {"0 <____X|2005 Y|0 <4000X|close", "-|-|XY|-"},
		"the same, in each":              {"0 <____X|0 <2000|0 <____|5 Y|0 <2000", "-|X|-|-|Y"},
		"a wrong length is patched":      {"0 <9999X|0 <2000|close|close", "-|-|X|-"},
		"patched after the commit":       {"0 <0001a|6 b|0 <0002|close", "a|-|-|ab"},
		"rewritten unchanged":            {"0 <2000X|0 <2000|close", "X|-|-"},
		"patched, and then goes on":      {"0 <9999X|0 <4000|2005 Y", "-|-|XY"},
		"the first block is sent again":  {"0 <6000X|2005 Y|0 <6000X|4005 Y", "-|-|-|XYY"},
		"a bad patch spoils no next":     {"0 <0004mad!|0 <0004b|close|6 ed!", "mad!|-|!|bed!"},
		"patched twice after the commit": {"0 <0001a____|0 <0001|0 <0001ab|close", "a____|-|ab|-"},
	} {
		t.Run(name, func(t *testing.T) {
			got := strings.Join(runWhole(t, 0, strings.Split(long.Replace(c.steps), "|")), "|")
			if got != long.Replace(c.want) {
				t.Errorf("got %q; want %q", strings.NewReplacer(x, "X", y, "Y").Replace(got), c.want)
			}
		})
	}
}

func TestWholeIgnoresTheOffsetsOfAnAppender(t *testing.T) {
	if got := fmt.Sprint(runWhole(t, syscall.O_APPEND, []string{"700 <0003a", "0 b", "700 c"})); got != "[- - abc]" {
		t.Errorf("got %s", got)
	}
}
