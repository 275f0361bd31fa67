package terminal

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// In these tests ^ stands for the escape character, and | parts the lines that are expected.
var carets = strings.NewReplacer("^", escape)

func numbered(from, to int) (text string) {
	for n := from; n <= to; n++ {
		text += fmt.Sprintln(n)
	}
	return text
}

var redrawings = []struct{ name, text, want string }{
	{"a progress bar", "Copying\n\r5%\r10%\r100%", "Copying|100%"},
	{"a shorter line leaves the rest", "abcdef\rxy\n", "xycdef"},
	{"an underscore after a return", "ab\r_\n", "_b"},
	{"returns alone end lines", "one\rtwo\r", "one|two"},
	{"though coloured", "^[31mone\rtwo", "one|two"},
	{"but not once something is erased", "three\r^[Ktwo", "two"},
	{"a doubled return", "a\r\r\nb\r\r\n", "a|b"},

	{"clear on an xterm", "old\n^[H^[2J^[3Jnew", "new"},
	{"clear on a console", numbered(1, 40) + "^[H^[Jnew", "new"},
	{"clear before home", numbered(1, 300) + "^[2J^[Hnew", "new"},
	{"a reset", "old\n^(0^cnew", "new"},
	{"erasing below", "abc\ndef\nghi^[2;2H^[J", "abc|d"},
	{"erasing above", "abc\ndef\nghi^[2;2H^[1J", "|  f|ghi"},
	{"erasing a line", "abc^[2G^[K\nabc^[2G^[1K\nabc^[2Kd", "a|  c|   d"},
	{"erasing, deleting and inserting characters", "abcd^[2G^[2X\nabcd^[2G^[2P\nabcd^[2G^[2@", "a  d|ad|a  bcd"},
	{"insert mode", "ad^[D^[4hbc^[4le", "abce"},
	{"repeating", "a-^[3bb^[b", "a----bb"},

	{"watch, which sends only what differs", "^[?1049h^[22;0;0t^[1;19r^(B^[m^[4l^[?7h^[H^[2JEvery 2.0s: df^[1;17H11:28:32^[3;1HUsed\r^[4d204K" +
		"^[19;61H^[1;24H4^[4;1H156^[19;61H", "|Used|156K"},
	{"top, whose last line has no end", "^[?1h^=^[?25l^[H^[2J^(B^[mtop - 11:27^(B^[m^[39;49m^[K\n^[K\n^[7m PID^(B^[m^[K\n 12^[K^[J" +
		"^[Htop - 11:28^[K\n^[K\n\n  9^[K^[J^[?1l^>^[25;1H\n^[?12l^[?25h^[K", "| PID|  9"},

	{"positions", "^[2;3Hc^[;2fb^[3d^[1`d", " b|  c|d"},
	{"relative moves", "a^[2Bb^[Ac^[3Dd^[Ee^[2Ff", "f|d c|eb"},
	{"no further than the top left", "a\nb^[9A^[9Dc", "c|b"},
	{"several bars", "a 1\nb 1\n^[2A^[2Ka 2\n^[2Kb 2\n", "a 2|b 2"},
	{"tabs erase nothing", "0123456789\r\tx^[Zy^[2Iz\n", "01234567y9              z"},
	{"saving the cursor", "a^7\nb^8c^[s\n\nd^[ue", "ace|b|d"},
	{"home in a long text is on its last screen", numbered(1, 40) + "^[23Hx^[H^[B^[J", "16|17|18"},
	{"asking for the size", "a^7^[999;999H^[6n^8b", "ab"},
	{"the far corner", "^[65535;99999999Hx", "||" + strings.Repeat(" ", 79) + "x"},
	{"the right edge", "^[999C^[77Dx", "  x"},

	{"a region scrolls", "top\n\n\nend^[2;3r^[2Ha\nb\nc", "b|c|end"},
	{"both ways", "a\nb\nc^[1;2r^Mx", "x|a|c"},
	{"by several rows", "a\nb\nc^[2S^[T", "|c"},
	{"inserting and deleting rows", "a\nb\nc^[H^[M^[2H^[L", "b||c"},
	{"a line feed of a program that sends returns", "^[1;9ra\r\nb\nc", "a|b| c"},
	{"is plain again when it has ended", "^[?1049h^[1;9r\r\n^[?1049la\nb", "a|b"},

	{"the alternate screen", "a\n^[?1049hfull", "full"},
	{"gives way to the main one", "a\n^[?1049h^[5Hfull^[?1049lb", "a|b"},
	{"unless that is blank", "^[?47hfull^[?47l\r", "full"},
	{"or has been cleared", "^[?47hfull^[?47l^[2J", ""},

	{"line drawing", "^(0lqk^(Bq\n^)0\x0ex\x0fx", "┌─┐q|│x"},
	{"half a wide character", "語語\rx\n語語^[2Gx\nab語^[2G本", "x 語| x語|a本"},
	{"wide characters move whole", "a語b^[3G^[P\n語^[2G^[@", "a b"},
	{"marks go with their letter", "q\u0308r\rs\n", "sr"},
	{"a title for screen", "^ktitle^\\a", "a"},
}

