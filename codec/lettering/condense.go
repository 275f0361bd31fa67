package lettering

import "epdfs/codec/internal/typeset/terminal"

// Condense makes room in the output of a program that redraws its terminal,
// by dropping what has been overwritten or has scrolled far away. The result
// is at most three quarters of MaxText, shows the same, goes on the same when
// more is appended, and ends with the same 64 bytes. Any other text is
// returned as it is, with redraws false.
func Condense(text string) (short string, redraws bool) {
	return terminal.Condense(text, MaxText*3/4)
}
