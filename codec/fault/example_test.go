package fault_test

import (
	"errors"
	"fmt"
	"io"

	"epdfs/codec/fault"
)

func ExampleKind_Errorf() {
	err := fault.Incomplete.Errorf("the picture stops after %d bytes: %w", 512, io.ErrUnexpectedEOF)
	fmt.Println(err)
	fmt.Println(errors.Is(err, fault.Incomplete), errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, fault.Hardware))
	// Output:
	// the picture stops after 512 bytes: unexpected EOF
	// true true false
}