func TestRedrawing(t *testing.T) {
	for _, c := range redrawings {
		if got := strings.Join(printed(carets.Replace(c.text), 3), "|"); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestErasingPaintsAsFarAsTheWidestLine(t *testing.T) {
	lines := Last(carets.Replace("^[44ma^[K^[m\nlong\n^[7m^[K"), 9)
	if len(lines) != 2 || lines[0].String() != "a   " || lines[0][3].Pen != lines[0][0].Pen {
		t.Errorf("got %v", lines)
	}
}

// costlySequences each ask for much in few bytes.
var costlySequences = []string{
	"^[65535;65535Hx", "x^[65535b\n", "x^[65535b", "^[65535B^[65535Cx", "x^[G^[65535@", "x^[65535L", "x^[65535T", "^[41m^[65535X", "x^[65535I",
	"^[250Bx^D", "^[2Kx", "^Dx", "^[41m^[1K", "^[?1049h^[256;480Hx^[?1049l", "^[1;256r^[41m^[2J",
}

func TestTheScreenIsBounded(t *testing.T) {
	const long = 4000
	for _, costly := range costlySequences {
		text := strings.Repeat("a", long) + strings.Repeat(carets.Replace(costly), 300)
		e := newEmulator(styleOf(text), 0)
		e.write(text)
		cells := 0
		for _, r := range e.rows {
			cells += len(r.cells)
		}
		if len(e.rows) > mostRows || cells > len(text)+mostRows*(mostColumns+2) {
			t.Errorf("%q makes %d rows with %d cells", costly, len(e.rows), cells)
		}
	}
}

func BenchmarkCostlySequences(b *testing.B) {
	for _, costly := range costlySequences {
		text := strings.Repeat("a", 32<<10) + strings.Repeat(carets.Replace(costly), 32<<10/len(costly))
		b.Run(fmt.Sprintf("%q", costly), func(b *testing.B) {
			for b.Loop() {
				Last(text, 21)
			}
		})
	}
}

func TestPlainTextIsNotCondensed(t *testing.T) {
	for _, line := range []string{"a\n", "a\r\n", "^[?25l^[01;31m^[Ka^[m^[K\n", "^(B^[3Ca\n"} {
		text := strings.Repeat(carets.Replace(line), 3000) + "\r"
		if short, redraws := Condense(text, 4096); redraws || short != text {
			t.Errorf("%q is taken to redraw", line)
		}
	}
}

func TestCondensingKeepsWhatWasDrawnOnce(t *testing.T) {
	for _, c := range []struct{ start, update, end, want string }{
		{"Copying\n", "\r50%", "\r100%", "Copying|100%"},
		{"", "\r50%", "\r100%\n", "100%"},
		{"", "\r50%", "\rend", "50%|50%|end"},
		{"wait -", "\b/\b-", "\b!", "wait !"},
		{"$\n^[?1049hLoad", "^[1;6H0.4", "", "Load 0.4"},
		{"$\n^[?1049hLoad", "^[1;6H0.4", "^[?1049l", "$"},
		{"^[H^[2J", "a long log\n", "end", "a long log|a long log|end"},
	} {
		const limit = 4096
		text := carets.Replace(c.start)
		for range 3 {
			long := text + strings.Repeat(carets.Replace(c.update), 1100)
			var redraws bool
			if text, redraws = Condense(long, limit); !redraws || len(text) > limit || !strings.HasSuffix(text, long[len(long)-keptEnd:]) {
				t.Fatalf("%q: %d bytes are left, and redraws is %v", c.update, len(text), redraws)
			}
		}
		if got := strings.Join(printed(text+carets.Replace(c.end), 3), "|"); got != c.want {
			t.Errorf("%q shows %q, want %q", c.update, got, c.want)
		}
	}
}

// randomOutput keeps to 20 rows, since a condensed text forgets what is above its screen.
func randomOutput(r *rand.Rand, tokens int) string {
	var out strings.Builder
	for range tokens {
		switch n := r.IntN(20); r.IntN(5) {
		case 0:
			fmt.Fprintf(&out, "^[%d%c", n%5, "ABCDEFGJKLMPSTX@bd"[r.IntN(18)])
		case 1:
			fmt.Fprintf(&out, "^[%d;%d%c", r.IntN(20), n, "HHHr"[r.IntN(4)])
		case 2:
			others := strings.Fields("^7 ^8 ^M ^D ^[31m ^[44m ^[7m ^[m ^(0 ^(B ^)0 ^[4h ^[4l ^[?1049h ^[?1049l ^[r")
			out.WriteString(others[r.IntN(len(others))])
		default:
			plain := []string{"abc", "q", "語", "q\u0308", "1\ufe0f\u20e3", "\n", "\r\n", "\r", "\t", "\x0e", "\x0f"}
			out.WriteString(plain[r.IntN(len(plain))])
		}
	}
	return carets.Replace(out.String())
}

func TestACondensedTextGoesOnTheSame(t *testing.T) {
	const limit = 32 << 10
	filler := carets.Replace("^[H\r\n^]" + strings.Repeat("x", limit) + "\a")
	for seed := range uint64(300) {
		r := rand.New(rand.NewPCG(seed, 0))
		text, more := randomOutput(r, 80), randomOutput(r, 10)
		short, _ := Condense(filler+text, limit)
		if got, want := Last(short+more, 99), Last(filler+text+more, 99); len(short) > limit || !slices.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("%q, condensed to %q and followed by %q, shows %q, want %q", text, short, more, got, want)
		}
	}
}

func FuzzTerminal(f *testing.F) {
	for _, c := range redrawings {
		f.Add(carets.Replace(c.text))
	}
	f.Fuzz(func(t *testing.T, text string) {
		const limit = 4096
		if lines := Last(text, 5); len(lines) > 5 {
			t.Errorf("%d lines", len(lines))
		}
		if short, redraws := Condense(strings.Repeat("\x00", limit)+text, limit); redraws && len(short) > limit {
			t.Errorf("condensed to %d bytes", len(short))
		}
	})
}
