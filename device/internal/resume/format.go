// Package resume keeps a panel's stage and settings in the state folder.
// docs/restarts.md describes the format, which every later release must open.
package resume

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"time"

	"epdfs/codec/frames"
	"epdfs/codec/lettering"
	"epdfs/device/internal/bitmap"
	"epdfs/device/internal/disk"
)

const version = 1

// An index is the whole state, but for the pixels of large pictures.
type index struct {
	Version    int             `json:"version"`
	Model      string          `json:"model"`
	Rotate     frames.Rotation `json:"rotate"`
	Settings   []string        `json:"settings"`
	Palette    []string        `json:"palette"`
	Background storedLayer     `json:"background"`
	Windows    []storedWindow  `json:"windows"`
}

type storedWindow struct {
	Name     []byte   `json:"name"` // which need not be UTF-8
	Area     string   `json:"area"`
	Settings []string `json:"settings"`
	storedLayer
}

type storedLayer struct {
	Picture  *bitmap.Bitmap    `json:"picture,omitempty"`
	File     string            `json:"file,omitempty"` // holds the picture's pixels, and is named by their SHA-256
	Text     []byte            `json:"text,omitempty"`
	Missing  lettering.Missing `json:"missing,omitempty"`
	Written  time.Time         `json:"written,omitzero"`
	Mirrored bool              `json:"mirrored,omitempty"`
}

// encode relies on gzip for the checksum.
func (x index) encode() ([]byte, error) {
	var out bytes.Buffer
	writer := gzip.NewWriter(&out)
	err := errors.Join(json.NewEncoder(writer).Encode(x), writer.Close())
	return out.Bytes(), err
}

func decodeIndex(content []byte, model string) (x index, err error) {
	reader, err := gzip.NewReader(bytes.NewReader(content))
	if err == nil {
		content, err = io.ReadAll(io.LimitReader(reader, disk.MaxFile))
	}
	if err == nil {
		err = json.Unmarshal(content, &x)
	}
	switch {
	case x.Version > version:
		return x, fmt.Errorf("it has format %d, from a later release", x.Version)
	case err != nil:
		return x, fmt.Errorf("it is damaged: %w", err)
	case x.Version < 1 || x.Rotate%frames.Rotate90 != 0 || x.Rotate > frames.Rotate270:
		return x, errors.New("it is damaged: the version or the rotation is wrong")
	case x.Model != model:
		return x, fmt.Errorf("it is of the model %.32q", x.Model)
	}
	return x, nil
}
