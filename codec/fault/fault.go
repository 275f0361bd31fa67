// Package fault sorts every error of epdfs into a few kinds. The kind decides
// the errno that a client sees; the sentence goes to the panel's error file.
package fault

import "fmt"

// A Kind is a class of failure. Test for one with errors.Is.
type Kind string

// The kinds of failure.
const (
	Invalid     Kind = "invalid input"
	Incomplete  Kind = "incomplete input" // invalid as it stands, but more input could mend it
	OutOfRange  Kind = "out of range"
	TooLarge    Kind = "over a limit"
	NoSpace     Kind = "no space"
	Unsupported Kind = "not supported"
	Forbidden   Kind = "not allowed"
	Taken       Kind = "in use"
	TimedOut    Kind = "timed out"
	Hardware    Kind = "hardware failure"
	Gone        Kind = "detached"
)

func (k Kind) Error() string { return string(k) }

// Errorf returns an error of this kind whose text is the sentence alone.
func (k Kind) Errorf(format string, args ...any) error {
	return &kindError{k, fmt.Errorf(format, args...)}
}

type kindError struct {
	kind Kind
	error
}

func (e *kindError) Unwrap() []error { return []error{e.kind, e.error} }
