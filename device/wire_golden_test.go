package device

import (
	"flag"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

var updateWire = flag.Bool("update-wire", false, "rewrite testdata/wire.txt with what is sent now")

const wireHeading = "# What each built-in model sends. docs/panel-files.md says how to read and to update this file.\n"

// A transcript is what one model sends: lists of commands, each under a title.
type transcript struct {
	model    string
	titles   []string
	commands map[string][]string
}

func newTranscript(model string) *transcript {
	return &transcript{model: model, commands: map[string][]string{}}
}

func (r *transcript) add(title string, commands []string) {
	if len(commands) > 0 {
		r.titles, r.commands[title] = append(r.titles, title), commands
	}
}

// String gives each title a line. Commands that an earlier line has become <full 3-9>, so that a value stands once.
func (r *transcript) String() string {
	text := r.model + "\n"
	for i, title := range r.titles {
		var parts []string
		for rest := r.commands[title]; len(rest) > 0; {
			reference, n := r.longestRepeat(r.titles[:i], rest)
			if n < 2 && len(rest[0]) < 80 || len(reference) >= len(strings.Join(rest[:n], "; ")) {
				reference, n = rest[0], 1
			}
			parts, rest = append(parts, reference), rest[n:]
		}
		text += title + ": " + strings.Join(parts, "; ") + "\n"
	}
	return text
}

// longestRepeat finds as many of the first commands as it can under one of the titles.
func (r *transcript) longestRepeat(titles, commands []string) (reference string, n int) {
	for _, title := range titles {
		earlier := r.commands[title]
		for from := range earlier {
			if same := commonPrefix(earlier[from:], commands); same > n {
				reference, n = fmt.Sprintf("<%s %d-%d>", title, from+1, from+same), same
			}
		}
	}
	return reference, n
}

func commonPrefix(a, b []string) (n int) {
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	return n
}

var repeatReference = regexp.MustCompile(`^<(.+) (\d+)-(\d+)>$`)

// parseTranscript undoes String. A reference to nothing stays as it is, and so shows as a difference.
func parseTranscript(text string) *transcript {
	lines := strings.Split(strings.TrimSpace(text), "\n")
	r := newTranscript(lines[0])
	for _, line := range lines[1:] {
		title, list, _ := strings.Cut(line, ": ")
		var commands []string
		for part := range strings.SplitSeq(list, "; ") {
			commands = append(commands, r.resolve(part)...)
		}
		r.add(title, commands)
	}
	return r
}

func (r *transcript) resolve(part string) []string {
	if found := repeatReference.FindStringSubmatch(part); found != nil {
		first, _ := strconv.Atoi(found[2])
		last, _ := strconv.Atoi(found[3])
		if earlier := r.commands[found[1]]; 0 < first && first <= last && last <= len(earlier) {
			return earlier[first-1 : last]
		}
	}
	return []string{part}
}

func compareWithGolden(t *testing.T, path string, got []*transcript) {
	if *updateWire && !t.Failed() {
		blocks := []string{wireHeading}
		for _, r := range got {
			blocks = append(blocks, r.String())
		}
		if err := os.WriteFile(path, []byte(strings.Join(blocks, "\n")), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	golden := map[string]*transcript{}
	for _, block := range strings.Split(string(text), "\n\n")[1:] {
		r := parseTranscript(block)
		golden[r.model] = r
	}
	for _, now := range got {
		if was := golden[now.model]; was == nil {
			t.Errorf("%s is new", now.model)
		} else if difference := was.difference(now); difference != "" {
			t.Errorf("%s, %s", now.model, difference)
		}
		delete(golden, now.model)
	}
	for model := range golden {
		t.Errorf("%s has left the catalogue", model)
	}
	if t.Failed() {
		t.Logf("if that is meant, run \"go test ./device -run Bytes -update-wire\", and read the changes to device/%s", path)
	}
}

// difference shows the first title that has changed and names the others, or is empty.
func (r *transcript) difference(now *transcript) string {
	var changed []string
	for _, title := range slices.Concat(r.titles, now.titles) {
		if !slices.Equal(r.commands[title], now.commands[title]) && !slices.Contains(changed, title) {
			changed = append(changed, title)
		}
	}
	if changed == nil {
		return ""
	}
	text := changed[0] + ", " + changedCommands(r.commands[changed[0]], now.commands[changed[0]])
	if len(changed) > 1 {
		text += "\n\talso changed: " + strings.Join(changed[1:], ", ")
	}
	return text
}

// changedCommands leaves out what two lists have in common at both ends.
func changedCommands(was, now []string) string {
	same, place := commonPrefix(was, now), "at the start"
	if same > 0 {
		place = fmt.Sprintf("after %.40q", was[same-1])
	}
	was, now = was[same:], now[same:]
	for len(was) > 0 && len(now) > 0 && was[len(was)-1] == now[len(now)-1] {
		was, now = was[:len(was)-1], now[:len(now)-1]
	}
	before, after := firstFew(was), firstFew(now)
	column := commonPrefix(strings.Split(before, ""), strings.Split(after, ""))
	if hidden := column - 40; hidden > 40 { // deep in a waveform
		const head = 12
		before, after = before[:head]+"..."+before[hidden:], after[:head]+"..."+after[hidden:]
		column += head + len("...") - hidden
	}
	return fmt.Sprintf("%s:\n\twas %.100s\n\tnow %.100s\n\t    %*s^", place, before, after, column, "")
}

func firstFew(commands []string) string {
	const most = 4
	switch {
	case len(commands) == 0:
		return "nothing"
	case len(commands) > most:
		commands = append(slices.Clip(commands[:most]), "...")
	}
	return strings.Join(commands, "; ")
}

func TestADifferenceOnTheWireCanBeRead(t *testing.T) {
	const golden = "2in9\nfull: reset; 01 07 07 3f 3f; 82 1c; 12\nfast: <full 1-3>; e5 5a; 12\n"
	was := parseTranscript(golden)
	if was.String() != golden {
		t.Errorf("the transcript is written as %q", was)
	}
	for _, c := range []struct{ old, new, want string }{
		{"", "", ""},
		{"82 1c", "82 1d", "full, after \"01 07 07 3f 3f\":\n\twas 82 1c\n\tnow 82 1d\n\t        ^\n\talso changed: fast"},
		{"<full 1-3>", "<full 2-3>", "fast, at the start:\n\twas reset\n\tnow nothing\n\t    ^"},
		{"5a; 12", "5a; 12; 02", "fast, after \"12\":\n\twas nothing\n\tnow 02\n\t    ^"},
		{"\nfast", "\nsleep: 07 a5\nfast", "sleep, at the start:\n\twas nothing\n\tnow 07 a5\n\t    ^"},
	} {
		if got := was.difference(parseTranscript(strings.Replace(golden, c.old, c.new, 1))); got != c.want {
			t.Errorf("%q for %q gives %q; want %q", c.new, c.old, got, c.want)
		}
	}
	waveform := "32" + strings.Repeat(" 01 02", 50)
	lines := strings.Split(changedCommands([]string{waveform + " 0a 00"}, []string{waveform + " 0b 00"}), "\n")
	if at := len(lines[3]) - 1; at > 80 || lines[1][at:] != "a 00" || lines[2][at:] != "b 00" {
		t.Errorf("a change deep in a waveform shows as %q", lines)
	}
}
