package viewer

import (
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"time"

	"epdfs/codec/inks"
	"epdfs/fs"
)

const (
	maxStreams = 16
	// eventSpacing is the least time between events. What changes meanwhile is merged.
	eventSpacing = 100 * time.Millisecond
)

// A panel is an element of an event.
type panel struct {
	summary
	Shown    dataURL   `json:"shown,omitempty"`
	Staged   dataURL   `json:"staged,omitempty"`
	ShownAt  *position `json:"shownAt,omitempty"`
	StagedAt *position `json:"stagedAt,omitempty"`
}

// A summary is what every event says of a panel.
type summary struct {
	Name     string `json:"name"`
	Status   string `json:"status"`
	Error    string `json:"error"`
	Lifelike bool   `json:"lifelike,omitempty"` // the pictures have the inks' real colours
}

func summaryOf(v fs.View) summary {
	lifelike := v.Looks != inks.Looks{} || v.Looks.Of(inks.Black, v.Shown.Geometry().Palette) != inks.Black.Nominal()
	return summary{v.Name, v.Status, v.Error, lifelike}
}

func picturesOf(v fs.View) (shown, staged picture) {
	return picture{v.Shown, v.Rotate, v.Looks}, picture{v.Staged, v.Rotate, v.Looks}
}

// A feed streams the state of the panels. Each client has its own goroutine and
// no queue: it gets the latest state when it is ready for it, so a slow one
// skips states and delays nobody.
type feed struct {
	source  Source
	updates updateCache
	streams chan struct{} // one element for each open stream
}

func newFeed(source Source) *feed {
	return &feed{source: source, updates: updateCache{updates: map[change]update{}}, streams: make(chan struct{}, maxStreams)}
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
	var sent []fs.View
	for first := true; ; first = false {
		changed, views := f.source.Changed(), f.source.Views()
		panels, differs := f.describe(views, sent, r.URL.Query().Has("parts"))
		if (first || differs) && sendEvent(w, panels) != nil {
			return
		}
		sent = views
		time.Sleep(eventSpacing)
		select {
		case <-changed:
		case <-r.Context().Done():
			return
		}
	}
}

// describe leaves out what the client, which was sent some views before, already has of the pictures.
func (f *feed) describe(views, sent []fs.View, inPart bool) (panels []panel, differs bool) {
	panels, differs = make([]panel, len(views)), len(views) != len(sent)
	var current []picture
	for i, v := range views {
		var hadShown, hadStaged picture
		var had summary
		if at := slices.IndexFunc(sent, func(old fs.View) bool { return old.Name == v.Name }); at >= 0 {
			hadShown, hadStaged = picturesOf(sent[at])
			had = summaryOf(sent[at])
		}
		shown, staged := picturesOf(v)
		toShown, toStaged := f.updates.get(change{hadShown, shown, inPart}), f.updates.get(change{hadStaged, staged, inPart})
		panels[i] = panel{summaryOf(v), toShown.url, toStaged.url, toShown.at, toStaged.at}
		differs = differs || panels[i] != panel{summary: had}
		current = append(current, shown, staged)
	}
	f.updates.keepOnly(current)
	return panels, differs
}

func sendEvent(w http.ResponseWriter, panels []panel) error {
	data, err := json.Marshal(panels)
	if err != nil {
		return err
	}
	control := http.NewResponseController(w)
	if err := control.SetWriteDeadline(time.Now().Add(clientTimeout)); err != nil {
		return err
	}
	if _, err := fmt.Fprintf(w, "data: %s\n\n", data); err != nil {
		return err
	}
	return control.Flush()
}
