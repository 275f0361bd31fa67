package document

import (
	"bytes"
	"regexp"
	"strconv"
)

const (
	pdfSignature, pdfEnd = "%PDF-", "%%EOF"
	pdfSearch            = 1024 // how far from either end readers look for these markers
	writeBlock           = 512
)

var linearizedLength = regexp.MustCompile(`/Linearized\b[^>]*?/L\s+(\d+)`)

// A pdfParser takes the end marker for the end. A linearized file has one after its
// first page too, but declares its length. An edited file has one after each
// revision, so a marker that merely happens to end a writer's block does not count.
type pdfParser struct{}

func (pdfParser) scan(data []byte, closed bool) (File, bool) {
	if len(data) < len(pdfSignature) || !mayStartWith(data, pdfSignature) {
		return File{}, mayStartWith(data, pdfSignature)
	}
	tail := data[max(len(data)-pdfSearch, 0):]
	endsWithMarker := bytes.HasSuffix(bytes.TrimRight(tail, " \t\r\n\x00"), []byte(pdfEnd))
	longEnough := len(data) >= declaredLength(data)
	whole := endsWithMarker && longEnough && len(data)%writeBlock != 0
	if closed {
		whole = endsWithMarker || longEnough && bytes.Contains(tail, []byte(pdfEnd))
	}
	if !whole {
		return File{Format: PDF}, true
	}
	return File{Format: PDF, Length: len(data)}, true
}

func declaredLength(data []byte) (length int) {
	if found := linearizedLength.FindSubmatch(data[:min(len(data), pdfSearch)]); found != nil {
		length, _ = strconv.Atoi(string(found[1])) // an absurd one is the largest int
	}
	return length
}
