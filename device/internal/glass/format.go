package glass

import (
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"strings"
	"time"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/device/internal/bitmap"
	"epdfs/panels"
)

// Every later release must open every version. testdata has a sample of each.
const (
	planesVersion = 1 // black and white, and perhaps red
	packedVersion = 2 // any inks
	version       = 3 // compressed, and says whether the glass certainly has it
)

// stored is the JSON of a state file.
type stored struct {
	Version  int       `json:"version"`
	Model    string    `json:"model"`
	LastFull time.Time `json:"last_full"`
	Parked   bool      `json:"parked"`
	CRC32    uint32    `json:"crc32"`

	// Since version 3.
	Certain bool          `json:"certain"`
	Border  panels.Border `json:"border"`
	Source

	Planes        [][]byte `json:"planes,omitempty"` // in version 1
	bitmap.Bitmap          // since version 2, where it is not compressed
}

// A Source says where a frame was shown, and how.
type Source struct {
	Port  string `json:"port"`  // the bus and the chip select, or "" for a simulator
	Setup string `json:"setup"` // a digest of the panel file and of the keys that affect the picture
}

func (s stored) checksum() uint32 {
	head := fmt.Appendf(nil, "%d %t%s", s.LastFull.Unix(), s.Parked, strings.Join(s.Inks, " "))
	if s.Version >= version {
		head = fmt.Appendf(head, " %t %q %q %q", s.Certain, s.Border, s.Port, s.Setup)
	}
	sum := crc32.ChecksumIEEE(head)
	for _, data := range append(s.Planes, s.Pixels) {
		sum = crc32.Update(sum, crc32.IEEETable, data)
	}
	return sum
}

func encode(f Facts, model *panels.Model, source Source) ([]byte, error) {
	s := stored{
		Version: version, Model: model.Name, LastFull: f.LastFull.UTC(), Parked: f.Parked,
		Certain: f.Certain, Border: f.Border, Source: source, Bitmap: bitmap.Of(f.Shown),
	}
	s.CRC32 = s.checksum()
	content, err := json.MarshalIndent(s, "", "\t")
	return append(content, '\n'), err
}

func decode(content []byte, model *panels.Model, source Source) (Facts, error) {
	var s stored
	switch err := json.Unmarshal(content, &s); {
	case s.Version > version:
		return Facts{}, fmt.Errorf("it has format %d, from a later release", s.Version)
	case err != nil:
		return Facts{}, fmt.Errorf("it is damaged: %w", err)
	case s.Version < planesVersion || s.CRC32 != s.checksum():
		return Facts{}, errors.New("it is damaged: the checksum is wrong")
	case s.Model != model.Name:
		return Facts{}, fmt.Errorf("it is of the model %.32q", s.Model)
	}
	read := map[int]func(frames.Geometry) (*frames.Frame, error){planesVersion: s.fromPlanes, packedVersion: s.UncompressedFrame, version: s.Frame}
	shown, err := read[s.Version](model.Frames())
	if err != nil {
		return Facts{}, err
	}
	f := Facts{Shown: shown, LastFull: s.LastFull, Parked: s.Parked}
	if s.Version >= version {
		f.Certain, f.Border, f.Stale = s.Certain && s.Source == source, s.Border, s.Port != source.Port
	}
	return f, nil
}

func (s stored) fromPlanes(g frames.Geometry) (*frames.Frame, error) {
	shown := frames.Solid(g, inks.White)
	for i, plane := range g.Palette.Planes() {
		if i >= len(s.Planes) || len(s.Planes[i]) != g.PlaneSize() {
			return nil, errors.New("it is damaged: a plane has the wrong size")
		}
		shown = shown.Patched(plane, 0, s.Planes[i])
	}
	return shown.Visible(), nil
}
