package jpeg

import (
	"bytes"
	"cmp"
	"math"
	"slices"
)

// A profileChunk is one of the numbered pieces that an ICC profile is cut into.
type profileChunk struct {
	number     uint8
	start, end int // in the file
}

// noteProfileChunk is given the body of the segment that has just been parsed.
func (f *File) noteProfileChunk(body []byte) {
	const numberAndCount = 2
	if rest, ok := bytes.CutPrefix(body, []byte("ICC_PROFILE\x00")); ok && len(rest) > numberAndCount && len(f.profile) < math.MaxUint8 {
		f.profile = append(f.profile, profileChunk{rest[0], f.at - len(rest) + numberAndCount, f.at})
	}
}

// Profile returns the ICC profile in the data that f has parsed. It is nil if
// there is none, if a chunk is missing, or if it is longer than limit.
func (f *File) Profile(data []byte, limit int) (profile []byte) {
	slices.SortFunc(f.profile, func(a, b profileChunk) int { return cmp.Compare(a.number, b.number) })
	for i, chunk := range f.profile {
		if int(chunk.number) != i+1 || len(profile)+chunk.end-chunk.start > limit {
			return nil
		}
		profile = append(profile, data[chunk.start:chunk.end]...)
	}
	return profile
}
