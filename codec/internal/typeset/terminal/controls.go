package terminal

import "strings"

// A reach is how much of the screen a sequence may change, from the least to the most.
type reach uint8

const (
	penOnly   reach = iota
	ahead           // its line, without moving back
	wholeLine       // it moves back, so as to overwrite
	anyLine
)

// A control is what a sequence does.
type control struct {
	reach reach
	run   func(*emulator, sequence)
}

func counted(r reach, run func(*emulator, int)) control {
	return control{r, func(e *emulator, s sequence) { run(e, s.count()) }}
}

func plain(r reach, run func(*emulator)) control {
	return control{r, func(e *emulator, _ sequence) { run(e) }}
}

// The names of the sequences that are wanted outside the table.
const (
	setGraphics = "[m"
	reset       = "c"
)

// controls has those that curses, tmux and progress bars use, under the names of ECMA-48 and DEC.
var controls = map[string]control{
	setGraphics: {penOnly, func(e *emulator, s sequence) { e.pen = e.pen.with(s.parameters) }}, // SGR

	"[A": counted(anyLine, (*emulator).up),                                  // CUU
	"[B": counted(anyLine, (*emulator).down),                                // CUD
	"[e": counted(anyLine, (*emulator).down),                                // VPR
	"[C": counted(ahead, (*emulator).right),                                 // CUF
	"[a": counted(ahead, (*emulator).right),                                 // HPR
	"[D": counted(wholeLine, (*emulator).left),                              // CUB
	"[E": counted(anyLine, func(e *emulator, n int) { e.x = 0; e.down(n) }), // CNL
	"[F": counted(anyLine, func(e *emulator, n int) { e.x = 0; e.up(n) }),   // CPL
	"[G": counted(wholeLine, (*emulator).toColumn),                          // CHA
	"[`": counted(wholeLine, (*emulator).toColumn),                          // HPA
	"[d": counted(anyLine, (*emulator).toRow),                               // VPA
	"[H": {anyLine, (*emulator).position},                                   // CUP
	"[f": {anyLine, (*emulator).position},                                   // HVP
	"[I": counted(ahead, (*emulator).tab),                                   // CHT
	"[Z": counted(wholeLine, (*emulator).tabBack),                           // CBT
	"7":  plain(anyLine, (*emulator).save),                                  // DECSC
	"8":  plain(anyLine, (*emulator).restore),                               // DECRC
	"[s": plain(anyLine, (*emulator).save),                                  // SCOSC
	"[u": plain(anyLine, (*emulator).restore),                               // SCORC

	"[J": {anyLine, (*emulator).erase},                                                                          // ED
	"[K": {ahead, func(e *emulator, s sequence) { e.eraseInLine(s.parameter(0)) }},                              // EL
	"[X": counted(ahead, func(e *emulator, n int) { e.row().erase(e.x, e.x+min(n, mostColumns), e.erasure()) }), // ECH
	"[@": counted(ahead, func(e *emulator, n int) { e.row().insert(e.x, n, e.erasure()) }),                      // ICH
	"[P": counted(ahead, func(e *emulator, n int) { e.row().delete(e.x, n) }),                                   // DCH
	"[b": counted(ahead, (*emulator).repeat),                                                                    // REP

	"[L": counted(anyLine, func(e *emulator, n int) { e.insertRows(e.y, n) }),                      // IL
	"[M": counted(anyLine, func(e *emulator, n int) { e.deleteRows(e.y, n) }),                      // DL
	"[S": counted(anyLine, (*emulator).scrollUp),                                                   // SU
	"[T": counted(anyLine, (*emulator).scrollDown),                                                 // SD
	"[r": {anyLine, func(e *emulator, s sequence) { e.setRegion(s.parameter(0), s.parameter(1)) }}, // DECSTBM
	"D":  plain(anyLine, (*emulator).index),                                                        // IND
	"E":  plain(anyLine, (*emulator).newLine),                                                      // NEL
	"M":  plain(anyLine, (*emulator).reverseIndex),                                                 // RI

	"[h":  {anyLine, func(e *emulator, s sequence) { e.inserting = e.inserting || s.names("4") }},  // SM
	"[l":  {penOnly, func(e *emulator, s sequence) { e.inserting = e.inserting && !s.names("4") }}, // RM
	"[?h": {anyLine, func(e *emulator, s sequence) { e.switchScreens(s, true) }},                   // DECSET
	"[?l": {anyLine, func(e *emulator, s sequence) { e.switchScreens(s, false) }},                  // DECRST
	"(0":  plain(anyLine, func(e *emulator) { e.graphics[0] = true }),                              // SCS
	"(B":  plain(penOnly, func(e *emulator) { e.graphics[0] = false }),
	")0":  plain(anyLine, func(e *emulator) { e.graphics[1] = true }),
	")B":  plain(penOnly, func(e *emulator) { e.graphics[1] = false }),
	reset: plain(anyLine, func(e *emulator) { *e = *newEmulator(e.style, e.capacity) }), // RIS
}

// alternateScreen has the private modes that switch to it.
var alternateScreen = []string{"47", "1047", "1049"}

// reachOf leaves out the private modes that change nothing here, such as hiding the cursor.
func reachOf(s sequence) reach {
	if strings.HasPrefix(s.name, "[?") && !s.names(alternateScreen...) {
		return penOnly
	}
	return controls[s.name].reach
}

func (e *emulator) position(s sequence) {
	e.toRow(s.parameter(0))
	e.toColumn(s.parameter(1))
}

func (e *emulator) save()    { e.saved = e.cursor }
func (e *emulator) restore() { e.cursor = e.saved }

func (e *emulator) erase(s sequence) {
	if e.eraseInDisplay(s.parameter(0)) && !e.alternate {
		e.hidden.rows = nil
	}
}

func (e *emulator) switchScreens(s sequence, alternate bool) {
	if !s.names(alternateScreen...) || alternate == e.alternate {
		return
	}
	if alternate {
		e.hidden = screen{cursor: e.cursor, capacity: e.capacity, hasHome: true}
		e.hidden.x, e.hidden.y = 0, 0
	}
	e.screen, e.hidden, e.alternate = e.hidden, e.screen, alternate
}
