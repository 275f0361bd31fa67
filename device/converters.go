package device

import (
	"iter"

	"epdfs/codec/words"
	"epdfs/device/internal/convert"
)

// DiagnoseConverters yields a line for each of the machine's programs that reads
// picture formats for epdfs, and an error that says what to do if it cannot be used.
func DiagnoseConverters() iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		for _, converter := range convert.Converters {
			line := words.List(converter.Formats, "and") + " can be read"
			path, err := converter.Try()
			if err == nil {
				line += ", by " + path
			}
			if !yield(line, err) {
				return
			}
		}
	}
}
