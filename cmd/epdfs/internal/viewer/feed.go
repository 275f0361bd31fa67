package viewer

import (
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"time"
)

const (
	maxStreams = 16
	// eventSpacing is the least time between events. What changes meanwhile is merged.
	eventSpacing = 100 * time.Millisecond
)

// A feed streams the state of the panels. Each client has its own goroutine and
// no queue: it gets the latest state when it is ready for it, so a slow one
// skips states and delays nobody.
type feed struct {
	source  Source
	album   album
	streams chan struct{} // one element for each open stream
}

func newFeed(source Source) *feed {
	return &feed{source: source, streams: make(chan struct{}, maxStreams)}
}

func (f *feed) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	select {
	case f.streams <- struct{}{}:
		defer func() { <-f.streams }()
	default:
		http.Error(w, "Too many viewers are open.", http.StatusServiceUnavailable)
		return
	}
	w.Header().Set("Content-Type", "text/event-stream")
	if r.Method == http.MethodHead {
		return
	}
	var sent []panel
	for first := true; ; first = false {
		changed := f.source.Changed()
		if panels := f.album.describe(f.source); first || !slices.Equal(panels, sent) {
			if sendEvent(w, withoutOldPictures(panels, sent)) != nil {
				return
			}
			sent = panels
		}
		time.Sleep(eventSpacing)
		select {
		case <-changed:
		case <-r.Context().Done():
			return
		}
	}
}

// withoutOldPictures leaves out the pictures that the client already has.
func withoutOldPictures(panels, sent []panel) []panel {
	news := slices.Clone(panels)
	for _, old := range sent {
		i := slices.IndexFunc(news, func(p panel) bool { return p.Name == old.Name })
		if i >= 0 && news[i].Shown == old.Shown {
			news[i].Shown = ""
		}
		if i >= 0 && news[i].Staged == old.Staged {
			news[i].Staged = ""
		}
	}
	return news
}

func sendEvent(w http.ResponseWriter, panels []panel) error {
	data, err := json.Marshal(panels)
	if err != nil {
		return err
	}
	control := http.NewResponseController(w)
	if err := control.SetWriteDeadline(time.Now().Add(clientPatience)); err != nil {
		return err
	}
	if _, err := fmt.Fprintf(w, "data: %s\n\n", data); err != nil {
		return err
	}
	return control.Flush()
}
