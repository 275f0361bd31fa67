package document

import (
	"bytes"
	"regexp"
	"strconv"
	"strings"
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
	head := data[:min(len(data), pdfSearch)]
	if start := withoutLead(head); !bytes.HasPrefix(start, []byte(pdfSignature)) {
		return File{}, len(head) < pdfSearch && (mayStartWith(start, pdfSignature) || strings.HasPrefix(utf8Mark, string(head)))
	}
	tail := data[max(len(data)-pdfSearch, 0):]
	endsWithMarker := bytes.HasSuffix(bytes.TrimRight(tail, " \t\r\n\x00"), []byte(pdfEnd))
	longEnough := len(data) >= declaredLength(head)
	whole := endsWithMarker && longEnough && len(data)%writeBlock != 0
	if closed {
		whole = endsWithMarker || longEnough && bytes.Contains(tail, []byte(pdfEnd))
	}
	if !whole {
		return File{Format: PDF}, true
	}
	return File{Format: PDF, Length: len(data)}, true
}

func declaredLength(head []byte) (length int) {
	if found := linearizedLength.FindSubmatch(head); found != nil {
		length, _ = strconv.Atoi(string(found[1])) // an absurd one is the largest int
	}
	return length
}
